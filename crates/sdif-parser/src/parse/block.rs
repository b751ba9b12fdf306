//! Lines and indentation: what belongs to which block.

use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::{Line, lines_from, trim_end};
use sdif_lexer::token::split_comment;

use super::{Parser, Step};
use crate::Span;

/// The indentation that the lines of one block share.
#[derive(Default)]
pub(super) struct Level {
    pub(super) expected: Option<usize>,
    /// The indentation of the misplaced lines just before, which are one mistake together.
    stray: Option<usize>,
}

impl Level {
    pub(super) fn at(expected: usize) -> Self {
        Self {
            expected: Some(expected),
            stray: None,
        }
    }
}

impl<'t> Parser<'t> {
    pub(super) fn top_level(&mut self) -> Step {
        let margin = match self.peek_content() {
            Some(first) if first.spaces > 0 && first.body(self.text).starts_with("@sdif") => {
                self.common_margin(first)
            }
            _ => 0,
        };
        self.block(None, Level::at(margin), 0)
    }

    /// Reports a document that is indented as a whole, as in Markdown, and returns by how much.
    fn common_margin(&mut self, first: Line) -> usize {
        let lines = lines_from(self.text, self.file.start).filter(|line| !line.is_blank());
        if lines
            .clone()
            .any(|line| line.spaces < first.spaces && !line.is_comment(self.text))
        {
            return 0;
        }
        let problem = Draft::error(Code::Indent, "the whole document is indented")
            .at(first.start..first.content)
            .hint(format!(
                "remove {} from the start of every line",
                counted(first.spaces, "space")
            ));
        let margins =
            lines_from(self.text, self.file.start).filter(|line| line.spaces >= first.spaces);
        let unindent = |problem: Draft, line: Line| {
            problem.fix(
                "unindent the document",
                line.start..line.start + first.spaces,
                "",
            )
        };
        self.error(first, margins.fold(problem, unindent));
        first.spaces
    }

    /// `block = statement*`, each deeper than `parent` and level with the others.
    pub(super) fn block(&mut self, parent: Option<usize>, mut level: Level, depth: usize) -> Step {
        while let Some((line, indent)) = self.next_child(parent) {
            self.check_tab(line, indent);
            self.check_level(line, indent, &mut level);
            self.statement(line, indent, depth)?;
        }
        self.file.adrift = false;
        Ok(())
    }

    /// The next line, whatever it holds.
    pub(super) fn peek_line(&self) -> Option<Line> {
        (self.pos < self.text.len()).then(|| Line::at(self.text, self.pos))
    }

    /// The lines ahead that are neither blank nor comments. Nothing is consumed.
    pub(super) fn content_ahead(&self) -> impl Iterator<Item = Line> + use<'t> {
        let text = self.text;
        lines_from(text, self.pos).filter(move |line| !line.is_blank() && !line.is_comment(text))
    }

    /// Consumes blank lines and comments, and shows the line after them.
    pub(super) fn peek_content(&mut self) -> Option<Line> {
        loop {
            let line = self.peek_line()?;
            if line.is_comment(self.text) {
                self.comment(line.body(self.text));
            } else if !line.is_blank() {
                return Some(line);
            }
            self.pos = line.next;
        }
    }

    /// Consumes the next line with content, if it is deeper than `parent`, and gives its indentation.
    pub(super) fn next_child(&mut self, parent: Option<usize>) -> Option<(Line, usize)> {
        let line = self.peek_content()?;
        let indent = self.indent_of(line);
        parent.is_none_or(|parent| indent > parent).then(|| {
            self.pos = line.next;
            (line, indent)
        })
    }

    /// Whether the next line with content is deeper than `indent`.
    pub(super) fn has_children(&mut self, indent: usize) -> bool {
        self.content_ahead()
            .next()
            .is_some_and(|line| self.indent_of(line) > indent)
    }

    /// Passes over the lines under a header that could not be understood.
    pub(super) fn skip_children(&mut self, indent: usize) {
        while self.next_child(Some(indent)).is_some() {}
    }

    pub(super) fn comment(&mut self, comment: &str) {
        self.tree.comments.push(self.span(trim_end(comment)));
    }

    /// The line without its indentation and its comment, which is recorded.
    pub(super) fn code(&mut self, line: Line) -> &'t str {
        let (code, comment) = split_comment(line.body(self.text));
        comment
            .into_iter()
            .for_each(|comment| self.comment(comment));
        code
    }

    /// The depth of `line`. To recover from tabs, each counts as one of the file's own levels.
    pub(super) fn indent_of(&mut self, line: Line) -> usize {
        if !line.has_leading_tab() {
            return line.spaces;
        }
        let (text, start) = (self.text, self.file.start);
        let width = *self.file.tab_width.get_or_insert_with(|| {
            let indented =
                |line: &Line| line.spaces > 0 && !line.is_blank() && !line.is_comment(text);
            lines_from(text, start)
                .find(indented)
                .map_or(2, |line| line.spaces.min(8))
        });
        text[line.start..line.content]
            .bytes()
            .map(|byte| if byte == b'\t' { width } else { 1 })
            .sum()
    }

    /// Reports a tab in the indentation of `line`, which is taken for `indent` spaces.
    pub(super) fn check_tab(&mut self, line: Line, indent: usize) {
        if !line.has_leading_tab() {
            self.file.last_space_indent = indent;
            return;
        }
        let tab = line.start + line.spaces;
        let mut problem = Draft::error(Code::IndentTab, "a tab is used as indentation")
            .at(tab..tab + 1)
            .label("tab")
            .hint("indent with spaces, two for each level; tabs only separate table cells");
        // After a deeper line of spaces, the tab's width decides which block this line is in.
        if self.file.last_space_indent <= indent {
            problem = problem.fix(
                "indent with spaces",
                line.start..line.content,
                " ".repeat(indent),
            );
        }
        self.error(line, problem);
    }

    /// Reports a line that is not level with its siblings.
    pub(super) fn check_level(&mut self, line: Line, indent: usize, level: &mut Level) {
        let expected = *level.expected.get_or_insert(indent);
        self.file.adrift = indent != expected;
        if !self.file.adrift {
            level.stray = None;
        } else if level.stray.replace(indent) != Some(indent) {
            let (found, wanted) = (counted(indent, "space"), counted(expected, "space"));
            let problem = if expected == 0 {
                Draft::error(Code::Indent, "this line is indented, but no block is open")
                    .hint("remove the indentation, or end the line above with `:` to open a block")
            } else {
                Draft::error(
                    Code::Indent,
                    format!("this line is indented by {found}, but its siblings by {wanted}"),
                )
                .hint(format!("indent it by {wanted}"))
            };
            self.error(
                line,
                problem.at(Span::new(line.start, line.content)).label(found),
            );
        }
    }

    /// Consumes the lines at `indent` that look like forgotten children, with a fix that indents them.
    pub(super) fn adopt(
        &mut self,
        mut problem: Draft,
        indent: usize,
        fits: impl Fn(&str) -> bool,
    ) -> (Draft, usize) {
        let mut adopted = 0;
        while let Some(line) = self.peek_content()
            && line.spaces == indent
            && fits(split_comment(line.body(self.text)).0)
        {
            problem = problem.fix("indent the rows", Span::at(line.start), "  ");
            self.pos = line.next;
            adopted += 1;
        }
        (problem, adopted)
    }
}
