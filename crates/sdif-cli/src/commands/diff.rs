//! `diff`

use std::io;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use sdif::internal::{Draft, Printer, printable};
use sdif::{Change, Code, Document, FoundSchema};

use crate::args::ReadArgs;
use crate::render::machine::text_or_null;
use crate::status::{Outcome, Status};
use crate::{console, files, render};

#[derive(Args)]
#[command(after_long_help = "\
The exit code is 0 exactly when the hashes are equal, under --schema if it is given.

Examples:
  sdif diff old.sdif new.sdif --schema plan.schema.sdif
  git show HEAD:plan.sdif | sdif diff - plan.sdif")]
pub(crate) struct Diff {
    /// The earlier document
    old: PathBuf,
    /// The later document
    new: PathBuf,
    /// Match rows by this schema's primary keys, and compare its unordered tables sorted
    ///
    /// By default, the keys are those of the schema that the documents name.
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    /// How to print the changes
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    read: ReadArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Human,
    Json,
}

impl Diff {
    pub(super) fn run(self) -> Outcome {
        if files::is_stdin(&self.old) && files::is_stdin(&self.new) {
            let message = "only one of the two documents can be standard input";
            return Err(Draft::error(Code::Usage, message).about_file(None));
        }
        let schema = self.read.schema(self.schema.as_deref())?;
        let (old, new) = (self.read.load(&self.old)?, self.read.load(&self.new)?);
        let changes = match &schema {
            Some(schema) => sdif::diff(&old, &new, Some(schema))?,
            None => match self.named_schema(&old, &new)?.schema() {
                Some(named) => sdif::diff_with_keys(&old, &new, named)?,
                None => sdif::diff(&old, &new, None)?,
            },
        };
        match self.format {
            Format::Human => {
                let lines = changes.iter().map(|change| printable(&change.to_string()));
                console::output_diff(lines)?;
            }
            Format::Json => console::output_json(|json| write_json(json, &changes))?,
        }
        Ok(Status::finding_if(!changes.is_empty()))
    }

    /// The schema of the later document, or else of the earlier. Git hands over one of them as a
    /// temporary file, far from its schema.
    fn named_schema(&self, old: &Document<'_>, new: &Document<'_>) -> sdif::Result<FoundSchema> {
        let checker = self.read.checker(None)?;
        let of_new = checker.find_schema(new, files::unless_stdin(&self.new))?;
        let of_old = checker.find_schema(old, files::unless_stdin(&self.old))?;
        let is_telling =
            |found: &FoundSchema| (found.schema().is_some(), !found.warnings().is_empty());
        let found = if is_telling(&of_old) > is_telling(&of_new) {
            of_old
        } else {
            of_new
        };
        render::warnings(found.warnings());
        Ok(found)
    }
}

fn write_json(json: &mut Printer<'_>, changes: &[Change]) -> io::Result<()> {
    json.object(|json| {
        json.key("equal")?.raw(&changes.is_empty().to_string())?;
        json.key("changes")?.array(|json| {
            for change in changes {
                json.object(|json| change_members(json, change))?;
            }
            Ok(())
        })
    })
}

fn change_members(json: &mut Printer<'_>, change: &Change) -> io::Result<()> {
    json.key("kind")?.string(&change.kind().to_string())?;
    json.key("part")?.string(&change.part().to_string())?;
    json.key("path")?.string(change.path())?;
    if let Some(line) = change.line() {
        json.key("line")?.raw(&line.to_string())?;
    }
    text_or_null(json.key("before")?, change.before())?;
    text_or_null(json.key("after")?, change.after())
}
