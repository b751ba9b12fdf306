//! Doubts about a table's rows, and about the blank lines and comments among them.

use memchr::memchr2;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, hint_with};
use sdif_lexer::cells::cells;
use sdif_lexer::line::{Line, lines_from, trim};
use sdif_lexer::quote::{Escapes, is_quoted, quoted, string_len};
use sdif_lexer::row::OpenTable;
use sdif_lexer::{Span, list};
use sdif_parser::syntax::{Run, Written, written_name};
use sdif_parser::{Column, Statement, Table};

use super::search::Search;
use super::under_table;
use super::value::{Place, ROWS_JUDGED, Suspect, Tally, is_settled_in_a_column};
use crate::for_writers::{ends_with_fence, is_markdown_row};
use crate::resembles::row::{is_ellipsis, is_ruler_cell};

/// What repair writes above the first row that it has made longer. It keeps the doubt in the text.
pub(crate) const SHORT_ROWS: &str = "# sdif: short rows were given an empty last cell";

pub(super) fn check<'d>(search: &mut Search<'d, '_>, table: Table<'d>) {
    let text = search.text;
    for (column, (slip, span)) in suspects(table, search.is_declared) {
        let doubt = slip.doubt(span.slice(text), Place::Cell(written_name(column)));
        search.doubt(span.start(), doubt.at(span));
    }
    let header = Line::around(search.text, Statement::Table(table).key_span().start);
    let layout = OpenTable {
        header_indent: header.spaces,
        row_indent: Run::all(table).next().map(Run::indent),
        columns: table.columns().len(),
        is_ai: search.doc.is_ai(),
    };
    let mut gap_start = header.next;
    for (index, run) in Run::all(table).enumerate() {
        check_gap(search, gap_start..run.span().start(), table, &layout);
        gap_start = run.span().end();
        if run.is_ordinary() {
            check_ordinary_run(search, run, table);
        } else {
            for (position, row) in run.rows().enumerate() {
                check_row(search, row.written(), table, index == 0 && position == 0);
            }
        }
    }
    check_last_row(search, table);
    check_gap(search, gap_start..search.text.len(), table, &layout);
}

/// The columns of `table` that have a slip, each with the first cell that shows it.
pub(crate) fn suspects<'d>(
    table: Table<'d>,
    is_declared: &dyn Fn(usize) -> bool,
) -> Vec<(Column<'d>, Suspect)> {
    let mut tallies = vec![Tally::default(); table.columns().len()];
    for row in table.rows().take(ROWS_JUDGED) {
        let mut start = row.span().start;
        for (index, (cell, tally)) in cells(row.written()).zip(&mut tallies).enumerate() {
            tally.add_cell(cell, start, index == 0);
            start += cell.len() + 1;
        }
    }
    let judge = |(column, tally): (Column<'d>, Tally)| {
        let has_type = || column.holds_strings() || is_declared(column.span().start);
        let suspect = tally.verdict(|slip| is_settled_in_a_column(slip) && has_type())?;
        Some((column, suspect))
    };
    table.columns().zip(tallies).filter_map(judge).collect()
}

/// Of the doubts about a row, an ordinary one can only raise those about strings and lists.
fn check_ordinary_run<'d>(search: &mut Search<'d, '_>, run: Run<'d>, table: Table<'d>) {
    if !run.may_hold_strings_or_lists() {
        return;
    }
    let text = &search.text[..run.span().end()];
    let mut pos = run.span().start();
    while let Some(len) = memchr2(b'"', b'[', &text.as_bytes()[pos..]) {
        let line = Line::around(text, pos + len);
        if let Some(doubt) = strings_and_lists(line.body(text), table, text) {
            search.doubt(line.start, doubt);
        }
        pos = line.next;
    }
}

fn check_row<'d>(search: &mut Search<'d, '_>, row: &'d str, table: Table<'d>, is_first: bool) {
    let text = search.text;
    let span = Span::of(row, text);
    let heading = heading(row, table, is_first).map(|doubt| doubt.at(span));
    let doubts = [
        space_at_edge(row, text),
        heading,
        strings_and_lists(row, table, text),
    ];
    for doubt in doubts.into_iter().flatten() {
        search.doubt(span.start(), doubt);
    }
}

/// A reply's closing fence sometimes ends its last line, rather than having its own.
fn check_last_row<'d>(search: &mut Search<'d, '_>, table: Table<'d>) {
    let Some(run) = Run::all(table).last() else {
        return;
    };
    let end = run.span().start() + run.lines().trim_end_matches(['\n', '\r']).len();
    let row = &search.text[Line::around(search.text, end).start..end];
    if cells(row).last().is_some_and(ends_with_fence) {
        let doubt = Draft::warning(
            Code::ForeignValue,
            "a Markdown code fence is part of this cell",
        )
        .at(end - "```".len()..end)
        .hint("remove the backticks; if they are meant, put the cell in quotes");
        search.doubt(end, doubt);
    }
}

/// Looks at the lines of `gap`, which has no well-formed row, as far as they are in the table.
fn check_gap<'d>(
    search: &mut Search<'d, '_>,
    gap: std::ops::Range<usize>,
    table: Table<'d>,
    layout: &OpenTable,
) {
    let text = search.text;
    let mut is_set_apart = false;
    for line in lines_from(&text[..gap.end], gap.start) {
        let could_be_row = layout.could_be_row(line.spaces, line.after_spaces(text));
        if line.is_blank() {
            is_set_apart = true;
            if could_be_row && layout.columns > 1 {
                let message = "a line of only white space is blank, not a row of empty cells";
                let doubt = Draft::warning(Code::CellSpace, message)
                    .at(line.start..line.end)
                    .hint("remove it, or write `\"\"` in one cell to make it a row");
                search.doubt(line.start, doubt);
            }
        } else if trim(line.body(text)) == SHORT_ROWS {
            let message = "a row here was one cell short, and any cell could be the missing one";
            let doubt = Draft::warning(Code::TableArity, message)
                .at(line.content..line.end)
                .hint("in each row that ends with a tab, put the empty cell where it belongs; then remove this comment");
            search.doubt(line.start, doubt);
        } else if line.is_comment(text) {
            if !is_set_apart && let Some(doubt) = under_table::check_comment(line.body(text), table)
            {
                search.doubt(line.start, doubt.at(line.content..line.end));
            }
        } else if !could_be_row {
            return;
        }
    }
}

fn space_at_edge(row: &str, text: &str) -> Option<Draft> {
    let cell = cells(row).find(|cell| cell.starts_with(' ') || cell.ends_with(' '))?;
    let spaces = if cell.starts_with(' ') {
        &cell[..cell.len() - cell.trim_start_matches(' ').len()]
    } else {
        &cell[trim(cell).len()..]
    };
    let write = hint_with(
        "write",
        &quoted(cell, Escapes::Tabs),
        "put the cell in quotes",
    );
    let doubt = Draft::warning(
        Code::CellSpace,
        "the space at this cell's edge is part of its value",
    )
    .at(Span::of(spaces, text))
    .label(counted(spaces.len(), "space"))
    .hint(format!("remove it, or {write} to show that it is meant"));
    Some(doubt)
}

/// A row that is the heading or the ruler of a table in another format.
fn heading(row: &str, table: Table<'_>, is_first: bool) -> Option<Draft> {
    let mut names = cells(row).zip(table.columns());
    let repeats_header = names.all(|(cell, column)| {
        let written = written_name(column);
        cell == written || (is_first && cell.eq_ignore_ascii_case(column.name()))
    });
    let message = if repeats_header {
        "this row repeats the names of the columns"
    } else if cells(row).all(is_ruler_cell) {
        "this row is data, but looks like the ruler of a Markdown table"
    } else if cells(row).all(is_ellipsis) {
        "these dots are read as a row, but seem to stand for rows that were left out"
    } else if table.columns().len() == 1 && is_first && is_markdown_row(row) {
        let message = "this row is one cell, but looks like a row of a Markdown table";
        let hint = "name each column in the header, and put tabs between the cells; if this is \
                    one cell, put it in quotes";
        return Some(Draft::warning(Code::HeadingRow, message).hint(hint));
    } else {
        return None;
    };
    let hint = "remove it; if it is data, put its first cell in quotes";
    Some(Draft::warning(Code::HeadingRow, message).hint(hint))
}

fn strings_and_lists(row: &str, table: Table<'_>, text: &str) -> Option<Draft> {
    for (cell, column) in cells(row).zip(table.columns()) {
        if cell.starts_with('"') && !is_quoted(cell) && !opens_with_a_quotation(cell) {
            return Some(malformed_string(cell).at(Span::of(cell, text)));
        }
        if !column.holds_strings()
            && list::depth(cell).is_some()
            && let Some(doubt) = super::list::check(cell, text)
        {
            return Some(doubt);
        }
    }
    None
}

/// Whether `cell` is prose whose first words are in quotes: `"Fast" shipping took weeks`.
fn opens_with_a_quotation(cell: &str) -> bool {
    let rest = string_len(cell).map_or("", |len| &cell[len..]);
    let words = rest
        .strip_prefix([',', ':', '.'])
        .unwrap_or(rest)
        .strip_prefix(' ');
    let is_word = |first: char| first.is_alphanumeric() || matches!(first, '(' | '-' | '–' | '—');
    words.is_some_and(|words| words.starts_with(is_word))
        && rest.matches('"').count().is_multiple_of(2)
}

fn malformed_string(cell: &str) -> Draft {
    let message = "this cell is no well-formed string, so its quotes are part of its text";
    let doubt = Draft::warning(Code::CellQuote, message);
    if cell.len() > 2 && cell.ends_with('"') && cell.contains("\"\"") {
        let meant = quoted(
            &cell[1..cell.len() - 1].replace("\"\"", "\""),
            Escapes::Tabs,
        );
        let write = hint_with("write", &meant, "change each one");
        return doubt.hint(format!(
            "a quote inside a string is `\\\"`, not `\"\"`: {write}"
        ));
    }
    let write = hint_with(
        "write",
        &quoted(cell, Escapes::Tabs),
        "put all of it in quotes",
    );
    doubt.hint(format!(
        "close the string, and double any backslash; if this is the text, {write}"
    ))
}
