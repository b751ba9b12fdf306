use std::fmt;
use std::io::{self, Write};

use sdif_diagnostic::{Code, Diagnostics, Draft, Sink, shown};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Object, Statement};
use sdif_schema::{RowOrder, Schema, row_order};

use crate::emitter::{Emitter, Style};
use crate::out;

/// The canonical text of `doc`.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nrel:\n  b p c\n  a p b\n  b p c\nkind Plan # why\n")?;
/// assert_eq!(sdif::canonicalize(&doc), "@sdif 1.0\nkind Plan\nrel:\n  a p b\n  b p c\n");
/// # Ok::<(), sdif::Error>(())
/// ```
pub fn canonicalize(doc: &Document<'_>) -> String {
    out::to_string(doc.source().len(), |writer| {
        Canonical::new(doc).write_to(writer)
    })
}

/// The SHA-256 of the canonical text of `doc`, in lower-case hex.
///
/// ```
/// let (a, b) = (sdif::parse("@sdif 1.0\nx 1\ny 2\n")?, sdif::parse("@sdif 1.0\r\ny  2\r\nx 1")?);
/// assert_eq!(sdif::hash(&a), sdif::hash(&b));
/// # Ok::<(), sdif::Error>(())
/// ```
pub fn hash(doc: &Document<'_>) -> String {
    Canonical::new(doc).hash()
}

/// The canonical form of a document, with options. It displays as the canonical text.
///
/// ```
/// let schema = sdif::Schema::parse("@sdif 1.0\nkind Schema\ntables[name,ordered,primary_key]:\n  t\tfalse\tid\n")?;
/// let doc = sdif::parse("@sdif 1.0\nt[id]:\n  b\n  a\n")?;
/// let mut bytes = Vec::new();
/// sdif::Canonical::new(&doc).schema(&schema)?.write_to(&mut bytes)?;
/// assert_eq!(bytes, b"@sdif 1.0\nt[id]:\n  a\n  b\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Canonical<'d> {
    pub(crate) doc: &'d Document<'d>,
    pub(crate) schema: Option<&'d Schema>,
    pub(crate) keep_duplicates: bool,
    expand_ai: bool,
}

impl<'d> Canonical<'d> {
    /// The canonical form of `doc`.
    pub fn new(doc: &'d Document<'d>) -> Self {
        Self {
            doc,
            schema: None,
            keep_duplicates: false,
            expand_ai: false,
        }
    }

    /// Whether repeated triples stay, as the reference implementation leaves them.
    pub fn keep_duplicates(self, keep_duplicates: bool) -> Self {
        Self {
            keep_duplicates,
            ..self
        }
    }

    /// Whether an AI view goes back to source: `@sdif`, long names, and quoted cells in place of `$`.
    pub fn expand_ai(self, expand_ai: bool) -> Self {
        Self { expand_ai, ..self }
    }

    /// Sorts the tables that `schema` declares unordered by their primary keys. It does not validate.
    ///
    /// # Errors
    /// `SDIF_CANONICALIZATION_ERROR` for an unordered table that has no primary key column.
    pub fn schema(self, schema: &'d Schema) -> Result<Self, Diagnostics> {
        let problems =
            Syntax::of(self.doc).diagnose(|sink| check_sort_keys(self.doc.root(), schema, sink));
        if problems.has_errors() {
            Err(problems)
        } else {
            Ok(Self {
                schema: Some(schema),
                ..self
            })
        }
    }

    /// Streams the canonical bytes to `writer`, which need not be buffered.
    ///
    /// # Errors
    /// When `writer` fails.
    pub fn write_to(&self, mut writer: impl Write) -> io::Result<()> {
        Emitter::run(
            *self,
            if self.expand_ai {
                Style::Expanded
            } else {
                Style::AsWritten
            },
            &mut writer,
        )
    }

    /// The SHA-256 of the canonical bytes, in lower-case hex. The bytes are never held whole.
    pub fn hash(&self) -> String {
        out::to_hash(|writer| self.write_to(writer))
    }

    /// Whether the document's source is exactly its canonical form.
    pub fn matches_source(&self) -> bool {
        out::writes(self.doc.source(), |writer| self.write_to(writer))
    }
}

impl fmt::Display for Canonical<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&out::to_string(self.doc.source().len(), |writer| {
            self.write_to(writer)
        }))
    }
}

fn check_sort_keys(object: Object<'_>, schema: &Schema, sink: &mut Sink) {
    for statement in object.statements() {
        match statement {
            Statement::Object(inner) => check_sort_keys(inner, schema, sink),
            Statement::Table(table) => {
                let RowOrder::ByKey { key, declared } = row_order(schema, table.name()) else {
                    continue;
                };
                let name = shown(table.name());
                let (message, hint) = match key {
                    Some(key) if table.column_index(key).is_some() => continue,
                    Some(key) => (
                        format!(
                            "`{name}` is sorted by `{}`, but has no such column",
                            shown(key)
                        ),
                        "add the column",
                    ),
                    None => (
                        format!("`{name}` is unordered, but has no primary key to sort by"),
                        "give it a `primary_key` in the schema, or make it ordered",
                    ),
                };
                let problem = Draft::error(Code::CanonicalizationError, message)
                    .at(statement.key_span())
                    .hint(hint);
                sink.push(
                    problem
                        .path(table.name())
                        .see_elsewhere(declared, "the schema declares it unordered"),
                );
            }
            _ => {}
        }
    }
}
