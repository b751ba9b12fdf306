//! Halves of surrogate pairs, which an editor's text can hold and ours cannot.
//!
//! Each becomes U+FFFD, which is just as long in UTF-16, so that later positions stay right.

pub(crate) const STAND_IN: char = char::REPLACEMENT_CHARACTER;

/// The JSON in `body`, with a stand-in for each lone surrogate, whether it is escaped or raw.
pub(crate) fn replace_in_json(body: &[u8]) -> String {
    let mut mended = Vec::with_capacity(body.len());
    let mut rest = body;
    while !rest.is_empty() {
        let is_pair = matches!(escaped_unit(rest), Some(0xD800..=0xDBFF))
            && matches!(escaped_unit(&rest[6..]), Some(0xDC00..=0xDFFF));
        let (len, is_lone) = match rest {
            _ if is_pair => (12, false),
            _ if matches!(escaped_unit(rest), Some(0xD800..=0xDFFF)) => (6, true),
            [0xED, 0xA0..=0xBF, 0x80..=0xBF, ..] => (3, true),
            // In `\\ud800`, the second backslash starts no escape.
            [b'\\', _, ..] => (2, false),
            _ => (1, false),
        };
        if is_lone {
            mended.extend(STAND_IN.to_string().bytes());
        } else {
            mended.extend(&rest[..len]);
        }
        rest = &rest[len..];
    }
    String::from_utf8_lossy(&mended).into_owned()
}

/// The UTF-16 unit of the `\uXXXX` that `json` starts with.
fn escaped_unit(json: &[u8]) -> Option<u16> {
    let digits = json.strip_prefix(b"\\u")?.get(..4)?;
    u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_halves_are_replaced() {
        assert_eq!(
            replace_in_json(br#""\ud83d\ud83d\ude80\uDE80 \\ud83d \u00e9 \ud8"#),
            "\"\u{fffd}\\ud83d\\ude80\u{fffd} \\\\ud83d \\u00e9 \\ud8"
        );
        assert_eq!(replace_in_json(b"a\xED\xA0\xBDb"), "a\u{fffd}b");
    }
}
