//! `check`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use sdif::internal::counted;
use sdif::{Checker, Coverage, Diagnostics, Report};

use crate::args::ReadArgs;
use crate::files::PathArgs;
use crate::render::{self, machine};
use crate::status::{Outcome, Status};
use crate::{console, files, progress};

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif check                            # every file under this folder
  sdif check plan.sdif --schema s.sdif  # not the schema that it names
  sdif check data --exclude drafts/
  sdif check --rules --deny-warnings --format github")]
pub(crate) struct Check {
    #[command(flatten)]
    paths: PathArgs,
    /// Validate against this schema, whatever the documents name
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    /// Look here first for a schema by its id; repeatable
    #[arg(long, value_name = "DIR", value_parser = folder)]
    schema_dir: Vec<PathBuf>,
    /// Fail on a document that gets only a syntax check
    #[arg(long)]
    require_schema: bool,
    /// Evaluate each document's rules
    #[arg(long)]
    rules: bool,
    /// Warn where the reference implementation differs
    ///
    /// That is where it would refuse a document, or give it another hash.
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
    let path = PathBuf::from(text);
    if !path.is_dir() {
        return Err("there is no such folder");
    }
    Ok(path)
}

impl Check {
    pub(super) fn run(self) -> Outcome {
        let checker = self.checker()?;
        let found = self.paths.find(self.schema.as_deref())?;
        progress::phase("checking");
        let reports = checker.check_with(found, |path| self.read.limits.open(&path?));

        // The problems of each file that has any.
        let mut by_file = Vec::new();
        let mut status = Status::Success;
        for report in &reports {
            let problems = report.diagnostics();
            if !problems.is_empty() {
                by_file.push(problems);
                status = status.max(Status::of(problems));
            }
        }
        let none_found = files::none_found(&self.read.ignore);
        if reports.is_empty() && !none_found.is_empty() {
            by_file.push(&none_found);
        }
        // What a JSON Schema says beyond SDIF is no fault of any file.
        let is_fault = |problems: &&Diagnostics| {
            problems
                .iter()
                .any(|each| each.code() != sdif::Code::SchemaWidened)
        };
        if self.deny_warnings && by_file.iter().any(is_fault) {
            status = status.max(Status::Finding);
        }
        by_file.sort_by_key(|problems| {
            let first = &problems[0];
            (first.file(), first.line(), first.message())
        });
        self.show(&by_file, status)?;
        console::message(&summary(&reports, &by_file));
        Ok(status)
    }

    fn checker(&self) -> sdif::Result<Checker> {
        let mut checker = Checker::new()
            .loader(self.read.loader())
            .require_schema(self.require_schema)
            .rules(self.rules)
            .portable(self.portable);
        for folder in &self.schema_dir {
            checker = checker.schema_dir(folder);
        }
        if let Some(schema) = &self.schema {
            if files::is_stdin(schema) {
                checker = checker.overlay(schema, self.read.limits.open(schema)?.into_text()?);
            }
            checker = checker.schema(schema);
        }
        Ok(checker)
    }

    fn show(&self, by_file: &[&Diagnostics], status: Status) -> sdif::Result<()> {
        let all = by_file.iter().copied().flatten();
        let omitted = by_file.iter().map(|problems| problems.omitted()).sum();
        match self.format {
            Format::Human => {
                for problems in by_file {
                    console::message(&render::human(problems));
                }
                return Ok(());
            }
            Format::Short => console::output(|out| {
                for problems in by_file {
                    out.write_all(render::short(problems).as_bytes())?;
                }
                Ok(())
            })?,
            Format::Json => {
                let valid = status == Status::Success;
                console::output_json(|json| machine::check_result(json, valid, all, omitted))?;
            }
            Format::Github => console::output(|out| {
                for problem in all {
                    machine::github(out, problem)?;
                }
                Ok(())
            })?,
        }
        // No file is named here, since a CI runner reads commands from standard error too.
        if omitted > 0 {
            console::message(&render::not_shown(omitted));
        }
        Ok(())
    }
}

/// The last line, as in "checked 3 files (2 against a schema, 1 schema): 1 error".
fn summary(reports: &[Report], by_file: &[&Diagnostics]) -> String {
    if reports.is_empty() {
        return "checked no files".to_owned();
    }
    let mut errors = 0;
    let mut warnings = 0;
    let mut repairable_files = 0;
    for problems in by_file {
        errors += problems.error_count();
        warnings += problems.warning_count();
        if render::is_repairable(problems) {
            repairable_files += 1;
        }
    }
    let mut found = Vec::new();
    if errors > 0 {
        found.push(counted(errors, "error"));
    }
    if warnings > 0 {
        found.push(counted(warnings, "warning"));
    }
    if found.is_empty() {
        found.push("no problems".to_owned());
    }

    let files = counted(reports.len(), "file");
    let mut line = format!(
        "checked {files} ({}): {}",
        coverage(reports),
        found.join(", ")
    );
    if repairable_files > 0 {
        let files = counted(repairable_files, "file");
        line += &format!("; `sdif fmt --repair` would help in {files}");
    }
    let skipped_rules = reports.iter().map(Report::skipped_rules).sum();
    if skipped_rules > 0 {
        let rules = counted(skipped_rules, "rule");
        line += &format!("; {rules} not evaluated without `--rules`");
    }
    line
}

/// How far the checks went, as in "2 against a schema, 1 schema".
fn coverage(reports: &[Report]) -> String {
    let mut validated = 0;
    let mut schemas = 0;
    let mut syntax_only = 0;
    for report in reports {
        match report.coverage() {
            Coverage::Validated => validated += 1,
            Coverage::Schema => schemas += 1,
            _ => syntax_only += 1,
        }
    }
    if syntax_only == reports.len() {
        return "syntax only".to_owned();
    }
    let mut parts = Vec::new();
    if validated > 0 {
        parts.push(format!("{validated} against a schema"));
    }
    if schemas > 0 {
        parts.push(counted(schemas, "schema"));
    }
    if syntax_only > 0 {
        parts.push(format!("{syntax_only} syntax only"));
    }
    parts.join(", ")
}
