//! `validate`, `parse` and `inspect`, with the reference implementation's output and exit codes.
//!
//! The reference has no warnings, and scripts take any diagnostic for a failure. So warnings go to
//! standard error, and only errors reach the shapes that scripts read.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use sdif::internal::{Printer, printable, syntax_tree};
use sdif::{Code, Diagnostic, Diagnostics, Document, Severity};

use crate::args::DocumentArgs;
use crate::status::{Outcome, Status};
use crate::{console, progress, render};

#[derive(Args)]
#[command(after_long_help = "\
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
#[command(after_long_help = "\
Examples:
  sdif parse plan.sdif")]
pub(crate) struct Parse {
    #[command(flatten)]
    document: DocumentArgs,
}

#[derive(Args)]
#[command(after_long_help = "\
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
        match Self::read(document, schema) {
            Ok(examined) => examined,
            Err(problems) => Self {
                doc: None,
                problems,
            },
        }
    }

    fn read(document: &DocumentArgs, schema: Option<&Path>) -> sdif::Result<Self> {
        let schema = document.read.schema(schema)?;
        let doc = document.read.load_quietly(&document.file)?;
        let mut problems = doc.warnings().clone();
        if let Some(schema) = schema {
            problems.append(schema.validate(&doc));
        }
        Ok(Self {
            doc: Some(doc),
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

    /// Says that the `schema` field was not followed, or "valid" would mislead.
    fn show_unused_schema(&self) {
        if let Some(doc) = &self.doc
            && let Some(name) = doc.field("schema")
            && !name.is_null()
        {
            console::message(&format!(
                "note: only syntax was checked, since `validate` ignores `schema {}`; \
                 run `sdif check`, or give `--schema`",
                printable(name.spelling())
            ));
        }
    }

    /// Shows why the work could not be done, if so. Returns whether nothing more is to be shown.
    fn show_failure(&self, as_json: bool) -> sdif::Result<bool> {
        if let Some(denial) = self.errors().find(|error| error.code().is_policy()) {
            show_denial(denial, as_json)?;
            return Ok(true);
        }
        if self.status() != Status::Failure {
            return Ok(false);
        }
        render::failure(&self.problems);
        // The faults of a broken schema are in the JSON too; a file that cannot be read has none.
        let is_unreadable = self.errors().any(|error| error.code() == Code::Io);
        Ok(!as_json || is_unreadable)
    }

    fn write_lines(&self, out: &mut dyn io::Write) -> io::Result<()> {
        for error in self.errors() {
            let path = path_of(error);
            writeln!(
                out,
                "error: {} {path}: {}",
                error.code(),
                render::with_flags(error).message()
            )?;
        }
        Ok(())
    }

    fn write_json(&self, json: &mut Printer<'_>) -> io::Result<()> {
        json.key("diagnostics")?.array(|json| {
            for error in self.errors() {
                json.object(|json| error_members(json, error))?;
            }
            Ok(())
        })
    }

    /// The plain output of `parse` and `inspect`.
    fn show_counts(&self) -> sdif::Result<()> {
        let Some(doc) = &self.doc else {
            self.show_parse_errors();
            return Ok(());
        };
        let directives = doc.directives().count();
        let statements = syntax_tree::statement_count(doc);
        console::output(|out| {
            writeln!(out, "directives={directives} statements={statements}")?;
            self.write_lines(out)
        })
    }

    fn show_parse_errors(&self) {
        let mut lines = String::new();
        for error in self.errors() {
            let code = error.code();
            let line = error.line().unwrap_or(1);
            let column = error.column().unwrap_or(1);
            lines += &format!(
                "Parse error: {code} at {line}:{column}: {}\n",
                render::with_flags(error).message()
            );
        }
        console::message(&lines);
    }
}

fn show_denial(denial: &Diagnostic, as_json: bool) -> sdif::Result<()> {
    let code = denial.code();
    if !as_json {
        console::message(&format!(
            "Policy denial: {code}: {}",
            render::with_flags(denial).message()
        ));
        return Ok(());
    }
    output_object(|json| {
        json.key("policy_denial")?.object(|json| {
            json.key("code")?.string(code.as_str())?;
            json.key("message")?
                .string(render::with_flags(denial).message())
        })
    })
}

/// The reference leaves out a member that has no value.
fn error_members(json: &mut Printer<'_>, error: &Diagnostic) -> io::Result<()> {
    json.key("code")?.string(error.code().as_str())?;
    json.key("severity")?.string("error")?;
    json.key("message")?
        .string(render::with_flags(error).message())?;
    json.key("path")?.string(path_of(error))?;
    if let Some(location) = error.location() {
        json.key("line")?.raw(&location.line().to_string())?;
        json.key("column")?.raw(&location.column().to_string())?;
    }
    if let Some(hint) = render::with_flags(error).hint() {
        json.key("hint")?.string(hint)?;
    }
    Ok(())
}

fn path_of(error: &Diagnostic) -> &str {
    match error.path() {
        Some(path) => path,
        None if error.code() == Code::Schema => "$schema",
        None => "$parse",
    }
}

fn output_object(members: impl FnOnce(&mut Printer<'_>) -> io::Result<()>) -> sdif::Result<()> {
    console::output_json(|json| json.object(members))
}

impl Validate {
    pub(super) fn run(self) -> Outcome {
        let examined = Examined::new(&self.document, self.schema.as_deref());
        let status = examined.status();
        if examined.show_failure(self.json && !self.quiet)? || self.quiet {
            return Ok(status);
        }
        examined.show_warnings();
        if self.schema.is_none() {
            examined.show_unused_schema();
        }
        let valid = status == Status::Success;
        if self.json {
            output_object(|json| {
                json.key("valid")?.raw(&valid.to_string())?;
                examined.write_json(json)
            })?;
        } else if valid {
            console::output(|out| writeln!(out, "valid"))?;
        } else {
            console::output(|out| examined.write_lines(out))?;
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
            examined.show_counts()?;
            return Ok(examined.status());
        }
        output_object(|json| {
            match &examined.doc {
                Some(doc) => syntax_tree::write(doc, json.key("ast")?)?,
                None => json.key("ast")?.raw("null")?,
            }
            if self.schema.is_some() || examined.doc.is_none() {
                examined.write_json(json)?;
            }
            Ok(())
        })?;
        Ok(examined.status())
    }
}
