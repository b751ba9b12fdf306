//! The keys of a document's rows: what a triple can name, and what a `Ref` may.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use sdif_parser::Document;
use sdif_parser::data::{Name, Node, Record, RecordColumn, Records, row_key};

use crate::namespaces::Namespaces;
use crate::schema::Schema;
use crate::types::Keys;

/// The column that holds the keys of `table`: its primary key, else `id`.
pub fn key_column<'d>(table: Records<'d>, schema: Option<&Schema>) -> Option<RecordColumn<'d>> {
    let declared = schema.and_then(|schema| schema.primary_key(table.name().written()));
    table.key_column(declared.map(Name::new))
}

/// The column that `schema` declares as the primary key of `table`, if the table has it.
///
/// Only such a column must be free of repeats, and only its cells satisfy a `Ref`.
pub(crate) fn primary_key_column<'d>(
    table: Records<'d>,
    schema: &Schema,
) -> Option<RecordColumn<'d>> {
    table.column(Name::new(schema.primary_key(table.name().written())?))
}

/// `table#key`, which names a row whichever other tables have the same key.
pub fn qualified_key(table: Records<'_>, key: &str) -> String {
    format!("{}#{key}", table.name())
}

/// The tables that a schema speaks of: those of the top level, or the document itself if it is one.
pub(crate) fn top_level_tables<'d>(doc: &'d Document<'d>) -> impl Iterator<Item = Records<'d>> {
    let whole =
        Records::of_node(Node::root(doc)).filter(|table| table.statement().key().is_empty());
    whole
        .into_iter()
        .chain(doc.statements().filter_map(Records::of))
}

/// Something that a triple can name: a row, or a document by its `id`.
#[derive(Clone, Debug)]
pub struct Entity<'d> {
    /// The row's key, or the document's `id`.
    pub key: Cow<'d, str>,
    /// Where that stands.
    pub span: Range<usize>,
    /// The row and its table.
    pub row: Option<(Records<'d>, Record<'d>)>,
}

/// Calls `visit` with each entity of `doc`.
pub fn for_each_entity<'d>(
    doc: &'d Document<'d>,
    schema: Option<&Schema>,
    mut visit: impl FnMut(Entity<'d>),
) {
    if let Some(id) = doc.field("id") {
        visit(Entity {
            key: id.text(),
            span: id.span(),
            row: None,
        });
    }
    for table in Records::all(doc) {
        let Some(column) = key_column(table, schema) else {
            continue;
        };
        for row in table.iter() {
            if let Some(cell) = row.cell(column)
                && let Some(key) = row_key(cell)
            {
                visit(Entity {
                    key,
                    span: cell.span(),
                    row: Some((table, row)),
                });
            }
        }
    }
}

/// The names that `dangling` accepts, from any number of documents.
#[derive(Debug, Default)]
pub struct Entities(HashSet<Box<str>>);

impl Entities {
    /// The entities of `doc`. A row is named by its key, and by `table#key`.
    pub fn of(doc: &Document<'_>, schema: Option<&Schema>) -> Self {
        let mut names = HashSet::default();
        let namespaces = Namespaces::of(doc);
        let mut add = |name: &str| {
            let node = namespaces.shared_node(name);
            if node != name {
                names.insert(node.into());
            }
            names.insert(name.into());
        };
        for_each_entity(doc, schema, |Entity { key, row, .. }| {
            if let Some((table, _)) = row {
                add(&qualified_key(table, &key));
                if let Cow::Owned(decoded) = table.name().decoded() {
                    add(&format!("{decoded}#{key}"));
                }
            }
            add(&key);
        });
        Self(names)
    }

    /// Adds those of another document.
    pub fn merge(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// Whether `name`, in a document with these `namespaces`, is an entity's text or its node.
    pub(crate) fn contains(&self, name: &str, namespaces: &Namespaces) -> bool {
        self.0.contains(name) || self.0.contains(&*namespaces.shared_node(name))
    }
}

/// The primary keys of each table. They are hashed when a `Ref` first needs them.
pub(crate) struct PrimaryKeys<'d> {
    /// By the decoded name.
    by_table: HashMap<Cow<'d, str>, KeysOfTable<'d>>,
}

#[derive(Default)]
struct KeysOfTable<'d> {
    /// One for every table of the name. Empty if a required key column is absent.
    tables: Vec<(Records<'d>, Option<RecordColumn<'d>>)>,
    keys: OnceLock<HashSet<Cow<'d, str>>>,
}

impl<'d> KeysOfTable<'d> {
    /// In source order.
    fn texts(&self) -> impl Iterator<Item = Cow<'d, str>> {
        let keys = |&(table, column): &(Records<'d>, Option<RecordColumn<'d>>)| {
            table.iter().filter_map(move |row| row.key(column?))
        };
        self.tables.iter().flat_map(keys)
    }
}

impl<'d> PrimaryKeys<'d> {
    pub(crate) fn new(schema: &'d Schema, doc: &'d Document<'d>) -> Self {
        let mut by_table: HashMap<_, KeysOfTable<'d>> = HashMap::default();
        for table in top_level_tables(doc) {
            let column = primary_key_column(table, schema);
            let header_lacks_it = column.is_none() && matches!(table, Records::Rows(_));
            if !header_lacks_it && schema.primary_key(table.name().written()).is_some() {
                let keys = by_table.entry(table.name().decoded()).or_default();
                keys.tables.push((table, column));
            }
        }
        for table in schema.tables.names() {
            if let Some(key) = schema.primary_key(table)
                && let Some(column) = schema.column(table, key)
                && column.required
            {
                by_table.entry(Name::new(table).decoded()).or_default();
            }
        }
        Self { by_table }
    }

    fn of_table(&self, table: &str) -> Option<&KeysOfTable<'d>> {
        self.by_table.get(&*Name::new(table).decoded())
    }

    /// The first keys of `table`, in source order, to suggest from.
    pub(crate) fn sample(&self, table: &str) -> Vec<Cow<'d, str>> {
        const SAMPLE_SIZE: usize = 200;
        match self.of_table(table) {
            Some(keys) => keys.texts().take(SAMPLE_SIZE).collect(),
            None => Vec::new(),
        }
    }
}

impl Keys for PrimaryKeys<'_> {
    fn has(&self, table: &str, key: &str) -> bool {
        let Some(table) = self.of_table(table) else {
            return false;
        };
        // An absent key column is one error, not one for each `Ref` to its table.
        if table.tables.is_empty() {
            return true;
        }
        let keys = table.keys.get_or_init(|| table.texts().collect());
        keys.contains(key)
    }
}
