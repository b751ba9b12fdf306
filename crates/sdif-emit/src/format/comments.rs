//! Where comments and blank lines go.

use std::io;

use sdif_lexer::cells::cell_count;
use sdif_lexer::line::{Line, follows_blank_line, line_end};
use sdif_parser::Span;
use sdif_parser::syntax::indent_of;

use super::{Formatter, Placed};

/// The table written last, until another statement follows it.
#[derive(Clone, Copy)]
pub(super) struct OpenTable {
    pub(super) depth: usize,
    pub(super) rows_at: Option<usize>,
    pub(super) width: usize,
    pub(super) is_ai: bool,
}

impl OpenTable {
    /// Whether `comment` at `depth` could equally be a row, which the parser refuses.
    fn is_row_like(self, comment: &str, depth: usize) -> bool {
        let may_stand_there =
            depth > self.depth || (depth == self.depth && self.is_ai && self.width > 1);
        may_stand_there
            && self.rows_at.is_none_or(|rows_at| rows_at == depth)
            && cell_count(comment) == self.width
    }
}

/// Whether `comment` has its line to itself.
pub(super) fn stands_alone(comment: Span, text: &str) -> bool {
    Line::around(text, comment.start()).content == comment.start()
}

/// Whether `comment` is on the line just above the one that holds `offset`.
pub(super) fn is_directly_above(comment: Span, offset: usize, text: &str) -> bool {
    let below = Line::at(text, Line::at(text, comment.start()).next);
    (below.start..=below.end).contains(&offset)
}

/// How many of `comments`, which follow the last line of a block, are still indented inside it.
pub(super) fn count_closing(comments: &[Span], block: Placed<'_>, text: &str) -> usize {
    let candidates = comments
        .iter()
        .take_while(|comment| comment.start() < block.end);
    candidates
        .take_while(|comment| {
            Line::around(text, comment.start()).spaces > indent_of(block.entry.head(), text)
        })
        .count()
}

impl<'d> Formatter<'d, '_> {
    fn next_comment_before(&mut self, offset: usize) -> Option<Span> {
        let (&first, rest) = self
            .comments
            .split_first()
            .filter(|(first, _)| first.start() < offset)?;
        self.comments = rest;
        Some(first)
    }

    pub(super) fn blank_line_before(&mut self, offset: usize) -> io::Result<()> {
        let is_blank =
            std::mem::replace(&mut self.started, true) && follows_blank_line(self.text, offset);
        if is_blank {
            self.out.text("\n")
        } else {
            Ok(())
        }
    }

    /// Writes `comment` on a line of its own, after the blank line that it had above it.
    pub(super) fn comment_line(&mut self, comment: Span, depth: usize) -> io::Result<()> {
        self.blank_line_before(comment.start())?;
        let comment = comment.slice(self.text);
        if self
            .open_table
            .is_some_and(|table| table.is_row_like(comment, depth))
        {
            return self.out.line(depth, &[&comment.replace('\t', " ")]);
        }
        self.out.line(depth, &[comment])
    }

    pub(super) fn comments_before(&mut self, offset: usize, depth: usize) -> io::Result<()> {
        while let Some(comment) = self.next_comment_before(offset) {
            self.comment_line(comment, depth)?;
        }
        Ok(())
    }

    /// Writes the comment at the end of the line that holds `offset`, if it has one.
    pub(super) fn comment_behind(&mut self, offset: usize) -> io::Result<()> {
        if self.comments.is_empty() {
            return Ok(());
        }
        let Some(comment) = self.next_comment_before(line_end(self.text, offset)) else {
            return Ok(());
        };
        let comment = comment.slice(self.text);
        // In the AI profile, a tab here would make the line a row of the table above.
        if self.open_table.is_some_and(|table| table.is_ai) {
            return self.out.start(0, &[" ", &comment.replace('\t', " ")]);
        }
        self.out.start(0, &[" ", comment])
    }

    /// Comments go level with the rows, unless they would then look like one.
    pub(super) fn comments_among_rows(
        &mut self,
        offset: usize,
        table: OpenTable,
    ) -> io::Result<()> {
        let rows_at = table.rows_at.unwrap_or(table.depth);
        let aside = if rows_at == table.depth {
            rows_at + 1
        } else {
            table.depth
        };
        while let Some(comment) = self.next_comment_before(offset) {
            let is_row_like = table.is_row_like(comment.slice(self.text), rows_at);
            self.comment_line(comment, if is_row_like { aside } else { rows_at })?;
        }
        Ok(())
    }

    /// Writes the comments that end a block, at its children's `depth`.
    pub(super) fn closing_comments(&mut self, block: Placed<'d>, depth: usize) -> io::Result<()> {
        for &comment in &self.comments[..count_closing(self.comments, block, self.text)] {
            let is_row_like = |table: OpenTable| {
                table.depth < depth && table.is_row_like(comment.slice(self.text), depth)
            };
            if self.open_table.is_some_and(is_row_like) {
                break;
            }
            self.comments = &self.comments[1..];
            self.comment_line(comment, depth)?;
        }
        Ok(())
    }
}
