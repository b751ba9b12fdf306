//! A JSON Schema as the text of an SDIF schema that is never stricter.
//!
//! `keywords` works out a set that holds all the values which the source accepts, and `rows` declares
//! that set. Whatever either has to leave out is named in a warning.

mod keywords;
mod refs;
mod rows;
mod values;

use std::collections::BTreeMap;

use sdif_diagnostic::{Code, Diagnostics, Draft, Sink, SourceFile, Sources};
use sdif_parser::{Limits, Span};

/// What a JSON Schema has become.
#[derive(Debug)]
pub struct Imported {
    /// The SDIF schema.
    pub text: String,
    /// What it lets through, located in the JSON.
    pub warnings: Diagnostics,
}

/// Reads the JSON Schema `json`, from the file called `name`.
///
/// # Errors
/// `SDIF_SCHEMA` if it is malformed, and `SDIF_POLICY_REMOTE_SCHEMA` for a `$ref` to another file.
pub fn import(json: &str, name: Option<&str>, limits: &Limits) -> Result<Imported, Diagnostics> {
    let locate = |problem: Draft| problem.in_text(json, name);
    let tape = sdif_serde::json::parse(json, Code::Schema).map_err(locate)?;
    let mut unsaid = Unsaid::default();
    let values = keywords::values_of(tape.root(), &mut unsaid).map_err(locate)?;
    let text = rows::schema_text(&values, &mut unsaid);

    let mut sink = Sink::new(limits.max_diagnostics);
    for ((start, what), end) in unsaid.0 {
        let message = format!("an SDIF schema cannot say {what}, so it is not checked");
        let hint = "check it on the data that is read, as pydantic or zod does";
        let problem = Draft::warning(Code::SchemaWidened, message);
        sink.push(problem.at(start..end).hint(hint));
    }
    let warnings = sink.finish(Sources::new(json, &[SourceFile::new(name, 0..json.len())]));
    Ok(Imported { text, warnings })
}

/// What is left out, by where it starts, with where it ends. Each is told once, however many
/// references lead to it.
#[derive(Default)]
struct Unsaid(BTreeMap<(usize, String), usize>);

impl Unsaid {
    fn add(&mut self, at: Span, what: &str) {
        self.0.insert((at.start(), what.to_owned()), at.end());
    }
}
