//! White space as Python sees it. For us it is only space and tab.

use std::ops::Range;

use super::report::Report;

/// Whether Python counts `character` as white space.
pub(super) fn is_python_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\x1c'..='\x1f')
}

/// Whether `character` is white space to Python, and content to us.
pub(super) fn is_unicode_space(character: char) -> bool {
    is_python_space(character) && !matches!(character, ' ' | '\t')
}

/// Whether the reference would see a comment in `text` where we see none.
pub(super) fn has_hash_after_unicode_space(text: &str) -> bool {
    text.match_indices('#')
        .any(|(at, _)| text[..at].ends_with(is_unicode_space))
}

/// Whether the reference would trim `text`, or cut it at a comment, because of a Unicode space.
pub(super) fn is_cut_at_unicode_space(text: &str) -> bool {
    text.starts_with(is_unicode_space)
        || text.ends_with(is_unicode_space)
        || has_hash_after_unicode_space(text)
}

pub(super) fn warn_of_unicode_space(report: &mut Report<'_, '_>, at: Range<usize>) {
    report.warn(
        at,
        "treats a no-break or other Unicode space here as white space",
        "remove it, or write it as a `\\u` escape in quotes",
    );
}
