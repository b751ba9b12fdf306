//! White space in and under a table that does not mean what it seems to.

use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::Span;
use sdif_lexer::cells::cells;
use sdif_lexer::line::{Line, follows_blank_line, lines_from, trim};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::row::OpenTable;
use sdif_lexer::token::split_comment;
use sdif_parser::syntax::{Run, Written};
use sdif_parser::{Document, Statement, Table};

use super::Report;
use crate::separators::spaced_cells;

pub(super) fn check(doc: &Document<'_>, table: Table<'_>, report: &mut Report<'_>) {
    let text = doc.source();
    let header = Line::around(text, Statement::Table(table).key_span().start);
    let layout = OpenTable {
        header_indent: header.spaces,
        row_indent: Run::all(table).next().map(Run::indent),
        columns: table.columns().len(),
        is_ai: doc.is_ai(),
    };
    let mut pos = header.next;
    for run in Run::all(table) {
        lines_without_rows(&text[..run.span().start()], pos, &layout, report);
        pos = run.span().end();
        if run.is_ordinary() {
            continue;
        }
        for row in run.rows() {
            if let Some(doubt) = space_at_edge(row.written(), text) {
                report(Line::around(text, row.span().start), doubt);
            }
        }
    }
    let end = lines_without_rows(text, pos, &layout, report);
    aligned_rows(text, end, table, &layout, report);
}

/// Looks at the lines from `start` on that are still in the table, and returns where they end.
fn lines_without_rows(
    text: &str,
    start: usize,
    layout: &OpenTable,
    report: &mut Report<'_>,
) -> usize {
    for line in lines_from(text, start) {
        let could_be_row = layout.could_be_row(line.spaces, line.after_spaces(text));
        if line.is_blank() && could_be_row && layout.columns > 1 {
            let message = "a line of only white space is blank, not a row of empty cells";
            let doubt = Draft::warning(Code::CellSpace, message)
                .at(line.start..line.end)
                .hint("remove it, or write `\"\"` in one cell to make it a row");
            report(line, doubt);
        } else if !line.is_blank() && !line.is_comment(text) && !could_be_row {
            return line.start;
        }
    }
    text.len()
}

fn space_at_edge(row: &str, text: &str) -> Option<Draft> {
    let cell = cells(row).find(|cell| cell.starts_with(' ') || cell.ends_with(' '))?;
    let spaces = if cell.starts_with(' ') {
        &cell[..cell.len() - cell.trim_start_matches(' ').len()]
    } else {
        &cell[trim(cell).len()..]
    };
    let quoted = shown(&quote::quoted(cell, Escapes::Tabs));
    let doubt = Draft::warning(
        Code::CellSpace,
        "the space at this cell's edge is part of its value",
    )
    .at(Span::of(spaces, text))
    .label(counted(spaces.len(), "space"))
    .hint(format!(
        "remove it, or write `{quoted}` to show that it is meant"
    ));
    Some(doubt)
}

/// Fields right under a table, from `start` on, that have a row's cells between runs of spaces.
fn aligned_rows(
    text: &str,
    start: usize,
    table: Table<'_>,
    layout: &OpenTable,
    report: &mut Report<'_>,
) {
    let as_row = |line: Line| {
        let (code, _) = split_comment(line.body(text));
        let cells = spaced_cells(code);
        // In `key "a  b"` and `key [a,  b]`, the spaces are inside one value.
        let opens_value = code
            .split_once(' ')
            .is_some_and(|(_, value)| value.starts_with(['"', '[']));
        let is_field = !code.ends_with("]:");
        let fits =
            line.spaces == layout.header_indent && cells.len() > 1 && cells.len() == layout.columns;
        (fits && is_field && !opens_value).then(|| (Span::of(code, text), cells))
    };
    let first = Line::at(text, start);
    if as_row(first).is_none() || follows_blank_line(text, start) {
        return;
    }
    let name = shown(Statement::Table(table).written());
    let message = format!("this line is read as a field, but looks like a row of `{name}`");
    let mut doubt = Draft::warning(Code::TableArity, message).at(first.content..first.end).hint(
        "if it is a row, indent it and put tabs between its cells; if not, write one space after \
         the key",
    );
    // Under rows that are right, these may be aligned fields. Under no rows, they are the rows.
    if table.row_count() == 0 {
        for (code, cells) in lines_from(text, start).map_while(as_row) {
            let title = "indent the rows, and put tabs between their cells";
            doubt = doubt.fix(title, code, format!("  {}", cells.join("\t")));
        }
    }
    report(first, doubt);
}
