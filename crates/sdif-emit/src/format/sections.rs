//! The sections of a relation block, which are each sorted by themselves.
//!
//! A blank line and then a comment start a section. Where there is one, a comment on the first line
//! of a block starts a section too. So do the comments above the header of a block that merges with
//! others, which would otherwise come to stand over triples that they are not about.
//!
//! ```text
//! rel:
//!   # the first heading
//!   a p b
//!   c p d
//!
//!   # the second heading
//!   b p c
//! ```

use sdif_lexer::line::follows_blank_line;
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Span};

use super::entries::{PlacedBlock, Stretch};
use super::triple_comments::{inner_comments, offset_in_row, take_before};

pub(super) struct Section<'d> {
    /// The comments from the start of the section to its first triple. There is at least one.
    pub(super) heading: Vec<Span>,
    pub(super) body: Stretch<'d>,
}

/// The contents of the blocks that are written as one.
#[derive(Default)]
pub(super) struct Outline<'d> {
    /// The triples that have no heading. They are sorted together, above the sections.
    pub(super) unheaded: Vec<Stretch<'d>>,
    pub(super) sections: Vec<Section<'d>>,
}

impl<'d> Outline<'d> {
    /// `headings` has, for each of the `blocks`, the comments that leave its header.
    pub(super) fn of(
        blocks: &[PlacedBlock<'d>],
        headings: Vec<Vec<Span>>,
        doc: &'d Document<'d>,
    ) -> Self {
        let mut outline = Self::default();
        let mut has_sections = headings.iter().any(|heading| !heading.is_empty());
        for &placed in blocks {
            let comments = &Syntax::of(doc).comments()[inner_comments(placed, doc)];
            has_sections |= next_heading(comments, doc) < comments.len();
            outline.unheaded.push(Stretch {
                triples: placed.block.triples.range(),
                comments,
            });
        }
        if has_sections {
            for (block, heading) in std::mem::take(&mut outline.unheaded)
                .into_iter()
                .zip(headings)
            {
                outline.divide(block, heading, doc);
            }
        }
        outline
    }

    /// Adds the whole of one block, cut at its headings.
    fn divide(&mut self, mut rest: Stretch<'d>, mut heading: Vec<Span>, doc: &Document<'_>) {
        if heading.is_empty() && !rest.starts_with_comment(doc) {
            self.unheaded.push(rest.take_up_to_heading(doc));
        }
        while !heading.is_empty() || !rest.comments.is_empty() {
            heading.extend(rest.take_heading(doc));
            let heading = std::mem::take(&mut heading);
            let body = rest.take_up_to_heading(doc);
            self.sections.push(Section { heading, body });
        }
    }
}

impl<'d> Stretch<'d> {
    /// An offset on the line of the first triple, or else past every comment.
    fn first_row(&self, doc: &Document<'_>) -> usize {
        if self.triples.is_empty() {
            return usize::MAX;
        }
        offset_in_row(self.triples.start, doc)
    }

    fn starts_with_comment(&self, doc: &Document<'_>) -> bool {
        let first = self.comments.first();
        first.is_some_and(|comment| comment.start() < self.first_row(doc))
    }

    /// Removes the comments above the first triple, and returns them.
    fn take_heading(&mut self, doc: &Document<'_>) -> &'d [Span] {
        let first_row = self.first_row(doc);
        take_before(&mut self.comments, first_row)
    }

    /// Removes all that stands above the next heading, and returns it.
    fn take_up_to_heading(&mut self, doc: &Document<'_>) -> Self {
        let (comments, later) = self.comments.split_at(next_heading(self.comments, doc));
        self.comments = later;
        let start = self.triples.start;
        while !self.triples.is_empty() && !self.starts_with_comment(doc) {
            self.triples.start += 1;
        }
        Self {
            triples: start..self.triples.start,
            comments,
        }
    }
}

/// The position of the first of `comments` that follows a blank line, or else their number.
fn next_heading(comments: &[Span], doc: &Document<'_>) -> usize {
    let is_heading = |comment: &Span| follows_blank_line(doc.source(), comment.start());
    let position = comments.iter().position(is_heading);
    position.unwrap_or(comments.len())
}
