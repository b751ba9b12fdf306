//! Fields and comments right under a table that were probably meant as its rows.

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::cells::cell_count;
use sdif_lexer::line::{trim_end, trim_start};
use sdif_lexer::token::words;
use sdif_parser::syntax::Written as _;
use sdif_parser::{Statement, Table};

use super::search::{Above, Placed, Written};
use crate::cutting::Separator;
use crate::ignore::is_request;

/// What it means that `field` follows `table`, with no blank line between. `None` if nothing.
pub(super) fn check_field<'d>(
    text: &str,
    field: Written<'d>,
    table: Table<'d>,
    is_reported: bool,
) -> Option<Placed<'d>> {
    let line = field.span.slice(text);
    let columns = table.columns().len();
    let word_count = words(line).count();
    let is_empty = table.row_count() == 0;
    // In `key "a  b"` and `key [a,  b]`, the spaces are inside one value.
    let is_one_value =
        !field.is_bare_text() && line.len() == field.key.len() + 1 + field.value.len();
    let is_aligned = !is_one_value && columns > 1 && Separator::Gap.split(line).len() == columns;
    let has_cells = word_count == columns || splits_into(line, columns);

    let code = if is_aligned {
        Code::TableArity
    } else if (is_empty && has_cells) || (word_count >= columns && continues_keys(field, table)) {
        Code::StrayRow
    } else if field.is_bare_text() && word_count > 2 && (is_empty || has_cells) {
        // It may be a row, but `SDIF_UNQUOTED` says enough.
        return Some(Placed::suspect(None, Above::Table { table, is_reported }));
    } else {
        return None;
    };
    let name = shown(Statement::Table(table).written());
    let message = format!("this line is read as a field, but looks like a row of `{name}`");
    let hint = if is_aligned && !is_empty {
        "if it is a row, indent it and put tabs between its cells; if not, write one space after \
         the key"
    } else {
        "if it is a row, indent it and put tabs between its cells; if not, put a blank line above it"
    };
    let doubt = Draft::warning(code, message).at(field.span).hint(hint);
    let above_next = Above::Table {
        table,
        is_reported: true,
    };
    Some(Placed::suspect((!is_reported).then_some(doubt), above_next))
}

fn splits_into(line: &str, columns: usize) -> bool {
    let fits = |separator: Separator| separator.split(line).len() == columns;
    columns > 1 && !line.contains(['"', '[']) && Separator::MARKS.into_iter().any(fits)
}

/// Whether the key of `field` goes on with the table's first column.
fn continues_keys(field: Written<'_>, table: Table<'_>) -> bool {
    let first_cell = table.rows().next().and_then(|row| row.cells().next());
    field.is_bare_text()
        && first_cell.is_some_and(|cell| continues_numbering(field.key, cell.spelling()))
}

/// Whether `key` is numbered as a table's `first_cell` is: `T3` after `T1`.
pub fn continues_numbering(key: &str, first_cell: &str) -> bool {
    fn before_number(key: &str) -> Option<&str> {
        let prefix = key.trim_end_matches(|character: char| character.is_ascii_digit());
        (prefix.len() < key.len()).then_some(prefix)
    }
    let Some(prefix) = before_number(key) else {
        return false;
    };
    !prefix.starts_with(char::is_lowercase) && before_number(first_cell) == Some(prefix)
}

/// The doubt about a `comment` that stands among the rows of `table`, or right under them.
pub(super) fn check_comment(comment: &str, table: Table<'_>) -> Option<Draft> {
    let columns = table.columns().len();
    let code = trim_end(comment);
    if trim_start(&code[1..]).starts_with("...") || trim_start(&code[1..]).starts_with('…') {
        let message = "this comment seems to stand for rows that were left out";
        let hint = "write out those rows; if none are missing, remove the dots";
        return Some(Draft::warning(Code::StrayRow, message).hint(hint));
    }
    // People put a space after the `#` of a comment, but not after that of `#41` or `#fff`.
    let starts_like_data = code[1..].starts_with(char::is_alphanumeric) && !is_request(code);
    let has_cells = if columns == 1 {
        starts_like_data && table.row_count() == 0 && !code.contains([' ', '\t'])
    } else {
        cell_count(comment) == columns
            || (starts_like_data
                && (splits_into(code, columns) || Separator::Gap.split(code).len() == columns))
    };
    if !has_cells {
        return None;
    }
    let name = shown(Statement::Table(table).written());
    let message = format!("this line is read as a comment, but looks like a row of `{name}`");
    let hint = "if it is a row, indent it and quote its first cell; if it is a comment, write it \
                with a space after the `#`, and no tabs";
    Some(Draft::warning(Code::StrayRow, message).hint(hint))
}
