//! Where comments and blank lines go.

use std::io;

use sdif_lexer::line::{Line, follows_blank_line, line_end};
use sdif_parser::Span;
use sdif_parser::syntax::indent_of;

use super::Formatter;
use super::entries::{Extent, TableLayout};
use crate::line_writer::spaces_at;

/// How many of `comments`, which follow the last line of a block, are still indented inside it.
pub(super) fn count_closing_comments(comments: &[Span], block: Extent, source: &str) -> usize {
    let mut count = 0;
    for comment in comments {
        let is_inside = comment.start() < block.end
            && Line::around(source, comment.start()).spaces > indent_of(block.head, source);
        if !is_inside {
            break;
        }
        count += 1;
    }
    count
}

impl Formatter<'_, '_> {
    /// Gets ready to write the line whose content starts at `start` in the source.
    ///
    /// The comments and the blank line above it are written, and the comment behind it is queued.
    pub(super) fn prepare_line(&mut self, start: usize, depth: usize) -> io::Result<()> {
        self.comments_before(start, depth)?;
        self.keep_blank_line_before(start)?;
        self.begin_line(start);
        Ok(())
    }

    /// The last step of [`prepare_line`](Self::prepare_line), once all above the line is written.
    #[inline]
    pub(super) fn begin_line(&mut self, start: usize) {
        if !self.unwritten_comments.is_empty() {
            self.queue_comment_behind(start);
        }
        self.open_table = None;
    }

    /// Writes a blank line if the source has one above `start`, but never to begin the text.
    pub(super) fn keep_blank_line_before(&mut self, start: usize) -> io::Result<()> {
        if !self.is_first_line && follows_blank_line(self.source, start) {
            self.lines.blank_line()?;
        }
        self.is_first_line = false;
        Ok(())
    }

    /// Writes each comment that is left before `offset` on a line of its own.
    pub(super) fn comments_before(&mut self, offset: usize, depth: usize) -> io::Result<()> {
        while let Some(comment) = self.take_comment_before(offset) {
            self.comment_line(comment, depth)?;
        }
        Ok(())
    }

    /// Writes `comment` on a line of its own, after the blank line that it had above it.
    pub(super) fn comment_line(&mut self, comment: Span, depth: usize) -> io::Result<()> {
        self.keep_blank_line_before(comment.start())?;
        self.write_comment(comment, depth)
    }

    /// Writes `comment` on a line of its own.
    pub(super) fn write_comment(&mut self, comment: Span, depth: usize) -> io::Result<()> {
        let text = comment.slice(self.source);
        if self.could_be_row(comment, depth) {
            self.lines.comment(depth, &text.replace('\t', " "))
        } else {
            self.lines.comment(depth, text)
        }
    }

    /// Writes the comments before `offset` level with the rows, unless they would look like one.
    pub(super) fn comments_among_rows(
        &mut self,
        offset: usize,
        table: TableLayout,
    ) -> io::Result<()> {
        let depth_without_rows = if table.row_depth == table.header_depth {
            table.header_depth + 1
        } else {
            table.header_depth
        };
        while let Some(comment) = self.take_comment_before(offset) {
            if self.could_be_row(comment, table.row_depth) {
                self.comment_line(comment, depth_without_rows)?;
            } else {
                self.comment_line(comment, table.row_depth)?;
            }
        }
        Ok(())
    }

    /// Writes the comments that end a block, at its children's `depth`.
    pub(super) fn closing_comments(&mut self, block: Extent, depth: usize) -> io::Result<()> {
        let comments = self.unwritten_comments;
        for &comment in &comments[..count_closing_comments(comments, block, self.source)] {
            // One that would look like a row inside its table waits for a shallower place.
            if let Some(table) = self.open_table
                && spaces_at(depth) > table.header_indent
                && self.could_be_row(comment, depth)
            {
                break;
            }
            self.unwritten_comments = &self.unwritten_comments[1..];
            self.comment_line(comment, depth)?;
        }
        Ok(())
    }

    fn queue_comment_behind(&mut self, line_start: usize) {
        let Some(comment) = self.take_comment_before(line_end(self.source, line_start)) else {
            return;
        };
        let text = comment.slice(self.source);
        // In the AI profile, a tab here can make the line a row of the table above.
        if self.open_table.is_some_and(|table| table.is_ai) {
            self.lines
                .comment_behind_next_line(&text.replace('\t', " "));
        } else {
            self.lines.comment_behind_next_line(text);
        }
    }

    fn take_comment_before(&mut self, offset: usize) -> Option<Span> {
        let (&first, rest) = self.unwritten_comments.split_first()?;
        if first.start() >= offset {
            return None;
        }
        self.unwritten_comments = rest;
        Some(first)
    }

    /// Whether `comment`, written now at `depth`, could equally be a row. The parser refuses that.
    fn could_be_row(&self, comment: Span, depth: usize) -> bool {
        match self.open_table {
            Some(table) => table.could_be_row(spaces_at(depth), comment.slice(self.source)),
            None => false,
        }
    }
}
