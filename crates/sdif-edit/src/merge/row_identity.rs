//! What a row of a merged table is matched by.

use std::borrow::Cow;

use sdif_parser::syntax;
use sdif_schema::Schema;

use super::columns::Columns;
use super::entry::Entry;
use super::level::Entries;
use super::slots::Slot;
use super::three::Three;
use super::values::meaning_of;
use crate::DataPath;
use crate::matching::{key_column_name, key_text};

pub(super) struct RowIdentity<'v> {
    key_name: Option<&'v str>,
    key_column: Three<Option<usize>>,
    /// The columns that every version has.
    shared: Vec<Slot>,
}

impl<'v> RowIdentity<'v> {
    pub(super) fn of(tables: Entries<'v>, columns: &Columns, schema: Option<&'v Schema>) -> Self {
        let position = |side, name: &str| columns.of[side].iter().position(|it| it.name == name);
        let sides = || tables.present().map(|table| table.version.side);
        let name = tables.either().map_or("", Entry::name);
        let key_name = key_column_name(name, schema, |key| {
            sides().all(|side| position(side, key).is_some())
        });
        let mut shared = columns.kept.clone();
        shared.retain(|column| sides().all(|side| column.at[side].is_some()));
        Self {
            key_name,
            key_column: Three::from_fn(|side| position(side, key_name?)),
            shared,
        }
    }

    pub(super) fn key(&self, row: Entry<'v>) -> Option<Cow<'v, str>> {
        let cell = row
            .tree()
            .cells(row.node)
            .nth(self.key_column[row.version.side]?)?;
        key_text(syntax::value(cell, 0))
    }

    /// What `row` says in the columns that every version has.
    pub(super) fn meaning(&self, row: Entry<'v>, columns: &Columns) -> String {
        let cells = columns.cells_of(row);
        let mut meaning = String::new();
        for position in self
            .shared
            .iter()
            .filter_map(|column| column.at[row.version.side])
        {
            meaning += &meaning_of(cells[position]);
            meaning.push('\t');
        }
        meaning
    }

    /// The path of `row`, or if it has no key, that of its `table`.
    pub(super) fn path(&self, row: Entry<'v>, table: DataPath) -> DataPath {
        match (self.key_name, self.key(row)) {
            (Some(column), Some(key)) => table.row(column, &key),
            _ => table,
        }
    }
}
