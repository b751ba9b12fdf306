//! Writing relation blocks sorted, without duplicates, and merged.

use std::io;
use std::ops::Range;

use sdif_lexer::line::line_end;
use sdif_lint::for_writers::is_request;
use sdif_parser::Span;
use sdif_parser::syntax::{Entry, RelationBlock, Syntax, written_terms};

use super::Formatter;
use super::entries::{PlacedBlock, Stretch, write_first_line};
use super::sections::Outline;
use super::triple_comments::{TripleComments, header_comments, inner_comments};
use crate::sort::Ranked;

impl<'d> Formatter<'d, '_> {
    /// Writes the first of `blocks`, with the contents of the others merged into it.
    pub(super) fn relations(&mut self, blocks: &[PlacedBlock<'d>], depth: usize) -> io::Result<()> {
        let first = blocks[0];
        let headings = if blocks.len() > 1 {
            self.merged_header(blocks)?
        } else {
            self.first_line(Entry::Relations(first.block), depth)?;
            vec![Vec::new()]
        };

        let Outline { unheaded, sections } = Outline::of(blocks, headings, self.doc);
        self.sorted_together(first.block, &unheaded, depth + 1)?;
        for (index, section) in sections.into_iter().enumerate() {
            let (start, rest) = (section.heading[0], &section.heading[1..]);
            // Without its blank line, a section would be part of what is above it.
            if index > 0 || !unheaded.is_empty() {
                self.lines.blank_line()?;
            } else if start.start() > line_end(self.source, first.extent.head.start()) {
                self.keep_blank_line_before(start.start())?;
            }
            self.lines.comment(depth + 1, start.slice(self.source))?;
            for &comment in rest {
                self.comment_line(comment, depth + 1)?;
            }
            self.sorted_together(first.block, &[section.body], depth + 1)?;
        }
        self.skip_comments_of(first);
        Ok(())
    }

    /// Writes the one header of the top-level `blocks`, and returns the comments that each had at its own.
    fn merged_header(&mut self, blocks: &[PlacedBlock<'d>]) -> io::Result<Vec<Vec<Span>>> {
        let (doc, all) = (self.doc, Syntax::of(self.doc).comments());
        let mut ranges: Vec<_> = blocks
            .iter()
            .map(|&block| header_comments(block, true, doc))
            .collect();
        // A comment that is set off from the first block may be about the file, unless others are too.
        let is_set_off =
            |(&block, range): (_, &Range<usize>)| *range != header_comments(block, false, doc);
        if !blocks.iter().zip(&ranges).skip(1).any(is_set_off) {
            ranges[0] = header_comments(blocks[0], false, doc);
        }
        let head = blocks[0].extent.head.start();
        let start = all[ranges[0].clone()]
            .first()
            .map_or(head, |first| first.start().min(head));
        self.comments_before(start, 0)?;
        self.keep_blank_line_before(start)?;
        self.unwritten_comments = &all[ranges[0].end..];

        let mut headings = Vec::new();
        for range in ranges {
            // A request is about the statement under it, and so stays above the header.
            let is_request = |comment: &Span| is_request(comment.slice(self.source));
            let (requests, heading): (Vec<_>, _) = all[range].iter().copied().partition(is_request);
            for request in requests {
                self.write_comment(request, 0)?;
            }
            headings.push(heading);
        }
        self.begin_line(head);
        write_first_line(
            &mut self.lines,
            Entry::Relations(blocks[0].block),
            self.source,
            0,
        )?;
        Ok(headings)
    }

    /// Leaves out a block that was written with the first, and the comments that went with it.
    pub(super) fn skip_merged_block(&mut self, block: PlacedBlock<'d>) -> io::Result<()> {
        let moved = &Syntax::of(self.doc).comments()[header_comments(block, true, self.doc)];
        let mut start = block.extent.head.start();
        if let Some(first_moved) = moved.first() {
            start = start.min(first_moved.start());
        }
        self.comments_before(start, 0)?;
        self.skip_comments_of(block);
        Ok(())
    }

    /// Goes on after the comments of `block`, which are written with its triples.
    fn skip_comments_of(&mut self, block: PlacedBlock<'d>) {
        let end = inner_comments(block, self.doc).end;
        self.unwritten_comments = &Syntax::of(self.doc).comments()[end..];
    }

    /// Writes the triples of `stretches` in one order, as rows under the header of `block`.
    fn sorted_together(
        &mut self,
        block: RelationBlock<'d>,
        stretches: &[Stretch<'d>],
        depth: usize,
    ) -> io::Result<()> {
        let triples = stretches.iter().flat_map(|each| each.triples.clone());
        let sorted = self.order.sorted(triples);
        if let [only] = stretches
            && is_unchanged(&sorted, only.triples.clone())
        {
            return self.rows_in_place(block, only, depth);
        }
        let mut comments = TripleComments::default();
        for stretch in stretches {
            comments.add(stretch, self.doc);
        }
        self.moved_rows(block, &sorted, &comments, depth)
    }

    /// Writes lines of which none moves, so that blank lines and comments keep their places.
    fn rows_in_place(
        &mut self,
        block: RelationBlock<'d>,
        stretch: &Stretch<'d>,
        depth: usize,
    ) -> io::Result<()> {
        self.unwritten_comments = stretch.comments;
        for index in stretch.triples.clone() {
            let row = self.written_row(block, index);
            self.prepare_line(row.start, depth)?;
            self.relation_row(row, depth)?;
        }
        self.comments_before(self.source.len(), depth)
    }

    /// Writes the `sorted` triples under the header of `block`, each with its comments.
    fn moved_rows(
        &mut self,
        block: RelationBlock<'d>,
        sorted: &[Ranked],
        comments: &TripleComments<'d>,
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
        // The first goes directly under the header or heading, whatever stood above it before.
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
        comments: &TripleComments<'d>,
        depth: usize,
    ) -> io::Result<()> {
        let mut behind_row = None;
        for copy in copies {
            if let Some(&above) = comments.above.get(&copy.index()) {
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
