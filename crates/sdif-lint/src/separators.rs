//! Splitting a row by what its author used in place of tabs.

use sdif_lexer::cells::cells;
use sdif_lexer::line::trim;
use sdif_lexer::quote::closing_quote;

/// The cells of `row` if runs of two or more spaces, outside quoted cells, separated them too.
pub(crate) fn spaced_cells(row: &str) -> Vec<&str> {
    let mut found = Vec::new();
    for cell in cells(row) {
        let mut rest = trim(cell);
        while let Some(gap) = find_after_string(rest, "  ") {
            found.push(&rest[..gap]);
            rest = trim(&rest[gap..]);
        }
        found.push(rest);
    }
    found
}

/// Where `separator` first stands in `text`, after any string that `text` starts with.
fn find_after_string(text: &str, separator: &str) -> Option<usize> {
    let from = if text.starts_with('"') {
        closing_quote(text)?
    } else {
        0
    };
    Some(from + text[from..].find(separator)?)
}
