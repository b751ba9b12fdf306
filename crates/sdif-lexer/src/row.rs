//! Whether a line under a table's header could be one of its rows.
//!
//! The parser asks this to find rows. Writers ask it so that no other line reads back as a row, and
//! the language server to know where the cursor is.

use crate::cells::cell_count;
use crate::line::trim_start;
use crate::token::split_comment;

/// A table that more rows may follow.
#[derive(Clone, Copy, Debug)]
pub struct OpenTable {
    /// The spaces before the header.
    pub header_indent: usize,
    /// The spaces before the first row, if there is one.
    pub row_indent: Option<usize>,
    /// The number of columns.
    pub columns: usize,
    /// Whether the document is in the AI profile, where rows may stand level with their header.
    pub is_ai: bool,
}

impl OpenTable {
    /// Whether the line made of `indent` spaces and then `text` could be a row.
    ///
    /// A line with content is a row if it is deeper than the header, or level with it and holds a
    /// tab. A comment or a blank line could be one only where rows stand, and with a row's number
    /// of cells.
    pub fn could_be_row(&self, indent: usize, text: &str) -> bool {
        if indent < self.header_indent {
            return false;
        }
        let is_deeper = indent > self.header_indent;
        let is_at_row_indent = self.row_indent.is_none_or(|rows| rows == indent);

        let content = trim_start(text);
        if content.is_empty() || content.starts_with('#') {
            let may_stand_here = is_deeper || (self.is_ai && self.columns > 1);
            return may_stand_here && is_at_row_indent && cell_count(text) == self.columns;
        }
        if is_deeper {
            return true;
        }
        // A tab that only sets off a comment makes no row of a statement, unless rows stand here.
        match split_comment(text) {
            (code, Some(_)) if !(self.is_ai && is_at_row_indent) => code.contains('\t'),
            _ => text.contains('\t'),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TABLE: OpenTable = OpenTable {
        header_indent: 2,
        row_indent: Some(4),
        columns: 2,
        is_ai: false,
    };

    #[test]
    fn content_is_a_row_when_deeper_or_level_with_a_tab() {
        assert!(TABLE.could_be_row(3, "anything"));
        assert!(TABLE.could_be_row(2, "a\tb"));
        assert!(!TABLE.could_be_row(2, "key value"));
        assert!(!TABLE.could_be_row(2, "key value\t# note"));
        assert!(!TABLE.could_be_row(0, "a\tb"));
    }

    #[test]
    fn a_comment_needs_the_place_and_the_cells_of_a_row() {
        assert!(TABLE.could_be_row(4, "#a\tb"));
        assert!(!TABLE.could_be_row(4, "# note"));
        assert!(!TABLE.could_be_row(2, "#a\tb"));
        let level_rows = OpenTable {
            row_indent: Some(2),
            is_ai: true,
            ..TABLE
        };
        assert!(level_rows.could_be_row(2, "#a\tb"));
        assert!(level_rows.could_be_row(2, "key value\t# note"));
    }
}
