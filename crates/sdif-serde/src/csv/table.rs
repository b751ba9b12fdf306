//! Rows as one table.

use std::io::{self, Write};

use sdif_diagnostic::Code;
use sdif_emit::{LineWriter, Spelled};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{Place, is_number, needs_quotes};
use sdif_lint::for_writers as lint;

use super::header::Column;
use super::sheet::{Row, Rows};
use crate::keys::escape_compact;

/// What all the cells of a column are, apart from the empty ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Empty,
    Numbers,
    Booleans,
    Strings,
}

impl Kind {
    /// Takes one more cell into account.
    #[inline]
    pub(super) fn add(&mut self, cell: &str) {
        *self = match *self {
            Self::Strings => return,
            _ if cell.is_empty() => return,
            Self::Empty | Self::Numbers if is_number(cell) && !is_phone_number(cell) => {
                Self::Numbers
            }
            Self::Empty | Self::Booleans if matches!(cell, "true" | "false") => Self::Booleans,
            _ => Self::Strings,
        };
    }

    pub(super) fn is_typed(self) -> bool {
        matches!(self, Self::Numbers | Self::Booleans)
    }
}

/// As a number, `+4915112345` would lose its `+` on the way to JSON.
#[inline]
fn is_phone_number(number: &str) -> bool {
    const FEWEST_DIGITS: usize = 7;
    number.strip_prefix('+').is_some_and(|digits| {
        digits.len() >= FEWEST_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit())
    })
}

/// The text of a cell, as a cell or a term of SDIF.
pub(super) struct Text<'r> {
    pub(super) text: &'r str,
    pub(super) is_quoted: bool,
}

impl Spelled for Text<'_> {
    #[inline]
    fn spelling<'a>(&'a self, scratch: &'a mut String) -> &'a str {
        if !self.is_quoted {
            return self.text;
        }
        scratch.clear();
        quote::push_quoted(scratch, self.text, Escapes::Controls);
        scratch
    }
}

#[inline]
fn cell<'r>(row: &'r Row, column: &Column, is_first: bool) -> Text<'r> {
    let text = &row.cells[column.index];
    // Among numbers, an empty cell is no value, where `""` would be a string. At the start of a
    // row, it would look like indentation.
    let is_quoted = if column.kind.is_typed() {
        text.is_empty() && is_first
    } else {
        needs_quotes(text, Place::Cell)
    };
    Text { text, is_quoted }
}

/// Writes a document that holds `rows` as the table `name`.
///
/// Data that is spelled as a slip would be gets a comment that says so, as it does from JSON.
pub(super) fn write(
    mut rows: Rows<'_>,
    name: &str,
    columns: &[Column],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut keys = Vec::new();
    for column in columns {
        keys.push(escape_compact(&column.name, false));
    }
    let mut lines = LineWriter::buffered(out);
    lines.version()?;
    let mut first_rows = Vec::new();
    let mut row = Row::default();
    let mut requests = lint::TableRequests::new(&keys);
    while first_rows.len() < lint::ROWS_JUDGED && rows.read(&mut row) {
        for (position, column) in columns.iter().enumerate() {
            let cell = cell(&row, column, position == 0);
            requests.add(position, cell.spelling(&mut String::new()));
        }
        first_rows.push(std::mem::take(&mut row));
    }
    for request in requests.finish() {
        lines.comment(0, &request)?;
    }
    lines.table_header(0, &escape_compact(name, name == "rel"), &keys)?;

    let mut has_heading_row = false;
    let mut ends_with_fence = false;
    let mut first_rows = first_rows.into_iter();
    while first_rows.next().map(|first| row = first).is_some() || rows.read(&mut row) {
        let cells = columns.iter().enumerate();
        lines.row(
            1,
            cells.map(|(position, column)| cell(&row, column, position == 0)),
        )?;

        let last = columns.last().map_or("", |column| &row.cells[column.index]);
        let mut pairs = columns.iter().zip(&keys);
        has_heading_row |= pairs
            .all(|(column, key)| lint::is_heading_cell(&row.cells[column.index], key))
            || (columns.len() == 1 && lint::is_markdown_row(last));
        ends_with_fence = lint::ends_with_fence(last);
    }

    let name_is_a_count = matches!(&keys[..], [only] if is_number(only));
    for (is_raised, code) in [
        (name_is_a_count, Code::ColumnName),
        (has_heading_row, Code::HeadingRow),
        (ends_with_fence, Code::ForeignValue),
    ] {
        if is_raised {
            lines.comment(0, &lint::ignore_comment(code))?;
        }
    }
    lines.flush()
}
