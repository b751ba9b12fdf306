//! `tokens`

use clap::{Args, ValueEnum};
use sdif::{AiView, Document, FromJson, Input, Limits, Loader, ToJson, Tokenizer};

use crate::args::DocumentArgs;
use crate::status::{Outcome, Status};
use crate::{console, render};

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif tokens plan.sdif
  sdif tokens plan.sdif --compare --tokenizer o200k
  sdif tokens package.json --compare")]
pub(crate) struct Tokens {
    /// The vocabulary
    #[arg(long, default_value = "cl100k")]
    tokenizer: Vocabulary,
    /// Show the source, the AI view and compact JSON side by side; for a JSON file, its SDIF too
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
        let tokenizer = match self.tokenizer {
            Vocabulary::Cl100k => Tokenizer::Cl100k,
            Vocabulary::O200k => Tokenizer::O200k,
        };
        let read = &self.document.read;
        let input = read.limits.open(&self.document.file)?;
        if self.compare && starts_as_json(input.bytes()) {
            compare_json(input, read.limits.get(), tokenizer)?;
            return Ok(Status::Success);
        }

        let doc = read.loader().load_input(input)?;
        render::warnings(doc.warnings());
        if self.compare {
            let ai = AiView::new(&doc).to_string();
            compare(&[("source", doc.source()), ("ai", &ai)], &doc, tokenizer)?;
        } else {
            let (bytes, tokens) = (doc.source().len(), tokenizer.count(doc.source()));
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

/// Whether `bytes` open an object or an array, in UTF-8 or UTF-16. No SDIF document does.
fn starts_as_json(bytes: &[u8]) -> bool {
    const BYTE_ORDER_MARKS: &[u8] = b"\xEF\xBB\xBF\xFE\xFF";
    let is_filler =
        |byte: &&u8| byte.is_ascii_whitespace() || **byte == 0 || BYTE_ORDER_MARKS.contains(byte);
    matches!(
        bytes.iter().find(|byte| !is_filler(byte)),
        Some(b'{' | b'[')
    )
}

/// Compares a JSON file with each form of SDIF that it converts to.
fn compare_json(input: Input, mut limits: Limits, tokenizer: Tokenizer) -> sdif::Result<()> {
    let name = input.name().to_owned();
    let json = input.into_text()?;
    let converted = match FromJson::new(&json, Some(&name), limits) {
        Ok(converted) => converted,
        Err(_) if name.ends_with(".jsonl") || name.ends_with(".ndjson") => {
            FromJson::lines(&json, Some(&name), limits)?
        }
        Err(error) => FromJson::lines(&json, Some(&name), limits).map_err(|_| error)?,
    };
    let sdif = converted.to_string();
    let compact = converted.compact(true).to_string();

    // The text is our own, so its depth is no danger.
    limits.max_depth = Limits::MAX_DEPTH;
    limits.max_list_depth = Limits::MAX_DEPTH;
    let doc = Loader::new().limits(limits).parse(&compact)?;
    let ai = AiView::new(&doc).to_string();
    let forms = [
        ("source", json.as_str()),
        ("sdif", &sdif),
        ("compact", &compact),
        ("ai", &ai),
    ];
    compare(&forms, &doc, tokenizer)
}

/// Prints the size of each named text, and then that of `doc` as compact JSON.
fn compare(forms: &[(&str, &str)], doc: &Document<'_>, tokenizer: Tokenizer) -> sdif::Result<()> {
    let json = ToJson::new(doc)?.compact(true).to_string();
    let json = json.trim_end();
    let json_tokens = tokenizer.count(json);
    let line = |form: &str, bytes: usize, tokens: usize| {
        let percent = 100.0 * tokens as f64 / json_tokens as f64;
        format!("{form:<8}{bytes:>10}{tokens:>10}{percent:>8.0}%\n")
    };

    let name = tokenizer.name();
    let mut table = format!("form         bytes    tokens  of json  (tiktoken/{name})\n");
    for (form, text) in forms {
        table += &line(form, text.len(), tokenizer.count(text));
    }
    table += &line("json", json.len(), json_tokens);
    console::output(|out| out.write_all(table.as_bytes()))
}
