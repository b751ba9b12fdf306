use std::path::PathBuf;

use clap::{Args, ValueEnum};
use sdif::graph::Change;
use sdif_diagnostic::{Code, Draft, printable};

use super::{Outcome, print, print_json};
use crate::args::ReadArgs;
use crate::render::machine::{Member, json_object};
use crate::status::Status;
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
    /// Match rows by this schema's primary keys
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
            return Err(Draft::error(
                Code::Usage,
                "only one of the two documents can be standard input",
            )
            .about_file(None));
        }
        let schema = self.read.schema(self.schema.as_deref())?;
        let changes = sdif::graph::diff(
            &self.read.load(&self.old)?,
            &self.read.load(&self.new)?,
            schema.as_ref(),
        )?;
        match self.format {
            Format::Human => {
                let paint = console::diff_painter();
                print(|out| {
                    changes
                        .iter()
                        .try_for_each(|change| paint(out, &printable(&change.to_string())))
                })?
            }
            Format::Json => print_json(|printer| {
                printer.object(|printer| {
                    printer.key("equal")?.raw(&changes.is_empty().to_string())?;
                    printer.key("changes")?.array(|printer| {
                        changes.iter().try_for_each(|change| json(change, printer))
                    })
                })
            })?,
        };
        Ok(Status::finding_if(!changes.is_empty()))
    }
}

fn json(change: &Change, printer: &mut sdif_serde::json::Printer<'_>) -> std::io::Result<()> {
    let (kind, part) = (change.kind().to_string(), change.part().to_string());
    let members = [
        ("kind", Some(&*kind)),
        ("part", Some(&part)),
        ("path", Some(change.path())),
        ("before", change.before()),
        ("after", change.after()),
    ];
    json_object(
        printer,
        &members.map(|(key, text)| (key, Member::Text(text))),
        false,
    )
}
