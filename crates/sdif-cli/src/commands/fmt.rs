use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use sdif::{Diagnostic, Diagnostics, Document, Input, Schema};
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, printable};

use super::Outcome;
use super::canon::canonical;
use crate::args::ReadArgs;
use crate::replace::replace;
use crate::status::Status;
use crate::{console, files, progress, render};

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif fmt                          Every SDIF file under this folder
  sdif fmt --check                  Change nothing; exit with 1 if a file would change
  sdif fmt --diff plan.sdif         Show what would change
  sdif fmt --repair - < reply.txt   Mend a model's output, and print it")]
pub(crate) struct Fmt {
    /// Files and folders; `-` formats standard input to standard output
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    /// Write nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Like --check, but print the changes as a unified diff
    #[arg(long)]
    diff: bool,
    /// Write canonical bytes, which have no comments; the default for *.sdif.canon
    #[arg(long)]
    canonical: bool,
    /// Mend each mistake that has exactly one sensible mend, if the file is then valid
    #[arg(long)]
    repair: bool,
    /// With --canonical, sort the tables that this schema declares unordered
    #[arg(long, value_name = "FILE", requires = "canonical")]
    schema: Option<PathBuf>,
    #[command(flatten)]
    read: ReadArgs,
}

/// What became of a file that is valid.
#[derive(Default)]
struct Formatted {
    name: String,
    changed: bool,
    warnings: Diagnostics,
    mended: Vec<Diagnostic>,
    /// For standard output: the diff, or the text of standard input.
    output: Option<String>,
}

impl Fmt {
    pub(super) fn run(self) -> Outcome {
        let schema = self.read.schema(self.schema.as_deref())?;
        progress::phase("formatting");
        let mut results = sdif::map_files(files::find(&self.paths), |path| {
            self.file(&path?, schema.as_ref())
        });
        results.sort_by_cached_key(|result| {
            result.as_ref().map_or_else(
                |problems| problems[0].file().map(str::to_owned),
                |file| Some(file.name.clone()),
            )
        });

        let mut status = Status::Success;
        for result in &results {
            match result {
                Ok(file) => self.show(file)?,
                Err(problems) => status = status.max(render::failure(problems)),
            }
        }
        let count = |changed| {
            results
                .iter()
                .flatten()
                .filter(|file| file.changed == changed)
                .count()
        };
        let (changed, unchanged) = (count(true), count(false));
        let is_filter =
            !self.is_dry() && matches!(&self.paths[..], [only] if files::is_stdin(only));
        if !is_filter {
            console::message(&self.summary(
                changed,
                unchanged,
                results.len() - changed - unchanged,
            ));
        }
        Ok(status.max(Status::finding_if(self.is_dry() && changed > 0)))
    }

    fn is_dry(&self) -> bool {
        self.check || self.diff
    }

    fn file(&self, path: &Path, schema: Option<&Schema>) -> sdif::Result<Formatted> {
        let before = if self.is_dry() {
            None
        } else {
            path.metadata().ok()
        };
        let mut input = self.read.limits.open(path)?;
        let mut file = Formatted {
            name: input.name().to_owned(),
            ..Formatted::default()
        };
        let loader = self.read.loader();
        let mut unrepaired = None;
        if self.repair {
            unrepaired = self.diff.then(|| input.clone().into_text()).transpose()?;
            let repaired = loader.repair(input)?;
            file.mended = repaired.mended().to_vec();
            input = Input::new(&file.name, repaired.into_text());
        }
        let doc = loader.parse_input(input)?;
        file.warnings = doc.warnings().clone();
        let form = (self.canonical || files::has_suffix(path, ".sdif.canon"))
            .then(|| canonical(&doc, schema))
            .transpose()?;
        let is_formatted =
            form.map_or_else(|| sdif::is_formatted(&doc), |form| form.matches_source());
        file.changed = !is_formatted || !file.mended.is_empty();
        let is_printed = files::is_stdin(path) && !self.is_dry();
        if !is_printed && (!file.changed || (self.check && !self.diff)) {
            return Ok(file);
        }
        let text = form.map_or_else(|| sdif::format(&doc), |form| form.to_string());
        if self.diff {
            file.output = Some(unified_diff(
                &file.name,
                unrepaired.as_deref().unwrap_or(doc.source()),
                &text,
            ));
        } else if is_printed {
            file.output = Some(text);
        } else {
            self.confirm(&doc, &text, schema, &file.name)?;
            replace(path, before.as_ref(), &text)?;
        }
        Ok(file)
    }

    /// Reads `text` back before it replaces its source, so that no fault of ours can cost data.
    fn confirm(
        &self,
        doc: &Document<'_>,
        text: &str,
        schema: Option<&Schema>,
        name: &str,
    ) -> sdif::Result<()> {
        let hash = |doc| canonical(doc, schema).map(|form| form.hash());
        let reason = match self.read.loader().parse(text) {
            Ok(again) if hash(&again) == hash(doc) => return Ok(()),
            Ok(_) => "would have another hash".to_owned(),
            Err(problems) => format!("would not read back ({problems})"),
        };
        let problem = Draft::error(
            Code::CanonicalizationError,
            format!("`{name}` is left as it was: formatted, it {reason}"),
        );
        Err(problem
            .hint("unless a limit is the cause, this is a fault in sdif; please report it")
            .about_file(Some(name)))
    }

    fn show(&self, file: &Formatted) -> sdif::Result<()> {
        let name = printable(&file.name);
        let verb = if self.is_dry() {
            "would repair"
        } else {
            "repaired"
        };
        let mends = file.mended.iter().map(|problem| {
            let mend = problem
                .fix()
                .map_or("convert the file to UTF-8", sdif::Fix::title);
            format!(
                "{name}:{}:{}: {verb} {}: {mend}\n",
                problem.line().unwrap_or(1),
                problem.column().unwrap_or(1),
                problem.code()
            )
        });
        console::message(&mends.collect::<String>());
        render::warnings(&file.warnings);
        match &file.output {
            Some(diff) if self.diff => {
                let paint = console::diff_painter();
                console::output(|out| {
                    diff.split_terminator('\n')
                        .try_for_each(|line| paint(out, line))
                })
            }
            Some(text) => console::output(|out| out.write_all(text.as_bytes())),
            None if file.changed => console::output(|out| {
                writeln!(
                    out,
                    "{} {name}",
                    if self.check {
                        "would reformat"
                    } else {
                        "reformatted"
                    }
                )
            }),
            None => Ok(()),
        }
    }

    fn summary(&self, changed: usize, unchanged: usize, failed: usize) -> String {
        let parts = [
            (
                changed,
                if self.is_dry() {
                    "would be reformatted"
                } else {
                    "reformatted"
                },
            ),
            (unchanged, "already formatted"),
            (failed, "not formatted because of errors"),
        ];
        let parts: Vec<_> = parts
            .into_iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, state)| format!("{} {state}", counted(count, "file")))
            .collect();
        if parts.is_empty() {
            files::NONE_FOUND.to_owned()
        } else {
            parts.join(", ")
        }
    }
}

fn unified_diff(name: &str, old: &str, new: &str) -> String {
    // Past the deadline the diff is still right, only longer than it need be.
    let diff = similar::TextDiff::configure()
        .timeout(Duration::from_secs(2))
        .diff_lines(old, new);
    let name = printable(name);
    diff.unified_diff().header(&name, &name).to_string()
}
