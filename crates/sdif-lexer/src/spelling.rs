//! The one place that knows how a value is spelled: what may stand bare, and what it then means.

use std::borrow::Cow;

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::list;
use crate::quote::{self, Escapes};

/// Whether `character` may stand in a key: a letter, mark or digit of any script, `_`, `-` or `.`.
#[inline]
pub fn is_key_char(character: char) -> bool {
    use GeneralCategoryGroup::{Letter, Mark, Number};
    if character.is_ascii() {
        character.is_ascii_alphanumeric() || matches!(character, '_' | '-' | '.')
    } else {
        matches!(character.general_category_group(), Letter | Mark | Number)
    }
}

/// Whether `text` is a key.
pub fn is_key(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_key_char)
}

/// Whether `character` may stand in a name in a relation row, after its first character.
pub fn is_term_char(character: char) -> bool {
    is_key_char(character) || matches!(character, '/' | ':' | '#')
}

/// Whether `text` may stand in a relation row without quotes.
pub fn is_bare_term(text: &str) -> bool {
    let is_name = !text.is_empty() && !text.starts_with('#') && text.chars().all(is_term_char);
    is_name || is_number(text) || is_date_time(text)
}

fn after_digits(bytes: &[u8]) -> Option<&[u8]> {
    let count = bytes
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    (count > 0).then(|| &bytes[count..])
}

fn after_sign(bytes: &[u8]) -> &[u8] {
    match bytes {
        [b'+' | b'-', rest @ ..] => rest,
        _ => bytes,
    }
}

fn after_fraction(bytes: &[u8]) -> Option<&[u8]> {
    bytes.strip_prefix(b".").map_or(Some(bytes), after_digits)
}

/// The three forms of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberForm {
    /// Digits alone.
    Integer,
    /// With a fraction.
    Decimal,
    /// With an exponent.
    Scientific,
}

/// The form of `text`, if it is a number: a sign, digits with no leading zero, a fraction, an exponent.
#[inline]
pub fn number_form(text: &str) -> Option<NumberForm> {
    let unsigned = after_sign(text.as_bytes());
    let after_integer = unsigned
        .strip_prefix(b"0")
        .or_else(|| after_digits(unsigned))?;
    if after_integer.is_empty() {
        return Some(NumberForm::Integer);
    }
    match after_fraction(after_integer)? {
        [] => Some(NumberForm::Decimal),
        [b'e' | b'E', exponent @ ..] => after_digits(after_sign(exponent))?
            .is_empty()
            .then_some(NumberForm::Scientific),
        _ => None,
    }
}

/// Whether `text` is a number.
#[inline]
pub fn is_number(text: &str) -> bool {
    number_form(text).is_some()
}

/// What follows a start of `bytes` that fits `shape`, in which `0` stands for any digit.
fn after_shape<'a>(bytes: &'a [u8], shape: &[u8]) -> Option<&'a [u8]> {
    let (head, rest) = bytes.split_at_checked(shape.len())?;
    let fits = |(byte, want): (&u8, &u8)| byte == want || (*want == b'0' && byte.is_ascii_digit());
    head.iter().zip(shape).all(fits).then_some(rest)
}

/// Whether `text` has the shape of a date, `2026-05-20`. The calendar is not consulted.
pub fn is_date(text: &str) -> bool {
    after_shape(text.as_bytes(), b"0000-00-00").is_some_and(<[u8]>::is_empty)
}

/// Whether `text` has the shape of a date-time. The seconds and the zone may be left out.
pub fn is_date_time(text: &str) -> bool {
    let zone = after_shape(text.as_bytes(), b"0000-00-00T00:00")
        .and_then(|rest| after_shape(rest, b":00").map_or(Some(rest), after_fraction));
    match zone {
        Some([] | [b'Z']) => true,
        Some([b'+' | b'-', offset @ ..]) => {
            after_shape(offset, b"00:00").is_some_and(<[u8]>::is_empty)
        }
        _ => false,
    }
}

/// Whether bare `text` is `null`, a boolean or a number.
pub fn is_typed_scalar(text: &str) -> bool {
    matches!(text, "null" | "true" | "false") || is_number(text)
}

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
pub fn stays_bare(text: &str) -> bool {
    let is_safe =
        |c| is_pinned_alphanumeric(c) || matches!(c, '_' | '-' | '.' | '/' | ':' | '[' | ']');
    text.chars().all(is_safe) || list::is_bracketed(text) || is_number(text)
}

/// The canonical spelling of a subject or predicate.
pub fn canonical_name(written: &str) -> Cow<'_, str> {
    if written.starts_with('"') && written.contains('\\') {
        Cow::Owned(quote::quoted(&quote::unquote(written), Escapes::Canonical))
    } else {
        Cow::Borrowed(written)
    }
}

/// The canonical spelling of a field value or relation object.
pub fn canonical_value(written: &str) -> Cow<'_, str> {
    if written.starts_with('"') || stays_bare(written) {
        canonical_name(written)
    } else {
        Cow::Owned(quote::quoted(written, Escapes::Canonical))
    }
}

/// Where a string is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// As a field's value.
    Field,
    /// As an item of an inline list.
    Item,
    /// As a table cell.
    Cell,
    /// As a term of a triple.
    Term,
}

/// Whether `character` is a typographic quotation mark, as word processors put in.
pub fn is_curly_quote(character: char) -> bool {
    matches!(character, '“' | '”' | '„' | '‘' | '’')
}

/// Whether the string `text` needs quotes at `place` to be read back as itself, without a warning.
pub fn needs_quotes(text: &str, place: Place) -> bool {
    if text.is_empty() || is_typed_scalar(text) || list::is_bracketed(text) {
        return true;
    }
    let is_awkward = |c: char| c == '"' || c == '\\' || c.is_control();
    let breaks_value = |c: char| is_awkward(c) || c == '#' || c.is_whitespace();
    match place {
        Place::Field => {
            text.starts_with(is_curly_quote)
                || list::is_left_open(text)
                || text.contains(breaks_value)
        }
        Place::Item => text.contains(|c| breaks_value(c) || matches!(c, ',' | '[' | ']')),
        Place::Term => text.contains('#') || !is_bare_term(text),
        Place::Cell => {
            let mut after_space = true;
            let misread = text.chars().any(|c| {
                let starts_comment = c == '#' && after_space;
                after_space = c.is_whitespace();
                starts_comment || is_awkward(c)
            });
            misread || after_space || text.starts_with(char::is_whitespace)
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn canonical_quoting_is_pinned_to_unicode_14() {
        assert_eq!(unicode_general_category::UNICODE_VERSION, (14, 0, 0));
        let (letter_of_14, letter_of_15) = ("\u{10570}", "\u{11F04}");
        assert!(is_key(letter_of_15));
        assert!(stays_bare(letter_of_14) && !stays_bare(letter_of_15));
    }

    #[test]
    fn numbers() {
        for text in ["0", "-0", "+5", "1.50", "1e5", "-0.1E+05"] {
            assert!(is_number(text), "{text}");
        }
        for text in [
            "", "-", "007", ".5", "5.", "1e", "1.e5", "0x1", "1_000", "٣",
        ] {
            assert!(!is_number(text), "{text}");
        }
    }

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
