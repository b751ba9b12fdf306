//! Rows as other formats write them: with other separators, a heading, or a ruler.

use sdif_lexer::cells::cells;
use sdif_lexer::line::trim;
use sdif_lexer::quote::closing_quote;

/// What may stand where tabs belong.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Separator {
    Pipe,
    Comma,
    Semicolon,
    /// The two characters `\t`.
    Escape,
}

impl Separator {
    pub(crate) const ALL: [Self; 4] = [Self::Pipe, Self::Escape, Self::Comma, Self::Semicolon];

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Pipe => "|",
            Self::Comma => ",",
            Self::Semicolon => ";",
            Self::Escape => "\\t",
        }
    }

    pub(crate) fn plural_name(self) -> &'static str {
        match self {
            Self::Pipe => "pipes",
            Self::Comma => "commas",
            Self::Semicolon => "semicolons",
            Self::Escape => "`\\t` escapes",
        }
    }

    /// The trimmed cells of `row`. A Markdown row's outer pipes separate nothing.
    pub(crate) fn split(self, row: &str) -> Vec<&str> {
        let mut rest = trim(row);
        if self == Self::Pipe {
            rest = inside_markdown_row(rest).unwrap_or(rest);
        }
        let mut found = Vec::new();
        rest = trim(rest);
        while let Some(at) = find_after_string(rest, self.as_str()) {
            found.push(trim(&rest[..at]));
            rest = trim(&rest[at + self.as_str().len()..]);
        }
        found.push(rest);
        found
    }
}

/// What stands between the pipes that `row` starts and ends with.
pub(crate) fn inside_markdown_row(row: &str) -> Option<&str> {
    row.strip_prefix('|')?.strip_suffix('|')
}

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

/// Whether `cell` is part of the line under a Markdown table's heading, such as `---`, `:--:` or `===`.
pub(crate) fn is_ruler_cell(cell: &str) -> bool {
    let is_dashes = cell.contains("--") && cell.bytes().all(|byte| matches!(byte, b'-' | b':'));
    let is_double_line = cell.bytes().all(|byte| byte == b'=');
    (cell.len() >= 3 && is_dashes) || (cell.len() >= 2 && is_double_line)
}

/// Whether `text` is the dots that stand for what was left out.
#[inline]
pub(crate) fn is_ellipsis(text: &str) -> bool {
    matches!(text, "..." | "…")
}
