//! Rows with the wrong number of cells, or with a `#` in them.

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Draft, hint_with};
use sdif_lexer::Span;
use sdif_lexer::cells::cell_count;
use sdif_lexer::quote::{self, Escapes};
use sdif_parser::fault::FaultyRow;

use crate::cutting::Separator;

pub(super) fn comment(
    problem: Draft,
    text: &str,
    row: FaultyRow,
    cell: Span,
    hash: usize,
) -> Draft {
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

pub(super) fn arity(problem: Draft, text: &str, row: FaultyRow) -> Draft {
    let written = row.text.slice(text);
    let count = cell_count(written);
    if count > row.columns {
        if written.ends_with('\t') {
            return problem.hint("remove the tab at the end of the row");
        }
        return problem
            .hint("put exactly one tab between cells; a tab inside a cell is `\\t`, in quotes");
    }
    problem.hint(too_few_cells(written, row.columns))
}

/// The hint for a short row whose mend is not certain.
fn too_few_cells(row: &str, columns: usize) -> String {
    let count = cell_count(row);
    if let Some(separator) = Separator::likely(row, columns) {
        let marks = separator.plural_name();
        let otherwise = if separator.may_be_data(row) {
            "put the tabs where the spaces between cells are"
        } else {
            "a cell is missing: write `\"\"` for it"
        };
        return format!(
            "if {marks} stand between the cells, put one tab in place of each; if they are data, {otherwise}"
        );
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
