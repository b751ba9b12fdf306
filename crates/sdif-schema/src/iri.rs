//! Percent-encoding and checking of IRIs.

use std::borrow::Cow;
use std::fmt::Write;

/// Whether `text` is an IRI with a scheme.
pub fn is_absolute(text: &str) -> bool {
    text.contains(':') && oxiri::Iri::parse(text).is_ok()
}

/// Whether an IRI's path may hold `character` as it is. The ranges are `ucschar` of RFC 3987.
fn is_allowed(character: char) -> bool {
    match u32::from(character) {
        ..0x80 => character.is_ascii_alphanumeric() || "-._~!$&'()*+,;=:@/?".contains(character),
        0xA0..=0xD7FF | 0xF900..=0xFDCF | 0xFDF0..=0xFFEF => true,
        0xE0000..0xE1000 => false,
        astral @ 0x10000..0xF0000 => astral & 0xFFFF < 0xFFFE,
        _ => false,
    }
}

/// Appends `text`, percent-encoding each character for which `keeps`, given its offset, says no.
fn push_encoded(out: &mut String, text: &str, mut keeps: impl FnMut(usize, char) -> bool) {
    for (at, character) in text.char_indices() {
        if keeps(at, character) {
            out.push(character);
        } else {
            for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                // Writing to a `String` cannot fail.
                let _ = write!(out, "%{byte:02X}");
            }
        }
    }
}

/// `text` with what no IRI may hold percent-encoded, and each of `also`.
pub fn encode(text: &str, also: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_encoded(&mut out, text, |_, character| {
        is_allowed(character) && !also.contains(character)
    });
    out
}

/// Whether `text` starts with `%` and two hexadecimal digits.
fn starts_with_escape(text: &str) -> bool {
    match text.as_bytes() {
        [b'%', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        _ => false,
    }
}

/// `start`, and then `rest` encoded. An IRI has at most one `#`.
fn join(start: &str, rest: &str, keeps_escapes: bool) -> String {
    let mut iri = String::with_capacity(start.len() + rest.len());
    iri.push_str(start);
    let mut has_fragment = start.contains('#');
    push_encoded(&mut iri, rest, |at, character| match character {
        '#' if !has_fragment => {
            has_fragment = true;
            true
        }
        '%' => keeps_escapes && starts_with_escape(&rest[at..]),
        _ => is_allowed(character),
    });
    iri
}

/// `start` and then `name`, whose every `%` is a percent sign.
pub fn append_name(start: &str, name: &str) -> String {
    join(start, name, false)
}

/// `start` and then a URI `reference`, whose percent-escapes stay as they are.
pub fn append_reference(start: &str, reference: &str) -> String {
    join(start, reference, true)
}

/// The absolute IRI that `text` holds in angle brackets.
pub fn in_brackets(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('<')?.strip_suffix('>')?;
    is_absolute(inside).then_some(inside)
}

/// `text` with its percent-escapes decoded, if they are UTF-8.
pub fn decode(text: &str) -> Option<Cow<'_, str>> {
    percent_encoding::percent_decode_str(text)
        .decode_utf8()
        .ok()
}
