//! `canon`

use clap::Args;
use sdif::Canonical;

use crate::args::{CanonicalArgs, DocumentArgs};
use crate::console;
use crate::status::{Outcome, Status};

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif canon plan.sdif > plan.sdif.canon
  sdif canon plan.sdif --schema plan.schema.sdif")]
pub(crate) struct Canon {
    #[command(flatten)]
    options: CanonicalArgs,
    #[command(flatten)]
    document: DocumentArgs,
}

impl Canon {
    pub(super) fn run(self) -> Outcome {
        let schema = self.document.read.schema(self.options.schema.as_deref())?;
        let doc = self.document.load()?;
        let form =
            Canonical::under(&doc, schema.as_ref())?.keep_duplicates(self.options.keep_duplicates);
        console::output(|out| form.write_to(out))?;
        Ok(Status::Success)
    }
}
