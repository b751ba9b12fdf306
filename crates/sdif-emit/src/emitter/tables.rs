//! Tables in canonical form and in the AI view.

use std::borrow::Cow;
use std::io;

use sdif_lexer::cells::cells;
use sdif_lexer::quote::{self, Escapes};
use sdif_lint::for_writers::{ROWS_JUDGED, TableRequests};
use sdif_parser::data::{Name, Records};
use sdif_parser::syntax::{Run, Written};
use sdif_parser::{Column, Table};
use sdif_schema::{RowOrder, Schema, row_order};

use super::{Emitter, Style};
use crate::savings;

/// What happens to the cells of one column.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CellChange {
    Keep,
    /// Each becomes a quoted string, and the column loses its `$`.
    AddQuotes,
    /// Each loses its quotes if it can, and the column gains a `$`.
    RemoveQuotes,
}

impl CellChange {
    fn apply(self, cell: &str, is_first: bool) -> Cow<'_, str> {
        match self {
            Self::AddQuotes if !quote::is_quoted(cell) => {
                Cow::Owned(quote::quoted(cell, Escapes::Tabs))
            }
            Self::RemoveQuotes => savings::without_quotes(cell, is_first),
            Self::AddQuotes | Self::Keep => Cow::Borrowed(cell),
        }
    }
}

/// A row that waits to be sorted.
struct KeyedRow<'d> {
    key_cell: Option<&'d str>,
    written: &'d str,
}

impl<'d> Emitter<'d, '_> {
    pub(super) fn table(&mut self, name: &str, table: Table<'d>, depth: usize) -> io::Result<()> {
        let changes = self.cell_changes(table);
        let mut columns = Vec::new();
        for (column, &change) in table.columns().zip(&changes) {
            columns.push(self.column_spelling(column, change));
        }
        let is_compact = matches!(self.options.style, Style::Compact(_));
        if is_compact {
            let mut requests = TableRequests::new(&columns);
            for row in table.rows().take(ROWS_JUDGED) {
                for (index, (cell, change)) in cells(row.written()).zip(&changes).enumerate() {
                    requests.add(index, &change.apply(cell, index == 0));
                }
            }
            for request in requests.finish() {
                self.lines.comment(depth, &request)?;
            }
        }
        self.lines.table_header(depth, name, columns)?;
        if !self.options.has_rows {
            return Ok(());
        }

        let row_depth = if is_compact && savings::can_unindent(table) {
            depth
        } else {
            depth + 1
        };
        let keeps_every_cell = changes.iter().all(|change| *change == CellChange::Keep);
        if let Some(rows) = sorted_rows(table, self.options.schema) {
            for row in rows {
                self.row(row, &changes, row_depth)?;
            }
        } else if keeps_every_cell && self.uses_fast_paths {
            for run in Run::all(table) {
                self.lines.copy_rows(row_depth, run)?;
            }
        } else {
            for row in table.rows() {
                self.row(row.written(), &changes, row_depth)?;
            }
        }
        Ok(())
    }

    fn cell_changes(&self, table: Table<'d>) -> Vec<CellChange> {
        let mut changes = vec![CellChange::Keep; table.columns().len()];
        match self.options.style {
            Style::AsWritten => {}
            Style::Expanded => {
                for (change, column) in changes.iter_mut().zip(table.columns()) {
                    if column.holds_strings() {
                        *change = CellChange::AddQuotes;
                    }
                }
            }
            Style::Compact(_) => {
                for index in savings::columns_worth_marking(table) {
                    changes[index] = CellChange::RemoveQuotes;
                }
            }
        }
        changes
    }

    /// The column's name, with a `$` if it is to have one.
    fn column_spelling(&self, column: Column<'d>, change: CellChange) -> Cow<'d, str> {
        let style = self.options.style;
        if let Style::AsWritten = style {
            return Cow::Borrowed(column.written());
        }
        let name = style.name(column.written(), column.name());
        let is_marked = match change {
            CellChange::Keep => column.holds_strings(),
            // A name that itself ends with `$` would otherwise lose that character when read.
            CellChange::AddQuotes => column.name().ends_with('$'),
            CellChange::RemoveQuotes => true,
        };
        if is_marked {
            Cow::Owned(format!("{name}$"))
        } else {
            Cow::Borrowed(name)
        }
    }

    fn row(&mut self, written: &str, changes: &[CellChange], depth: usize) -> io::Result<()> {
        let changed = cells(written)
            .zip(changes)
            .enumerate()
            .map(|(index, (cell, change))| change.apply(cell, index == 0));
        self.lines.row(depth, changed)
    }
}

/// The rows by the bytes of their key as written, if `schema` declares the table unordered. Equal
/// ones keep their order.
pub fn sorted_rows<'d>(
    table: Table<'d>,
    schema: Option<&Schema>,
) -> Option<impl Iterator<Item = &'d str> + use<'d>> {
    let key_column = match row_order(schema?, table.name()) {
        RowOrder::ByKey { key, .. } => sort_column(table, key?)?,
        RowOrder::AsWritten => return None,
    };
    let mut rows = Vec::with_capacity(table.row_count());
    for row in table.rows() {
        let written = row.written();
        let key_cell = cells(written).nth(key_column);
        rows.push(KeyedRow { key_cell, written });
    }
    rows.sort_by_key(|row| row.key_cell);
    Some(rows.into_iter().map(|row| row.written))
}

/// The position of the column that `table` is sorted by. A hash rests on this, so a column that is
/// spelled as `key` comes before any other with that name.
pub(crate) fn sort_column(table: Table<'_>, key: &str) -> Option<usize> {
    let other_spelling = || Some(Records::Rows(table).column(Name::new(key))?.position);
    table.column_index(key).or_else(other_spelling)
}
