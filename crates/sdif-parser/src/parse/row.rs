//! Which lines are a table's rows.

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::cells::{RowShape, cell_count, ordinary_rows};
use sdif_lexer::line::Line;
use sdif_lexer::token::split_comment;

use super::block::Level;
use super::speculate::scan_lines;
use super::statement::Head;
use super::{Parser, Step};
use crate::Span;
use crate::tree::{Indices, RowRun};

/// A table whose rows are being read.
pub(super) struct OpenTable<'t> {
    pub(super) head: Head<'t>,
    pub(super) columns: Indices,
    /// The indentation that rows have, or will have, if any line sets it.
    row_indent: Option<usize>,
    level: Level,
    first_run: usize,
    pub(super) rows: usize,
    /// The one error for all of the table's unindented rows.
    unindented: Option<Draft>,
}

impl OpenTable<'_> {
    pub(super) fn width(&self) -> usize {
        self.columns.range().len()
    }
}

impl<'t> Parser<'t> {
    /// `row = cell (TAB cell)*`. Returns how many there are.
    pub(super) fn rows(&mut self, head: Head<'t>, columns: Indices) -> Step<usize> {
        let first_run = self.tree.runs.len();
        let mut table = OpenTable {
            head,
            columns,
            row_indent: None,
            level: Level::default(),
            first_run,
            rows: 0,
            unindented: None,
        };
        let first_row = self
            .content_ahead()
            .next()
            .filter(|&line| self.is_row(line, &table));
        table.row_indent = first_row.map(|line| line.spaces);
        while let Some(line) = self.peek_line() {
            if line.is_blank() {
                self.blank_in_table(line, &table);
            } else if line.is_comment(self.text) {
                self.comment_in_table(line, &table);
            } else if self.is_row(line, &table) {
                self.pos = line.next;
                self.row(line, &mut table)?;
                continue;
            } else {
                break;
            }
            self.pos = line.next;
        }
        self.file.adrift = false;
        self.rows_read_as_fields(&table);
        table
            .unindented
            .into_iter()
            .for_each(|problem| self.ai_only(problem));
        Ok(table.rows)
    }

    fn is_row(&mut self, line: Line, table: &OpenTable<'t>) -> bool {
        if self.indent_of(line) > table.head.indent {
            return true;
        }
        let body = line.body(self.text);
        // A tab that only sets off a comment makes no row of a statement, unless rows stand here too.
        let rows_stand_here =
            self.may_be_ai() && table.row_indent.is_none_or(|indent| indent == line.spaces);
        let searched = match split_comment(body) {
            (code, Some(_)) if !rows_stand_here => code,
            _ => body,
        };
        self.indent_of(line) == table.head.indent && searched.contains('\t')
    }

    /// Whether `line`, after its spaces, stands where a row would and has a row's number of cells.
    fn fits_as_row(&self, line: Line, table: &OpenTable<'t>) -> bool {
        let parent = table.head.indent;
        let is_row_indent = table
            .row_indent
            .map_or(line.spaces >= parent, |indent| indent == line.spaces);
        let may_stand_here = line.spaces > parent || (self.may_be_ai() && table.width() > 1);
        is_row_indent
            && may_stand_here
            && cell_count(&self.text[line.start + line.spaces..line.end]) == table.width()
    }

    fn blank_in_table(&mut self, line: Line, table: &OpenTable<'t>) {
        if table.width() > 1 && self.fits_as_row(line, table) {
            let warning = Draft::warning(
                Code::CellSpace,
                "a line of only white space is blank, not a row of empty cells",
            );
            self.warn(
                line,
                warning
                    .at(line.start..line.end)
                    .hint("remove it, or write `\"\"` in one cell to make it a row"),
            );
        }
    }

    fn comment_in_table(&mut self, line: Line, table: &OpenTable<'t>) {
        if self.fits_as_row(line, table) {
            self.check_cells(line, &self.text[line.start + line.spaces..line.end], table);
        } else {
            self.comment(line.body(self.text));
        }
    }

    fn row(&mut self, line: Line, table: &mut OpenTable<'t>) -> Step {
        let parent = table.head.indent;
        let mut start = line.start + line.spaces;
        let mut indent = line.spaces;
        if line.has_leading_tab() {
            let may_stand_here = indent > parent || (indent == parent && self.may_be_ai());
            if !may_stand_here || cell_count(&self.text[start..line.end]) != table.width() {
                indent = table.level.expected.unwrap_or(self.indent_of(line));
                start = line.content;
                self.file.last_space_indent = parent;
                self.check_tab(line, indent);
            }
        }
        if indent > parent {
            self.check_level(line, indent, &mut table.level);
        } else if self.file.version.is_none() || !self.may_be_ai() {
            let problem = table.unindented.take().unwrap_or_else(|| {
                Draft::error(Code::AiTableRow, "a row must be indented under its header, except in the AI profile")
                    .at(line.content..line.end)
                    .label("the tab makes this line a row")
                    .hint("indent the rows by two more spaces; if this line is a field, write a space instead of the tab")
            });
            let missing = table.level.expected.map_or(2, |expected| expected - parent);
            table.unindented =
                Some(problem.fix("indent the rows", Span::at(line.start), " ".repeat(missing)));
        }
        let row = &self.text[start..line.end];
        self.check_cell_limits(row, table)?;
        if self.check_cells(line, row, table) {
            let only_lf = &self.text[line.end..line.next] == "\n";
            // A run's indentation is only ever spaces, so a row indented with tabs starts at its content.
            let from = if start == line.start + line.spaces {
                line.start
            } else {
                start
            };
            self.push_rows(
                table,
                1,
                RowRun {
                    lines: Span::new(from, line.next),
                    indent: (start - from) as u32,
                    only_lf,
                },
            );
            let is_settled = if indent > parent {
                table.level.expected == Some(indent)
            } else {
                table.unindented.is_none()
            };
            if is_settled && start == line.start + line.spaces {
                self.take_ordinary_rows(table, indent);
            }
        }
        if table.rows > self.limits.max_rows {
            let refusal = Draft::over_limit(
                Code::PolicyTableRowCount,
                "the number of rows",
                self.limits.max_rows,
                "max-rows",
            );
            return Err(refusal.at(self.span(table.head.key)));
        }
        Ok(())
    }

    /// Takes the rows ahead that are like the one just read, without looking at each cell.
    fn take_ordinary_rows(&mut self, table: &mut OpenTable<'t>, indent: usize) {
        let (text, start) = (self.text, self.pos);
        let max_list_len = 2 * self.limits.max_list_depth;
        let shape = RowShape {
            indent,
            cells: table.width(),
            max_len: self.limits.max_string,
            max_list_len,
        };
        let (mut rows, mut only_lf) = (0, true);
        let scan = |range| {
            let found = ordinary_rows(&text.as_bytes()[range], &shape);
            (found.len, found)
        };
        self.pos = scan_lines(text, start, scan, |found| {
            (rows, only_lf) = (rows + found.rows, only_lf && !found.has_crlf)
        });
        self.push_rows(
            table,
            rows,
            RowRun {
                lines: Span::new(start, self.pos),
                indent: indent as u32,
                only_lf,
            },
        );
    }

    fn push_rows(&mut self, table: &mut OpenTable<'t>, rows: usize, run: RowRun) {
        table.rows += rows;
        match self.tree.runs[table.first_run..].last_mut() {
            _ if rows == 0 => {}
            Some(last) if last.lines.end() == run.lines.start() && last.indent == run.indent => {
                last.lines = Span::new(last.lines.start(), run.lines.end());
                last.only_lf &= run.only_lf;
            }
            _ => self.tree.runs.push(run),
        }
    }
}
