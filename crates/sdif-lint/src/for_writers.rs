//! What a writer asks before it leaves text bare, so that its own output raises no doubt.

use sdif_diagnostic::Code;

use crate::doubts::{list, value};
use crate::merge_conflict::conflicts;
use crate::resembles::quotes::inside_foreign_quotes;
use crate::resembles::row::{inside_markdown_row, is_ellipsis, is_ruler_cell};

pub use crate::doubts::field::numbers_an_item;
pub use crate::doubts::triples::{has_colon, has_full_stop};
pub use crate::doubts::under_table::continues_numbering;

/// Whether the field `key` would raise a doubt with the string `text`, which has no white space.
#[inline]
pub fn is_doubtful_value(key: &str, text: &str) -> bool {
    !value::is_plain_word(key, text, text.as_bytes()) && value::slip_in(key, text).is_some()
}

/// Whether the string `text`, which has no white space, would raise a doubt in a list.
#[inline]
pub fn is_doubtful_item(text: &str, is_alone: bool) -> bool {
    (list::may_be_in_foreign_quotes(text) && inside_foreign_quotes(text).is_some())
        || is_ellipsis(text)
        || list::opens_a_map(text)
        || (is_alone && list::has_foreign_commas(text))
}

/// Whether `cell`, under `column`, could be part of a row that is taken for a heading or a ruler.
///
/// A row raises that doubt only if this holds for all of its cells.
#[inline]
pub fn is_heading_cell(cell: &str, column: &str) -> bool {
    cell.eq_ignore_ascii_case(column)
        || (cell.starts_with(['-', ':', '=']) && is_ruler_cell(cell))
        || is_ellipsis(cell)
}

/// Whether `cell`, as the only one of its row, would be taken for a row of a Markdown table.
#[inline]
pub fn is_markdown_row(cell: &str) -> bool {
    inside_markdown_row(cell).is_some_and(|inner| inner.contains('|'))
}

/// Whether `text` would raise a doubt as a narrative.
pub fn is_doubtful_narrative(text: &str) -> bool {
    !conflicts(text, 0).is_empty()
}

/// Whether `cell`, bare at the very end of a table, would be taken to end with a closing fence.
#[inline]
pub fn ends_with_fence(cell: &str) -> bool {
    cell.ends_with("```") && cell.matches("```").count() == 1
}

/// The comment that silences the warning `code` in its file.
pub fn ignore_comment(code: Code) -> String {
    format!("# sdif: ignore {code}")
}
