use std::borrow::Cow;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use sdif_parser::{Document, Statement, Table};

use crate::Schema;
use crate::types::Keys;

/// The primary keys of a document's tables. Those of a table are hashed when a `Ref` first needs them.
pub(crate) struct RowKeys<'d> {
    tables: HashMap<&'d str, KeyedTable<'d>>,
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
        Self { tables }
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
        self.of(table).is_some_and(|keys| keys.contains(key))
    }
}
