//! The part of a parsed document that a path leads to.

mod print;

pub(crate) use print::{as_document, printed};

use std::borrow::Cow;
use std::fmt;

use sdif_diagnostic::{Diagnostics, Draft};
use sdif_parser::data::path::{Naming, Path, Route, follow, follow_all};
use sdif_parser::data::{self, Aliases, Node};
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
/// `SDIF_PATH` if the path is malformed or is one for [`select`], `SDIF_PATH_NOT_FOUND` if nothing is there, and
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
    let declared_key = &|keys: &[&str]| match declared_key(keys, schema)[..] {
        [only] => Some(only.decoded().into_owned()),
        _ => None,
    };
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
    let node = along(doc, text, schema, |path, naming| {
        follow(Node::root(doc), Route::new(path), naming)
    })?;
    Ok(Item { doc, node })
}

fn along<T>(
    doc: &Document<'_>,
    text: &str,
    schema: Option<&Schema>,
    walk: impl FnOnce(&Path<'_>, Naming<'_>) -> Result<T, Draft>,
) -> Result<T, Diagnostics> {
    data::check_includes(doc)?;
    with_naming(&Aliases::of(doc), schema, |naming| {
        walk(&Path::parse(text)?, naming)
    })
    .map_err(|problem| problem.path(text).in_sources(Syntax::of(doc).sources()))
}

/// The parts of `doc` at `path`, which may name many: each row with `[*]`, and each that has a cell
/// with `[?state=open]`. A `schema` gives rows their keys, as for [`get_with_keys`].
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nt[id,state]:\n  T1\topen\n  T2\tdone\n  T3\topen\n")?;
/// let open = sdif::select(&doc, "t[?state=open].id", None)?;
/// assert_eq!(open.items().len(), 2);
/// assert_eq!(open.to_string(), "T1\nT3");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`get`]. A `[?…]` that no row fits is `SDIF_PATH_NOT_FOUND`.
pub fn select<'d>(
    doc: &'d Document<'d>,
    path: impl AsRef<str>,
    schema: Option<&Schema>,
) -> Result<Selection<'d>, Diagnostics> {
    along(doc, path.as_ref(), schema, |path, naming| {
        let nodes = follow_all(Node::root(doc), Route::new(path), naming)?;
        Ok(Selection {
            items: nodes.into_iter().map(|node| Item { doc, node }).collect(),
            is_list: Route::new(path).names_many(),
        })
    })
}

/// What [`select`] finds.
///
/// Rows, blocks or triples display as one document. Other parts display each as an [`Item`] does,
/// with line breaks between them.
#[derive(Clone, Debug)]
pub struct Selection<'d> {
    items: Vec<Item<'d>>,
    /// Whether the path could have named any number of parts.
    is_list: bool,
}

impl<'d> Selection<'d> {
    /// The parts, in the order of the text.
    pub fn items(&self) -> &[Item<'d>] {
        &self.items
    }

    /// The parts as an array of indented JSON; or the one part, if the path can name no more.
    ///
    /// # Errors
    /// As for [`Item::to_json`].
    pub fn to_json(&self) -> Result<String, Diagnostics> {
        match self.items[..] {
            [only] if !self.is_list => only.to_json(),
            _ => json_array(self.items.iter().map(Item::to_json)),
        }
    }
}

/// The array of these `values`, each of which is indented JSON.
pub(crate) fn json_array(
    values: impl Iterator<Item = Result<String, Diagnostics>>,
) -> Result<String, Diagnostics> {
    let mut json = String::from("[");
    for value in values {
        json += if json.len() > 1 { ",\n  " } else { "\n  " };
        json += &value?.trim_end().replace('\n', "\n  ");
    }
    json += if json.len() > 1 { "\n]\n" } else { "]\n" };
    Ok(json)
}

impl fmt::Display for Selection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.items[..] {
            [only] if !self.is_list => only.fmt(f),
            _ => f.write_str(&print::printed_together(
                self.items.iter().map(|it| it.node),
            )),
        }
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
        f.pad(&printed(self.node))
    }
}

impl fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Item").field(&self.node.span()).finish()
    }
}
