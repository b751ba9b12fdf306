//! What has been seen of the tables of one name, and of their columns.

use sdif_parser::{Statement, Table, Value};

use super::Presence;
use super::by_name::ByName;
use super::keys::DocumentKeys;
use super::values::Values;
use crate::item_table::ItemTable;

#[derive(Clone, Debug, Default)]
pub(super) struct SeenTable {
    /// Whether it has been more than `[]` or a list of plain values.
    pub(super) is_table: bool,
    pub(super) documents: usize,
    /// In how many documents it has a header.
    headers: usize,
    rows: usize,
    /// The most rows that it has in one document.
    pub(super) longest: usize,
    pub(super) columns: ByName<SeenColumn>,
    pub(super) key: KeyCandidate,
    /// Its place in a `TableSet`, once it has had keys.
    pub(super) bit: Option<usize>,
}

/// What could be a table's primary key.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum KeyCandidate {
    /// There has been no row.
    #[default]
    Unknown,
    /// This column has had a value of its own in every row of each document.
    Column(String),
    None,
}

impl KeyCandidate {
    pub(super) fn column(&self) -> Option<&str> {
        match self {
            Self::Column(name) => Some(name),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct SeenColumn {
    pub(super) values: Values,
    /// In how many headers it stands.
    headers: usize,
    rows: Presence,
    has_empty_cell: bool,
    /// Whether it is more than a copy of the key column.
    pub(super) differs_from_key: bool,
}

impl SeenColumn {
    #[inline]
    fn add_cell(&mut self, cell: Value<'_>, key: Option<Value<'_>>, keys: &DocumentKeys<'_>) {
        if cell.is_null() || matches!(cell.spelling(), "" | "\"\"") {
            self.has_empty_cell = true;
            return;
        }
        self.values.add(cell, keys);
        if !self.differs_from_key {
            self.differs_from_key = key.is_none_or(|key| key.text() != cell.text());
        }
    }
}

impl SeenTable {
    /// Whether `column` is in every header, and has a value in every row.
    pub(super) fn always_has(&self, column: &SeenColumn) -> bool {
        self.rows > 0
            && column.headers == self.headers
            && column.rows.count == self.rows
            && !column.has_empty_cell
    }

    pub(super) fn add_rows(&mut self, table: Table<'_>, keys: &DocumentKeys<'_>) {
        self.is_table = true;
        self.headers += 1;
        let mut indices = Vec::new();
        for column in table.columns() {
            let index = self.columns.index_of(column.name());
            self.columns[index].headers += 1;
            indices.push(index);
        }
        let key_position = self.key.column().and_then(|key| table.column_index(key));
        for row in table.rows() {
            self.rows += 1;
            let key = key_position.and_then(|position| row.cells().nth(position));
            for (cell, &index) in row.cells().zip(&indices) {
                let column = &mut self.columns[index];
                column.rows.note(self.rows);
                column.add_cell(cell, key, keys);
            }
        }
    }

    pub(super) fn add_items(&mut self, table: ItemTable<'_>, keys: &DocumentKeys<'_>) {
        for item in table.items() {
            self.rows += 1;
            let key = self.key.column().and_then(|name| item.field(name));
            for member in item.statements() {
                let column = self.columns.entry(member.key());
                column.rows.note(self.rows);
                if let Statement::Field(field) = member {
                    column.add_cell(field.value(), key, keys);
                } else {
                    column.values.add_statement(member, keys);
                    column.differs_from_key = true;
                }
            }
        }
    }
}
