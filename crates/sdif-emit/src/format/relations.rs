//! Merging and sorting relation blocks, with each comment travelling with its triple.

use std::io;
use std::ops::Range;

use foldhash::HashMap;
use sdif_lexer::line::{Line, line_end};
use sdif_parser::syntax::{Entry, RelationBlock, Syntax, written_terms};
use sdif_parser::{Span, Statement};

use super::comments::{count_closing, is_directly_above, stands_alone};
use super::{Formatter, Placed};
use crate::relation::Ranked;

fn block_of<'d>(placed: &Placed<'d>) -> Option<RelationBlock<'d>> {
    if let Entry::Relations(block) = placed.entry {
        Some(block)
    } else {
        None
    }
}

/// The positions of the plain `rel:` blocks that become one, at the first of them.
pub(super) fn merged_blocks(entries: &[Placed<'_>]) -> Vec<usize> {
    let mut merged = Vec::new();
    let mut after_table = false;
    for (index, placed) in entries.iter().enumerate() {
        let is_plain =
            block_of(placed).is_some_and(|block| block.subject.is_none() && !block.labelled);
        // Taken out from between them, a block would turn a line with a tab into a row of the table.
        let is_needed =
            after_table && !merged.is_empty() && entries.get(index + 1).is_some_and(holds_tab);
        if is_plain && !is_needed {
            after_table &= !merged.is_empty();
            merged.push(index);
        } else {
            after_table = matches!(placed.entry, Entry::Statement(Statement::Table(_)));
        }
    }
    merged
}

fn holds_tab(placed: &Placed<'_>) -> bool {
    match placed.entry {
        Entry::Directive(directive) => directive.args().any(|arg| arg.contains('\t')),
        Entry::Statement(Statement::Field(field)) => field.value().spelling().contains('\t'),
        Entry::Relations(block) => block.subject.is_some_and(|subject| subject.contains('\t')),
        _ => false,
    }
}

/// The comments of the blocks being merged, by where they go.
#[derive(Default)]
struct Notes {
    /// Those that a blank line sets apart from any triple. They go to the top.
    loose: Vec<Span>,
    above: HashMap<usize, Vec<Span>>,
    behind: HashMap<usize, Span>,
    closing: Vec<Span>,
}

impl<'d> Formatter<'d, '_> {
    /// Writes `blocks` as one, under the header of the first.
    pub(super) fn relations(&mut self, blocks: &[Placed<'d>], depth: usize) -> io::Result<()> {
        let Some((first, block)) = blocks
            .first()
            .and_then(|first| Some((*first, block_of(first)?)))
        else {
            return Ok(());
        };
        let head = first.entry.head();
        let key = head.slice(self.text);
        match block.subject {
            Some(subject) => self.line(head, depth, &[key, "[", subject, "]:"])?,
            None => self.line(
                head,
                depth,
                &[key, if block.labelled { " rel:" } else { ":" }],
            )?,
        }
        let skipped = usize::from(block.subject.is_some());
        let sorted = self.order.sorted(
            blocks
                .iter()
                .filter_map(block_of)
                .flat_map(|block| block.triples.range()),
        );
        let is_in_place =
            |(entry, index): (&Ranked, usize)| entry.index() == index && !entry.is_duplicate();
        if blocks.len() == 1 && sorted.iter().zip(block.triples.range()).all(is_in_place) {
            // Nothing moves, so blank lines and loose comments still mean what they did.
            for index in block.triples.range() {
                let (start, parts) = self.row(index, skipped);
                self.line(start, depth + 1, &parts[2 * skipped..])?;
            }
            return self.closing_comments(first, depth + 1);
        }
        let mut notes = Notes::default();
        for (position, placed) in blocks.iter().enumerate() {
            self.collect_notes(*placed, position > 0, &mut notes);
        }
        self.skip_comments_through(self.comments_of(first, false).end);
        self.moved_rows(&sorted, &notes, skipped, depth + 1)
    }

    /// Leaves out a block that was written with the first, and the comments that went with it.
    pub(super) fn pass_merged_block(&mut self, placed: Placed<'d>) -> io::Result<()> {
        let taken = self.comments_of(placed, true);
        let first_taken = Syntax::of(self.doc).comments()[taken.clone()].first();
        self.comments_before(
            first_taken
                .map_or(usize::MAX, |comment| comment.start())
                .min(placed.entry.head().start()),
            0,
        )?;
        self.skip_comments_through(taken.end);
        Ok(())
    }

    fn skip_comments_through(&mut self, end: usize) {
        self.comments = &Syntax::of(self.doc).comments()[end..];
    }

    /// The first term on a triple's line, and its terms with the spaces between them.
    fn row(&self, index: usize, skipped: usize) -> (Span, [&'d str; 5]) {
        let terms = written_terms(Syntax::of(self.doc).triple(index));
        let [subject, predicate, object] = terms.map(|term| term.spelling());
        (
            terms[skipped].span().into(),
            [subject, " ", predicate, " ", object],
        )
    }

    /// The indices of a block's comments. One that moves also takes those on and above its header.
    fn comments_of(&self, placed: Placed<'d>, moves: bool) -> Range<usize> {
        let all = Syntax::of(self.doc).comments();
        let after = |offset| all.partition_point(|comment| comment.start() < offset);
        let mut top = placed.entry.head().start();
        let last_row =
            block_of(&placed).map_or(top, |block| self.row(block.triples.end() - 1, 1).0.start());
        let rows_end = after(line_end(self.text, last_row));
        let end = rows_end + count_closing(&all[rows_end..], placed, self.text);
        if !moves {
            return after(line_end(self.text, top))..end;
        }
        let mut start = after(top);
        while let Some(&comment) = all[..start].last()
            && Line::around(self.text, comment.start()).spaces == 0
            && stands_alone(comment, self.text)
            && is_directly_above(comment, top, self.text)
        {
            (start, top) = (start - 1, comment.start());
        }
        start..end
    }

    fn collect_notes(&self, placed: Placed<'d>, moves: bool, notes: &mut Notes) {
        let Some(block) = block_of(&placed) else {
            return;
        };
        let mut comments = &Syntax::of(self.doc).comments()[self.comments_of(placed, moves)];
        let header_end = line_end(self.text, placed.entry.head().start());
        let mut take_before = |offset| {
            let count = comments
                .iter()
                .take_while(|comment| comment.start() < offset)
                .count();
            comments.split_off(..count).unwrap_or_default()
        };
        let mut of_header = take_before(header_end);
        for index in block.triples.range() {
            let mut below = self.row(index, 1).0.start();
            let (before, behind) = (take_before(below), take_before(line_end(self.text, below)));
            let is_attached = |comment: &&Span| {
                is_directly_above(
                    **comment,
                    std::mem::replace(&mut below, comment.start()),
                    self.text,
                )
            };
            let (loose, attached) =
                before.split_at(before.len() - before.iter().rev().take_while(is_attached).count());
            notes.loose.extend(loose);
            if of_header.len() + attached.len() > 0 {
                notes
                    .above
                    .insert(index, [std::mem::take(&mut of_header), attached].concat());
            }
            notes
                .behind
                .extend(behind.iter().map(|comment| (index, *comment)));
        }
        notes.closing.extend(comments);
    }

    fn moved_rows(
        &mut self,
        sorted: &[Ranked],
        notes: &Notes,
        skipped: usize,
        depth: usize,
    ) -> io::Result<()> {
        let text = self.text;
        if let Some((first, rest)) = notes.loose.split_first() {
            self.out.line(depth, &[first.slice(text)])?;
            rest.iter()
                .try_for_each(|comment| self.comment_line(*comment, depth))?;
            self.out.text("\n")?;
        }
        for copies in sorted.chunk_by(|_, next| next.is_duplicate()) {
            let mut behind = None;
            for index in copies.iter().map(|copy| copy.index()) {
                let above = notes.above.get(&index).into_iter().flatten();
                // Only one comment fits behind the row; those of its duplicates go above it.
                let displaced = notes
                    .behind
                    .get(&index)
                    .filter(|comment| *behind.get_or_insert(**comment) != **comment);
                above
                    .chain(displaced)
                    .try_for_each(|comment| self.out.line(depth, &[comment.slice(text)]))?;
            }
            self.out.start(
                depth,
                &self.row(copies[0].index(), skipped).1[2 * skipped..],
            )?;
            behind
                .into_iter()
                .try_for_each(|comment| self.out.start(0, &[" ", comment.slice(text)]))?;
            self.out.text("\n")?;
        }
        notes
            .closing
            .iter()
            .try_for_each(|comment| self.comment_line(*comment, depth))
    }
}
