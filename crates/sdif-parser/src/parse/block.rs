//! Lines and indentation: what belongs to which block.

use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::{Line, content_lines_from, trim_end};
use sdif_lexer::token::split_comment;

use super::{Mistake, Parsed, Parser};
use crate::Span;
use crate::fault::FaultKind;

/// The indentation that the lines of one block share.
#[derive(Default)]
pub(super) struct Level {
    /// The indentation of the block's first line.
    pub(super) expected: Option<usize>,
    /// The indentation of the misplaced lines just before, which are one mistake together.
    misplaced: Option<usize>,
}

/// A line that belongs to a block.
pub(super) struct Child {
    pub(super) line: Line,
    pub(super) indent: usize,
}

impl<'t> Parser<'t> {
    pub(super) fn top_level(&mut self) -> Parsed {
        let mut margin = 0;
        if let Some(first) = self.peek_content()
            && self.is_indented_as_a_whole(first)
        {
            // One error, rather than one on each line.
            margin = first.spaces;
            let hint = format!(
                "remove {} from the start of every line",
                counted(margin, "space")
            );
            let problem = Draft::error(Code::Indent, "the whole document is indented")
                .at(first.start..first.content)
                .hint(hint);
            self.error(first, Mistake::new(problem, FaultKind::IndentedDocument));
        }
        let level = Level {
            expected: Some(margin),
            misplaced: None,
        };
        self.block(None, level, 0)
    }

    fn is_indented_as_a_whole(&self, first: Line) -> bool {
        first.spaces > 0
            && first.body(self.text).starts_with("@sdif")
            && content_lines_from(self.text, self.pos).all(|line| line.spaces >= first.spaces)
    }

    /// `block = statement*`, each deeper than `parent` and level with the others.
    pub(super) fn block(
        &mut self,
        parent: Option<usize>,
        mut level: Level,
        depth: usize,
    ) -> Parsed {
        while let Some(Child { line, indent }) = self.next_child(parent) {
            if line.has_leading_tab() {
                let is_row = false;
                self.check_tab(line, FaultKind::TabIndent { indent, is_row });
            }
            self.check_level(line, indent, &mut level);
            self.statement(line, indent, depth)?;
        }
        Ok(())
    }

    /// The next line, whatever it holds.
    #[inline]
    pub(super) fn peek_line(&self) -> Option<Line> {
        if self.pos < self.text.len() {
            Some(Line::at(self.text, self.pos))
        } else {
            None
        }
    }

    /// The next line that is neither blank nor a comment. Nothing is consumed.
    pub(super) fn content_ahead(&self) -> Option<Line> {
        content_lines_from(self.text, self.pos).next()
    }

    /// Consumes blank lines and comments, and shows the line after them.
    #[inline(always)]
    pub(super) fn peek_content(&mut self) -> Option<Line> {
        // The line after a block is looked at once by each block that it ends.
        if let Some(line) = self.peeked
            && line.start == self.pos
        {
            return Some(line);
        }
        loop {
            let line = self.peek_line()?;
            if line.is_comment(self.text) {
                self.comment(line.body(self.text));
            } else if !line.is_blank() {
                self.peeked = Some(line);
                return Some(line);
            }
            self.pos = line.next;
        }
    }

    /// Consumes the next line with content, if it is deeper than `parent`.
    #[inline(always)]
    pub(super) fn next_child(&mut self, parent: Option<usize>) -> Option<Child> {
        let line = self.peek_content()?;
        let indent = self.indent_of(line);
        if parent.is_some_and(|parent| indent <= parent) {
            return None;
        }
        self.pos = line.next;
        Some(Child { line, indent })
    }

    /// Consumes the next triple or rule of the block whose header is at `parent`.
    pub(super) fn next_row(&mut self, parent: usize) -> Option<Line> {
        let Child { line, indent } = self.next_child(Some(parent))?;
        self.check_tab(
            line,
            FaultKind::TabIndent {
                indent,
                is_row: true,
            },
        );
        Some(line)
    }

    /// Whether the next line with content is deeper than `indent`.
    pub(super) fn has_children(&mut self, indent: usize) -> bool {
        self.content_ahead()
            .is_some_and(|line| self.indent_of(line) > indent)
    }

    /// Passes over the lines under a header that could not be understood.
    pub(super) fn skip_children(&mut self, indent: usize) {
        while self.next_child(Some(indent)).is_some() {}
    }

    /// Passes over the lines at `indent` for which `fits` holds, and says where they stand.
    ///
    /// These are a block's rows without their indentation: one mistake, not one on each line.
    pub(super) fn skip_level_lines(&mut self, indent: usize, fits: impl Fn(&str) -> bool) -> Span {
        let start = self.pos;
        let mut end = start;
        while let Some(line) = self.peek_content()
            && line.spaces == indent
            && fits(split_comment(line.body(self.text)).0)
        {
            self.pos = line.next;
            end = line.next;
        }
        Span::new(start, end)
    }

    pub(super) fn comment(&mut self, comment: &str) {
        self.tree.comments.push(self.span(trim_end(comment)));
    }

    /// The line without its indentation and its comment, which is recorded.
    #[inline]
    pub(super) fn code(&mut self, line: Line) -> &'t str {
        if !line.holds_hash(self.text) {
            return trim_end(line.body(self.text));
        }
        let (code, comment) = split_comment(line.body(self.text));
        if let Some(comment) = comment {
            self.comment(comment);
        }
        code
    }

    /// The depth of `line`. To recover from tabs, each counts as one of the file's own levels.
    #[inline]
    pub(super) fn indent_of(&mut self, line: Line) -> usize {
        if !line.has_leading_tab() {
            return line.spaces;
        }
        let tab_width = self.tab_width();
        let mut indent = 0;
        for byte in self.text[line.start..line.content].bytes() {
            indent += if byte == b'\t' { tab_width } else { 1 };
        }
        indent
    }

    /// The indentation of the file's first line that is indented with spaces.
    fn tab_width(&mut self) -> usize {
        const USUAL: usize = 2;
        const WIDEST: usize = 8;
        if let Some(width) = self.file.tab_width {
            return width;
        }
        let indented = content_lines_from(self.text, self.file.start).find(|line| line.spaces > 0);
        let width = indented.map_or(USUAL, |line| line.spaces.min(WIDEST));
        self.file.tab_width = Some(width);
        width
    }

    /// Reports a tab in the indentation of `line`, if it has one.
    #[inline]
    pub(super) fn check_tab(&mut self, line: Line, kind: FaultKind) {
        if line.has_leading_tab() {
            let tab = line.start + line.spaces;
            let problem = Draft::error(Code::IndentTab, "a tab is used as indentation")
                .at(tab..tab + 1)
                .label("tab")
                .hint("indent with spaces, two for each level; tabs only separate table cells");
            self.error(line, Mistake::new(problem, kind));
        }
    }

    /// Reports a line that is not level with its siblings.
    #[inline]
    pub(super) fn check_level(&mut self, line: Line, indent: usize, level: &mut Level) {
        let expected = *level.expected.get_or_insert(indent);
        if indent == expected {
            level.misplaced = None;
        } else {
            self.misplaced(line, indent, expected, level);
        }
    }

    #[cold]
    fn misplaced(&mut self, line: Line, indent: usize, expected: usize, level: &mut Level) {
        if level.misplaced == Some(indent) {
            self.faults.lines.push(line.start);
            return;
        }
        level.misplaced = Some(indent);
        let found = counted(indent, "space");
        let wanted = counted(expected, "space");
        let problem = if expected == 0 {
            Draft::error(Code::Indent, "this line is indented, but no block is open")
                .hint("remove the indentation, or end the line above with `:` to open a block")
        } else {
            let message = format!("this line is indented by {found}, but its siblings by {wanted}");
            Draft::error(Code::Indent, message).hint(format!("indent it by {wanted}"))
        };
        let problem = problem.at(line.start..line.content).label(found);
        self.error(line, Mistake::new(problem, FaultKind::Misaligned));
    }
}
