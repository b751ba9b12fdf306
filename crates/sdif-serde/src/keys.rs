//! Any string as an SDIF key and back, escaped as SQL/XML does: `first name` is `first_x0020_name`.

use std::borrow::Cow;
use std::fmt::Write;

pub(crate) const ITEM: &str = "__item";
pub(crate) const VALUE: &str = "__value";
const EMPTY: &str = "_x_";

fn is_plain(character: char, is_first: bool) -> bool {
    character.is_ascii_alphabetic()
        || character == '_'
        || (!is_first && (character.is_ascii_digit() || character == '-'))
}

/// The hex digits after the `_x` that `text` starts with, if they are as many as an escape has.
fn escape_digits(text: &str) -> Option<&str> {
    let digits = text.strip_prefix("_x")?;
    let count = digits
        .bytes()
        .take(9)
        .take_while(u8::is_ascii_hexdigit)
        .count();
    matches!(count, 4 | 6 | 8).then(|| &digits[..count])
}

/// `key` as SDIF spells it. With `is_reserved`, its plain spelling would mean something else there.
pub(crate) fn escape(key: &str, is_reserved: bool) -> Cow<'_, str> {
    if key.is_empty() {
        return Cow::Borrowed(EMPTY);
    }
    let needs_escape = |at: usize, character: char| {
        // An escaped character after the digits would supply the closing `_` itself.
        let reads_as_escape = |digits: &str| {
            key[at + 2 + digits.len()..].starts_with(|next| next == '_' || !is_plain(next, false))
        };
        !is_plain(character, at == 0)
            || (at == 0 && (is_reserved || matches!(key, ITEM | VALUE | EMPTY)))
            || escape_digits(&key[at..]).is_some_and(reads_as_escape)
    };
    if !key
        .char_indices()
        .any(|(at, character)| needs_escape(at, character))
    {
        return Cow::Borrowed(key);
    }
    let mut escaped = String::new();
    for (at, character) in key.char_indices() {
        let width = if character > '\u{ffff}' { 6 } else { 4 };
        // Writing to a `String` cannot fail.
        let _ = if needs_escape(at, character) {
            write!(escaped, "_x{:0width$X}_", u32::from(character))
        } else {
            escaped.write_char(character)
        };
    }
    Cow::Owned(escaped)
}

pub(crate) fn unescape(key: &str) -> Cow<'_, str> {
    if key == EMPTY {
        return Cow::Borrowed("");
    }
    if !key.contains("_x") {
        return Cow::Borrowed(key);
    }
    let mut text = String::new();
    let mut rest = key;
    while let Some(first) = rest.chars().next() {
        let escaped = escape_digits(rest).and_then(|digits| {
            let after = rest[2 + digits.len()..].strip_prefix('_')?;
            Some((
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?,
                after,
            ))
        });
        let (character, after) = escaped.unwrap_or((first, &rest[first.len_utf8()..]));
        text.push(character);
        rest = after;
    }
    if text == key {
        Cow::Borrowed(key)
    } else {
        Cow::Owned(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_escaped_only_where_needed_and_come_back() {
        let cases = [
            ("plain-key_x", "plain-key_x"),
            ("first name", "first_x0020_name"),
            ("$ref", "_x0024_ref"),
            ("", "_x_"),
            ("_x_", "_x005F_x_"),
            ("_x0020_", "_x005F_x0020_"),
            ("_x0041 ", "_x005F_x0041_x0020_"),
            ("1-🚀", "_x0031_-_x01F680_"),
            ("__item", "_x005F__item"),
        ];
        for (key, escaped) in cases {
            assert_eq!((&*escape(key, false), &*unescape(escaped)), (escaped, key));
        }
    }
}
