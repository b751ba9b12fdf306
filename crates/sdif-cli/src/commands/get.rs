//! `get`

use std::path::PathBuf;

use clap::Args;
use sdif::Code;

use crate::args::ReadArgs;
use crate::status::{Outcome, Status};
use crate::{console, files};

#[derive(Args)]
#[command(after_long_help = "\
A single value is printed as its text, and a larger part as an SDIF document of its own.
Several values come one to a line. The exit code is 1 if nothing is at the path.

Examples:
  sdif get plan.sdif status
  sdif get plan.sdif 'tasks[id=T2].state'
  sdif get plan.sdif 'tasks[0]' --json
  sdif get plan.sdif 'tasks[?state=open].id'
  sdif get plan.sdif due --default never
  sdif get config.sdif '\"db.host\"'")]
pub(crate) struct Get {
    /// The document
    file: PathBuf,
    /// Keys joined by dots, with [N] for a row or item from 0, and [KEY] or [COLUMN=VALUE] for a row
    ///
    /// [*] is each row, and [?COLUMN=VALUE] each that has the cell.
    path: String,
    /// Print the part as JSON
    #[arg(long)]
    json: bool,
    /// Print this text if nothing is at the path, and exit with 0
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    default: Option<String>,
    /// Take the keys of rows from this schema [default: the one that the document names]
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    #[command(flatten)]
    read: ReadArgs,
}

impl Get {
    pub(super) fn run(self) -> Outcome {
        let doc = self.read.load(&self.file)?;
        // Only a row's key can depend on the schema, so one that is missing is no concern here.
        let found = self
            .read
            .checker(self.schema.as_deref())?
            .find_schema(&doc, files::unless_stdin(&self.file))?;
        let text = match (
            sdif::select(&doc, &self.path, found.schema()),
            &self.default,
        ) {
            (Ok(parts), _) if self.json => parts.to_json()?,
            (Ok(parts), _) if parts.items().is_empty() => String::new(),
            (Ok(parts), _) => format!("{parts}\n"),
            (Err(error), Some(text)) if error[0].code() == Code::PathNotFound => {
                format!("{text}\n")
            }
            (Err(error), _) => return Err(error),
        };
        console::output(|out| out.write_all(text.as_bytes()))?;
        Ok(Status::Success)
    }
}
