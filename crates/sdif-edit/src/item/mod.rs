//! The part of a parsed document that a path leads to.

mod print;

pub(crate) use print::as_document;

use std::borrow::Cow;
use std::fmt;

use sdif_diagnostic::{Diagnostics, Draft};
use sdif_parser::data::path::{Naming, Path, Route, follow};
use sdif_parser::data::{self, Aliases, Name, Node, Shape};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Object, Row, Table, Value};
use sdif_schema::Schema;
use sdif_serde::from_node;
use sdif_serde::json::node_to_json;
use serde::Deserialize;

use crate::matching::declared_key;

/// The part of `doc` at `path`.
///
/// A path goes by keys (`owner.id`, `"db.host"`), by positions counted from 0 (`tags[1]`), and to
/// the one row with a given cell (`tasks[id=T2].state`) or key (`tasks[T2].state`). It takes every
/// path that a diagnostic, a diff or a merge gives. It sees the document as JSON does, so
/// `rel` is the relation set. Each call reads the object or table from its start; for many
/// look-ups in a large one, [`DocumentMut`](crate::DocumentMut) keeps an index.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\ntasks[id,hours]:\n  T1\t3\n  T2\t5\n")?;
/// assert_eq!(sdif::get(&doc, "tasks[id=T2].hours")?.deserialize::<u32>()?, 5);
/// assert_eq!(sdif::get(&doc, "tasks[0].id")?.to_string(), "T1");
///
/// let absent = sdif::get(&doc, "task").unwrap_err();
/// assert_eq!(absent[0].hint(), Some("did you mean `tasks`?"));
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// `SDIF_PATH` if the path is malformed, `SDIF_PATH_NOT_FOUND` if nothing is there, and
/// `SDIF_DUPLICATE_FIELD` or `SDIF_DUPLICATE_KEY` if it could mean several parts. Also
/// `SDIF_POLICY_INCLUDE` for an `@include` that was not followed, since the part may be there.
pub fn get<'d>(doc: &'d Document<'d>, path: impl AsRef<str>) -> Result<Item<'d>, Diagnostics> {
    find(doc, path.as_ref(), None)
}

/// As [`get`], where `tasks[T2]` is the row with that primary key under `schema`.
///
/// ```
/// let schema = sdif::Schema::parse("@sdif 1.0\nkind Schema\ntables[name,primary_key]:\n  t\tsku\n")?;
/// let doc = sdif::parse("@sdif 1.0\nt[price,sku]:\n  3\tA\n")?;
/// assert_eq!(sdif::get_with_keys(&doc, "t[A].price", &schema)?.to_string(), "3");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`get`].
pub fn get_with_keys<'d>(
    doc: &'d Document<'d>,
    path: impl AsRef<str>,
    schema: &Schema,
) -> Result<Item<'d>, Diagnostics> {
    find(doc, path.as_ref(), Some(schema))
}

/// Runs `walk` with what the names in a path are read under.
pub(crate) fn with_naming<T>(
    aliases: &Aliases,
    schema: Option<&Schema>,
    walk: impl FnOnce(Naming<'_>) -> Result<T, Draft>,
) -> Result<T, Draft> {
    let declared_key = &|table: Name<'_>| Some(declared_key(table, schema)?.decoded().into_owned());
    walk(Naming {
        aliases,
        declared_key,
    })
}

fn find<'d>(
    doc: &'d Document<'d>,
    text: &str,
    schema: Option<&Schema>,
) -> Result<Item<'d>, Diagnostics> {
    data::check_includes(doc)?;
    let found = with_naming(&Aliases::of(doc), schema, |naming| {
        follow(Node::root(doc), Route::new(&Path::parse(text)?), naming)
    });
    match found {
        Ok(node) => Ok(Item { doc, node }),
        Err(problem) => Err(problem.path(text).in_sources(Syntax::of(doc).sources())),
    }
}

/// A part of a document, as [`get`] finds it.
///
/// A single value displays as its [text](Self::text), and an inline list as it is written. A whole
/// column has a line for each cell. Anything
/// else displays as an SDIF document that holds only that part, with no line break at its end.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nkind Plan\nowner:\n  name \"Web team\"\n")?;
/// assert_eq!(sdif::get(&doc, "owner.name")?.to_string(), "Web team");
/// assert_eq!(sdif::get(&doc, "owner")?.to_string(), "@sdif 1.0\nowner:\n  name \"Web team\"");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Item<'d> {
    doc: &'d Document<'d>,
    node: Node<'d>,
}

impl<'d> Item<'d> {
    /// The value of a field, a cell, an item of a list, or a term of a triple.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nsizes [1,2]\n")?;
    /// assert_eq!(sdif::get(&doc, "sizes[1]")?.value().unwrap().as_i64(), Some(2));
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn value(&self) -> Option<Value<'d>> {
        match self.node {
            Node::Value(value) | Node::Name(value) => Some(value),
            _ => None,
        }
    }

    /// The object, if the part is one.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nteam:\n  lead:\n    id ada\n")?;
    /// assert_eq!(sdif::get(&doc, "team.lead")?.object().unwrap().statements().count(), 1);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn object(&self) -> Option<Object<'d>> {
        match self.node {
            Node::Root { doc, .. } => Some(doc.root()),
            Node::Object(object) => Some(object),
            _ => None,
        }
    }

    /// The table, if the part is one.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nplan:\n  tasks[id]:\n    T1\n")?;
    /// assert_eq!(sdif::get(&doc, "plan.tasks")?.table().unwrap().row_count(), 1);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn table(&self) -> Option<Table<'d>> {
        match self.node {
            Node::Table(table) => Some(table),
            _ => None,
        }
    }

    /// The row, if the part is one.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\ntasks[id,hours]:\n  T1\t3\n")?;
    /// assert_eq!(sdif::get(&doc, "tasks[id=T1]")?.row().unwrap().cells().count(), 2);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn row(&self) -> Option<Row<'d>> {
        match self.node {
            Node::Row(row) => Some(row),
            _ => None,
        }
    }

    /// The text of a single value, a narrative or a rule. A number keeps its digits.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nprice 1.50\ntags [a]\n")?;
    /// assert_eq!(sdif::get(&doc, "price")?.text().unwrap(), "1.50");
    /// assert_eq!(sdif::get(&doc, "tags")?.text(), None);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn text(&self) -> Option<Cow<'d, str>> {
        self.node.text()
    }

    /// Reads the part as a `T`, as `from_str` reads a whole document.
    ///
    /// # Errors
    /// A repeated key, or the first value that does not fit `T`.
    pub fn deserialize<T: Deserialize<'d>>(&self) -> Result<T, Diagnostics> {
        from_node(self.doc, self.node)
    }

    /// The part as indented JSON, with a line break at its end.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nt[id]:\n  T1\n")?;
    /// assert_eq!(sdif::get(&doc, "t[0]")?.to_json()?, "{\n  \"id\": \"T1\"\n}\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// A repeated key inside the part, since JSON would lose one.
    pub fn to_json(&self) -> Result<String, Diagnostics> {
        node_to_json(self.doc, self.node)
    }
}

impl fmt::Display for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(value) = self.value() {
            return value.fmt(f);
        }
        if let Shape::String(text) = self.node.shape() {
            return f.pad(&text);
        }
        if let Node::Column(_) = self.node {
            let cells = self
                .node
                .items()
                .map(|node| Self { node, ..*self }.to_string());
            return f.write_str(&cells.collect::<Vec<_>>().join("\n"));
        }
        let text = as_document(self.node);
        f.write_str(text.strip_suffix('\n').unwrap_or(&text))
    }
}

impl fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Item").field(&self.node.span()).finish()
    }
}
