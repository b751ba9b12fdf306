use std::path::PathBuf;

use clap::{Args, ValueEnum};
use sdif::{Checker, Coverage, Diagnostics, Report};
use sdif_diagnostic::suggest::counted;

use super::Outcome;
use crate::args::ReadArgs;
use crate::render::{self, machine};
use crate::status::Status;
use crate::{console, files, progress};

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif check                                  Every SDIF file under this folder
  sdif check plan.sdif --schema s.sdif        Against this schema, not the one it names
  sdif check --rules --deny-warnings --format github")]
pub(crate) struct Check {
    /// Files and folders
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    /// Validate against this schema, whatever the documents name
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    /// Look here first for a schema by its id; repeatable
    #[arg(long, value_name = "DIR", value_parser = folder)]
    schema_dir: Vec<PathBuf>,
    /// Evaluate each document's rules
    #[arg(long)]
    rules: bool,
    /// Warn where the reference implementation would refuse a document or hash it differently
    #[arg(long)]
    portable: bool,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// `human` goes to standard error, the others to standard output
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    read: ReadArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Human,
    Short,
    Json,
    Github,
}

fn folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text))
        .filter(|path| path.is_dir())
        .ok_or("there is no such folder")
}

impl Check {
    pub(super) fn run(self) -> Outcome {
        let mut checker = Checker::new()
            .loader(self.read.loader())
            .rules(self.rules)
            .portable(self.portable);
        checker = self.schema_dir.iter().fold(checker, Checker::schema_dir);
        if let Some(schema) = &self.schema {
            if files::is_stdin(schema) {
                checker = checker.overlay(schema, self.read.limits.open(schema)?.into_text()?);
            }
            checker = checker.schema(schema);
        }
        progress::phase("checking");
        let reports = checker.check_with(files::find(&self.paths), |path| {
            self.read.limits.open(&path?)
        });

        let mut all: Vec<_> = reports
            .iter()
            .map(Report::diagnostics)
            .filter(|found| !found.is_empty())
            .collect();
        all.sort_by_key(|found| (found[0].file(), found[0].line(), found[0].message()));
        let denied = Status::finding_if(self.deny_warnings && !all.is_empty());
        let status = all
            .iter()
            .map(|found| Status::of(found))
            .fold(denied, Status::max);
        self.show(&all, status)?;
        console::message(&summary(&reports, &all));
        Ok(status)
    }

    fn show(&self, all: &[&Diagnostics], status: Status) -> sdif::Result<()> {
        let mut problems = all.iter().flat_map(|found| found.iter());
        match self.format {
            Format::Human => {
                all.iter()
                    .for_each(|found| console::message(&render::human(found)));
                return Ok(());
            }
            Format::Short => console::output(|out| {
                all.iter()
                    .try_for_each(|found| out.write_all(render::short(found).as_bytes()))
            })?,
            Format::Json => {
                let omitted = all.iter().map(|found| found.omitted()).sum();
                console::output(|out| {
                    machine::json(out, status == Status::Success, problems, omitted)
                })?;
            }
            Format::Github => console::output(|out| {
                problems.try_for_each(|problem| machine::github(out, problem))
            })?,
        }
        // No file is named here, since a CI runner reads commands from standard error too.
        let omitted = all.iter().map(|found| found.omitted()).sum();
        if omitted > 0 {
            console::message(&format!(
                "{} not shown (`--max-diagnostics`)",
                counted(omitted, "more problem")
            ));
        }
        Ok(())
    }
}

fn summary(reports: &[Report], all: &[&Diagnostics]) -> String {
    if reports.is_empty() {
        return files::NONE_FOUND.to_owned();
    }
    let with = |wanted: &[Coverage]| {
        reports
            .iter()
            .filter(|report| wanted.contains(&report.coverage()))
            .count()
    };
    let (validated, schemas) = (with(&[Coverage::Validated]), with(&[Coverage::Schema]));
    let syntax_only = reports.len() - validated - schemas;
    let parts = [
        (validated, format!("{validated} against a schema")),
        (schemas, counted(schemas, "schema")),
        (
            syntax_only,
            if syntax_only == reports.len() {
                "syntax only".to_owned()
            } else {
                format!("{syntax_only} syntax only")
            },
        ),
    ];
    let coverage: Vec<_> = parts
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(_, part)| part)
        .collect();
    let (errors, warnings) = (
        all.iter().map(|found| found.error_count()).sum(),
        all.iter().map(|found| found.warning_count()).sum(),
    );
    let found: Vec<_> = [(errors, "error"), (warnings, "warning")]
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, noun)| counted(count, noun))
        .collect();
    let found = if found.is_empty() {
        "no problems".to_owned()
    } else {
        found.join(", ")
    };
    let advice = match all
        .iter()
        .filter(|found| render::is_repairable(found))
        .count()
    {
        0 => String::new(),
        files => format!(
            "; `sdif fmt --repair` would help in {}",
            counted(files, "file")
        ),
    };
    format!(
        "checked {} ({}): {found}{advice}",
        counted(reports.len(), "file"),
        coverage.join(", ")
    )
}
