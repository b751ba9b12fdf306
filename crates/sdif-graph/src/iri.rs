//! Percent-encoding and checking of IRIs.

use std::borrow::Cow;
use std::fmt::Write;

pub(crate) fn is_absolute(text: &str) -> bool {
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
pub(crate) fn encode(text: &str, also: &str) -> String {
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
pub(crate) fn append_name(start: &str, name: &str) -> String {
    join(start, name, false)
}

/// A URI reference as an IRI. A base such as `urn:sdif:` has no path to resolve against, so it is a
/// prefix.
pub(crate) fn resolve(base: &str, reference: &str) -> Option<String> {
    if is_absolute(reference) {
        return Some(reference.to_owned());
    }
    let encoded = join("", reference, true);
    if is_absolute(&encoded) {
        return Some(encoded);
    }
    if base.contains("://") {
        let base = oxiri::Iri::parse(base).ok()?;
        return Some(base.resolve(&encoded).ok()?.into_inner());
    }
    let joined = join(base, reference, true);
    if is_absolute(&joined) {
        Some(joined)
    } else {
        None
    }
}

/// `text` with its percent-escapes decoded, if they are UTF-8.
pub(crate) fn decode(text: &str) -> Option<Cow<'_, str>> {
    percent_encoding::percent_decode_str(text)
        .decode_utf8()
        .ok()
}
