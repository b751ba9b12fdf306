use std::path::PathBuf;

use clap::Args;
use sdif::{Canonical, Document, Schema};

use super::{Outcome, print};
use crate::args::DocumentArgs;

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif canon plan.sdif > plan.sdif.canon
  sdif canon plan.sdif --schema plan.schema.sdif")]
pub(crate) struct Canon {
    #[command(flatten)]
    options: CanonicalArgs,
    #[command(flatten)]
    document: DocumentArgs,
}

#[derive(Args)]
pub(super) struct CanonicalArgs {
    /// Sort the tables that this schema declares unordered
    #[arg(long, value_name = "FILE")]
    pub(super) schema: Option<PathBuf>,
    /// Keep repeated triples, as the reference implementation does
    #[arg(long)]
    pub(super) keep_duplicates: bool,
}

pub(super) fn canonical<'d>(
    doc: &'d Document<'d>,
    schema: Option<&'d Schema>,
) -> sdif::Result<Canonical<'d>> {
    schema
        .into_iter()
        .try_fold(Canonical::new(doc), Canonical::schema)
}

impl Canon {
    pub(super) fn run(self) -> Outcome {
        let schema = self.document.read.schema(self.options.schema.as_deref())?;
        let doc = self.document.load()?;
        let form = canonical(&doc, schema.as_ref())?.keep_duplicates(self.options.keep_duplicates);
        print(|out| form.write_to(out))
    }
}
