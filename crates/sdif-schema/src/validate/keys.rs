use std::borrow::Cow;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use sdif_parser::{Document, Statement, Table, Value};

use crate::Schema;
use crate::types::Keys;

/// The primary keys of a document's tables. Those of a table are hashed when a `Ref` first needs them.
pub(crate) struct RowKeys<'d> {
    tables: HashMap<&'d str, KeyedTable<'d>>,
}

#[derive(Default)]
struct KeyedTable<'d> {
    /// Every table of the name, with its key column. Empty if a required key column is absent.
    parts: Vec<(Table<'d>, usize)>,
    keys: OnceLock<HashSet<Cow<'d, str>>>,
}

impl<'d> KeyedTable<'d> {
    fn cells(&self) -> impl Iterator<Item = Value<'d>> {
        self.parts.iter().flat_map(|&(table, column)| {
            table.rows().filter_map(move |row| row.cells().nth(column))
        })
    }

    fn keys(&self) -> &HashSet<Cow<'d, str>> {
        self.keys.get_or_init(|| {
            self.cells()
                .filter(|cell| !cell.is_null())
                .map(|cell| cell.text())
                .collect()
        })
    }
}

impl<'d> RowKeys<'d> {
    pub(crate) fn new(schema: &'d Schema, doc: &'d Document<'d>) -> Self {
        let mut tables: HashMap<_, KeyedTable<'d>> = HashMap::default();
        for statement in doc.statements() {
            if let Statement::Table(table) = statement
                && let Some(column) = schema
                    .primary_key(table.name())
                    .and_then(|key| table.column_index(key))
            {
                tables
                    .entry(table.name())
                    .or_default()
                    .parts
                    .push((table, column));
            }
        }
        for table in schema.tables.names() {
            let key = schema
                .primary_key(table)
                .and_then(|key| schema.columns(table)?.get(key));
            if key.is_some_and(|key| key.required) {
                tables.entry(table).or_default();
            }
        }
        Self { tables }
    }

    /// The first keys of `table`, in source order, to suggest from.
    pub(super) fn sample(&self, table: &str) -> Vec<Cow<'d, str>> {
        self.tables
            .get(table)
            .into_iter()
            .flat_map(KeyedTable::cells)
            .map(|cell| cell.text())
            .take(200)
            .collect()
    }
}

impl Keys for RowKeys<'_> {
    fn has(&self, table: &str, key: &str) -> bool {
        // An absent key column is one error, not one for each `Ref` to its table.
        self.tables
            .get(table)
            .is_some_and(|table| table.parts.is_empty() || table.keys().contains(key))
    }
}
