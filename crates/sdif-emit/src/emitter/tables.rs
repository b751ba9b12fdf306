//! Tables in canonical form and in the AI view.

use std::borrow::Cow;
use std::io;

use sdif_lexer::cells::cells;
use sdif_lexer::quote::{self, Escapes};
use sdif_parser::Table;
use sdif_parser::syntax::{Run, Written};
use sdif_schema::{RowOrder, row_order};

use crate::ai;
use crate::emitter::{Emitter, Style};
use crate::out::Out;

/// What happens to the cells of one column.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cells {
    Copied,
    /// Each becomes a quoted string, and the column loses its `$`.
    Quoted,
    /// Each loses its quotes if it can, and the column gains a `$`.
    Unquoted,
}

impl<'d> Emitter<'d, '_> {
    pub(crate) fn table(&mut self, name: &str, table: Table<'d>, depth: usize) -> io::Result<()> {
        let changes = self.changes(table);
        self.out.start(depth, &[name])?;
        for (index, (column, change)) in table.columns().zip(&changes).enumerate() {
            let is_marked = match change {
                _ if matches!(self.style, Style::AsWritten) => false,
                Cells::Copied => column.holds_strings(),
                // A name that itself ends with `$` would otherwise read as marked.
                Cells::Quoted => column.name().ends_with('$'),
                Cells::Unquoted => true,
            };
            let name = self.style.name(column.written(), column.name());
            self.out.start(
                0,
                &[
                    if index == 0 { "[" } else { "," },
                    name,
                    if is_marked { "$" } else { "" },
                ],
            )?;
        }
        self.out.text("]:\n")?;

        let is_flush = matches!(self.style, Style::Compact(_)) && ai::can_unindent(table);
        let depth = depth + usize::from(!is_flush);
        let rows = table.rows().map(|row| row.written());
        if let Some(key) = self.sort_column(table) {
            let mut keyed: Vec<_> = rows.map(|row| (cells(row).nth(key), row)).collect();
            keyed.sort_by_key(|(key, _)| *key);
            keyed
                .into_iter()
                .try_for_each(|(_, row)| self.row(row, &changes, depth))
        } else if changes.iter().all(|change| *change == Cells::Copied) {
            Run::all(table).try_for_each(|run| copy_run(&mut self.out, run, depth))
        } else {
            { rows }.try_for_each(|row| self.row(row, &changes, depth))
        }
    }

    fn changes(&self, table: Table<'d>) -> Vec<Cells> {
        let pick = |applies, change| if applies { change } else { Cells::Copied };
        match self.style {
            Style::AsWritten => vec![Cells::Copied; table.columns().len()],
            Style::Expanded => table
                .columns()
                .map(|column| pick(column.holds_strings(), Cells::Quoted))
                .collect(),
            Style::Compact(_) => ai::columns_worth_marking(table)
                .map(|worth| pick(worth, Cells::Unquoted))
                .collect(),
        }
    }

    fn sort_column(&self, table: Table<'d>) -> Option<usize> {
        match row_order(self.form.schema?, table.name()) {
            RowOrder::ByKey { key, .. } => table.column_index(key?),
            RowOrder::AsWritten => None,
        }
    }

    fn row(&mut self, row: &str, changes: &[Cells], depth: usize) -> io::Result<()> {
        self.out.start(depth, &[])?;
        for (index, (cell, change)) in cells(row).zip(changes).enumerate() {
            let is_last = index + 1 == changes.len();
            let cell = match change {
                Cells::Quoted if !quote::is_quoted(cell) => {
                    Cow::Owned(quote::quoted(cell, Escapes::Tabs))
                }
                Cells::Unquoted => ai::without_quotes(cell, index == 0),
                _ => Cow::Borrowed(cell),
            };
            self.out
                .start(0, &[&cell, if is_last { "\n" } else { "\t" }])?;
        }
        Ok(())
    }
}

/// Writes the rows of `run` unchanged, at `depth`.
pub(crate) fn copy_run(out: &mut Out<'_>, run: Run<'_>, depth: usize) -> io::Result<()> {
    match run.verbatim(2 * depth) {
        Some(lines) => out.text(lines),
        None => run
            .rows()
            .try_for_each(|row| out.line(depth, &[row.written()])),
    }
}
