//! `validate`, `parse` and `inspect`, with the reference implementation's output and exit codes.
//!
//! The reference has no warnings, and scripts take any diagnostic for a failure. So warnings go to
//! standard error, and only errors reach the shapes that scripts read.

mod ast;

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use sdif::{Code, Diagnostic, Diagnostics, Document, Severity};
use sdif_serde::json::Printer;

use super::Outcome;
use crate::args::DocumentArgs;
use crate::render::machine::{Member, json_object};
use crate::status::Status;
use crate::{console, progress, render};

#[derive(Args)]
#[command(after_help = "\
`sdif check` says more, and finds the schema itself.

Examples:
  sdif validate plan.sdif --schema plan.schema.sdif
  sdif validate plan.sdif --json")]
pub(crate) struct Validate {
    /// Validate against this schema; without it, only syntax is checked
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Print no result; only the exit code tells it
    #[arg(long)]
    quiet: bool,
    #[command(flatten)]
    document: DocumentArgs,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif parse plan.sdif")]
pub(crate) struct Parse {
    #[command(flatten)]
    document: DocumentArgs,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif inspect plan.sdif --json
  sdif inspect plan.sdif --json --schema plan.schema.sdif")]
pub(crate) struct Inspect {
    /// Print the tree as JSON
    #[arg(long)]
    json: bool,
    /// Also validate against this schema
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    #[command(flatten)]
    document: DocumentArgs,
}

/// The document if it parsed, and every problem with it or its schema.
struct Examined {
    doc: Option<Document<'static>>,
    problems: Diagnostics,
}

impl Examined {
    fn new(document: &DocumentArgs, schema: Option<&Path>) -> Self {
        progress::phase("checking");
        let examine = || {
            let schema = document.read.schema(schema)?;
            let doc = document.read.load_quietly(&document.file)?;
            let mut problems = doc.warnings().clone();
            problems.append(
                schema
                    .map(|schema| schema.validate(&doc))
                    .unwrap_or_default(),
            );
            Ok(Self {
                doc: Some(doc),
                problems,
            })
        };
        examine().unwrap_or_else(|problems| Self {
            doc: None,
            problems,
        })
    }

    fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.problems
            .iter()
            .filter(|problem| problem.severity() == Severity::Error)
    }

    fn status(&self) -> Status {
        Status::of(&self.problems)
    }

    fn show_warnings(&self) {
        let warnings = self
            .problems
            .iter()
            .filter(|problem| problem.severity() == Severity::Warning)
            .cloned()
            .collect();
        console::message(&(render::short(&warnings) + &render::omitted(&self.problems)));
    }

    /// Shows why the work could not be done, if it could not, and tells whether that is all to show.
    fn show_failure(&self, as_json: bool) -> sdif::Result<bool> {
        match self.errors().find(|error| error.code().is_policy()) {
            Some(denial) if as_json => print_members(|printer| {
                let members = [
                    ("code", denial.code().as_str()),
                    ("message", denial.message()),
                ]
                .map(|(key, text)| (key, Member::Text(Some(text))));
                json_object(printer.key("policy_denial")?, &members, true)
            })?,
            Some(denial) => console::message(&format!(
                "Policy denial: {}: {}",
                denial.code(),
                denial.message()
            )),
            None if self.status() == Status::Failure => {
                render::failure(&self.problems);
                return Ok(!as_json || self.errors().any(|error| error.code() == Code::Io));
            }
            None => return Ok(false),
        }
        Ok(true)
    }

    fn write_lines(&self, out: &mut dyn io::Write) -> io::Result<()> {
        self.errors().try_for_each(|error| {
            writeln!(
                out,
                "error: {} {}: {}",
                error.code(),
                path_of(error),
                error.message()
            )
        })
    }

    fn write_json(&self, printer: &mut Printer<'_>) -> io::Result<()> {
        use Member::{Number, Text};
        printer.key("diagnostics")?.array(|printer| {
            self.errors().try_for_each(|error| {
                let members = [
                    ("code", Text(Some(error.code().as_str()))),
                    ("severity", Text(Some("error"))),
                    ("message", Text(Some(error.message()))),
                    ("path", Text(Some(path_of(error)))),
                    ("line", Number(error.line())),
                    ("column", Number(error.column())),
                    ("hint", Text(error.hint())),
                ];
                json_object(printer, &members, true)
            })
        })
    }

    /// The plain output of `parse` and `inspect`.
    fn show_counts(&self) -> sdif::Result<()> {
        let Some(doc) = &self.doc else {
            let line = |error: &Diagnostic| {
                format!(
                    "Parse error: {} at {}:{}: {}\n",
                    error.code(),
                    error.line().unwrap_or(1),
                    error.column().unwrap_or(1),
                    error.message()
                )
            };
            console::message(&self.errors().map(line).collect::<String>());
            return Ok(());
        };
        console::output(|out| {
            writeln!(
                out,
                "directives={} statements={}",
                doc.directives().count(),
                ast::statement_count(doc)
            )?;
            self.write_lines(out)
        })
    }
}

fn path_of(error: &Diagnostic) -> &str {
    error.path().unwrap_or(if error.code() == Code::Schema {
        "$schema"
    } else {
        "$parse"
    })
}

fn print_members(members: impl FnOnce(&mut Printer<'_>) -> io::Result<()>) -> sdif::Result<()> {
    super::print_json(|printer| printer.object(members)).map(drop)
}

impl Validate {
    pub(super) fn run(self) -> Outcome {
        let examined = Examined::new(&self.document, self.schema.as_deref());
        let status = examined.status();
        if examined.show_failure(self.json && !self.quiet)? || self.quiet {
            return Ok(status);
        }
        examined.show_warnings();
        if self.json {
            print_members(|printer| {
                printer
                    .key("valid")?
                    .raw(&(status == Status::Success).to_string())?;
                examined.write_json(printer)
            })?;
        } else {
            console::output(|out| {
                if status == Status::Success {
                    writeln!(out, "valid")
                } else {
                    examined.write_lines(out)
                }
            })?;
        }
        Ok(status)
    }
}

impl Parse {
    pub(super) fn run(self) -> Outcome {
        Inspect {
            json: false,
            schema: None,
            document: self.document,
        }
        .run()
    }
}

impl Inspect {
    pub(super) fn run(self) -> Outcome {
        let examined = Examined::new(&self.document, self.schema.as_deref());
        if examined.show_failure(self.json)? {
            return Ok(examined.status());
        }
        examined.show_warnings();
        if !self.json {
            return examined.show_counts().map(|()| examined.status());
        }
        print_members(|printer| {
            match &examined.doc {
                Some(doc) => ast::write(doc, printer.key("ast")?)?,
                None => printer.key("ast")?.raw("null")?,
            }
            if self.schema.is_some() || examined.doc.is_none() {
                examined.write_json(printer)
            } else {
                Ok(())
            }
        })?;
        Ok(examined.status())
    }
}
