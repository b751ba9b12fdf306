//! Percent-encoding and checking of IRIs.

use std::borrow::Cow;
use std::fmt::Write;

pub(crate) fn is_absolute(text: &str) -> bool {
    text.contains(':') && oxiri::Iri::parse(text).is_ok()
}

/// Whether an IRI's path may hold `character` as it is.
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
            // Writing to a `String` cannot fail.
            character
                .encode_utf8(&mut [0; 4])
                .bytes()
                .for_each(|byte| _ = write!(out, "%{byte:02X}"));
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

fn join(start: &str, rest: &str, keeps_escapes: bool) -> String {
    let mut iri = String::with_capacity(start.len() + rest.len());
    iri.push_str(start);
    let mut has_fragment = start.contains('#');
    push_encoded(&mut iri, rest, |at, character| match character {
        '#' => !std::mem::replace(&mut has_fragment, true),
        '%' => {
            keeps_escapes
                && rest
                    .as_bytes()
                    .get(at + 1..at + 3)
                    .is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit))
        }
        _ => is_allowed(character),
    });
    iri
}

/// `start` and then `name`, whose every `%` is a percent sign.
pub(crate) fn append_name(start: &str, name: &str) -> String {
    join(start, name, false)
}

/// A URI reference as an IRI. A base such as `urn:sdif:` has no path to resolve against, so it is a prefix.
pub(crate) fn resolve(base: &str, reference: &str) -> Option<String> {
    if is_absolute(reference) {
        return Some(reference.to_owned());
    }
    let encoded = join("", reference, true);
    if is_absolute(&encoded) {
        Some(encoded)
    } else if base.contains("://") {
        Some(
            oxiri::Iri::parse(base)
                .ok()?
                .resolve(&encoded)
                .ok()?
                .into_inner(),
        )
    } else {
        Some(join(base, reference, true)).filter(|iri| is_absolute(iri))
    }
}

/// `text` with its percent-escapes decoded, if they are UTF-8.
pub(crate) fn decode(text: &str) -> Option<Cow<'_, str>> {
    percent_encoding::percent_decode_str(text)
        .decode_utf8()
        .ok()
}
