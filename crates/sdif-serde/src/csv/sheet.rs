//! The rows of a text, and where their cells stand in it.

use std::ops::Range;

use ::csv::{Reader, ReaderBuilder, StringRecord};

use super::cells::Spot;
use super::dialect::Dialect;
use super::quotes::quoted_end;

/// A text, and one way to cut it into cells.
#[derive(Clone, Copy)]
pub(super) struct Sheet<'t> {
    pub(super) text: &'t str,
    pub(super) dialect: Dialect,
}

/// One row. The same value is filled again and again, which saves allocations.
#[derive(Clone, Default)]
pub(super) struct Row {
    pub(super) cells: StringRecord,
    /// Without the line breaks around it.
    pub(super) span: Range<usize>,
}

impl Row {
    pub(super) fn filled_cells(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    pub(super) fn spot(&self, index: usize) -> Spot {
        Spot {
            row_start: self.span.start,
            index,
        }
    }
}

impl<'t> Sheet<'t> {
    /// The rows, the header among them.
    pub(super) fn rows(self) -> Rows<'t> {
        let reader = ReaderBuilder::new()
            .delimiter(self.dialect.delimiter)
            .quoting(self.dialect.has_quotes)
            .has_headers(false)
            .flexible(true)
            .buffer_capacity(1 << 16)
            .from_reader(&self.text.as_bytes()[self.dialect.start..]);
        Rows {
            sheet: self,
            reader,
            first_width: None,
        }
    }

    pub(super) fn data_rows(self, has_header: bool) -> Rows<'t> {
        let mut rows = self.rows();
        if has_header {
            rows.next();
        }
        rows
    }

    /// Where each cell of the row at `row_start` is written, with its quotes.
    pub(super) fn cell_spans(self, row_start: usize) -> impl Iterator<Item = Range<usize>> {
        let (bytes, delimiter) = (self.text.as_bytes(), self.dialect.delimiter);
        let cell_at = move |start: usize| {
            let is_edge = |&byte: &u8| byte == delimiter || matches!(byte, b'\n' | b'\r');
            let end = if self.dialect.has_quotes && bytes.get(start) == Some(&b'"') {
                quoted_end(bytes, start)
            } else {
                bytes[start..]
                    .iter()
                    .position(is_edge)
                    .map(|len| start + len)
            };
            start..end.unwrap_or(bytes.len())
        };
        std::iter::successors(Some(cell_at(row_start)), move |cell| {
            (bytes.get(cell.end) == Some(&delimiter)).then(|| cell_at(cell.end + 1))
        })
    }

    pub(super) fn cell_span(self, spot: Spot) -> Range<usize> {
        let span = self.cell_spans(spot.row_start).nth(spot.index);
        span.unwrap_or(spot.row_start..spot.row_start)
    }

    /// How many lines stand between the end of one row and the start of the next, at these offsets.
    pub(super) fn lines_between(self, end: usize, start: usize) -> usize {
        match &self.text[end..start] {
            "" | "\n" | "\r\n" => 0,
            gap => {
                (gap.matches(['\n', '\r']).count() - gap.matches("\r\n").count()).saturating_sub(1)
            }
        }
    }
}

pub(super) struct Rows<'t> {
    sheet: Sheet<'t>,
    reader: Reader<&'t [u8]>,
    first_width: Option<usize>,
}

/// For a few rows. [`Rows::read`] is faster.
impl Iterator for Rows<'_> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        let mut row = Row::default();
        self.read(&mut row).then_some(row)
    }
}

impl Rows<'_> {
    /// Fills `row` with the next one that is not empty. Returns whether there was one.
    pub(super) fn read(&mut self, row: &mut Row) -> bool {
        let bytes = self.sheet.text.as_bytes();
        let is_break = |at: usize| matches!(bytes[at], b'\n' | b'\r');
        loop {
            let mut start = self.offset();
            let has_row = self.reader.read_record(&mut row.cells);
            if !has_row.expect("text in memory, cut at ASCII characters, is always readable") {
                return false;
            }
            let mut end = self.offset();
            while start < end && is_break(start) {
                start += 1;
            }
            while start < end && is_break(end - 1) {
                end -= 1;
            }
            row.span = start..end;
            if !self.is_empty(row) {
                self.first_width.get_or_insert(row.cells.len());
                return true;
            }
        }
    }

    fn offset(&self) -> usize {
        self.sheet.dialect.start + self.reader.position().byte() as usize
    }

    /// Spreadsheets save their unused rows as bare delimiters. A `""` says that a row is meant.
    fn is_empty(&self, row: &Row) -> bool {
        let all_text = row.cells.as_slice();
        if all_text.is_empty() {
            return !self.sheet.text[row.span.clone()].contains('"');
        }
        let is_line_of_spaces =
            row.cells.len() == 1 && self.sheet.text[row.span.clone()].trim_ascii().is_empty();
        is_line_of_spaces && self.first_width != Some(1)
    }
}
