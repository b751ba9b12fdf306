//! Rows as one table.

use std::borrow::Cow;
use std::io::{self, Write};

use sdif_diagnostic::Code;
use sdif_emit::{LineWriter, Spelled};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{Place, is_number, needs_quotes};
use sdif_lint::for_writers as lint;

use super::cells::{Cell, Kind};
use super::header::Column;
use super::options::Options;
use super::sheet::{Row, Rows};
use crate::keys::escape_compact;

/// The text of a cell, as a cell or a term of SDIF.
pub(super) struct Text<'r> {
    pub(super) text: Cow<'r, str>,
    pub(super) is_quoted: bool,
}

impl<'r> Text<'r> {
    #[inline]
    pub(super) fn of(cell: Cell<'r>, place: Place) -> Self {
        let (text, is_quoted) = match cell {
            Cell::Null => ("null".into(), false),
            Cell::Typed(spelling) => (spelling, false),
            Cell::Text(text) => (text.into(), needs_quotes(text, place)),
        };
        Self { text, is_quoted }
    }
}

impl Spelled for Text<'_> {
    #[inline]
    fn spelling<'a>(&'a self, scratch: &'a mut String) -> &'a str {
        if !self.is_quoted {
            return &self.text;
        }
        scratch.clear();
        quote::push_quoted(scratch, &self.text, Escapes::Controls);
        scratch
    }
}

#[inline]
fn cell<'r>(row: &'r Row, column: &Column, options: &Options) -> Text<'r> {
    let text = &row.cells[column.index];
    // Only a guess gives this kind, so the survey has checked each cell.
    let is_plain_number = column.kind == Kind::Numbers
        && !(text.is_empty() || options.decimal_comma || options.is_null(text));
    let cell = match is_plain_number {
        true => Cell::Typed(text.into()),
        false => column.kind.read(text, options),
    };
    Text::of(cell, Place::Cell)
}

/// Writes a document that holds `rows` as the table `name`.
///
/// Data that is spelled as a slip would be gets a comment that says so, as it does from JSON.
pub(super) fn write(
    mut rows: Rows<'_>,
    name: &str,
    columns: &[Column],
    options: &Options,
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
            let cell = cell(&row, column, options);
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
        lines.row(1, columns.iter().map(|column| cell(&row, column, options)))?;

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
