//! Quoted cells. The `csv` crate reads a malformed one in silence, and loses text or rows by it.

use memchr::{memchr, memchr2};
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft};

use super::sheet::{Row, Sheet};

/// The offset after the quote that closes the cell which opens at `open`.
pub(super) fn quoted_end(bytes: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        at += memchr(b'"', &bytes[at..])? + 1;
        if bytes.get(at) != Some(&b'"') {
            return Some(at);
        }
        // A doubled quote stands for one.
        at += 1;
    }
}

/// The first malformed quoted cell, as yet with no hint. A quote inside a bare cell is just text.
pub(super) fn fault(sheet: Sheet<'_>) -> Option<Draft> {
    let (bytes, dialect) = (sheet.text.as_bytes(), sheet.dialect);
    let is_edge = |byte: u8| byte == dialect.delimiter || matches!(byte, b'\n' | b'\r');
    let mut at = dialect.has_quotes.then_some(dialect.start)?;
    loop {
        let open = at + memchr(b'"', &bytes[at..])?;
        if open > dialect.start && !is_edge(bytes[open - 1]) {
            at = open + 1;
            continue;
        }
        let message = match quoted_end(bytes, open) {
            Some(end) if bytes.get(end).is_none_or(|&next| is_edge(next)) => {
                at = end;
                continue;
            }
            Some(_) => "text follows the quote that closes this cell",
            None => "this quote never closes",
        };
        return Some(Draft::error(Code::Csv, message).at(open..open + 1));
    }
}

/// The doubt, as yet with no hint, about a cell of `row` whose lines would each be a whole row if
/// its quotes were ordinary text: one that opens with `"Go home` and ends, lines later, with `3"`.
#[inline]
pub(super) fn swallowed_rows(sheet: Sheet<'_>, row: &Row) -> Option<Draft> {
    let (width, all_text) = (row.cells.len(), row.cells.as_slice().as_bytes());
    let has_quotes = row.span.len() >= all_text.len() + width;
    if !has_quotes || memchr2(b'\n', b'\r', all_text).is_none() {
        return None;
    }
    let delimiter = char::from(sheet.dialect.delimiter);
    row.cells.iter().enumerate().find_map(|(index, cell)| {
        let (first, rest) = cell.split_once(['\n', '\r'])?;
        let (middle, last) = rest.rsplit_once(['\n', '\r']).unwrap_or(("", rest));
        let mut middle = middle.split(['\n', '\r']).filter(|line| !line.is_empty());
        let count = middle.clone().count() + 1;
        let cells = |line: &str| line.split(delimiter).count();
        let are_rows = index + cells(first) == width
            && cells(last) == index + 1
            && middle.all(|line| cells(line) == width);
        are_rows.then(|| {
            let lines = counted(count, "more line");
            let message =
                format!("this quote takes {lines} into one cell, though each looks like a row");
            let open = sheet.cell_span(row.spot(index)).start;
            Draft::warning(Code::Csv, message).at(open..open + 1)
        })
    })
}
