//! The lines that open and close a narrative.

use crate::line::{trim_end, trim_start};

/// What opens a narrative, after its key, and closes it, on a line of its own.
pub const QUOTES: &str = "\"\"\"";

/// The end of a narrative's first line.
#[derive(Clone, Copy, Debug)]
pub struct Opening<'a> {
    /// The comment after the quotes.
    pub comment: Option<&'a str>,
}

/// The opening, if `after_key`, the rest of a line, opens a narrative.
#[inline]
pub fn opening(after_key: &str) -> Option<Opening<'_>> {
    let after_quotes = trim_start(after_key).strip_prefix(QUOTES)?;
    let rest = trim_start(after_quotes);
    let follows_white_space = rest.len() < after_quotes.len();
    if rest.is_empty() {
        Some(Opening { comment: None })
    } else if rest.starts_with('#') && follows_white_space {
        Some(Opening {
            comment: Some(rest),
        })
    } else {
        None
    }
}

/// Whether `body`, a line without its indentation, closes a narrative.
#[inline]
pub fn closes(body: &str) -> bool {
    trim_end(body) == QUOTES
}
