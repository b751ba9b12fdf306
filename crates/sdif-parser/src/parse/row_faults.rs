//! What can be wrong with the cells of one row.

use sdif_diagnostic::suggest::{counted, describe};
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::cells::{cell_count, cells};
use sdif_lexer::line::{Line, follows_blank_line, lines_from, trim};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::token::{comment_start, split_comment};

use super::row::OpenTable;
use super::{Parser, Step};

impl<'t> Parser<'t> {
    pub(super) fn check_cell_limits(&self, row: &str, table: &OpenTable<'t>) -> Step {
        cells(row)
            .zip(&self.tree.columns[table.columns.range()])
            .try_for_each(|(cell, column)| {
                self.check_len(cell)?;
                if column.slice(self.text).ends_with('$') {
                    Ok(())
                } else {
                    self.check_list_depth(cell)
                }
            })
    }

    /// Reports what is wrong with `row`, and tells whether it is a row all the same.
    pub(super) fn check_cells(&mut self, line: Line, row: &'t str, table: &OpenTable<'t>) -> bool {
        let comment = cells(row).find_map(|cell| Some((cell, comment_start(cell)?)));
        let count = cell_count(row);
        let problem = match comment {
            Some((cell, at)) => self.row_comment(cell, at, count == table.width()),
            None if count != table.width() => self.row_arity(row, table),
            None => {
                if let Some(cell) =
                    cells(row).find(|cell| cell.starts_with(' ') || cell.ends_with(' '))
                {
                    let spaces = if cell.starts_with(' ') {
                        &cell[..cell.len() - cell.trim_start_matches(' ').len()]
                    } else {
                        &cell[trim(cell).len()..]
                    };
                    let warning = Draft::warning(
                        Code::CellSpace,
                        "the space at this cell's edge is part of its value",
                    )
                    .at(self.span(spaces))
                    .label(counted(spaces.len(), "space"))
                    .hint(format!(
                        "remove it, or write `{}` to show that it is meant",
                        shown(&quote::quoted(cell, Escapes::Tabs))
                    ));
                    self.warn(line, warning);
                }
                return true;
            }
        };
        self.error(line, problem);
        false
    }

    /// Warns of lines right under a table that are valid as fields, but have a row's cells between runs of spaces.
    pub(super) fn rows_read_as_fields(&mut self, table: &OpenTable<'t>) {
        let (text, indent) = (self.text, table.head.indent);
        let as_row = |line: Line| {
            let cells = spaced_cells(split_comment(line.body(text)).0);
            // In `key "a  b"` and `key [a,  b]`, the spaces are inside one value.
            let opens_value = line
                .body(text)
                .split_once(' ')
                .is_some_and(|(_, value)| value.starts_with(['"', '[']));
            (line.spaces == indent
                && !opens_value
                && cells.len() > 1
                && cells.len() == table.width()
                && !line.is_comment(text))
            .then_some((line, cells))
        };
        let mut lines = lines_from(text, self.pos).map_while(as_row).peekable();
        let Some(&(first, _)) = lines.peek().filter(|_| !follows_blank_line(text, self.pos)) else {
            return;
        };
        let warning = Draft::warning(
            Code::TableArity,
            format!("this line is read as a field, but looks like a row of `{}`", shown(table.head.key)),
        )
        .at(first.content..first.end)
        .hint(
            "if it is a row, indent it and put tabs between its cells; if not, write one space after the key",
        );
        // Under rows that are right, these may be aligned fields. Under no rows, they are the rows.
        let mend = |warning: Draft, (line, cells): (Line, Vec<&str>)| {
            let code = self.span(split_comment(line.body(text)).0);
            warning.fix(
                "indent the rows, and put tabs between their cells",
                code,
                format!("  {}", cells.join("\t")),
            )
        };
        let warning = lines.take_while(|_| table.rows == 0).fold(warning, mend);
        self.warn(first, warning);
    }

    fn row_comment(&self, cell: &str, at: usize, has_right_count: bool) -> Draft {
        let quoted = quote::quoted(cell, Escapes::Tabs);
        let problem = Draft::error(Code::TableRowComment, "this `#` could be a comment or part of a cell")
            .at(self.span(&cell[at..]))
            .label("comment or data?")
            .hint(format!("if it is data, write `{}`; if it is a comment, give it a line of its own, indented like the header", shown(&quoted)));
        // `#fff` and `issue #4` are data; `# note` reads as a comment, and only its author knows.
        let is_data = cell[at + 1..].starts_with(|next: char| !next.is_whitespace() && next != '#')
            && !cell.starts_with('"');
        if is_data && has_right_count {
            problem.fix("quote the cell", self.span(cell), quoted)
        } else {
            problem
        }
    }

    fn row_arity(&self, row: &str, table: &OpenTable<'t>) -> Draft {
        let (count, width) = (cell_count(row), table.width());
        let message = format!(
            "this row has {}, but `{}` has {}",
            counted(count, "cell"),
            shown(table.head.key),
            counted(width, "column")
        );
        let problem = Draft::error(Code::TableArity, message)
            .at(self.span(row))
            .label(counted(count, "cell"));
        if count > width {
            let hint = if row.ends_with('\t') {
                "remove the tab at the end of the row"
            } else {
                "put exactly one tab between cells; a tab inside a cell is `\\t`, in quotes"
            };
            return problem.hint(hint);
        }
        let spaced = spaced_cells(row);
        if spaced.len() == width {
            let hint = "spaces stand where tabs belong: put one tab between cells";
            return problem.hint(hint).fix(
                "put tabs between the cells",
                self.span(row),
                spaced.join("\t"),
            );
        }
        let separates =
            |separator: char| count + row.trim_matches('|').matches(separator).count() == width;
        let stand_in = [(',', "commas"), ('|', "pipes"), (';', "semicolons")]
            .into_iter()
            .find(|(separator, _)| separates(*separator));
        problem.hint(
            match (
                stand_in,
                row.chars().find(|c| c.is_whitespace() && !c.is_ascii()),
            ) {
                (Some((_, name)), _) => {
                    format!("{name} stand where tabs belong: put one tab between cells")
                }
                (_, Some(odd)) => format!(
                    "{} does not separate cells: put one tab between them",
                    describe(odd)
                ),
                _ if row.split_ascii_whitespace().count() >= width && count == 1 => {
                    "spaces do not separate cells: put one tab between them".to_owned()
                }
                _ => "put one tab between cells; an empty cell still needs its tab".to_owned(),
            },
        )
    }
}

/// The cells of `row` if runs of two or more spaces, outside quoted cells, separated them as tabs do.
fn spaced_cells(row: &str) -> Vec<&str> {
    let mut found = Vec::new();
    for cell in cells(row) {
        let mut rest = trim(cell);
        loop {
            let quoted_len = if rest.starts_with('"') {
                quote::closing_quote(rest).unwrap_or(rest.len())
            } else {
                0
            };
            let Some(gap) = rest[quoted_len..].find("  ") else {
                break;
            };
            found.push(&rest[..quoted_len + gap]);
            rest = trim(&rest[quoted_len + gap..]);
        }
        found.push(rest);
    }
    found
}
