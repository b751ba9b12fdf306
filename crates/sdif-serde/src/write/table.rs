//! Writes an array of like objects as a table.

use std::borrow::Cow;
use std::io::{self, Write};

use sdif_emit::Spelled;
use sdif_lexer::spelling::{Place, is_number, is_typed_scalar};
use sdif_lint::for_writers::{ROWS_JUDGED, TableRequests};

use super::flat::FlatHeader;
use super::layout::{Columns, Style};
use super::scalar::Inline;
use super::writer::Writer;
use crate::keys;
use crate::tape::{Item, Kind};

/// A bare field is a key and a value, so it cannot be taken for a row of more cells.
const WORDS_OF_A_FIELD: usize = 2;

impl<'t, W: Write> Writer<'t, W> {
    #[inline(never)]
    pub(super) fn table(&mut self, key: &str, rows: Item<'t>, depth: usize) -> io::Result<()> {
        let first_row = rows.children().next().expect("a table has a row");
        if self.style == Style::Flat {
            let FlatHeader { columns, names } = FlatHeader::of(first_row).expect("it has columns");
            return self.rows(key, rows, names, depth, |row, cells| {
                let filled = columns.for_each_cell(row, &mut |at, cell| cells[at] = cell);
                filled.expect("each cell has a column");
            });
        }
        let columns = Columns::of(first_row).expect("a table has columns");
        let names = self.column_names(&first_row.children().collect::<Vec<_>>());
        self.rows(key, rows, names, depth, |row, cells| {
            for (index, cell) in row.children().enumerate() {
                let position = columns.position(cell, index);
                cells[position.expect("each cell has a column")] = cell;
            }
        })
    }

    /// `fill` puts the cells of one row in the order of `names`.
    fn rows(
        &mut self,
        key: &str,
        rows: Item<'t>,
        mut names: Vec<Cow<'t, str>>,
        depth: usize,
        fill: impl Fn(Item<'t>, &mut [Item<'t>]),
    ) -> io::Result<()> {
        let mut cells = vec![rows; names.len()];
        let marks = match self.style {
            Style::Portable => vec![false; cells.len()],
            Style::Compact | Style::Flat => columns_worth_marking(rows, cells.len(), &fill),
        };

        for (name, &is_marked) in names.iter_mut().zip(&marks) {
            if is_marked {
                name.to_mut().push('$');
            }
        }
        let count = cells.len();
        let spell = |position: usize, cell: Item<'t>| {
            if marks[position] && is_spared_quotes(cell.text(), position, count) {
                Inline::new(cell, Place::StringCell { is_first: false })
            } else {
                Inline::new(cell, Place::Cell)
            }
        };
        let mut requests = TableRequests::new(&names);
        for row in rows.children().take(ROWS_JUDGED) {
            fill(row, &mut cells);
            for (position, &cell) in cells.iter().enumerate() {
                requests.add(position, spell(position, cell).spelling(&mut self.scratch));
            }
        }
        for request in requests.finish() {
            self.lines.comment(depth, &request)?;
        }
        self.lines.table_header(depth, key, &names)?;
        if cells.len() <= WORDS_OF_A_FIELD
            && let Some(first_row) = rows.children().next()
        {
            fill(first_row, &mut cells);
            self.first_cell_above = Some(cells[0]);
        }

        for row in rows.children() {
            fill(row, &mut cells);
            let spelled = cells
                .iter()
                .enumerate()
                .map(|(position, &cell)| spell(position, cell));
            self.lines.row(depth + 1, spelled)?;
            self.doubts.look_at_row(&cells, &names);
            if self.style != Style::Portable {
                for &cell in &cells {
                    self.doubts.look_at_list(cell);
                }
            }
        }
        self.doubts.look_at_last_cell(cells[cells.len() - 1]);
        Ok(())
    }

    fn column_names(&self, cells: &[Item<'t>]) -> Vec<Cow<'t, str>> {
        match cells {
            // In `t[3]:`, the number would look like a count of rows.
            [only] if is_number(only.key()) => vec![keys::escape(only.key(), false)],
            _ => cells
                .iter()
                .map(|cell| self.escape(cell.key(), false))
                .collect(),
        }
    }
}

/// For each column, whether it holds only strings, and a `$` would spare some of them their quotes.
fn columns_worth_marking<'t>(
    rows: Item<'t>,
    count: usize,
    fill: impl Fn(Item<'t>, &mut [Item<'t>]),
) -> Vec<bool> {
    let mut cells = vec![rows; count];
    let mut holds_only_strings = vec![true; count];
    let mut spares_quotes = vec![false; count];
    for row in rows.children() {
        fill(row, &mut cells);
        for (position, cell) in cells.iter().enumerate() {
            holds_only_strings[position] &= cell.kind() == Kind::String;
            spares_quotes[position] |= is_spared_quotes(cell.text(), position, count);
        }
    }
    let pairs = holds_only_strings.into_iter().zip(spares_quotes);
    pairs
        .map(|(is_possible, saves)| is_possible && saves)
        .collect()
}

/// Whether a `$` lets the string `text` go bare in the column at `position`, out of `count`.
fn is_spared_quotes(text: &str, position: usize, count: usize) -> bool {
    // An empty cell at an edge of its row would leave a tab there, which editors trim.
    let is_at_edge = position == 0 || position + 1 == count;
    is_typed_scalar(text) || (text.is_empty() && !is_at_edge)
}
