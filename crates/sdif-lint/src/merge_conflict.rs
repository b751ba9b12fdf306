//! The markers that Git leaves around a conflict.

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::{Line, lines_from, trim_end};

/// The first line of each whole conflict in `text`, from `start` on.
pub(crate) fn conflicts(text: &str, start: usize) -> Vec<Line> {
    let mut found = Vec::new();
    if memchr::memmem::find(&text.as_bytes()[start..], b"<<<<<<<").is_none() {
        return found;
    }
    let mut opening = None;
    let mut has_divider = false;
    for line in lines_from(text, start) {
        let whole = trim_end(&text[line.start..line.end]);
        if whole.starts_with("<<<<<<<") {
            opening = Some(line);
            has_divider = false;
        } else if whole.starts_with("=======") {
            has_divider = true;
        } else if whole.starts_with(">>>>>>>") && has_divider {
            found.extend(opening.take());
        }
    }
    found
}

/// The error for the conflict that opens at `line`.
pub(crate) fn unresolved(line: Line) -> Draft {
    Draft::error(Code::MergeConflict, "this is an unresolved merge conflict")
        .at(line.start..line.end)
        .label("the conflict starts here")
        .hint("keep the lines that you want, and remove `<<<<<<<`, `=======` and `>>>>>>>`")
}
