//! Which savings on a table reverse exactly: unindented rows, and `$` in place of quotes.

use std::borrow::Cow;

use sdif_lexer::cells::cells;
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::row::OpenTable;
use sdif_lexer::spelling::{Place, needs_quotes};
use sdif_lint::for_writers::{ends_with_fence, is_heading_cell, is_markdown_row};
use sdif_parser::Table;
use sdif_parser::syntax::Written;

/// Whether the rows are still rows when they stand level with their header.
pub(crate) fn can_unindent(table: Table<'_>) -> bool {
    let unindented = OpenTable {
        header_indent: 0,
        row_indent: Some(0),
        columns: table.columns().len(),
        is_ai: true,
    };
    // Every row has as many tabs as the first, so that one speaks for all.
    if let Some(first) = table.rows().next()
        && !unindented.could_be_row(0, first.written())
    {
        return false;
    }
    // The tab after an empty first cell would be taken for indentation.
    !table.rows().any(|row| row.written().starts_with('\t'))
}

/// What a `$` would do for one column.
struct Saving {
    /// Whether the column has no `$` yet, and all its cells so far are quoted.
    is_possible: bool,
    bytes: usize,
}

/// The indices of the columns whose cells are all quoted, and where a `$` would save bytes.
pub(crate) fn columns_worth_marking(table: Table<'_>) -> Vec<usize> {
    let mut savings = Vec::new();
    for column in table.columns() {
        savings.push(Saving {
            is_possible: !column.holds_strings(),
            bytes: 0,
        });
    }
    for row in table.rows() {
        if would_look_like_a_heading(row.written(), table) {
            return Vec::new();
        }
        for (index, (cell, saving)) in cells(row.written()).zip(&mut savings).enumerate() {
            if saving.is_possible && quote::is_quoted(cell) {
                saving.bytes += cell.len() - without_quotes(cell, index == 0).len();
            } else {
                saving.is_possible = false;
            }
        }
        if !savings.iter().any(|saving| saving.is_possible) {
            break;
        }
    }
    let mut indices = Vec::new();
    for (index, saving) in savings.iter().enumerate() {
        if saving.is_possible && saving.bytes > "$".len() {
            indices.push(index);
        }
    }
    indices
}

/// Whether `row`, without its quotes, could be taken for the heading of a table in another format.
fn would_look_like_a_heading(row: &str, table: Table<'_>) -> bool {
    let is_alone = table.columns().len() == 1;
    cells(row).zip(table.columns()).all(|(cell, column)| {
        let text = cell.trim_matches('"');
        is_heading_cell(text, column.name()) || (is_alone && is_markdown_row(text))
    })
}

/// A quoted cell as it can stand in a `$` column: bare, if quoting that gives the same bytes back.
pub(crate) fn without_quotes(cell: &str, is_first: bool) -> Cow<'_, str> {
    let text = quote::unquote(cell);
    if needs_quotes(&text, Place::StringCell { is_first }) || ends_with_fence(&text) {
        return Cow::Borrowed(cell);
    }
    // An escape such as `\u0041` would come back as the character itself.
    if cell.contains('\\') && quote::quoted(&text, Escapes::Tabs) != cell {
        return Cow::Borrowed(cell);
    }
    text
}
