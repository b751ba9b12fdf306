//! One table of one document, and the keys that it has there.

use std::borrow::Cow;

use foldhash::HashSet;
use sdif_parser::{Statement, Table, Value};

use crate::item_table::ItemTable;
use crate::row_key::unique_text;

#[derive(Clone, Copy)]
pub(super) enum Written<'d> {
    Rows(Table<'d>),
    Items(ItemTable<'d>),
}

impl<'d> Written<'d> {
    pub(super) fn of(statement: Statement<'d>) -> Option<Self> {
        match statement {
            Statement::Table(table) => Some(Self::Rows(table)),
            _ => ItemTable::of(statement).map(Self::Items),
        }
    }

    /// The one column that is tried as the key: `id`, or else the first. No rows, no key.
    pub(super) fn key_column(self) -> Option<&'d str> {
        let names: Vec<_> = match self {
            Self::Rows(table) if table.row_count() == 0 => return None,
            Self::Rows(table) => table.columns().map(|column| column.name()).collect(),
            Self::Items(table) => {
                let first = table.items().next()?;
                first.statements().map(|member| member.key()).collect()
            }
        };
        let id = names.iter().find(|name| name.eq_ignore_ascii_case("id"));
        // An empty item has no cell under any name, which rules a key out.
        Some(id.or(names.first()).copied().unwrap_or("id"))
    }

    pub(super) fn row_count(self) -> usize {
        match self {
            Self::Rows(table) => table.row_count(),
            Self::Items(table) => table.items().count(),
        }
    }

    /// The texts in `column`, if every row has one of its own.
    pub(super) fn distinct_keys(self, column: &'d str) -> Option<HashSet<Cow<'d, str>>> {
        let mut keys = HashSet::with_capacity_and_hasher(self.row_count(), Default::default());
        for cell in self.cells(column) {
            if !keys.insert(unique_text(cell?)?) {
                return None;
            }
        }
        Some(keys)
    }

    /// For each row, its cell in `column`.
    fn cells(self, column: &'d str) -> Box<dyn Iterator<Item = Option<Value<'d>>> + 'd> {
        match self {
            Self::Rows(table) => {
                let index = table.column_index(column);
                Box::new(table.rows().map(move |row| row.cells().nth(index?)))
            }
            Self::Items(table) => Box::new(table.items().map(move |item| item.field(column))),
        }
    }
}
