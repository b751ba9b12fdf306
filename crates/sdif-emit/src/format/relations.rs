//! Writing relation blocks sorted, without duplicates, and merged.

use std::io;
use std::ops::Range;

use sdif_parser::Span;
use sdif_parser::syntax::{Entry, RelationBlock, Syntax, written_terms};

use super::Formatter;
use super::entries::PlacedBlock;
use super::triple_comments::{Header, TripleComments, comment_indices};
use crate::sort::Ranked;

impl<'d> Formatter<'d, '_> {
    /// Writes the block `first`, with the triples of the later blocks that are `merged` into it.
    pub(super) fn relations(
        &mut self,
        first: PlacedBlock<'d>,
        merged: &[PlacedBlock<'d>],
        depth: usize,
    ) -> io::Result<()> {
        self.first_line(Entry::Relations(first.block), depth)?;

        let own_triples = first.block.triples.range();
        let merged_triples = merged.iter().flat_map(|other| other.block.triples.range());
        let sorted = self.order.sorted(own_triples.clone().chain(merged_triples));
        if merged.is_empty() && is_unchanged(&sorted, own_triples) {
            return self.rows_in_place(first, depth + 1);
        }

        let mut comments = TripleComments::default();
        comments.add_block(first, Header::Stays, self.doc);
        for &other in merged {
            comments.add_block(other, Header::Goes, self.doc);
        }
        self.skip_comments(comment_indices(first, Header::Stays, self.doc));
        self.moved_rows(first.block, &sorted, &comments, depth + 1)
    }

    /// Leaves out a block that was written with the first, and the comments that went with it.
    pub(super) fn skip_merged_block(&mut self, block: PlacedBlock<'d>) -> io::Result<()> {
        let moved = comment_indices(block, Header::Goes, self.doc);
        let mut start = block.extent.head.start();
        if let Some(first_moved) = Syntax::of(self.doc).comments()[moved.clone()].first() {
            start = start.min(first_moved.start());
        }
        self.comments_before(start, 0)?;
        self.skip_comments(moved);
        Ok(())
    }

    /// Goes on after the document's comments at `indices`, which are written with their triples.
    fn skip_comments(&mut self, indices: Range<usize>) {
        self.unwritten_comments = &Syntax::of(self.doc).comments()[indices.end..];
    }

    /// Writes a block in which nothing moves, so that blank lines and comments keep their places.
    fn rows_in_place(&mut self, placed: PlacedBlock<'d>, depth: usize) -> io::Result<()> {
        for index in placed.block.triples.range() {
            let row = self.written_row(placed.block, index);
            self.prepare_line(row.start, depth)?;
            self.relation_row(row, depth)?;
        }
        self.closing_comments(placed.extent, depth)
    }

    /// Writes the `sorted` triples under the header of `block`, each with its comments.
    fn moved_rows(
        &mut self,
        block: RelationBlock<'d>,
        sorted: &[Ranked],
        comments: &TripleComments,
        depth: usize,
    ) -> io::Result<()> {
        self.detached_comments(&comments.detached, depth)?;
        for copies in sorted.chunk_by(|_, next| next.is_duplicate()) {
            self.comments_of_copies(copies, comments, depth)?;
            self.relation_row(self.written_row(block, copies[0].index()), depth)?;
        }
        for &comment in &comments.closing {
            self.comment_line(comment, depth)?;
        }
        Ok(())
    }

    /// Writes the comments that belong to no triple, with a blank line under them to keep it so.
    fn detached_comments(&mut self, comments: &[Span], depth: usize) -> io::Result<()> {
        let Some((first, rest)) = comments.split_first() else {
            return Ok(());
        };
        // The first goes directly under the header, whatever stood above it before.
        self.lines.comment(depth, first.slice(self.source))?;
        for &comment in rest {
            self.comment_line(comment, depth)?;
        }
        self.lines.blank_line()
    }

    /// Gives the comments of a triple and of its duplicates to the one row that is written next.
    fn comments_of_copies(
        &mut self,
        copies: &[Ranked],
        comments: &TripleComments,
        depth: usize,
    ) -> io::Result<()> {
        let mut behind_row = None;
        for copy in copies {
            if let Some(above) = comments.above.get(&copy.index()) {
                for comment in above {
                    self.lines.comment(depth, comment.slice(self.source))?;
                }
            }
            if let Some(behind) = comments.behind.get(&copy.index()) {
                // Only one comment fits behind the row. The others go above it.
                if behind_row.is_none() {
                    behind_row = Some(behind.slice(self.source));
                } else {
                    self.lines.comment(depth, behind.slice(self.source))?;
                }
            }
        }
        if let Some(comment) = behind_row {
            self.lines.comment_behind_next_line(comment);
        }
        Ok(())
    }

    /// The triple at `index`, as a row under the header of `block`.
    #[inline]
    fn written_row(&self, block: RelationBlock<'d>, index: usize) -> WrittenRow<'d> {
        let [subject, predicate, object] = written_terms(Syntax::of(self.doc).triple(index));
        let is_in_group = block.subject.is_some();
        let first_term = if is_in_group { predicate } else { subject };
        WrittenRow {
            start: first_term.span().start,
            subject: (!is_in_group).then_some(subject.spelling()),
            predicate: predicate.spelling(),
            object: object.spelling(),
        }
    }

    #[inline]
    fn relation_row(&mut self, row: WrittenRow<'_>, depth: usize) -> io::Result<()> {
        match row.subject {
            Some(subject) => self.lines.triple(depth, subject, row.predicate, row.object),
            None => self.lines.group_row(depth, row.predicate, row.object),
        }
    }
}

/// The terms on one line, as their author spelled them.
#[derive(Clone, Copy)]
struct WrittenRow<'d> {
    /// Where the first of them stands in the source.
    start: usize,
    /// A row of a `rel[subject]:` group has none.
    subject: Option<&'d str>,
    predicate: &'d str,
    object: &'d str,
}

/// Whether sorting left each of the triples at `indices` in its place, and found no duplicate.
fn is_unchanged(sorted: &[Ranked], indices: Range<usize>) -> bool {
    for (triple, index) in sorted.iter().zip(indices) {
        if triple.index() != index || triple.is_duplicate() {
            return false;
        }
    }
    true
}
