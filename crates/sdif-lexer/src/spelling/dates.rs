//! The shapes of a date and of a date-time. The calendar is not consulted.

use super::numbers::after_fraction;

/// Whether `text` has the shape of a date, `2026-05-20`.
pub fn is_date(text: &str) -> bool {
    has_shape(text.as_bytes(), b"0000-00-00")
}

/// Whether `text` has the shape of a date-time. The seconds and the zone may be left out.
pub fn is_date_time(text: &str) -> bool {
    let Some(after_minutes) = after_shape(text.as_bytes(), b"0000-00-00T00:00") else {
        return false;
    };
    let zone = match after_shape(after_minutes, b":00") {
        Some(after_seconds) => after_fraction(after_seconds),
        None => Some(after_minutes),
    };
    match zone {
        Some([] | [b'Z']) => true,
        Some([b'+' | b'-', offset @ ..]) => has_shape(offset, b"00:00"),
        _ => false,
    }
}

fn has_shape(bytes: &[u8], shape: &[u8]) -> bool {
    matches!(after_shape(bytes, shape), Some([]))
}

/// What follows a start of `bytes` that fits `shape`, in which `0` stands for any digit.
fn after_shape<'a>(bytes: &'a [u8], shape: &[u8]) -> Option<&'a [u8]> {
    let (start, rest) = bytes.split_at_checked(shape.len())?;
    for (&byte, &wanted) in start.iter().zip(shape) {
        let fits = byte == wanted || (wanted == b'0' && byte.is_ascii_digit());
        if !fits {
            return None;
        }
    }
    Some(rest)
}
