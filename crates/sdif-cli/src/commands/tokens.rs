//! `tokens`

use clap::{Args, ValueEnum};
use sdif::{AiView, Document, ToJson, Tokenizer};

use crate::args::DocumentArgs;
use crate::console;
use crate::status::{Outcome, Status};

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
        if self.compare {
            compare(&doc, tokenizer)?;
        } else {
            let Size { bytes, tokens } = Size::of(doc.source(), tokenizer);
            let name = tokenizer.name();
            console::output(|out| {
                writeln!(
                    out,
                    "bytes={bytes} tokenizer=tiktoken/{name} tokens={tokens}"
                )
            })?;
        }
        Ok(Status::Success)
    }
}

#[derive(Clone, Copy)]
struct Size {
    bytes: usize,
    tokens: usize,
}

impl Size {
    fn of(text: &str, tokenizer: Tokenizer) -> Self {
        Self {
            bytes: text.len(),
            tokens: tokenizer.count(text),
        }
    }
}

fn compare(doc: &Document<'_>, tokenizer: Tokenizer) -> sdif::Result<()> {
    let json = ToJson::new(doc)?.compact(true).to_string();
    let json = Size::of(json.trim_end(), tokenizer);
    let source = Size::of(doc.source(), tokenizer);
    let ai = Size::of(&AiView::new(doc).to_string(), tokenizer);
    let name = tokenizer.name();
    console::output(|out| {
        writeln!(
            out,
            "form         bytes    tokens  of json  (tiktoken/{name})"
        )?;
        for (form, Size { bytes, tokens }) in [("source", source), ("ai", ai), ("json", json)] {
            let percent = 100.0 * tokens as f64 / json.tokens as f64;
            writeln!(out, "{form:<8}{bytes:>10}{tokens:>10}{percent:>8.0}%")?;
        }
        Ok(())
    })
}
