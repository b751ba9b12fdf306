//! Numbers, and the other bare words that are not strings.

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

/// The form of `text`, if it is a number.
///
/// A number is an optional sign, digits with no leading zero, and then optionally a fraction and an
/// exponent.
#[inline]
pub fn number_form(text: &str) -> Option<NumberForm> {
    let after_integer = match after_sign(text.as_bytes()) {
        [b'0', rest @ ..] => rest,
        unsigned => after_digits(unsigned)?,
    };
    if after_integer.is_empty() {
        return Some(NumberForm::Integer);
    }
    match after_fraction(after_integer)? {
        [] => Some(NumberForm::Decimal),
        [b'e' | b'E', exponent @ ..] => match after_digits(after_sign(exponent))? {
            [] => Some(NumberForm::Scientific),
            _ => None,
        },
        _ => None,
    }
}

/// Whether `text` is a number.
#[inline]
pub fn is_number(text: &str) -> bool {
    number_form(text).is_some()
}

/// Whether bare `text` is `null`, a boolean or a number.
#[inline]
pub fn is_typed_scalar(text: &str) -> bool {
    matches!(text, "null" | "true" | "false") || is_number(text)
}

/// What follows the one or more digits that `bytes` starts with.
fn after_digits(bytes: &[u8]) -> Option<&[u8]> {
    let count = bytes
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    if count == 0 {
        return None;
    }
    Some(&bytes[count..])
}

/// What follows an optional sign.
fn after_sign(bytes: &[u8]) -> &[u8] {
    match bytes {
        [b'+' | b'-', rest @ ..] => rest,
        _ => bytes,
    }
}

/// What follows an optional fraction. A point with no digit after it is not one.
pub(super) fn after_fraction(bytes: &[u8]) -> Option<&[u8]> {
    match bytes {
        [b'.', digits @ ..] => after_digits(digits),
        _ => Some(bytes),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
}
