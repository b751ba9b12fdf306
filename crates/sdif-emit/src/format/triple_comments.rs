//! Which comments travel with which triple when a relation block is sorted or merged.
//!
//! ```text
//! rel:
//!   # detached: a blank line sets it apart from the triple below
//!
//!   # above `b p c`
//!   b p c # behind `b p c`
//!   a p b
//!   # closing
//! ```

use std::ops::Range;

use foldhash::HashMap;
use sdif_lexer::line::{Line, line_end};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Span};

use super::comments::count_closing_comments;
use super::entries::{PlacedBlock, Stretch};

/// The comments of the triples that are sorted together, by where they go.
#[derive(Default)]
pub(super) struct TripleComments<'d> {
    /// These go to the top.
    pub(super) detached: Vec<Span>,
    /// By the index of their triple.
    pub(super) above: HashMap<usize, &'d [Span]>,
    /// By the index of their triple.
    pub(super) behind: HashMap<usize, Span>,
    /// These stay at the end.
    pub(super) closing: Vec<Span>,
}

impl<'d> TripleComments<'d> {
    pub(super) fn add(&mut self, stretch: &Stretch<'d>, doc: &Document<'_>) {
        let source = doc.source();
        let mut rest = stretch.comments;
        for index in stretch.triples.clone() {
            if rest.is_empty() {
                break;
            }
            let row = offset_in_row(index, doc);
            let before = take_before(&mut rest, row);
            let attached_count = count_directly_above(before, row, source);
            let (detached, attached) = before.split_at(before.len() - attached_count);
            self.detached.extend(detached);
            if !attached.is_empty() {
                self.above.insert(index, attached);
            }
            if let Some(&comment) = take_before(&mut rest, line_end(source, row)).last() {
                self.behind.insert(index, comment);
            }
        }
        self.closing.extend(rest);
    }
}

/// The indices, among all the document's comments, of those under the header of a block.
pub(super) fn inner_comments(placed: PlacedBlock<'_>, doc: &Document<'_>) -> Range<usize> {
    let all = Syntax::of(doc).comments();
    let header = placed.extent.head.start();
    let last_line = match placed.block.triples.range().next_back() {
        Some(last) => offset_in_row(last, doc),
        None => header,
    };
    let after_rows = count_through_line(last_line, doc);
    let closing = count_closing_comments(&all[after_rows..], placed.extent, doc.source());
    count_through_line(header, doc)..after_rows + closing
}

/// The indices of the comments above the header of a top-level block, and behind it.
///
/// Blank lines may stand under them if the block `has_loose_heading`.
pub(super) fn header_comments(
    placed: PlacedBlock<'_>,
    has_loose_heading: bool,
    doc: &Document<'_>,
) -> Range<usize> {
    let all = Syntax::of(doc).comments();
    let header = placed.extent.head.start();
    let before = &all[..all.partition_point(|comment| comment.start() < header)];
    let mut under = header;
    if has_loose_heading && let Some(last) = before.last() {
        let between = &doc.source()[last.end()..header];
        if between.trim_ascii().is_empty() {
            under = Line::at(doc.source(), last.start()).next;
        }
    }
    let start = before.len() - count_heading_comments(before, under, doc.source());
    start..count_through_line(header, doc)
}

/// How many comments stand on or above the line that holds `offset`.
fn count_through_line(offset: usize, doc: &Document<'_>) -> usize {
    let all = Syntax::of(doc).comments();
    let end = line_end(doc.source(), offset);
    all.partition_point(|comment| comment.start() < end)
}

/// An offset on the line of the triple at `index`. Its subject may be up in a group's header.
pub(super) fn offset_in_row(index: usize, doc: &Document<'_>) -> usize {
    Syntax::of(doc).triple(index).object().span().start
}

/// Removes those of `comments` that start before `offset`, and returns them.
pub(super) fn take_before<'a>(comments: &mut &'a [Span], offset: usize) -> &'a [Span] {
    let is_before = |comment: &&Span| comment.start() < offset;
    let count = comments.iter().take_while(is_before).count();
    let (taken, rest) = comments.split_at(count);
    *comments = rest;
    taken
}

/// How many of the last `comments` stand, line upon line, directly above the line at `offset`.
fn count_directly_above(comments: &[Span], mut offset: usize, source: &str) -> usize {
    let mut count = 0;
    for &comment in comments.iter().rev() {
        if !is_directly_above(comment, offset, source) {
            break;
        }
        offset = comment.start();
        count += 1;
    }
    count
}

/// How many of the last `comments` head the top-level line at `offset`.
///
/// They stand directly above it, unindented, and each has its line to itself.
fn count_heading_comments(comments: &[Span], mut offset: usize, source: &str) -> usize {
    let mut count = 0;
    for &comment in comments.iter().rev() {
        let line = Line::around(source, comment.start());
        let stands_alone = line.content == comment.start();
        if line.spaces > 0 || !stands_alone || !is_directly_above(comment, offset, source) {
            break;
        }
        offset = comment.start();
        count += 1;
    }
    count
}

/// Whether `comment` is on the line just above the one that holds `offset`.
fn is_directly_above(comment: Span, offset: usize, source: &str) -> bool {
    let next_line_start = Line::at(source, comment.start()).next;
    let next_line = Line::at(source, next_line_start);
    (next_line.start..=next_line.end).contains(&offset)
}
