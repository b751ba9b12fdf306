//! The scanner of the two statement lines that most documents are made of.
//!
//! It leaves comments, lists, escapes, text beyond ASCII and every mistake to the general code.

use sdif_lexer::line::Line;
use sdif_lexer::quote::plain_string_len;
use sdif_lexer::window::{ascii_key_len, name_len};

use crate::Span;

/// A line with nothing unusual in it.
pub(super) enum PlainLine {
    /// `key value`, where the value is a name, a number or a string.
    Field { key: Span, value: Span },
    /// `key:`
    Header { key: Span },
}

/// What `line` of `text` is, if it is plain.
#[inline(always)]
pub(super) fn scan_statement(text: &str, line: Line) -> Option<PlainLine> {
    let bytes = text.as_bytes();
    let key_end = line.content + ascii_key_len(&bytes[line.content..]);
    if key_end == line.content {
        return None;
    }
    let key = Span::new(line.content, key_end);
    let value_start = match &bytes[key_end..line.end] {
        b":" => return Some(PlainLine::Header { key }),
        // With deeper lines, this is a labelled relation block.
        [b' ', .., b':'] => return None,
        after_key => key_end + after_key.iter().take_while(|&&byte| byte == b' ').count(),
    };
    if value_start == key_end || value_start == line.end {
        return None;
    }
    let onward = &bytes[value_start..];
    let value_len = if onward[0] == b'"' {
        plain_string_len(onward)?
    } else {
        name_len(onward)
    };
    let value = Span::new(value_start, value_start + value_len);
    (value.end() == line.end).then_some(PlainLine::Field { key, value })
}
