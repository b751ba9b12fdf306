//! The things that a triple can name.

use foldhash::HashSet;
use sdif_parser::{Document, Row, Statement, Table, Value};

use crate::item_table::for_each_item_key;
use crate::namespaces::Namespaces;
use crate::row_key::{key_column, qualified_key, row_key};
use crate::schema::Schema;

/// Calls `visit` with each thing that a triple can name: the document's `id`, and each row's key.
/// A key comes with its table and its row.
pub fn for_each_entity<'d>(
    doc: &'d Document<'d>,
    schema: Option<&Schema>,
    mut visit: impl FnMut(Value<'d>, Option<(Table<'d>, Row<'d>)>),
) {
    if let Some(id) = doc.field("id") {
        visit(id, None);
    }
    for table in tables_of(doc) {
        let Some(column) = key_column(table, schema) else {
            continue;
        };
        for row in table.rows() {
            if let Some(key) = row_key(row, column) {
                visit(key, Some((table, row)));
            }
        }
    }
}

/// The tables of `doc`, at any depth.
pub fn tables_of<'d>(doc: &'d Document<'d>) -> Vec<Table<'d>> {
    let mut tables = Vec::new();
    let mut objects = vec![doc.root()];
    while let Some(object) = objects.pop() {
        for statement in object.statements() {
            match statement {
                Statement::Object(inner) => objects.push(inner),
                Statement::Table(table) => tables.push(table),
                _ => {}
            }
        }
    }
    tables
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
        for_each_entity(doc, schema, |key, row| {
            if let Some((table, _)) = row {
                add(&qualified_key(table, key));
            }
            add(&key.text());
        });
        for_each_item_key(doc.root(), schema, &mut |table, key| {
            add(&format!("{table}#{key}"));
            add(&key.text());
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
