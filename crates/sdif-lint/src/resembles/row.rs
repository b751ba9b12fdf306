//! What other formats put in and around rows: pipes, bullets, a ruler, or dots.

/// What stands between the pipes that `row` starts and ends with.
pub(crate) fn inside_markdown_row(row: &str) -> Option<&str> {
    row.strip_prefix('|')?.strip_suffix('|')
}

/// Whether `word` marks an item of a list, as `-` and `1.` do.
pub(crate) fn is_bullet(word: &str) -> bool {
    let number = word.strip_suffix(['.', ')']).unwrap_or("");
    matches!(word, "-" | "*" | "+" | "•")
        || (!number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()))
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
