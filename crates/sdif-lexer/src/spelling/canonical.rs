//! How canonical form spells a value. Stored hashes depend on it, so it never changes.

use std::borrow::Cow;

use super::ascii_set::AsciiSet;
use super::numbers::is_number;
use crate::list;
use crate::quote::{self, Escapes};

/// Whether `character` is a letter or a number as of Unicode 14, which no upgrade may change.
pub fn is_pinned_alphanumeric(character: char) -> bool {
    use unicode_general_category::{GeneralCategory as Category, get_general_category};
    if character.is_ascii() {
        return character.is_ascii_alphanumeric();
    }
    matches!(
        get_general_category(character),
        Category::UppercaseLetter
            | Category::LowercaseLetter
            | Category::TitlecaseLetter
            | Category::ModifierLetter
            | Category::OtherLetter
            | Category::DecimalNumber
            | Category::LetterNumber
            | Category::OtherNumber
    )
}

/// Whether canonical form leaves a bare field value or relation object without quotes.
#[inline]
pub fn stays_bare(text: &str) -> bool {
    const SAFE: AsciiSet = AsciiSet::alphanumeric_and(b"_-./:[]");
    SAFE.holds_all(text, is_pinned_alphanumeric) || list::is_bracketed(text) || is_number(text)
}

/// The canonical spelling of a subject or predicate.
#[inline]
pub fn canonical_name(written: &str) -> Cow<'_, str> {
    if written.starts_with('"') && !quote::has_only_canonical_escapes(written) {
        Cow::Owned(quote::quoted(&quote::unquote(written), Escapes::Canonical))
    } else {
        Cow::Borrowed(written)
    }
}

/// The canonical spelling of a field value or relation object.
#[inline]
pub fn canonical_value(written: &str) -> Cow<'_, str> {
    if written.starts_with('"') || stays_bare(written) {
        canonical_name(written)
    } else {
        Cow::Owned(quote::quoted(written, Escapes::Canonical))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spelling::is_key;

    #[test]
    fn canonical_quoting_is_pinned_to_unicode_14() {
        assert_eq!(unicode_general_category::UNICODE_VERSION, (14, 0, 0));
        let (letter_of_14, letter_of_15) = ("\u{10570}", "\u{11F04}");
        assert!(is_key(letter_of_15));
        assert!(stays_bare(letter_of_14) && !stays_bare(letter_of_15));
    }
}
