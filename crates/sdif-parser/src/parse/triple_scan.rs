//! The scanner of well-formed relation rows, in any spacing.
//!
//! It stops at a comment, a blank line or a mistake, and leaves that line to the general code.

use std::ops::Range;

use sdif_lexer::line::{is_blank, line_end};
use sdif_lexer::quote::{plain_string_len, string_len};
use sdif_lexer::spelling::{is_bare_term, stays_bare};
use sdif_lexer::window::{len_until, name_len};

use crate::Span;
use crate::triple_row::{RowSpelling, TripleRow};

const SUBJECT: usize = 0;
const PREDICATE: usize = 1;
const OBJECT: usize = 2;

/// The block whose rows are scanned.
#[derive(Clone, Copy)]
pub(super) struct Block {
    /// The indentation of its header.
    pub(super) indent: usize,
    /// The subject in its header, if it is a group.
    pub(super) subject: Option<Span>,
    /// Rows longer than this may be over a limit.
    pub(super) max_len: usize,
}

/// Appends the rows at the start of `range` to `rows`, and returns how many bytes they take.
pub(super) fn scan_triples(
    text: &str,
    range: Range<usize>,
    block: Block,
    rows: &mut Vec<TripleRow>,
) -> usize {
    let text = &text[..range.end];
    let mut spelling = RowSpelling::default();
    if let Some(subject) = block.subject {
        spelling.note_that_terms_stand_apart();
        if subject.slice(text).contains('\\') {
            spelling.note_escapes(SUBJECT);
        }
    }
    let mut line_start = range.start;
    loop {
        let mut scanner = Scanner {
            text,
            pos: line_start,
            spelling,
        };
        match scanner.row(block) {
            Some(row) if scanner.pos - line_start <= block.max_len => rows.push(row),
            _ => return line_start - range.start,
        }
        line_start = scanner.pos;
    }
}

/// A place in one row. Each method moves on, or gives `None` if the row is not for this scanner.
struct Scanner<'t> {
    text: &'t str,
    pos: usize,
    spelling: RowSpelling,
}

impl<'t> Scanner<'t> {
    #[inline(always)]
    fn row(&mut self, block: Block) -> Option<TripleRow> {
        if self.skip(|byte| byte == b' ') <= block.indent {
            return None;
        }
        let subject = match block.subject {
            Some(subject) => subject,
            None => {
                let subject = self.term(SUBJECT)?;
                self.gap()?;
                subject
            }
        };
        let predicate = self.term(PREDICATE)?;
        self.gap()?;
        let object = self.term(OBJECT)?;
        self.line_break()?;
        TripleRow::new([subject, predicate, object], self.spelling)
    }

    #[inline(always)]
    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.pos..]
    }

    /// Passes over the bytes that are `wanted`, and counts them.
    #[inline(always)]
    fn skip(&mut self, wanted: impl Fn(u8) -> bool) -> usize {
        let count = self.rest().iter().take_while(|&&byte| wanted(byte)).count();
        self.pos += count;
        count
    }

    /// The white space between two terms.
    #[inline(always)]
    fn gap(&mut self) -> Option<()> {
        match *self.rest() {
            [b' ', next, ..] if !is_blank(next) => self.pos += 1,
            [first, ..] if is_blank(first) => {
                self.pos += len_until(self.rest(), |window| !window.any_of([b' ', b'\t']));
                self.spelling.note_that_terms_stand_apart();
            }
            _ => return None,
        }
        Some(())
    }

    #[inline(always)]
    fn line_break(&mut self) -> Option<()> {
        self.skip(is_blank);
        match self.rest() {
            [b'\n', ..] => self.pos += 1,
            [b'\r', b'\n', ..] => self.pos += 2,
            _ => return None,
        }
        Some(())
    }

    #[inline(always)]
    fn term(&mut self, position: usize) -> Option<Span> {
        let len = if self.rest().first() == Some(&b'"') {
            self.quoted_len(position)?
        } else {
            self.bare_len(position)?
        };
        self.pos += len;
        Some(Span::new(self.pos - len, self.pos))
    }

    #[inline(always)]
    fn quoted_len(&mut self, position: usize) -> Option<usize> {
        if let Some(len) = plain_string_len(self.rest()) {
            return Some(len);
        }
        self.spelling.note_escapes(position);
        string_len(&self.text[self.pos..line_end(self.text, self.pos)])
    }

    #[inline(always)]
    fn bare_len(&mut self, position: usize) -> Option<usize> {
        let rest = self.rest();
        let len = name_len(rest);
        if *rest.get(len)? <= b' ' {
            return (len > 0).then_some(len);
        }
        // The term holds more than an ASCII name, so the spelling rules must judge it.
        let len = len_until(rest, |window| window.any_of([b' ', b'\t', b'\n', b'\r']));
        let term = &self.text[self.pos..self.pos + len];
        if position == OBJECT && !stays_bare(term) {
            self.spelling.note_that_object_gains_quotes();
        }
        is_bare_term(term).then_some(len)
    }
}
