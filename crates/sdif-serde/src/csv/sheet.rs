//! The rows of a text, and where their cells stand in it.

use std::ops::Range;

use ::csv::{Reader, ReaderBuilder, StringRecord};

use super::dialect::Dialect;

/// A text whose quotes are well formed.
pub(super) struct Sheet {
    pub(super) text: String,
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
}

impl Sheet {
    /// The rows, the header among them.
    pub(super) fn rows(&self) -> Rows<'_> {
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

    pub(super) fn data_rows(&self, has_header: bool) -> Rows<'_> {
        let mut rows = self.rows();
        if has_header {
            rows.read(&mut Row::default());
        }
        rows
    }

    /// Where each cell of `row` is written, with its quotes.
    pub(super) fn cell_spans(&self, row: &Row) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        let mut start = row.span.start;
        for cell in &row.cells {
            let mut len = cell.len();
            if self.dialect.has_quotes && self.text[start..].starts_with('"') {
                len += cell.matches('"').count() + 2;
            }
            spans.push(start..start + len);
            start += len + 1;
        }
        spans
    }
}

pub(super) struct Rows<'s> {
    sheet: &'s Sheet,
    reader: Reader<&'s [u8]>,
    first_width: Option<usize>,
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
