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
    if written.starts_with('"') {
        canonical_value(written)
    } else {
        Cow::Borrowed(written)
    }
}

/// The canonical spelling of a field value or relation object.
#[inline]
pub fn canonical_value(written: &str) -> Cow<'_, str> {
    if is_canonical_value(written) {
        return Cow::Borrowed(written);
    }
    let mut spelling = String::with_capacity(written.len() + 2);
    push_respelled(&mut spelling, written);
    Cow::Owned(spelling)
}

/// [`canonical_value`] with no allocation: a spelling that has to be built replaces `scratch`.
#[inline]
pub fn canonical_value_in<'a>(written: &'a str, scratch: &'a mut String) -> &'a str {
    if is_canonical_value(written) {
        return written;
    }
    scratch.clear();
    push_respelled(scratch, written);
    scratch
}

#[inline]
fn is_canonical_value(written: &str) -> bool {
    if written.starts_with('"') {
        quote::find_uncanonical_escape(&written[1..written.len() - 1]).is_none()
    } else {
        stays_bare(written)
    }
}

fn push_respelled(out: &mut String, written: &str) {
    if written.starts_with('"') {
        quote::push_requoted(out, written);
    } else {
        quote::push_quoted(out, written, Escapes::Canonical);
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
