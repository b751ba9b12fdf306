//! Rows with the wrong number of cells, or with a `#` in them.

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Draft, hint_with};
use sdif_lexer::Span;
use sdif_lexer::cells::cell_count;
use sdif_lexer::line::Line;
use sdif_lexer::quote::{self, Escapes};
use sdif_parser::fault::FaultyRow;

use super::tables::FaultyTable;
use crate::resembles::row::{Separator, spaced_cells};

const PUT_TABS: &str = "put tabs between the cells";

fn separator_hint(separator: Separator) -> String {
    format!(
        "{} stand where tabs belong: put one tab between cells",
        separator.plural_name()
    )
}

/// The fix for a row of a table whose rows all have one other separator.
fn with_tabs(
    problem: Draft,
    text: &str,
    row: FaultyRow,
    table: &FaultyTable<'_>,
    separator: Separator,
) -> Draft {
    if table.markdown_heading.contains(&row.text.start()) {
        let line = Line::around(text, row.text.start());
        return problem
            .hint("remove this line: the header already names the columns")
            .fix(
                "remove the heading of the Markdown table",
                line.start..line.next,
                "",
            );
    }
    let cells = separator.split(row.text.slice(text));
    problem
        .hint(separator_hint(separator))
        .fix(PUT_TABS, row.text, cells.join("\t"))
}

pub(super) fn comment(
    problem: Draft,
    text: &str,
    row: FaultyRow,
    table: Option<&FaultyTable<'_>>,
    cell: Span,
    hash: usize,
) -> Draft {
    if let Some(table) = table
        && let Some(separator) = table.separator
    {
        return with_tabs(problem, text, row, table, separator);
    }
    let quoted = quote::quoted(cell.slice(text), Escapes::Tabs);
    let problem = problem.hint(format!(
        "if it is data, {}; if it is a comment, give it a line of its own, level with the \
         header and with no tabs",
        hint_with("write", &quoted, "put the cell in quotes")
    ));
    // A later cell `#fff` and `issue #4` are data. `done #todo` and `# note` may be comments, and
    // a row that starts with `#` may be commented out.
    let next = text[hash + 1..cell.end()].chars().next().unwrap_or(' ');
    let is_data = if hash == cell.start() {
        hash > row.text.start() && next.is_alphanumeric()
    } else {
        next.is_ascii_digit() && !cell.slice(text).starts_with('"')
    };
    if is_data && cell_count(row.text.slice(text)) == row.columns {
        return problem.fix("quote the cell", cell, quoted);
    }
    problem
}

pub(super) fn arity(
    problem: Draft,
    text: &str,
    row: FaultyRow,
    table: Option<&FaultyTable<'_>>,
) -> Draft {
    if let Some(table) = table
        && let Some(separator) = table.separator
    {
        return with_tabs(problem, text, row, table, separator);
    }
    let written = row.text.slice(text);
    let count = cell_count(written);
    if count > row.columns {
        if written.ends_with('\t') {
            return problem.hint("remove the tab at the end of the row");
        }
        return problem
            .hint("put exactly one tab between cells; a tab inside a cell is `\\t`, in quotes");
    }
    let spaced = spaced_cells(written);
    let is_punctuated = |cell: &&str| cell.ends_with([',', ';', '|']) || cell.starts_with('|');
    if spaced.len() == row.columns && !spaced.iter().any(is_punctuated) {
        return problem
            .hint("spaces stand where tabs belong: put one tab between cells")
            .fix(PUT_TABS, row.text, spaced.join("\t"));
    }
    // The last line of a text may be short because the text is cut off there.
    let has_line_break = row.text.end() < text.len();
    if count + 1 == row.columns
        && has_line_break
        && table.is_some_and(|table| table.columns.lack_only_a_last_tab(written))
    {
        return problem
            .hint(
                "an empty last cell still needs its tab; write `\"\"` there, which no editor trims",
            )
            .fix(
                "add the tab before the empty last cell",
                Span::at(row.text.end()),
                "\t",
            );
    }
    problem.hint(too_few_cells(written, row.columns))
}

/// The hint for a short row whose mend is not certain.
fn too_few_cells(row: &str, columns: usize) -> String {
    let count = cell_count(row);
    for separator in Separator::ALL {
        if count + row.trim_matches('|').matches(separator.as_str()).count() == columns {
            return format!(
                "{}; if they are data, a cell is missing",
                separator_hint(separator)
            );
        }
    }
    if let Some(odd) = row.chars().find(|c| c.is_whitespace() && !c.is_ascii()) {
        format!(
            "{} does not separate cells: put one tab between them",
            describe(odd)
        )
    } else if count == 1 && row.split_ascii_whitespace().count() >= columns {
        "spaces do not separate cells: put one tab between them".to_owned()
    } else {
        "put one tab between cells; an empty cell still needs its tab".to_owned()
    }
}
