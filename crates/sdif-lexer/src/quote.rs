//! Quoted strings and their escapes, read and written.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use memchr::{memchr, memchr2};

use crate::window::len_until;

/// Why a text that starts with a quote is not one well-formed string.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StringFault {
    /// No closing quote.
    Unclosed,
    /// More text after the closing quote, from this offset.
    Trailing(usize),
    /// An unknown or incomplete escape.
    Escape(Range<usize>),
    /// Half of a surrogate pair, or a number that is no character.
    NotACharacter(Range<usize>),
}

/// The offset of the quote that closes the one which `text` starts with.
#[inline]
pub fn closing_quote(text: &str) -> Option<usize> {
    closing_quote_in(text.as_bytes())
}

/// [`closing_quote`], for the lexers, which read bytes.
#[inline]
pub(crate) fn closing_quote_in(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += find_quote_or_backslash(bytes.get(at..)?)?;
        if bytes[at] == b'"' {
            return Some(at);
        }
        // A backslash escapes the byte after it.
        at += 2;
    }
}

/// For fast paths: the length of the string that `bytes` start with, quotes included, if it has no
/// escape and closes on its line.
#[inline(always)]
pub fn plain_string_len(bytes: &[u8]) -> Option<usize> {
    let inside = bytes.get(1..)?;
    let len = len_until(inside, |window| window.any_of([b'"', b'\\', b'\n', b'\r']));
    (inside.get(len) == Some(&b'"')).then_some(len + 2)
}

/// The length of the string that `text` starts with, quotes included, if it is well formed.
#[inline]
pub fn string_len(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        at += find_quote_or_backslash(&text.as_bytes()[at..])?;
        if text.as_bytes()[at] == b'"' {
            return Some(at + 1);
        }
        at = escape(text, at).ok()?.1;
    }
}

#[inline]
fn find_quote_or_backslash(bytes: &[u8]) -> Option<usize> {
    /// For fewer bytes than this, a call to `memchr` costs more than the search.
    const SHORT: usize = 16;
    if bytes.len() < SHORT {
        bytes.iter().position(|&byte| byte == b'"' || byte == b'\\')
    } else {
        memchr2(b'"', b'\\', bytes)
    }
}

/// Checks that `text`, which starts with a quote, is exactly one string.
pub fn check(text: &str) -> Result<(), StringFault> {
    if string_len(text) == Some(text.len()) {
        return Ok(());
    }
    let close = closing_quote(text).ok_or(StringFault::Unclosed)?;
    if close + 1 < text.len() {
        return Err(StringFault::Trailing(close + 1));
    }
    let mut at = 1;
    while let Some(len) = memchr(b'\\', &text.as_bytes()[at..close]) {
        at = escape(&text[..close], at + len)?.1;
    }
    Ok(())
}

/// What stands between the quotes, if `text` is one string with no escape.
#[inline]
pub fn plain_inside(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('"')?.strip_suffix('"')?;
    find_quote_or_backslash(inside.as_bytes())
        .is_none()
        .then_some(inside)
}

/// Whether `text` is one well-formed quoted string.
#[inline]
pub fn is_quoted(text: &str) -> bool {
    text.starts_with('"') && string_len(text) == Some(text.len())
}

/// The text that a well-formed quoted string stands for.
#[inline]
pub fn unquote(quoted: &str) -> Cow<'_, str> {
    let inner = &quoted[1..quoted.len() - 1];
    // Inside a well-formed string, any quote comes after a backslash.
    if find_quote_or_backslash(inner.as_bytes()).is_none() {
        return Cow::Borrowed(inner);
    }
    let mut text = String::with_capacity(inner.len());
    push_unquoted(&mut text, quoted);
    Cow::Owned(text)
}

/// Appends the text that a well-formed quoted string stands for.
pub fn push_unquoted(out: &mut String, quoted: &str) {
    let inner = &quoted[1..quoted.len() - 1];
    let mut at = 0;
    while let Some(len) = memchr(b'\\', &inner.as_bytes()[at..]) {
        out.push_str(&inner[at..at + len]);
        let (character, next) = escape(inner, at + len).unwrap_or(('\\', at + len + 1));
        out.push(character);
        at = next;
    }
    out.push_str(&inner[at..]);
}

/// Whether a well-formed quoted string has no escapes but those that canonical form writes.
#[inline]
pub(crate) fn has_only_canonical_escapes(quoted: &str) -> bool {
    let mut rest = &quoted.as_bytes()[1..];
    while let Some(at) = find_quote_or_backslash(rest) {
        match &rest[at..] {
            [b'\\', b'\\' | b'"' | b'n' | b'r', after @ ..] => rest = after,
            [b'\\', ..] => return false,
            _ => break,
        }
    }
    true
}

/// The character of the escape whose backslash is at `at`, and the offset after it.
#[inline]
pub fn escape(text: &str, at: usize) -> Result<(char, usize), StringFault> {
    let letter = text[at + 1..].chars().next();
    let simple = match letter {
        Some(same @ ('\\' | '"')) => same,
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        Some('u' | 'U') => return unicode_escape(text, at),
        _ => {
            return Err(StringFault::Escape(
                at..at + 1 + letter.map_or(0, char::len_utf8),
            ));
        }
    };
    Ok((simple, at + 2))
}

fn unicode_escape(text: &str, at: usize) -> Result<(char, usize), StringFault> {
    let (mut number, mut end) = hex_escape(text, at).ok_or(StringFault::Escape(at..at + 2))?;
    if (0xD800..0xDC00).contains(&number)
        && let Some((low @ 0xDC00..0xE000, after)) = hex_escape(text, end)
    {
        number = 0x10000 + ((number - 0xD800) << 10) + (low - 0xDC00);
        end = after;
    }
    let character = char::from_u32(number).ok_or(StringFault::NotACharacter(at..end))?;
    Ok((character, end))
}

fn hex_escape(text: &str, at: usize) -> Option<(u32, usize)> {
    let end = match text.get(at..at + 2)? {
        "\\u" => at + 6,
        "\\U" => at + 10,
        _ => return None,
    };
    let mut digits = text.get(at + 2..end)?.chars();
    let number = digits.try_fold(0, |number, digit| Some(number << 4 | digit.to_digit(16)?))?;
    Some((number, end))
}

/// Which characters a quoted string escapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escapes {
    /// Exactly `\`, `"`, LF and CR, as canonical form does.
    Canonical,
    /// Tabs too, so that the string can stand in a table row.
    Tabs,
    /// Every ASCII control character too, for text that people will read.
    Controls,
}

/// Appends `text` in quotes.
pub fn push_quoted(out: &mut String, text: &str, escapes: Escapes) {
    out.push('"');
    let mut copied = 0;
    for (at, byte) in text.bytes().enumerate() {
        let letter = match byte {
            b'\\' | b'"' => char::from(byte),
            b'\n' => 'n',
            b'\r' => 'r',
            b'\t' if escapes != Escapes::Canonical => 't',
            0..0x20 | 0x7F if escapes == Escapes::Controls => 'u',
            _ => continue,
        };
        out.push_str(&text[copied..at]);
        out.extend(['\\', letter]);
        if letter == 'u' {
            // Writing to a `String` cannot fail.
            let _ = write!(out, "{byte:04x}");
        }
        copied = at + 1;
    }
    out.push_str(&text[copied..]);
    out.push('"');
}

/// `text` in quotes.
pub fn quoted(text: &str, escapes: Escapes) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    push_quoted(&mut out, text, escapes);
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_decode() {
        assert_eq!(
            unquote(r#""\\\"\n\r\t\u00e9\U0001F680\ud83d\ude80é""#),
            "\\\"\n\r\té🚀🚀é"
        );
    }

    #[test]
    fn faults_are_located() {
        assert_eq!(check(r#""a\""#), Err(StringFault::Unclosed));
        assert_eq!(check(r#""a" b"#), Err(StringFault::Trailing(3)));
        assert_eq!(check(r#""a\éb""#), Err(StringFault::Escape(2..5)));
        assert_eq!(check(r#""\u+041""#), Err(StringFault::Escape(1..3)));
        assert_eq!(check(r#""\ud83d!""#), Err(StringFault::NotACharacter(1..7)));
        assert_eq!(
            check(r#""\U00110000""#),
            Err(StringFault::NotACharacter(1..11))
        );
    }

    #[test]
    fn each_style_escapes_its_own_characters() {
        let text = "\"\\\n\r\t\0é";
        assert_eq!(quoted(text, Escapes::Canonical), "\"\\\"\\\\\\n\\r\t\0é\"");
        assert_eq!(quoted(text, Escapes::Tabs), "\"\\\"\\\\\\n\\r\\t\0é\"");
        assert_eq!(quoted(text, Escapes::Controls), r#""\"\\\n\r\t\u0000é""#);
    }
}
