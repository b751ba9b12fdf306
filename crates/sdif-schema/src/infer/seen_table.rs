//! What has been seen of the tables of one name, and of their columns.

use std::borrow::Cow;

use foldhash::HashMap;
use sdif_parser::data::{Name, Node, Record, Records};

use super::Presence;
use super::across::AllKeys;
use super::by_name::ByName;
use super::keys::DocumentKeys;
use super::values::Values;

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
    /// By the decoded name.
    column_indices: HashMap<String, usize>,
    pub(super) key: KeyCandidate,
    pub(super) all_keys: AllKeys,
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
    fn add_cell(&mut self, cell: Node<'_>, key: Option<&Cow<'_, str>>, keys: &DocumentKeys<'_>) {
        let Node::Value(value) = cell else {
            self.differs_from_key = true;
            return self.values.add_node(cell, keys);
        };
        if value.is_null() || matches!(value.spelling(), "" | "\"\"") {
            self.has_empty_cell = true;
            return;
        }
        self.values.add(value, keys);
        if !self.differs_from_key {
            self.differs_from_key = key.is_none_or(|key| *key != value.text());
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

    pub(super) fn add_rows(&mut self, table: Records<'_>, keys: &DocumentKeys<'_>) {
        let has_header = matches!(table, Records::Rows(_));
        self.headers += usize::from(has_header);
        let mut indices = Vec::new();
        let mut by_name = HashMap::default();
        for column in table.columns() {
            let index = self.column_index(column.name);
            self.columns[index].headers += usize::from(has_header);
            indices.push(index);
            by_name.insert(column.name, index);
        }
        let key_column = self
            .key
            .column()
            .and_then(|key| table.column(Name::new(key)));
        for row in table.iter() {
            self.rows += 1;
            let key = key_column.and_then(|column| row.key(column));
            let mut add = |index: usize, cell| {
                self.columns[index].rows.note(self.rows);
                self.columns[index].add_cell(cell, key.as_ref(), keys);
            };
            match row {
                Record::Row(row) => row
                    .cells()
                    .zip(&indices)
                    .for_each(|(cell, &index)| add(index, Node::Value(cell))),
                Record::Block(_) => row
                    .cells()
                    .for_each(|(name, cell)| add(by_name[&name], cell)),
            }
        }
    }

    /// The index of the column `name`, which keeps the spelling in which it was first met.
    fn column_index(&mut self, name: Name<'_>) -> usize {
        let first_met = || self.columns.index_of(name.written());
        *self
            .column_indices
            .entry(name.decoded().into_owned())
            .or_insert_with(first_met)
    }
}
