//! `to-json` and `from-json`

use std::path::PathBuf;

use clap::Args;

use crate::args::{DocumentArgs, LimitArgs};
use crate::status::{Outcome, Status};
use crate::{console, progress, render};

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif to-json plan.sdif
  sdif to-json --compact plan.sdif | jq .rel")]
pub(crate) struct ToJson {
    /// Write one line with no spaces
    #[arg(long)]
    compact: bool,
    #[command(flatten)]
    document: DocumentArgs,
}

impl ToJson {
    pub(super) fn run(self) -> Outcome {
        let doc = self.document.load()?;
        let json = sdif::ToJson::new(&doc)?.compact(self.compact);
        console::output(|out| json.write_to(out))?;
        Ok(Status::Success)
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif from-json package.json > package.sdif
  jq -s . events.jsonl | sdif from-json")]
pub(crate) struct FromJson {
    /// The JSON, in UTF-8 or UTF-16
    #[arg(default_value = "-")]
    file: PathBuf,
    #[command(flatten)]
    limits: LimitArgs,
}

impl FromJson {
    pub(super) fn run(self) -> Outcome {
        progress::phase("reading");
        let input = self.limits.open(&self.file)?;
        let name = input.name().to_owned();
        let json = input.into_text()?;
        let sdif = sdif::FromJson::new(&json, Some(&name), self.limits.get())?;
        render::warnings(sdif.warnings());
        progress::phase("writing");
        console::output(|out| sdif.write_to(out))?;
        Ok(Status::Success)
    }
}
