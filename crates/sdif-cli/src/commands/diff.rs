//! `diff`

use std::io;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use sdif::internal::{Draft, Printer, printable};
use sdif::{Change, Code};

use crate::args::ReadArgs;
use crate::render::machine::text_or_null;
use crate::status::{Outcome, Status};
use crate::{console, files};

#[derive(Args)]
#[command(after_help = "\
The exit code is 0 exactly when the hashes are equal, under --schema if it is given.

Examples:
  sdif diff old.sdif new.sdif --schema plan.schema.sdif
  git show HEAD:plan.sdif | sdif diff - plan.sdif")]
pub(crate) struct Diff {
    /// The earlier document
    old: PathBuf,
    /// The later document
    new: PathBuf,
    /// Match rows by this schema's primary keys, and not by `id`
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
        let changes = sdif::diff(
            &self.read.load(&self.old)?,
            &self.read.load(&self.new)?,
            schema.as_ref(),
        )?;
        match self.format {
            Format::Human => {
                let lines = changes.iter().map(|change| printable(&change.to_string()));
                console::output_diff(lines)?;
            }
            Format::Json => console::output_json(|json| write_json(json, &changes))?,
        }
        Ok(Status::finding_if(!changes.is_empty()))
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
