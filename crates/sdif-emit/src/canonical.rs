//! Canonical form and its hash, as users ask for them. `emitter` does the writing.

use std::fmt;
use std::io::{self, Write};

use sdif_diagnostic::{Code, Diagnostics, Draft, Sink, shown};
use sdif_parser::data::path::Paths;
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Object, Statement, Table};
use sdif_schema::{RowOrder, Schema, row_order};

use crate::emitter::{Options, Style, emit, sort_column};
use crate::output;

/// The canonical text of `doc`.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nrel:\n  b p c\n  a p b\n  b p c\nkind Plan # why\n")?;
/// assert_eq!(sdif::canonicalize(&doc), "@sdif 1.0\nkind Plan\nrel:\n  a p b\n  b p c\n");
/// # Ok::<(), sdif::Error>(())
/// ```
pub fn canonicalize(doc: &Document<'_>) -> String {
    output::to_string(doc.source().len(), |writer| {
        Canonical::new(doc).write_to(writer)
    })
}

/// The canonical text of `doc`, with every table empty.
pub fn without_rows(doc: &Document<'_>) -> String {
    let options = Options {
        style: Style::AsWritten,
        schema: None,
        keep_duplicates: false,
        has_rows: false,
    };
    output::to_string(0, |writer| emit(doc, options, writer))
}

/// The SHA-256 of the canonical text of `doc`, in lower-case hex.
///
/// ```
/// let a = sdif::parse("@sdif 1.0\nx 1\ny 2\n")?;
/// let b = sdif::parse("@sdif 1.0\r\ny  2\r\nx 1")?;
/// assert_eq!(sdif::hash(&a), sdif::hash(&b));
/// # Ok::<(), sdif::Error>(())
/// ```
pub fn hash(doc: &Document<'_>) -> String {
    Canonical::new(doc).hash()
}

/// The same [`hash`] as its 32 bytes, to sign or to store.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nkind Plan\n")?;
/// let hex: String = sdif::hash_bytes(&doc).iter().map(|byte| format!("{byte:02x}")).collect();
/// assert_eq!(hex, sdif::hash(&doc));
/// # Ok::<(), sdif::Error>(())
/// ```
pub fn hash_bytes(doc: &Document<'_>) -> [u8; 32] {
    Canonical::new(doc).hash_bytes()
}

/// The canonical form of a document, with options. It displays as the canonical text.
///
/// ```
/// let schema = sdif::Schema::parse(
///     "@sdif 1.0\nkind Schema\ntables[name,ordered,primary_key]:\n  t\tfalse\tid\n",
/// )?;
/// let doc = sdif::parse("@sdif 1.0\nt[id]:\n  b\n  a\n")?;
/// let mut bytes = Vec::new();
/// sdif::Canonical::new(&doc).schema(&schema)?.write_to(&mut bytes)?;
/// assert_eq!(bytes, b"@sdif 1.0\nt[id]:\n  a\n  b\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Canonical<'d> {
    doc: &'d Document<'d>,
    schema: Option<&'d Schema>,
    keep_duplicates: bool,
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

    /// The canonical form of `doc`, under `schema` if there is one.
    ///
    /// # Errors
    /// As for [`schema`](Self::schema).
    pub fn under(doc: &'d Document<'d>, schema: Option<&'d Schema>) -> Result<Self, Diagnostics> {
        match schema {
            Some(schema) => Self::new(doc).schema(schema),
            None => Ok(Self::new(doc)),
        }
    }

    /// Whether repeated triples stay, as the reference implementation leaves them.
    pub fn keep_duplicates(self, keep_duplicates: bool) -> Self {
        Self {
            keep_duplicates,
            ..self
        }
    }

    /// Whether an AI view goes back to source: `@sdif`, long names, and quotes in place of `$`.
    pub fn expand_ai(self, expand_ai: bool) -> Self {
        Self { expand_ai, ..self }
    }

    /// Sorts the tables that `schema` declares unordered by their primary keys.
    ///
    /// It does not validate.
    ///
    /// # Errors
    /// `SDIF_CANONICALIZATION_ERROR` for an unordered table that has no primary key column.
    pub fn schema(self, schema: &'d Schema) -> Result<Self, Diagnostics> {
        let problems = Syntax::of(self.doc)
            .diagnose(|sink| check_sort_keys(self.doc.root(), &Paths::of(self.doc), schema, sink));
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
        let style = if self.expand_ai {
            Style::Expanded
        } else {
            Style::AsWritten
        };
        let options = Options {
            style,
            schema: self.schema,
            keep_duplicates: self.keep_duplicates,
            has_rows: true,
        };
        emit(self.doc, options, &mut writer)
    }

    /// The SHA-256 of the canonical bytes, in lower-case hex. The bytes are never held whole.
    pub fn hash(&self) -> String {
        output::to_hex(&self.hash_bytes())
    }

    /// The same [hash](Self::hash), as its 32 bytes.
    pub fn hash_bytes(&self) -> [u8; 32] {
        output::to_hash(|writer| self.write_to(writer))
    }

    /// Whether the document's source is exactly its canonical form.
    pub fn matches_source(&self) -> bool {
        output::equals_source(self.doc, |writer| self.write_to(writer))
    }
}

impl fmt::Display for Canonical<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = output::to_string(self.doc.source().len(), |writer| self.write_to(writer));
        f.write_str(&text)
    }
}

/// Reports each table inside `object` that `schema` wants sorted, and that has nothing to sort by.
fn check_sort_keys(object: Object<'_>, paths: &Paths<'_>, schema: &Schema, sink: &mut Sink) {
    for statement in object.statements() {
        match statement {
            Statement::Object(inner) => check_sort_keys(inner, paths, schema, sink),
            Statement::Table(table) => check_sort_key(table, paths, schema, sink),
            _ => {}
        }
    }
}

fn check_sort_key(table: Table<'_>, paths: &Paths<'_>, schema: &Schema, sink: &mut Sink) {
    let RowOrder::ByKey { key, declared } = row_order(schema, table.name()) else {
        return;
    };
    let name = shown(table.name());
    let problem = match key {
        Some(key) if sort_column(table, key).is_some() => return,
        Some(key) => {
            let key = shown(key);
            let message = format!("`{name}` is sorted by `{key}`, but has no such column");
            Draft::error(Code::CanonicalizationError, message).hint("add the column")
        }
        None => {
            let message = format!("`{name}` is unordered, but has no primary key to sort by");
            Draft::error(Code::CanonicalizationError, message)
                .hint("give it a `primary_key` in the schema, or make it ordered")
        }
    };
    sink.push(
        problem
            .at(Statement::Table(table).key_span())
            .path(paths.to(Statement::Table(table)))
            .see_elsewhere(declared, "the schema declares it unordered"),
    );
}
