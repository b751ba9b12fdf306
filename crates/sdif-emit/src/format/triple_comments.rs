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
use super::entries::PlacedBlock;

/// What becomes of a block's `rel:` line.
#[derive(Clone, Copy)]
pub(super) enum Header {
    /// It is written, with the comments above and behind it.
    Stays,
    /// The block is merged into an earlier one, and those comments go above its first triple.
    Goes,
}

/// The comments of the blocks that are written as one, by where they go.
#[derive(Default)]
pub(super) struct TripleComments {
    /// These go to the top of the block.
    pub(super) detached: Vec<Span>,
    /// By the index of their triple.
    pub(super) above: HashMap<usize, Vec<Span>>,
    /// By the index of their triple.
    pub(super) behind: HashMap<usize, Span>,
    /// These stay at the end of the block.
    pub(super) closing: Vec<Span>,
}

impl TripleComments {
    pub(super) fn add_block(
        &mut self,
        placed: PlacedBlock<'_>,
        header: Header,
        doc: &Document<'_>,
    ) {
        let source = doc.source();
        let mut rest = &Syntax::of(doc).comments()[comment_indices(placed, header, doc)];
        let header_end = line_end(source, placed.extent.head.start());
        let mut from_header = take_before(&mut rest, header_end);

        for index in placed.block.triples.range() {
            if rest.is_empty() && from_header.is_empty() {
                break;
            }
            let row = offset_in_row(index, doc);
            let before = take_before(&mut rest, row);
            let attached_count = count_directly_above(before, row, source);
            let (detached, attached) = before.split_at(before.len() - attached_count);
            self.detached.extend(detached);
            if !from_header.is_empty() || !attached.is_empty() {
                self.above.insert(index, [from_header, attached].concat());
                from_header = &[];
            }
            if let Some(&comment) = take_before(&mut rest, line_end(source, row)).last() {
                self.behind.insert(index, comment);
            }
        }
        self.closing.extend(rest);
    }
}

/// The indices, among all the document's comments, of those that go with the triples of a block.
pub(super) fn comment_indices(
    placed: PlacedBlock<'_>,
    header: Header,
    doc: &Document<'_>,
) -> Range<usize> {
    let source = doc.source();
    let all = Syntax::of(doc).comments();
    let count_before = |offset| all.partition_point(|comment| comment.start() < offset);
    let header_start = placed.extent.head.start();

    let start = match header {
        Header::Stays => count_before(line_end(source, header_start)),
        Header::Goes => {
            let before = &all[..count_before(header_start)];
            before.len() - count_heading_comments(before, header_start, source)
        }
    };
    let last_line = match placed.block.triples.range().next_back() {
        Some(last) => offset_in_row(last, doc),
        None => header_start,
    };
    let after_rows = count_before(line_end(source, last_line));
    let end = after_rows + count_closing_comments(&all[after_rows..], placed.extent, source);
    start..end
}

/// An offset on the line of the triple at `index`. Its subject may be up in a group's header.
fn offset_in_row(index: usize, doc: &Document<'_>) -> usize {
    Syntax::of(doc).triple(index).object().span().start
}

/// Removes those of `comments` that start before `offset`, and returns them.
fn take_before<'a>(comments: &mut &'a [Span], offset: usize) -> &'a [Span] {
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
