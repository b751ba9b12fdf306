//! `get`

use std::path::PathBuf;

use clap::Args;

use crate::args::ReadArgs;
use crate::status::{Outcome, Status};
use crate::{console, files};

#[derive(Args)]
#[command(after_long_help = "\
A single value is printed as its text, and a larger part as an SDIF document of its own.
The exit code is 1 if nothing is at the path.

Examples:
  sdif get plan.sdif status
  sdif get plan.sdif 'tasks[id=T2].state'
  sdif get plan.sdif 'tasks[0]' --json
  sdif get config.sdif '\"db.host\"'")]
pub(crate) struct Get {
    /// The document
    file: PathBuf,
    /// Keys joined by dots, with [N] for a row or item from 0, and [KEY] or [COLUMN=VALUE] for a row
    path: String,
    /// Print the part as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadArgs,
}

impl Get {
    pub(super) fn run(self) -> Outcome {
        let doc = self.read.load(&self.file)?;
        // Only a row's key can depend on the schema, so one that is missing is no concern here.
        let found = self
            .read
            .checker(None)?
            .find_schema(&doc, files::unless_stdin(&self.file))?;
        let item = match found.schema() {
            Some(schema) => sdif::get_with_keys(&doc, &self.path, schema)?,
            None => sdif::get(&doc, &self.path)?,
        };
        let text = if self.json {
            item.to_json()?
        } else {
            format!("{item}\n")
        };
        console::output(|out| out.write_all(text.as_bytes()))?;
        Ok(Status::Success)
    }
}
