//! A table's rows as stretches of the source.

use sdif_lexer::line::{Line, break_len, line_end, lines_from};

use crate::tree::RowRun;
use crate::{Row, Span, Table};

/// Adjacent rows of a table, as whole lines of the source.
#[derive(Clone, Copy, Debug)]
pub struct Run<'d> {
    table: Table<'d>,
    run: RowRun,
}

impl<'d> Run<'d> {
    /// The runs of `table`.
    pub fn all(table: Table<'d>) -> impl Iterator<Item = Self> + Clone {
        table.doc.tree.runs[table.runs.range()]
            .iter()
            .map(move |&run| Self { table, run })
    }

    /// Where the lines stand, breaks included.
    pub fn span(self) -> Span {
        self.run.lines
    }

    /// The spaces before each row.
    pub fn indent(self) -> usize {
        self.run.indent as usize
    }

    /// Whether the rows are known to be [ordinary](sdif_lexer::ordinary_rows::ordinary_rows).
    pub fn is_ordinary(self) -> bool {
        self.run.is_ordinary
    }

    /// False only if no row holds a `"` or a `[`.
    pub fn may_hold_strings_or_lists(self) -> bool {
        self.run.has_openers
    }

    /// The run cut into parts of about `size` bytes.
    pub fn parts(self, size: usize) -> impl Iterator<Item = Self> {
        let text = &self.table.doc.text[..self.span().end()];
        let mut start = self.span().start();
        std::iter::from_fn(move || {
            if start == text.len() {
                return None;
            }
            let cut = line_end(text, (start + size).min(text.len()));
            let end = cut + break_len(&text.as_bytes()[cut..]);
            let mut part = self;
            part.run.lines = Span::new(start, end);
            start = end;
            Some(part)
        })
    }

    /// The lines, with their indentation and breaks.
    pub fn lines(self) -> &'d str {
        self.span().slice(&self.table.doc.text)
    }

    /// The lines, if they are already as they would be written at `indent`.
    pub fn verbatim(self, indent: usize) -> Option<&'d str> {
        (self.run.only_lf && self.indent() == indent).then(|| self.lines())
    }

    /// The rows.
    pub fn rows(self) -> impl Iterator<Item = Row<'d>> + Clone {
        let text = &self.table.doc.text[..self.span().end()];
        let row = move |line: Line| Row {
            table: self.table,
            span: Span::new(line.start + self.indent(), line.end),
        };
        lines_from(text, self.span().start()).map(row)
    }
}
