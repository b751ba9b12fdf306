use clap::{Args, ValueEnum};
use sdif::{AiView, ToJson, Tokenizer};

use super::{Outcome, print};
use crate::args::DocumentArgs;

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif tokens plan.sdif
  sdif tokens plan.sdif --compare --tokenizer o200k")]
pub(crate) struct Tokens {
    /// The vocabulary
    #[arg(long, default_value = "cl100k")]
    tokenizer: Vocabulary,
    /// Show the source, the AI view and compact JSON side by side
    #[arg(long)]
    compare: bool,
    #[command(flatten)]
    document: DocumentArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Vocabulary {
    #[value(alias = "cl100k_base")]
    Cl100k,
    #[value(alias = "o200k_base")]
    O200k,
}

impl Tokens {
    pub(super) fn run(self) -> Outcome {
        let doc = self.document.load()?;
        let tokenizer = match self.tokenizer {
            Vocabulary::Cl100k => Tokenizer::Cl100k,
            Vocabulary::O200k => Tokenizer::O200k,
        };
        let (source, name) = (doc.source(), tokenizer.name());
        if !self.compare {
            let tokens = tokenizer.count(source);
            return print(|out| {
                writeln!(
                    out,
                    "bytes={} tokenizer=tiktoken/{name} tokens={tokens}",
                    source.len()
                )
            });
        }
        let (view, json) = (
            AiView::new(&doc).to_string(),
            ToJson::new(&doc)?.compact(true).to_string(),
        );
        let forms = [("source", source), ("ai", &view), ("json", json.trim_end())]
            .map(|(form, text)| (form, text.len(), tokenizer.count(text)));
        print(|out| {
            writeln!(
                out,
                "{:<8}{:>10}{:>10}{:>9}  (tiktoken/{name})",
                "form", "bytes", "tokens", "of json"
            )?;
            let share = |tokens| 100.0 * tokens as f64 / forms[2].2 as f64;
            forms.iter().try_for_each(|&(form, bytes, tokens)| {
                writeln!(
                    out,
                    "{form:<8}{bytes:>10}{tokens:>10}{:>8.0}%",
                    share(tokens)
                )
            })
        })
    }
}
