//! A table's rows, and their cells.

use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::cells::{cell_count, cells};
use sdif_lexer::line::Line;
use sdif_lexer::ordinary_rows::{RowShape, Stretch, ordinary_rows};
use sdif_lexer::row::OpenTable;
use sdif_lexer::token::comment_start;

use super::block::Level;
use super::chunks::scan_lines;
use super::statement::Head;
use super::{Mistake, Parsed, Parser};
use crate::Span;
use crate::fault::{FaultKind, FaultyRow};
use crate::tree::{Indices, RowRun};
use crate::view::column_name;

/// A table whose rows are being read.
struct Rows<'t> {
    head: Head<'t>,
    columns: Indices,
    layout: OpenTable,
    level: Level,
    first_run: usize,
    count: usize,
    /// The starts of the rows that are level with the header, if that may be a mistake.
    unindented: Vec<usize>,
}

impl<'t> Parser<'t> {
    /// `row = cell (TAB cell)*`. Returns how many there are.
    pub(super) fn rows(&mut self, head: Head<'t>, columns: Indices) -> Parsed<usize> {
        let mut layout = self.open_table(head, columns.range().len());
        if let Some(first) = self.content_ahead()
            && self.is_row(first, &layout)
        {
            layout.row_indent = Some(first.spaces);
        }
        let mut table = Rows {
            head,
            columns,
            layout,
            level: Level::default(),
            first_run: self.tree.runs.len(),
            count: 0,
            unindented: Vec::new(),
        };
        while let Some(line) = self.peek_line() {
            if line.is_blank() {
                self.pos = line.next;
            } else if line.is_comment(self.text) {
                self.pos = line.next;
                self.comment_among_rows(line, &table);
            } else if self.is_row(line, &layout) {
                self.pos = line.next;
                self.row(line, &mut table)?;
            } else {
                break;
            }
        }
        let count = table.count;
        self.check_unindented_rows(table);
        Ok(count)
    }

    pub(super) fn open_table(&self, head: Head<'t>, columns: usize) -> OpenTable {
        OpenTable {
            header_indent: head.indent,
            row_indent: None,
            columns,
            is_ai: self.may_be_ai(),
        }
    }

    /// Whether `line`, which has content, is a row.
    pub(super) fn is_row(&mut self, line: Line, layout: &OpenTable) -> bool {
        layout.could_be_row(self.indent_of(line), line.body(self.text))
    }

    fn comment_among_rows(&mut self, line: Line, table: &Rows<'t>) {
        let text = line.after_spaces(self.text);
        if !table.layout.could_be_row(line.spaces, text) {
            self.comment(line.body(self.text));
        } else if let Some(mistake) = self.cell_mistake(text, table) {
            self.error(line, mistake);
        }
    }

    fn row(&mut self, line: Line, table: &mut Rows<'t>) -> Parsed {
        let parent = table.head.indent;
        let mut row = line.after_spaces(self.text);
        let mut indent = line.spaces;
        let is_tab_indented = line.has_leading_tab() && !has_empty_first_cell(row, indent, table);
        if is_tab_indented {
            row = line.body(self.text);
            indent = table.level.expected.unwrap_or(self.indent_of(line));
            self.check_tab(
                line,
                FaultKind::TabIndent {
                    indent,
                    is_row: true,
                },
            );
        }
        if indent > parent {
            self.check_level(line, indent, &mut table.level);
        } else if !self.is_surely_ai() {
            table.unindented.push(line.start);
        }

        self.check_cell_limits(row, table)?;
        if let Some(mistake) = self.cell_mistake(row, table) {
            self.error(line, mistake);
            return Ok(());
        }
        // A run's indentation is only ever spaces, so one indented with tabs starts at its content.
        let (start, spaces) = if is_tab_indented {
            (line.content, 0)
        } else {
            (line.start, line.spaces)
        };
        let run = RowRun {
            lines: Span::new(start, line.next),
            indent: spaces as u32,
            only_lf: &self.text[line.end..line.next] == "\n",
            is_ordinary: false,
            has_openers: true,
        };
        self.push_rows(table, 1, run);

        let is_well_placed = if indent > parent {
            table.level.expected == Some(indent)
        } else {
            table.unindented.is_empty()
        };
        if self.fast_paths && is_well_placed && !is_tab_indented {
            self.take_ordinary_rows(table, indent);
        }
        if table.count > self.limits.max_rows {
            let limit = self.limits.max_rows;
            let refusal = Draft::over_limit(
                Code::PolicyTableRowCount,
                "the number of rows",
                limit,
                "max-rows",
            );
            return Err(refusal.at(self.span(table.head.key)));
        }
        Ok(())
    }

    /// The fast path: takes the rows ahead that are like the one just read, with no look at cells.
    fn take_ordinary_rows(&mut self, table: &mut Rows<'t>, indent: usize) {
        let text = self.text;
        let start = self.pos;
        let first_column = self.tree.columns[table.columns.range().start].slice(text);
        let shape = RowShape {
            first_column: column_name(first_column).as_bytes(),
            indent,
            cells: table.layout.columns,
            max_len: self.limits.max_string,
            max_list_len: 2 * self.limits.max_list_depth,
        };
        let scan = |range, found: &mut Stretch| {
            *found = ordinary_rows(&text.as_bytes()[range], &shape);
            found.len
        };
        let mut found = Stretch::default();
        self.pos = scan_lines(text, start, &mut found, scan, Stretch::append);
        if found.rows > 0 {
            let run = RowRun {
                lines: Span::new(start, self.pos),
                indent: indent as u32,
                only_lf: !found.has_crlf,
                is_ordinary: true,
                has_openers: found.has_openers,
            };
            self.push_rows(table, found.rows, run);
        }
    }

    fn push_rows(&mut self, table: &mut Rows<'t>, count: usize, run: RowRun) {
        table.count += count;
        if let Some(last) = self.tree.runs[table.first_run..].last_mut()
            && last.lines.end() == run.lines.start()
            && last.indent == run.indent
            && last.is_ordinary == run.is_ordinary
        {
            last.lines = Span::new(last.lines.start(), run.lines.end());
            last.only_lf &= run.only_lf;
            last.has_openers |= run.has_openers;
        } else {
            self.tree.runs.push(run);
        }
    }

    fn check_cell_limits(&self, row: &str, table: &Rows<'t>) -> Parsed {
        for (cell, column) in cells(row).zip(&self.tree.columns[table.columns.range()]) {
            self.check_len(cell)?;
            let holds_strings = column.slice(self.text).ends_with('$');
            if !holds_strings {
                self.check_list_depth(cell)?;
            }
        }
        Ok(())
    }

    fn cell_mistake(&self, text: &str, table: &Rows<'t>) -> Option<Mistake> {
        let row = FaultyRow {
            text: self.span(text),
            table: self.span(table.head.key),
            columns: table.layout.columns,
        };
        for cell in cells(text) {
            if let Some(at) = comment_start(cell) {
                let comment = self.span(&cell[at..]);
                let message = "this `#` could be a comment or part of a cell";
                let problem = Draft::error(Code::TableRowComment, message)
                    .at(comment)
                    .label("comment or data?");
                let kind = FaultKind::RowComment {
                    row,
                    cell: self.span(cell),
                    hash: comment.start(),
                };
                return Some(Mistake::new(problem, kind));
            }
        }
        let count = cell_count(text);
        if count == row.columns {
            return None;
        }
        let found = counted(count, "cell");
        let message = format!(
            "this row has {found}, but `{}` has {}",
            shown(table.head.key),
            counted(row.columns, "column")
        );
        let problem = Draft::error(Code::TableArity, message)
            .at(row.text)
            .label(found);
        Some(Mistake::new(problem, FaultKind::RowArity(row)))
    }

    /// All of a table's unindented rows are one mistake.
    fn check_unindented_rows(&mut self, table: Rows<'t>) {
        let Some(&first) = table.unindented.first() else {
            return;
        };
        let line = Line::at(self.text, first);
        let message = "a row must be indented under its header, except in the AI profile";
        let hint = "indent the rows by two more spaces; if this line is a field, write a space \
                    instead of the tab";
        let problem = Draft::error(Code::AiTableRow, message)
            .at(line.content..line.end)
            .label("the tab makes this line a row")
            .hint(hint);
        let kind = FaultKind::UnindentedRows {
            rows: table.unindented,
            others_deeper_by: table
                .level
                .expected
                .map(|indent| indent - table.head.indent),
        };
        self.error_unless_ai(line, Mistake::new(problem, kind));
    }
}

/// Whether the tab that `row` starts with, after `spaces`, starts the second cell.
fn has_empty_first_cell(row: &str, spaces: usize, table: &Rows<'_>) -> bool {
    let parent = table.head.indent;
    let may_stand_here = spaces > parent || (spaces == parent && table.layout.is_ai);
    may_stand_here && cell_count(row) == table.layout.columns
}
