//! The primary keys of a document's tables, which are what a `Ref` may name.

use std::borrow::Cow;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use sdif_parser::{Document, Statement, Table};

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

struct KeyColumn<'d> {
    table: Table<'d>,
    index: usize,
}

impl<'d> KeysOfTable<'d> {
    fn read_keys(&self) -> HashSet<Cow<'d, str>> {
        let mut keys = HashSet::default();
        for column in &self.columns {
            for row in column.table.rows() {
                if let Some(key) = row_key(row, column.index) {
                    keys.insert(key.text());
                }
            }
        }
        keys
    }
}

impl<'d> PrimaryKeys<'d> {
    pub(crate) fn new(schema: &'d Schema, doc: &'d Document<'d>) -> Self {
        let mut by_table: HashMap<_, KeysOfTable<'d>> = HashMap::default();
        for statement in doc.statements() {
            if let Statement::Table(table) = statement
                && let Some(index) = primary_key_column(table, schema)
            {
                let keys = by_table.entry(table.name()).or_default();
                keys.columns.push(KeyColumn { table, index });
            }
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

    /// The first key cells of `table`, in source order, to suggest from.
    pub(crate) fn sample(&self, table: &str) -> Vec<Cow<'d, str>> {
        const SAMPLE_SIZE: usize = 200;
        let mut sample = Vec::new();
        let Some(keys) = self.by_table.get(table) else {
            return sample;
        };
        for column in &keys.columns {
            for row in column.table.rows().take(SAMPLE_SIZE - sample.len()) {
                if let Some(cell) = row.cells().nth(column.index) {
                    sample.push(cell.text());
                }
            }
        }
        sample
    }
}

impl Keys for PrimaryKeys<'_> {
    fn has(&self, table: &str, key: &str) -> bool {
        let Some(table) = self.by_table.get(table) else {
            return false;
        };
        // An absent key column is one error, not one for each `Ref` to its table.
        table.columns.is_empty() || table.keys.get_or_init(|| table.read_keys()).contains(key)
    }
}
