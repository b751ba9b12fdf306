//! `fmt`

use std::path::{Path, PathBuf};

use clap::Args;
use sdif::internal::{counted, map_files, printable};
use sdif::{Diagnostic, Diagnostics, Formatter};

use crate::args::ReadArgs;
use crate::files::{self, PathArgs};
use crate::patch::unified_diff;
use crate::replace::Lock;
use crate::status::{Outcome, Status};
use crate::{console, progress, render};

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif fmt                    # every file under this folder
  sdif fmt --check            # exits with 1 if a file would change
  sdif fmt --diff plan.sdif   # a patch, for `patch -p0`
  sdif fmt - < plan.sdif      # to standard output
  sdif fmt --repair --deny-warnings - < reply.txt  # a model's reply")]
pub(crate) struct Fmt {
    #[command(flatten)]
    paths: PathArgs,
    /// Write nothing; exit with 1 if a file would change
    #[arg(long)]
    check: bool,
    /// Like --check, and print the changes as a diff
    #[arg(long)]
    diff: bool,
    /// Write canonical bytes, which have no comments
    ///
    /// This is the default for *.sdif.canon.
    #[arg(long)]
    canonical: bool,
    /// Mend each mistake that has one sensible mend
    ///
    /// Nothing is written unless the file is then valid.
    #[arg(long)]
    repair: bool,
    /// Leave a file with warnings alone, and exit with 1
    #[arg(long)]
    deny_warnings: bool,
    /// With --canonical, sort the tables that this schema declares unordered
    #[arg(long, value_name = "FILE", requires = "canonical")]
    schema: Option<PathBuf>,
    #[command(flatten)]
    read: ReadArgs,
}

/// What became of a file that is valid.
struct FileResult {
    name: String,
    changed: bool,
    /// Whether it is left as it was, because of its warnings.
    is_denied: bool,
    warnings: Diagnostics,
    mended: Vec<Diagnostic>,
    omitted_mends: usize,
    /// For standard output: the diff, or the text of standard input.
    output: Option<String>,
}

/// How many files ended in each way.
#[derive(Default)]
struct Tally {
    changed: usize,
    unchanged: usize,
    denied: usize,
    failed: usize,
}

impl Fmt {
    pub(super) fn run(self) -> Outcome {
        let schema = self.read.schema(self.schema.as_deref())?;
        let mut formatter = Formatter::new()
            .loader(self.read.loader())
            .repair(self.repair)
            .canonical(self.canonical)
            .deny_warnings(self.deny_warnings);
        if let Some(schema) = &schema {
            formatter = formatter.schema(schema);
        }
        let found = self.paths.find(self.schema.as_deref())?;
        progress::phase("formatting");
        let mut results = map_files(found, |path| self.format_file(&path?, &formatter));
        if results.is_empty() {
            let warning = files::none_found(&self.read.ignore);
            render::warnings(&warning);
            return Ok(Status::finding_if(
                self.deny_warnings && !warning.is_empty(),
            ));
        }
        results.sort_by_cached_key(|result| match result {
            Ok(file) => Some(file.name.clone()),
            Err(problems) => problems[0].file().map(str::to_owned),
        });

        let mut status = Status::Success;
        let mut tally = Tally::default();
        for result in &results {
            match result {
                Ok(file) if file.is_denied => {
                    console::message(&render::human(&file.warnings));
                    status = status.max(Status::Finding);
                    tally.denied += 1;
                }
                Ok(file) => {
                    self.show(file)?;
                    if file.changed {
                        tally.changed += 1;
                    } else {
                        tally.unchanged += 1;
                    }
                }
                Err(problems) => {
                    status = status.max(render::failure(problems));
                    tally.failed += 1;
                }
            }
        }
        if self.is_dry_run() || !self.paths.is_only_stdin() || tally.denied > 0 {
            console::message(&self.summary(&tally));
        }
        Ok(status.max(Status::finding_if(self.is_dry_run() && tally.changed > 0)))
    }

    fn is_dry_run(&self) -> bool {
        self.check || self.diff
    }

    fn format_file(&self, path: &Path, formatter: &Formatter<'_>) -> sdif::Result<FileResult> {
        let lock = (!self.is_dry_run()).then(|| Lock::take(path));
        let input = self.read.limits.open(path)?;
        let name = input.name().to_owned();
        let old = self.diff.then(|| input.clone());
        let formatted = formatter.format(input)?;
        let mut file = FileResult {
            name,
            changed: formatted.is_changed(),
            is_denied: formatted.is_denied(),
            warnings: formatted.warnings().clone(),
            mended: formatted.mended().to_vec(),
            omitted_mends: formatted.omitted_mends(),
            output: None,
        };
        if file.is_denied {
            return Ok(file);
        }
        if self.is_dry_run() {
            if let Some(old) = old.filter(|_| file.changed) {
                file.output = Some(unified_diff(path, &old.into_text()?, &formatted.text()));
            }
        } else if files::is_stdin(path) {
            file.output = Some(formatted.text());
        } else if let Some(lock) = lock.filter(|_| file.changed) {
            lock.replace(formatted.checked_text()?)?;
        }
        Ok(file)
    }

    fn show(&self, file: &FileResult) -> sdif::Result<()> {
        let name = printable(&file.name);
        console::message(&self.mend_lines(&name, file));
        render::warnings(&file.warnings);
        match &file.output {
            Some(diff) if self.diff => console::output_diff(diff.split_terminator('\n')),
            Some(text) => console::output(|out| out.write_all(text.as_bytes())),
            None if !file.changed => Ok(()),
            None if self.check => console::output(|out| writeln!(out, "would reformat {name}")),
            None => console::output(|out| writeln!(out, "reformatted {name}")),
        }
    }

    /// A line for each problem that repair mended in the file called `name`.
    fn mend_lines(&self, name: &str, file: &FileResult) -> String {
        let verb = if self.is_dry_run() {
            "would repair"
        } else {
            "repaired"
        };
        let mut lines = String::new();
        for problem in &file.mended {
            let line = problem.line().unwrap_or(1);
            let column = problem.column().unwrap_or(1);
            let code = problem.code();
            // Only a change of encoding is no edit of the text.
            let mend = match problem.fix() {
                Some(fix) => fix.title(),
                None => "convert the file to UTF-8",
            };
            lines += &format!("{name}:{line}:{column}: {verb} {code}: {mend}\n");
        }
        if file.omitted_mends > 0 {
            lines += &format!("{name}: {verb} {} more of these\n", file.omitted_mends);
        }
        lines
    }

    fn summary(&self, tally: &Tally) -> String {
        let mut parts = Vec::new();
        let mut add = |count: usize, state: &str| {
            if count > 0 {
                parts.push(format!("{} {state}", counted(count, "file")));
            }
        };
        if self.is_dry_run() {
            add(tally.changed, "would be reformatted");
        } else {
            add(tally.changed, "reformatted");
        }
        add(tally.unchanged, "already formatted");
        add(tally.denied, "not formatted because of warnings");
        add(tally.failed, "not formatted because of errors");
        parts.join(", ")
    }
}
