//! Any string as an SDIF key, and back.
//!
//! Keys are escaped as SQL/XML does: `first name` is `first_x0020_name`.

use std::borrow::Cow;
use std::fmt::Write;

use crate::spelling::is_key_char;

/// The key of each item of an array that is neither a list nor a table.
pub const ITEM: &str = "__item";
/// The key of a value that stands where only an object can.
pub const VALUE: &str = "__value";
/// The empty key.
const EMPTY: &str = "_x_";
/// An escape is this, the hex digits of a character, and `_`.
const ESCAPE_START: &str = "_x";

/// Whether a character may stand unescaped, given whether it is the first of its key.
type IsPlain = fn(char, bool) -> bool;

/// What every SDIF parser takes in a key.
fn is_portable(character: char, is_first: bool) -> bool {
    character.is_ascii_alphabetic()
        || character == '_'
        || (!is_first && (character.is_ascii_digit() || character == '-'))
}

/// What may be an escape, up to where its closing `_` would stand.
struct OpenEscape<'a> {
    digits: &'a str,
    rest: &'a str,
}

/// The `_x` and four, six or eight hex digits that `text` starts with, if it does.
fn open_escape(text: &str) -> Option<OpenEscape<'_>> {
    let after_start = text.strip_prefix(ESCAPE_START)?;
    let first_nine = after_start.bytes().take(9);
    let count = first_nine.take_while(u8::is_ascii_hexdigit).count();
    if !matches!(count, 4 | 6 | 8) {
        return None;
    }
    let (digits, rest) = after_start.split_at(count);
    Some(OpenEscape { digits, rest })
}

/// Whether the start of `text` would be taken for an escape once the rest has been escaped.
fn would_read_as_escape(text: &str, is_plain: IsPlain) -> bool {
    let Some(escape) = open_escape(text) else {
        return false;
    };
    // An escaped character after the digits would supply the closing `_` itself.
    let closes_it = |next: char| next == '_' || !is_plain(next, false);
    escape.rest.starts_with(closes_it)
}

/// `key` as SDIF spells it. With `is_reserved`, its plain spelling would mean something else there.
pub fn escape(key: &str, is_reserved: bool) -> Cow<'_, str> {
    escape_unless(is_portable, key, is_reserved)
}

/// Like [`escape`], but a key that SDIF allows, such as `größe`, `db.host` or `1962`, is kept.
pub fn escape_compact(key: &str, is_reserved: bool) -> Cow<'_, str> {
    // An object of `-` fields is a list.
    escape_unless(
        |character, _| is_key_char(character),
        key,
        is_reserved || key == "-",
    )
}

/// Like [`escape_compact`], for one part of a dotted name, in which a dot of its own is escaped.
pub fn escape_part(key: &str) -> Cow<'_, str> {
    let is_plain = |character, _| character != '.' && is_key_char(character);
    escape_unless(is_plain, key, key == "-")
}

#[inline(always)]
fn escape_unless(is_plain: IsPlain, key: &str, is_reserved: bool) -> Cow<'_, str> {
    // The usual key needs no closer look.
    if !is_reserved
        && key.starts_with(|first: char| first.is_ascii_alphabetic())
        && key.bytes().all(|byte| byte.is_ascii_alphanumeric())
    {
        return Cow::Borrowed(key);
    }
    if key.is_empty() {
        return Cow::Borrowed(EMPTY);
    }
    let is_reserved = is_reserved || matches!(key, ITEM | VALUE | EMPTY);
    let needs_escape = |at: usize, character: char| {
        let is_first = at == 0;
        !is_plain(character, is_first)
            || (is_first && is_reserved)
            || would_read_as_escape(&key[at..], is_plain)
    };
    let mut characters = key.char_indices();
    if !characters.any(|(at, character)| needs_escape(at, character)) {
        return Cow::Borrowed(key);
    }
    let mut escaped = String::new();
    for (at, character) in key.char_indices() {
        if needs_escape(at, character) {
            let number = u32::from(character);
            let width = if number > 0xFFFF { 6 } else { 4 };
            // Writing to a `String` cannot fail.
            let _ = write!(escaped, "{ESCAPE_START}{number:0width$X}_");
        } else {
            escaped.push(character);
        }
    }
    Cow::Owned(escaped)
}

/// The string that `key` stands for. What is not a well-formed escape stays as it is.
#[inline(always)]
pub fn unescape(key: &str) -> Cow<'_, str> {
    if may_hold_escape(key.as_bytes()) {
        decode_escapes(key)
    } else {
        Cow::Borrowed(key)
    }
}

/// False only if `key` stands for itself.
#[inline(always)]
pub fn may_hold_escape(key: &[u8]) -> bool {
    // Keys are short, so a plain loop beats `str::contains`.
    let mut pairs = key.windows(ESCAPE_START.len());
    pairs.any(|pair| pair == ESCAPE_START.as_bytes())
}

fn decode_escapes(key: &str) -> Cow<'_, str> {
    if key == EMPTY {
        return Cow::Borrowed("");
    }
    let mut text = String::new();
    let mut rest = key;
    while let Some(first) = rest.chars().next() {
        if let Some(escape) = open_escape(rest)
            && let Some(after) = escape.rest.strip_prefix('_')
            && let Ok(number) = u32::from_str_radix(escape.digits, 16)
            && let Some(character) = char::from_u32(number)
        {
            text.push(character);
            rest = after;
        } else {
            text.push(first);
            rest = &rest[first.len_utf8()..];
        }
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
            assert_eq!(escape(key, false), escaped);
            assert_eq!(unescape(escaped), key);
        }
    }

    #[test]
    fn compact_keys_keep_all_that_sdif_allows() {
        let cases = [
            ("größe", "größe"),
            ("1962.a", "1962.a"),
            ("é é", "é_x0020_é"),
            ("-", "_x002D_"),
            ("_x0041é", "_x0041é"),
            ("_x0041$", "_x005F_x0041_x0024_"),
        ];
        for (key, escaped) in cases {
            assert_eq!(escape_compact(key, false), escaped);
            assert_eq!(unescape(escaped), key);
        }
    }
}
