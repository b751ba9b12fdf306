use std::borrow::Cow;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use sdif_parser::{Document, Statement, Table};

use crate::Schema;
use crate::types::Keys;

/// The primary keys of a document's tables. Those of a table are hashed when a `Ref` first needs them.
pub(crate) struct RowKeys<'d> {
    tables: HashMap<&'d str, KeyedTable<'d>>,
    /// Tables whose required key column is absent. That is one error, not one for each `Ref` to them.
    reported_missing: HashSet<String>,
}

#[derive(Default)]
struct KeyedTable<'d> {
    /// Every table of the name, with its key column.
    parts: Vec<(Table<'d>, usize)>,
    keys: OnceLock<HashSet<Cow<'d, str>>>,
}

impl<'d> RowKeys<'d> {
    pub(crate) fn new(schema: &Schema, doc: &'d Document<'d>) -> Self {
        let mut tables: HashMap<_, KeyedTable<'d>> = HashMap::default();
        for statement in doc.statements() {
            if let Statement::Table(table) = statement
                && let Some(column) = schema.primary_key(table.name()).and_then(|key| table.column_index(key))
            {
                tables.entry(table.name()).or_default().parts.push((table, column));
            }
        }
        let has_required_key = |table: &str| {
            let key = schema.primary_key(table).and_then(|key| schema.columns(table)?.get(key));
            key.is_some_and(|key| key.required)
        };
        let reported_missing = schema
            .tables
            .names()
            .filter(|table| !tables.contains_key(table) && has_required_key(table))
            .map(str::to_owned)
            .collect();
        Self { tables, reported_missing }
    }

    fn of(&self, table: &str) -> Option<&HashSet<Cow<'d, str>>> {
        let table = self.tables.get(table)?;
        let cells = table
            .parts
            .iter()
            .flat_map(|&(table, column)| table.rows().filter_map(move |row| row.cells().nth(column)));
        Some(
            table.keys.get_or_init(|| cells.filter(|cell| !cell.is_null()).map(|cell| cell.text()).collect()),
        )
    }

    /// The first keys of `table`, in source order, to suggest from.
    pub(super) fn sample(&self, table: &str) -> Vec<Cow<'d, str>> {
        let parts = self.tables.get(table).into_iter().flat_map(|table| &table.parts);
        parts
            .flat_map(|&(table, column)| {
                table.rows().filter_map(move |row| Some(row.cells().nth(column)?.text()))
            })
            .take(200)
            .collect()
    }
}

impl Keys for RowKeys<'_> {
    fn has(&self, table: &str, key: &str) -> bool {
        self.of(table).map_or_else(|| self.reported_missing.contains(table), |keys| keys.contains(key))
    }
}
