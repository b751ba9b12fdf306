//! The primary keys of a document's tables, which are what a `Ref` may name.

use std::borrow::Cow;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use sdif_parser::{Document, Statement, Table, Value};

use crate::item_table::ItemTable;
use crate::row_key::{primary_key_column, row_key};
use crate::schema::Schema;
use crate::types::Keys;

/// The primary keys of each table. They are hashed when a `Ref` first needs them.
pub(crate) struct PrimaryKeys<'d> {
    by_table: HashMap<&'d str, KeysOfTable<'d>>,
}

#[derive(Default)]
struct KeysOfTable<'d> {
    /// One for every table of the name. Empty if a required key column is absent.
    columns: Vec<KeyColumn<'d>>,
    keys: OnceLock<HashSet<Cow<'d, str>>>,
}

enum KeyColumn<'d> {
    OfRows { table: Table<'d>, index: usize },
    OfItems { table: ItemTable<'d>, name: &'d str },
}

impl<'d> KeyColumn<'d> {
    fn keys(&self) -> Box<dyn Iterator<Item = Value<'d>> + 'd> {
        match *self {
            Self::OfRows { table, index } => {
                Box::new(table.rows().filter_map(move |row| row_key(row, index)))
            }
            Self::OfItems { table, name } => Box::new(table.keys(name)),
        }
    }
}

impl<'d> KeysOfTable<'d> {
    /// In source order.
    fn texts(&self) -> impl Iterator<Item = Cow<'d, str>> {
        let keys = self.columns.iter().flat_map(KeyColumn::keys);
        keys.map(|key| key.text())
    }
}

impl<'d> PrimaryKeys<'d> {
    pub(crate) fn new(schema: &'d Schema, doc: &'d Document<'d>) -> Self {
        let mut by_table: HashMap<_, KeysOfTable<'d>> = HashMap::default();
        for statement in doc.statements() {
            let column = if let Statement::Table(table) = statement
                && let Some(index) = primary_key_column(table, schema)
            {
                KeyColumn::OfRows { table, index }
            } else if let Some(name) = schema.primary_key(statement.key())
                && let Some(table) = ItemTable::of(statement)
            {
                KeyColumn::OfItems { table, name }
            } else {
                continue;
            };
            let keys = by_table.entry(statement.key()).or_default();
            keys.columns.push(column);
        }
        for table in schema.tables.names() {
            if let Some(key) = schema.primary_key(table)
                && let Some(column) = schema.column(table, key)
                && column.required
            {
                by_table.entry(table).or_default();
            }
        }
        Self { by_table }
    }

    /// The first keys of `table`, in source order, to suggest from.
    pub(crate) fn sample(&self, table: &str) -> Vec<Cow<'d, str>> {
        const SAMPLE_SIZE: usize = 200;
        match self.by_table.get(table) {
            Some(keys) => keys.texts().take(SAMPLE_SIZE).collect(),
            None => Vec::new(),
        }
    }
}

impl Keys for PrimaryKeys<'_> {
    fn has(&self, table: &str, key: &str) -> bool {
        let Some(table) = self.by_table.get(table) else {
            return false;
        };
        // An absent key column is one error, not one for each `Ref` to its table.
        if table.columns.is_empty() {
            return true;
        }
        let keys = table.keys.get_or_init(|| table.texts().collect());
        keys.contains(key)
    }
}
