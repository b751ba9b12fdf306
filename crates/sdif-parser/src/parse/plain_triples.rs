//! The fast path for relation rows that are already canonical. Other rows take the general one.

use std::ops::Range;

use sdif_lexer::quote::plain_string_len;
use sdif_lexer::spelling::{is_bare_term, stays_bare};
use sdif_lexer::window::{len_until, name_len};

use super::chunks::Scanned;
use crate::Span;
use crate::tree::TripleRow;

/// The plain rows at the start of `range` that are deeper than `parent`, and within `max_len`.
pub(super) fn plain_triples(
    text: &str,
    range: Range<usize>,
    parent: usize,
    max_len: usize,
) -> Scanned<Vec<TripleRow>> {
    let text = &text[..range.end];
    let mut line = range.start;
    let mut rows = Vec::new();
    while let Some((row, next_line)) = plain_triple(text, line, parent)
        && next_line - line <= max_len
    {
        rows.push(row);
        line = next_line;
    }
    Scanned {
        len: line - range.start,
        found: rows,
    }
}

/// The row at `line`, and where the next line starts.
#[inline(always)]
fn plain_triple(text: &str, line: usize, parent: usize) -> Option<(TripleRow, usize)> {
    let bytes = text.as_bytes();
    let indent = bytes[line..]
        .iter()
        .take_while(|&&byte| byte == b' ')
        .count();
    if indent <= parent {
        return None;
    }
    let subject = line + indent;
    let predicate = after_space(bytes, term_end(text, subject, false)?)?;
    let object = after_space(bytes, term_end(text, predicate, false)?)?;
    let end = term_end(text, object, true)?;
    let next_line = match bytes[end..] {
        [b'\n', ..] => end + 1,
        [b'\r', b'\n', ..] => end + 2,
        _ => return None,
    };
    let subject_len = predicate - subject - 1;
    let predicate_len = object - predicate - 1;
    let row = TripleRow::plain(Span::new(subject, end), subject_len, predicate_len)?;
    Some((row, next_line))
}

#[inline(always)]
fn after_space(bytes: &[u8], at: usize) -> Option<usize> {
    if bytes.get(at) == Some(&b' ') {
        Some(at + 1)
    } else {
        None
    }
}

/// Where the term at `start` ends, if canonical form spells it the same.
#[inline(always)]
fn term_end(text: &str, start: usize, is_object: bool) -> Option<usize> {
    let bytes = &text.as_bytes()[start..];
    if bytes.first() == Some(&b'"') {
        return Some(start + plain_string_len(bytes)?);
    }
    let len = name_len(bytes);
    let ends_here = *bytes.get(len)? <= b' ';
    if ends_here {
        return (len > 0).then_some(start + len);
    }
    // The term holds more than an ASCII name, so the spelling rules must judge it.
    let end = start + len_until(bytes, |window| window.any_of([b' ', b'\n', b'\r']));
    let term = &text[start..end];
    (is_bare_term(term) && (!is_object || stays_bare(term))).then_some(end)
}
