use clap::Args;
use sdif::{AiView, Canonical};

use super::{Outcome, print};
use crate::args::DocumentArgs;
use crate::render;

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif ai plan.sdif
  sdif ai plan.sdif --alias status=st --alias depends_on=dep")]
pub(crate) struct Ai {
    /// Shorten a key, table, column or predicate; repeatable
    #[arg(long, value_name = "LONG=SHORT", value_parser = alias)]
    alias: Vec<(String, String)>,
    #[command(flatten)]
    document: DocumentArgs,
}

fn alias(text: &str) -> Result<(String, String), &'static str> {
    let names = text
        .split_once('=')
        .filter(|(long, short)| !long.is_empty() && !short.is_empty());
    names
        .map(|(long, short)| (long.to_owned(), short.to_owned()))
        .ok_or("write LONG=SHORT, as in status=st")
}

impl Ai {
    pub(super) fn run(self) -> Outcome {
        let doc = self.document.load()?;
        let view = AiView::with_aliases(
            &doc,
            self.alias
                .iter()
                .map(|(long, short)| (long.as_str(), short.as_str())),
        );
        render::warnings(view.warnings());
        print(|out| view.write_to(out))
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif from-ai plan.sdif.ai
  sdif ai plan.sdif | sdif from-ai | sdif hash     The same as `sdif hash plan.sdif`")]
pub(crate) struct FromAi {
    #[command(flatten)]
    document: DocumentArgs,
}

impl FromAi {
    pub(super) fn run(self) -> Outcome {
        let doc = self.document.load()?;
        print(|out| Canonical::new(&doc).expand_ai(true).write_to(out))
    }
}
