//! What may stand in a key, and in a bare term of a triple.

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::ascii_set::AsciiSet;
use super::dates::is_date_time;
use super::numbers::is_number;

const KEY_ASCII: AsciiSet = AsciiSet::alphanumeric_and(b"_-.");
const TERM_ASCII: AsciiSet = AsciiSet::alphanumeric_and(b"_-./:#");

/// Whether `character` may stand in a key: a letter, mark or digit of any script, `_`, `-` or `.`.
#[inline]
pub fn is_key_char(character: char) -> bool {
    use GeneralCategoryGroup::{Letter, Mark, Number};
    if character.is_ascii() {
        KEY_ASCII.holds(character as u8)
    } else {
        matches!(character.general_category_group(), Letter | Mark | Number)
    }
}

/// Whether `text` is a key.
#[inline]
pub fn is_key(text: &str) -> bool {
    !text.is_empty() && KEY_ASCII.holds_all(text, is_key_char)
}

/// Whether `character` may stand in a name in a relation row, after its first character.
pub fn is_term_char(character: char) -> bool {
    if character.is_ascii() {
        TERM_ASCII.holds(character as u8)
    } else {
        is_key_char(character)
    }
}

/// Whether `text` may stand in a relation row without quotes.
pub fn is_bare_term(text: &str) -> bool {
    let is_name =
        !text.is_empty() && !text.starts_with('#') && TERM_ASCII.holds_all(text, is_term_char);
    is_name || is_number(text) || is_date_time(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bare_terms() {
        for text in [
            "t#1",
            "user:é/x",
            "e\u{301}",
            "+1e+5",
            "2026-01-01T00:00:00.5+01:00",
        ] {
            assert!(is_bare_term(text), "{text}");
        }
        for text in ["", "#a", "a+b", "[a]", "a,b", "☕", "2026-01-01T00:00:00+1"] {
            assert!(!is_bare_term(text), "{text}");
        }
    }
}
