//! Reading a document's data: repair if asked, parse, validate, evaluate rules if asked, then type.

use std::sync::Arc;

use sdif_parser::data;
use serde::Deserialize;

use crate::reply::Reply;
use crate::{
    Diagnostics, Document, Input, Loader, Result, Schema, ToJson, check_rules, from_document,
    settled,
};

/// Reads data under a schema, which then gives each value its type.
///
/// | Declared | Read as |
/// |---|---|
/// | `String`, `Path`, `Identifier`, the date types | the text as written: `1.10` is `"1.10"` |
/// | `Enum` | text too, unless every value that it lists is a number |
/// | `Ref(t)` | as the key of `t` is |
/// | `List<T>`, the terms of a triple | each by its type |
/// | optional | a bare `null` or an empty cell is null |
/// | a table | always a sequence, however it is spelled |
/// | `null`, or undeclared | by its spelling |
///
/// A declared type also settles the doubts about a value's type, such as that `True` is a string.
///
/// ```
/// let schema = sdif::Schema::parse("@sdif 1.0\nkind Schema\nfields[name,type]:\n  version\tString\n")?;
/// let reading = sdif::Reader::new().schema(schema).repair(true).read_str("version: 3.10\n")?;
/// let value: serde_json::Value = reading.deserialize()?;
/// assert_eq!(value["version"], "3.10");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    loader: Loader,
    schema: Option<Arc<Schema>>,
    repair: bool,
    rules: bool,
    unflatten: bool,
}

impl Reader {
    /// A reader with no schema, which types each value by its spelling.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads with `loader`.
    pub fn loader(self, loader: Loader) -> Self {
        Self { loader, ..self }
    }

    /// Validates against `schema`, and takes types from it. No schema is ever looked for.
    pub fn schema(self, schema: impl Into<Arc<Schema>>) -> Self {
        Self {
            schema: Some(schema.into()),
            ..self
        }
    }

    /// Whether slips are mended first. Reading is then strict, and fails on any warning that is left:
    /// that is the mode for a language model's reply.
    pub fn repair(self, repair: bool) -> Self {
        Self { repair, ..self }
    }

    /// Whether the document's rules are evaluated.
    pub fn rules(self, rules: bool) -> Self {
        Self { rules, ..self }
    }

    /// Whether the dotted columns of every table are read as objects, which undoes
    /// [`FromJson::flatten`](crate::FromJson::flatten).
    ///
    /// ```
    /// let reading = sdif::Reader::new().unflatten(true).read_str("@sdif 1.0\nt[price.net]:\n  5\n")?;
    /// let value: serde_json::Value = reading.deserialize()?;
    /// assert_eq!(value["t"][0]["price"]["net"], 5);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn unflatten(self, unflatten: bool) -> Self {
        Self { unflatten, ..self }
    }

    /// Reads `text`.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_str(&self, text: &str) -> Result<Reading> {
        self.read(Input::new("<text>", text))
    }

    /// Reads `input`, with the files that it includes.
    ///
    /// # Errors
    /// Any error of syntax, schema or rules, or a repeated key. Under [`repair`](Self::repair), also
    /// warnings alone.
    pub fn read(&self, mut input: Input) -> Result<Reading> {
        if !self.repair {
            return self.read_as_it_is(input, None);
        }
        let repaired = self.loader.repair(input.clone())?;
        let bytes = std::mem::take(&mut input.bytes);
        let reply = Reply::new(Input::new(&input.name, bytes), repaired.text())?;
        let left = repaired.warnings().clone();
        // A schema may settle some of them.
        if self.schema.is_none() && !left.is_empty() {
            return Err(reply.locate(left));
        }
        input.bytes = repaired.into_text().into_bytes();
        input.is_on_disk = false;
        match self.read_as_it_is(input, Some(left)) {
            Ok(reading) => Ok(Reading {
                reply: Some(reply),
                ..reading
            }),
            Err(problems) => Err(reply.locate(problems)),
        }
    }

    fn read_as_it_is(&self, input: Input, left_by_repair: Option<Diagnostics>) -> Result<Reading> {
        let mut doc = self.loader.load_input(input)?;

        let mut problems = match left_by_repair {
            Some(left) => settled::after_repair(&left, &doc, self.schema.as_deref()),
            None => settled::warnings(&doc, self.schema.as_deref()),
        };
        // Not a `Checker`, which would pass a reply that is itself a schema.
        if let Some(schema) = &self.schema {
            problems.append(schema.validate(&doc));
        }
        if self.rules {
            problems.append(check_rules(&doc, self.schema.as_deref()));
        }
        if problems.has_errors() || (self.repair && !problems.is_empty()) {
            return Err(problems);
        }
        data::check(&doc)?;

        if let Some(schema) = &self.schema {
            sdif_schema::apply_types(schema, &mut doc);
        }
        if self.unflatten {
            data::unflatten(&mut doc);
        }
        Ok(Reading {
            doc,
            reply: None,
            warnings: problems,
        })
    }
}

/// What a [`Reader`] has read.
#[derive(Clone, Debug)]
pub struct Reading {
    doc: Document<'static>,
    /// The text as it was given, if it has been through repair.
    pub(crate) reply: Option<Reply>,
    warnings: Diagnostics,
}

impl Reading {
    /// The document. [`to_json`](crate::to_json), [`get`](crate::get) and serde see the schema's types
    /// in it. Its views, its text and its hash are as without a schema.
    pub fn document(&self) -> &Document<'static> {
        &self.doc
    }

    /// The doubts about the text, and the warnings of the schema and of rules.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// The data as a `T`.
    ///
    /// # Errors
    /// The first value that does not fit `T`.
    pub fn deserialize<'de, T: Deserialize<'de>>(&'de self) -> Result<T> {
        from_document(&self.doc)
    }
}

/// JSON can hold whatever was read, so this needs no second check.
impl<'d> From<&'d Reading> for ToJson<'d> {
    fn from(reading: &'d Reading) -> Self {
        Self::of_checked(&reading.doc)
    }
}
