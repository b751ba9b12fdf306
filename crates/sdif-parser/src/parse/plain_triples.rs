//! The fast path for relation rows that are already canonical. Any other row is left to the general one.

use std::ops::Range;

use sdif_lexer::spelling::{is_bare_term, stays_bare};
use sdif_lexer::window::{len_until, name_len};

use crate::Span;
use crate::tree::TripleRow;

/// The plain rows at the start of `range` that are deeper than `parent`, and their length.
pub(super) fn plain_triples(
    text: &str,
    range: Range<usize>,
    parent: usize,
    max_len: usize,
) -> (usize, Vec<TripleRow>) {
    let text = &text[..range.end];
    let (mut next, mut rows) = (range.start, Vec::new());
    while let Some((row, after)) =
        plain_triple(text, next, parent).filter(|(_, after)| after - next <= max_len)
    {
        rows.push(row);
        next = after;
    }
    (next - range.start, rows)
}

/// The row at `line`, and where the next line starts.
#[inline(always)]
fn plain_triple(text: &str, line: usize, parent: usize) -> Option<(TripleRow, usize)> {
    let bytes = text.as_bytes();
    let subject = line
        + bytes[line..]
            .iter()
            .take_while(|&&byte| byte == b' ')
            .count();
    let after_space = |end: usize| (bytes.get(end) == Some(&b' ')).then_some(end + 1);
    let predicate =
        after_space(term_end(text, subject, false).filter(|_| subject - line > parent)?)?;
    let object = after_space(term_end(text, predicate, false)?)?;
    let end = term_end(text, object, true)?;
    let next = match bytes[end..] {
        [b'\n', ..] => end + 1,
        [b'\r', b'\n', ..] => end + 2,
        _ => return None,
    };
    Some((
        TripleRow::plain(
            Span::new(subject, end),
            predicate - subject - 1,
            object - predicate - 1,
        )?,
        next,
    ))
}

/// Where the term at `start` ends, if canonical form spells it the same.
#[inline(always)]
fn term_end(text: &str, start: usize, is_object: bool) -> Option<usize> {
    let bytes = &text.as_bytes()[start..];
    if let [b'"', inside @ ..] = bytes {
        let len = len_until(inside, |window| window.any_of([b'"', b'\\', b'\n', b'\r']));
        return (inside.get(len) == Some(&b'"')).then_some(start + len + 2);
    }
    let len = name_len(bytes);
    if *bytes.get(len)? <= b' ' {
        return (len > 0).then_some(start + len);
    }
    let term = &text[start..start + len_until(bytes, |window| window.any_of([b' ', b'\n', b'\r']))];
    (is_bare_term(term) && (!is_object || stays_bare(term))).then_some(start + term.len())
}
