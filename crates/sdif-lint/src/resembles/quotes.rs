//! Quotation marks that are not SDIF's, and so become part of a value.

use sdif_lexer::spelling::is_curly_quote;

/// The text between the curly quotes that `text` starts and ends with.
pub(crate) fn inside_curly_quotes(text: &str) -> Option<&str> {
    text.strip_prefix(is_curly_quote)?
        .strip_suffix(is_curly_quote)
}

/// The text between the single quotes that `text` starts and ends with.
pub(crate) fn inside_single_quotes(text: &str) -> Option<&str> {
    text.strip_prefix('\'')?.strip_suffix('\'')
}

/// The text between the single or curly quotes that `text` starts and ends with.
pub(crate) fn inside_foreign_quotes(text: &str) -> Option<&str> {
    inside_single_quotes(text).or_else(|| inside_curly_quotes(text))
}
