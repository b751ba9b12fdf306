//! Comparing the rows of two tables.

use std::borrow::Cow;

use sdif_diagnostic::shown;
use sdif_lexer::cells::cells;
use sdif_parser::syntax;
use sdif_parser::{Statement, Table};

use super::change::Part;
use super::differ::Differ;
use super::unmatched::{Cursor, NumberedRow, Stretch, Unmatched, unmatched};
use crate::matching::{Pair, Sides, is_reordered, key_column_name, key_text, pair_up};

/// The columns of two tables, matched by name.
struct Columns<'d> {
    names: Sides<Vec<&'d str>>,
    pairs: Vec<Pair<usize>>,
}

impl<'d> Columns<'d> {
    fn of(tables: Pair<Table<'d>>) -> Self {
        let names = tables.map(|table| match table {
            Some(table) => table.columns().map(|column| column.name()).collect(),
            None => Vec::new(),
        });
        let pairs = pair_up(names.as_ref().map(|names| names.iter().copied()));
        Self { names, pairs }
    }

    /// Where each table has the columns that both have.
    fn shared(&self) -> Sides<Vec<usize>> {
        let mut columns: Sides<Vec<usize>> = Sides::default();
        for pair in &self.pairs {
            if let (Some(old), Some(new)) = (pair.old, pair.new) {
                columns.old.push(old);
                columns.new.push(new);
            }
        }
        columns
    }
}

/// What a row is matched by.
#[derive(PartialEq, Eq, Hash)]
enum Identity<'d> {
    Key(Cow<'d, str>),
    /// For a row with no key, its cells in the columns that both tables have.
    Cells(Vec<&'d str>),
}

/// The key cell of `row` as it is spelled, unless it gives no key.
fn key_cell(row: NumberedRow<'_>, key_column: Option<usize>) -> Option<&str> {
    let cell = cells(row.cells).nth(key_column?)?;
    key_text(syntax::value(cell, 0)).map(|_| cell)
}

fn identity<'d>(row: NumberedRow<'d>, key_column: Option<usize>, shared: &[usize]) -> Identity<'d> {
    if let Some(cell) = key_cell(row, key_column) {
        return Identity::Key(syntax::value(cell, 0).text());
    }
    let all: Vec<&str> = cells(row.cells).collect();
    Identity::Cells(shared.iter().map(|&column| all[column]).collect())
}

/// `table[key]`, or for a row with no key, `table[index]`.
fn row_path(table_path: &str, row: NumberedRow<'_>, key_column: Option<usize>) -> String {
    match key_cell(row, key_column) {
        Some(cell) => format!("{table_path}[{}]", shown(cell)),
        None => format!("{table_path}[{}]", row.index),
    }
}

/// Whether the rows that both tables have stand in another order. `pairs` index `found.rows`.
fn rows_are_reordered(found: &Unmatched<'_>, pairs: &[Pair<usize>]) -> bool {
    let mut indices = found.equal_starts.clone();
    for pair in pairs {
        indices.push(pair.items(&found.rows).map_present(|row| row.index));
    }
    indices.sort_by_key(|pair| pair.old);
    is_reordered(&indices)
}

impl<'s> Differ<'s> {
    /// Matches rows by their key, or else by their cells, and compares each pair.
    pub(super) fn rows(&mut self, in_outline: Pair<Table<'_>>, name: &str, path: &str) {
        let places = in_outline.map_present(|table| Statement::Table(table).key_span().start);
        let tables = Sides {
            old: places.old.map(|place| self.tables.old[&place]),
            new: places.new.map(|place| self.tables.new[&place]),
        };
        let columns = Columns::of(tables);
        let key = key_column_name(name, self.schema, |key| {
            let mut present = tables.old.iter().chain(&tables.new);
            present.all(|table| table.column_index(key).is_some())
        });
        let keys = tables.map(|table| table?.column_index(key?));
        let found = self.unmatched_rows(tables, &columns);
        let shared = columns.shared();
        let identities = |rows: &[NumberedRow<'s>], key, shared| -> Vec<_> {
            rows.iter().map(|&row| identity(row, key, shared)).collect()
        };
        let pairs = pair_up(Sides {
            old: identities(&found.rows.old, keys.old, &shared.old).into_iter(),
            new: identities(&found.rows.new, keys.new, &shared.new).into_iter(),
        });
        if rows_are_reordered(&found, &pairs) {
            self.record_reordering(path);
        }
        for indices in pairs {
            let rows = indices.items(&found.rows);
            let path = match (rows.old, rows.new) {
                (_, Some(new)) => row_path(path, new, keys.new),
                (Some(old), None) => row_path(path, old, keys.old),
                (None, None) => continue,
            };
            let lines = rows.map_present(|row| row.cells);
            match (lines.old, lines.new) {
                (Some(old), Some(new)) => self.cells(Sides { old, new }, &columns, &path),
                _ => self.compare(Part::Row, &path, lines),
            }
        }
    }

    fn unmatched_rows(&self, tables: Pair<Table<'s>>, columns: &Columns<'_>) -> Unmatched<'s> {
        let stretches = tables.map(|table| table.map_or_else(Vec::new, |it| self.in_order(it)));
        let cursors = stretches.as_ref().map(|stretches| Cursor::new(stretches));
        if columns.names.old == columns.names.new {
            return unmatched(cursors, self.uses_fast_paths);
        }
        // Under other columns, an equal line is not an equal row.
        Unmatched {
            rows: cursors.map(Iterator::collect),
            equal_starts: Vec::new(),
        }
    }

    /// The rows of `table` in canonical order.
    fn in_order(&self, table: Table<'s>) -> Vec<Stretch<'s>> {
        match sdif_emit::sorted_rows(table, self.schema) {
            Some(rows) => rows.map(Stretch::of_row).collect(),
            None => Stretch::all_of(table),
        }
    }

    fn cells(&mut self, rows: Sides<&str>, columns: &Columns<'_>, row_path: &str) {
        let cells: Sides<Vec<&str>> = rows.map(|row| cells(row).collect());
        for column in &columns.pairs {
            let pair = column.items(&cells);
            if pair.old != pair.new {
                let names = column.items(&columns.names);
                let name = shown(names.old.or(names.new).unwrap_or_default());
                self.compare(Part::Cell, &format!("{row_path}.{name}"), pair);
            }
        }
    }
}
