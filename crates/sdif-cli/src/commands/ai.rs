//! `ai` and `from-ai`

use clap::Args;
use sdif::{AiView, Canonical};

use crate::args::DocumentArgs;
use crate::status::{Outcome, Status};
use crate::{console, render};

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif ai plan.sdif
  sdif ai plan.sdif --alias status=st --alias depends_on=dep")]
pub(crate) struct Ai {
    /// Shorten a key, table, column or predicate; repeatable
    #[arg(long, value_name = "LONG=SHORT", value_parser = alias)]
    alias: Vec<Alias>,
    #[command(flatten)]
    document: DocumentArgs,
}

#[derive(Clone)]
struct Alias {
    long: String,
    short: String,
}

fn alias(text: &str) -> Result<Alias, &'static str> {
    match text.split_once('=') {
        Some((long, short)) if !long.is_empty() && !short.is_empty() => Ok(Alias {
            long: long.to_owned(),
            short: short.to_owned(),
        }),
        _ => Err("write LONG=SHORT, as in status=st"),
    }
}

impl Ai {
    pub(super) fn run(self) -> Outcome {
        let doc = self.document.load()?;
        let aliases = self
            .alias
            .iter()
            .map(|alias| (alias.long.as_str(), alias.short.as_str()));
        let view = AiView::with_aliases(&doc, aliases);
        render::warnings(view.warnings());
        console::output(|out| view.write_to(out))?;
        Ok(Status::Success)
    }
}

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif from-ai plan.sdif.ai
  sdif ai plan.sdif | sdif from-ai | sdif hash  # the hash of plan.sdif")]
pub(crate) struct FromAi {
    #[command(flatten)]
    document: DocumentArgs,
}

impl FromAi {
    pub(super) fn run(self) -> Outcome {
        let doc = self.document.load()?;
        console::output(|out| Canonical::new(&doc).expand_ai(true).write_to(out))?;
        Ok(Status::Success)
    }
}
