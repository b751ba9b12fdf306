//! Whether a string needs quotes, for each place that one can be written.

use super::ascii_set::AsciiSet;
use super::names::is_bare_term;
use super::numbers::is_typed_scalar;
use crate::list;
use crate::quote::{self, Escapes};
use crate::token::comment_start;

const BARE_IN_FIELD: AsciiSet = AsciiSet::printable_but(b" \"\\#");
const BARE_IN_ITEM: AsciiSet = AsciiSet::printable_but(b" \"\\#,[]");
/// What is harmless anywhere between the edges of a cell.
const BARE_IN_CELL: AsciiSet = AsciiSet::printable_but(b"\"\\#");

/// Where a string is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// As a field's value.
    Field,
    /// As an item of an inline list.
    Item,
    /// As a table cell.
    Cell,
    /// As a cell of a `$` column, where `42` and `null` are strings even when bare.
    StringCell {
        /// Whether the cell starts its row.
        is_first: bool,
    },
    /// As a term of a triple in text that we write, where a `#` always gets quotes.
    Term,
    /// As a term that a program builds, where `table#key` stays a bare name.
    ///
    /// A quoted subject is another term than a bare one, so quotes here change the hash.
    BuiltTerm,
}

/// Whether the string `text` needs quotes at `place` to be read back as itself, with no warning.
#[inline]
pub fn needs_quotes(text: &str, place: Place) -> bool {
    match place {
        Place::Field => {
            !BARE_IN_FIELD.holds_all(text, is_harmless_beyond_ascii)
                || is_no_bare_string(text)
                || text.starts_with(is_curly_quote)
                || list::is_left_open(text)
        }
        Place::Item => {
            !BARE_IN_ITEM.holds_all(text, is_harmless_beyond_ascii) || is_no_bare_string(text)
        }
        Place::Cell => is_no_bare_string(text) || breaks_bare_cell(text),
        Place::StringCell { is_first } => {
            (text.is_empty() && is_first)
                || text.starts_with([' ', '"'])
                || text.ends_with(' ')
                || text.contains(['\t', '\n', '\r'])
                || comment_start(text).is_some()
        }
        Place::Term => is_no_bare_string(text) || text.contains('#') || !is_bare_term(text),
        Place::BuiltTerm => is_no_bare_string(text) || !is_bare_term(text),
    }
}

/// Appends the string `text` as it is spelled at `place`.
pub fn push_string(out: &mut String, text: &str, place: Place) {
    if needs_quotes(text, place) {
        quote::push_quoted(out, text, Escapes::Controls);
    } else {
        out.push_str(text);
    }
}

/// Whether `character` is a typographic quotation mark, as word processors put in.
pub fn is_curly_quote(character: char) -> bool {
    matches!(character, '“' | '”' | '„' | '‘' | '’')
}

/// Whether `text` would be read bare as no value at all, or as a value of another type.
#[inline]
fn is_no_bare_string(text: &str) -> bool {
    text.is_empty() || is_typed_scalar(text) || list::is_bracketed(text)
}

/// Whether a quoted string would write `character` as an escape, or it cannot be seen.
fn is_special(character: char) -> bool {
    character == '"' || character == '\\' || character.is_control()
}

fn is_harmless_beyond_ascii(character: char) -> bool {
    !character.is_control() && !character.is_whitespace()
}

/// A cell may hold spaces and `#`, but no space at an edge and no `#` that would start a comment.
fn breaks_bare_cell(text: &str) -> bool {
    if BARE_IN_CELL.holds_bytes(text) {
        return text.starts_with(' ') || text.ends_with(' ');
    }
    let mut is_after_space = true;
    for character in text.chars() {
        let starts_comment = character == '#' && is_after_space;
        if starts_comment || is_special(character) {
            return true;
        }
        is_after_space = character.is_whitespace();
    }
    let ends_with_space = is_after_space;
    ends_with_space || text.starts_with(char::is_whitespace)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_place_has_its_own_answer() {
        let places = [
            Place::Field,
            Place::Item,
            Place::Cell,
            Place::StringCell { is_first: true },
            Place::StringCell { is_first: false },
            Place::Term,
            Place::BuiltTerm,
        ];
        // A `q` for each place that needs quotes.
        let cases = [
            ("plain", "-------"),
            ("", "qqqq-qq"),
            ("42", "qqq--qq"),
            ("[a]", "qqq--qq"),
            ("a b", "qq---qq"),
            ("a,b", "-q---qq"),
            ("t#1", "qq---q-"),
            ("a #1", "qqqqqqq"),
            ("a\"b", "qqq--qq"),
            ("edge ", "qqqqqqq"),
        ];
        for (text, expected) in cases {
            let answers = places.map(|place| if needs_quotes(text, place) { 'q' } else { '-' });
            assert_eq!(String::from_iter(answers), expected, "{text:?}");
        }
    }
}
