//! Schemas in other languages: JSON Schema both ways, a prompt, and grammars.

use std::fmt;
use std::str::FromStr;

use sdif_describe::Dialect;
use sdif_parser::syntax::Syntax;

use crate::{Diagnostics, Input, Loader, Result, Schema};

/// A language in which [`describe_schema`] can write a schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SchemaFormat {
    /// A `kind Schema` document, with whatever it includes.
    Sdif,
    /// A JSON Schema, of draft 2020-12, for the data that a [`Reader`](crate::Reader) gives.
    JsonSchema,
    /// What to put behind a question, for a language model to answer with such a document.
    Prompt,
    /// A grammar for llguidance and OpenAI's custom tools. Its sentences pass the schema with no
    /// warning, but for what spans rows: keys, `Ref`, a relation's `min` and `max`, and `checks`.
    Lark,
    /// The same grammar, for llama.cpp and xgrammar.
    Gbnf,
}

impl SchemaFormat {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Sdif,
        Self::JsonSchema,
        Self::Prompt,
        Self::Lark,
        Self::Gbnf,
    ];

    /// The name that it is parsed from, such as `json-schema`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sdif => "sdif",
            Self::JsonSchema => "json-schema",
            Self::Prompt => "prompt",
            Self::Lark => "lark",
            Self::Gbnf => "gbnf",
        }
    }
}

impl fmt::Display for SchemaFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for SchemaFormat {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let formats = || Self::ALL.iter().copied();
        formats()
            .find(|format| format.name() == name)
            .ok_or_else(|| {
                let names: Vec<_> = formats().map(Self::name).collect();
                format!("the formats are {}", names.join(", "))
            })
    }
}

/// `schema` in another language. A [`Loader`] reads a JSON Schema wherever it reads a schema.
///
/// ```
/// use sdif::{Input, Loader, SchemaFormat, describe_schema};
///
/// let json = r#"{"type": "object", "properties": {"title": {"type": "string"}}}"#;
/// let schema = Loader::new().load_schema_input(Input::new("plan.json", json))?;
/// assert!(describe_schema(&schema, SchemaFormat::Sdif)?.contains("  title\tString\tfalse\n"));
/// assert!(describe_schema(&schema, SchemaFormat::Prompt)?.contains("- title: text, or null\n"));
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// If the schema nests deeper than 128, or a grammar would have no value for something required.
pub fn describe_schema(schema: &Schema, format: SchemaFormat) -> Result<String> {
    match format {
        SchemaFormat::Sdif => Ok(match sdif_schema::document(schema) {
            // Only canonical form makes one text of several files.
            Some(doc) if Syntax::of(doc).included_names().next().is_some() => {
                crate::canonicalize(doc)
            }
            Some(doc) => crate::format(doc),
            None => "@sdif 1.0\nkind Schema\n".to_owned(),
        }),
        SchemaFormat::JsonSchema => sdif_describe::json_schema(schema),
        SchemaFormat::Prompt => sdif_describe::prompt(schema),
        SchemaFormat::Lark => sdif_describe::grammar(schema, Dialect::Lark),
        SchemaFormat::Gbnf => sdif_describe::grammar(schema, Dialect::Gbnf),
    }
}

/// Whether `bytes` start as a JSON Schema does, in UTF-8 or UTF-16. No SDIF document does.
pub(crate) fn is_json_schema(bytes: &[u8]) -> bool {
    const BYTE_ORDER_MARKS: &[u8] = b"\xEF\xBB\xBF\xFE\xFF";
    let is_filler =
        |byte: &u8| byte.is_ascii_whitespace() || *byte == 0 || BYTE_ORDER_MARKS.contains(byte);
    let start: Vec<_> = bytes
        .iter()
        .copied()
        .filter(|byte| !is_filler(byte))
        .take(6)
        .collect();
    matches!(&start[..], [b'{' | b'[', ..] | b"true" | b"false")
}

impl Loader {
    pub(crate) fn load_json_schema(&self, input: Input) -> Result<Schema> {
        let name = input.name.clone();
        let json = input.into_text().map_err(Diagnostics::into_schema_faults)?;
        let imported = sdif_describe::import(&json, Some(&name), &self.limits)?;
        // A problem in a document points at its row of this text, which `sdif schema` prints.
        let doc = self.parse_input(Input::new(format!("{name}, as SDIF"), imported.text));
        let mut schema = Schema::from_document(&doc.map_err(Diagnostics::into_schema_faults)?)?;
        if !self.options().ignored.contains(crate::Code::SchemaWidened) {
            sdif_schema::add_warnings(&mut schema, imported.warnings);
        }
        Ok(schema)
    }
}
