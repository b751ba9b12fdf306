//! Rows with the wrong number of cells, or with a `#` in them.

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Draft, shown};
use sdif_lexer::Span;
use sdif_lexer::cells::cell_count;
use sdif_lexer::quote::{self, Escapes};
use sdif_parser::fault::FaultyRow;

use crate::separators::spaced_cells;

pub(super) fn comment(
    problem: Draft,
    text: &str,
    row: FaultyRow,
    cell: Span,
    hash: usize,
) -> Draft {
    let quoted = quote::quoted(cell.slice(text), Escapes::Tabs);
    let problem = problem.hint(format!(
        "if it is data, write `{}`; if it is a comment, give it a line of its own, indented like \
         the header",
        shown(&quoted)
    ));
    // `#fff` and `issue #4` are data; `# note` reads as a comment, and only its author knows.
    let is_data = text[hash + 1..cell.end()]
        .starts_with(|next: char| !next.is_whitespace() && next != '#')
        && !cell.slice(text).starts_with('"');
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
    let spaced = spaced_cells(written);
    if spaced.len() == row.columns {
        return problem
            .hint("spaces stand where tabs belong: put one tab between cells")
            .fix("put tabs between the cells", row.text, spaced.join("\t"));
    }
    for (separator, name) in [(',', "commas"), ('|', "pipes"), (';', "semicolons")] {
        if count + written.trim_matches('|').matches(separator).count() == row.columns {
            return problem.hint(format!(
                "{name} stand where tabs belong: put one tab between cells"
            ));
        }
    }
    if let Some(odd) = written.chars().find(|c| c.is_whitespace() && !c.is_ascii()) {
        problem.hint(format!(
            "{} does not separate cells: put one tab between them",
            describe(odd)
        ))
    } else if count == 1 && written.split_ascii_whitespace().count() >= row.columns {
        problem.hint("spaces do not separate cells: put one tab between them")
    } else {
        problem.hint("put one tab between cells; an empty cell still needs its tab")
    }
}
