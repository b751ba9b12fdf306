//! Quoted cells. The `csv` crate reads a malformed one in silence, and loses text or rows by it.

use memchr::memchr;
use sdif_diagnostic::{Code, Draft};

use super::options::choice;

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

/// Finds the first malformed quoted cell from `start` on. A quote inside a bare cell is just text.
pub(super) fn check(text: &str, start: usize, delimiter: u8) -> Result<(), Draft> {
    let bytes = text.as_bytes();
    let is_edge = |byte: u8| byte == delimiter || matches!(byte, b'\n' | b'\r');
    let mut at = start;
    while let Some(len) = memchr(b'"', &bytes[at..]) {
        let open = at + len;
        if open > start && !is_edge(bytes[open - 1]) {
            at = open + 1;
            continue;
        }
        let Some(end) = quoted_end(bytes, open) else {
            return Err(malformed("this quote never closes", open));
        };
        if bytes.get(end).is_some_and(|&next| !is_edge(next)) {
            return Err(malformed(
                "text follows the quote that closes this cell",
                open,
            ));
        }
        at = end;
    }
    Ok(())
}

fn malformed(message: &str, open: usize) -> Draft {
    let raw = choice("raw", "raw(true)");
    let delimiter = choice("delimiter", "delimiter");
    Draft::error(Code::Csv, message)
        .at(open..open + 1)
        .hint(format!(
            "a quote inside a quoted cell is written `\"\"`; if quotes are ordinary text in this \
         file, give {raw}; if another character separates its cells, {delimiter}"
        ))
        .naming([raw, delimiter])
}
