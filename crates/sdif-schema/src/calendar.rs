//! Whether a date, a date-time or a duration is a real one, as ISO 8601 writes it.
//!
//! The lexer knows only their shapes: `2026-02-30` is a date to it, and not here.

use jiff::fmt::temporal::{Pieces, SpanParser};
use sdif_lexer::spelling;

/// Whether `text` is a day of the calendar, written `2026-05-20` or `20260520`.
pub fn is_real_date(text: &str) -> bool {
    let bytes = text.as_bytes();
    if spelling::is_date(text) {
        is_real_day(&bytes[..4], &bytes[5..7], &bytes[8..])
    } else if bytes.len() == 8 && bytes.iter().all(u8::is_ascii_digit) {
        is_real_day(&bytes[..4], &bytes[4..6], &bytes[6..])
    } else {
        false
    }
}

/// Whether the calendar has this day. The parts are four, two and two ASCII digits.
#[inline(always)]
pub(crate) fn is_real_day(year: &[u8], month: &[u8], day: &[u8]) -> bool {
    let two_digits = |digits: &[u8]| ((digits[0] - b'0') * 10 + (digits[1] - b'0')) as i8;
    let (month, day) = (two_digits(month), two_digits(day));
    // Every month has 28 days, so most dates are settled without reading the year.
    if (1..=12).contains(&month) & (1..=28).contains(&day) {
        return true;
    }
    let year = i16::from(two_digits(year)) * 100 + i16::from(two_digits(&year[2..]));
    jiff::civil::Date::new(year, month, day).is_ok()
}

/// Whether `text` is a real date and time of day, with or without an offset from UTC.
///
/// Beside the exact forms, it may be in a looser one such as `2026-05-20T18`.
pub fn is_real_date_time(text: &str) -> bool {
    is_exact_date_time(text) || is_loose_date_time(text)
}

/// Whether `text` is `2026-05-20T18:00:00.5+01:00`, or the same with no `-` or `:` between parts.
///
/// The seconds, their fraction and the offset may be left out. The offset may be `Z` or `+01`.
pub(crate) fn is_exact_date_time(text: &str) -> bool {
    let Some((date, time)) = text.split_once('T') else {
        return false;
    };
    let separator = if date.contains('-') { ":" } else { "" };
    let Some(zone) = after_time(time, separator) else {
        return false;
    };
    is_real_date(date) && is_zone(zone, separator)
}

/// What follows the time of day that `text` starts with.
fn after_time<'t>(text: &'t str, separator: &str) -> Option<&'t str> {
    const LEAP_SECOND: u8 = 60;
    let after_hour = after_two_digits(text, "", 23)?;
    let after_minute = after_two_digits(after_hour, separator, 59)?;
    match after_two_digits(after_minute, separator, LEAP_SECOND) {
        Some(after_second) => Some(after_fraction(after_second)),
        None => Some(after_minute),
    }
}

fn is_zone(text: &str, separator: &str) -> bool {
    let Some(offset) = text.strip_prefix(['+', '-']) else {
        return matches!(text, "" | "Z");
    };
    match after_two_digits(offset, "", 23) {
        Some("") => true,
        Some(minutes) => after_two_digits(minutes, separator, 59) == Some(""),
        None => false,
    }
}

/// What follows `separator` and two digits that make at most `highest`.
fn after_two_digits<'t>(text: &'t str, separator: &str, highest: u8) -> Option<&'t str> {
    let (digits, rest) = text.strip_prefix(separator)?.split_at_checked(2)?;
    let &[tens @ b'0'..=b'9', ones @ b'0'..=b'9'] = digits.as_bytes() else {
        return None;
    };
    ((tens - b'0') * 10 + (ones - b'0') <= highest).then_some(rest)
}

/// What follows the one or more digits that `text` starts with.
fn after_digits(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < text.len()).then_some(rest)
}

/// What follows an optional fraction, which has a point or a comma and any number of digits.
fn after_fraction(text: &str) -> &str {
    let digits = text.strip_prefix(['.', ',']);
    digits.and_then(after_digits).unwrap_or(text)
}

fn is_loose_date_time(text: &str) -> bool {
    const SECONDS_IN_A_DAY: i32 = 24 * 60 * 60;
    // jiff also reads extensions of ISO 8601: a space for the `T`, a zone name in brackets, and
    // offsets of a day or more.
    if !text.contains('T') || text.ends_with(']') {
        return false;
    }
    let Ok(pieces) = Pieces::parse(text) else {
        return false;
    };
    if let Some(offset) = pieces.to_numeric_offset()
        && offset.seconds().abs() >= SECONDS_IN_A_DAY
    {
        return false;
    }
    pieces.time().is_some()
}

/// Whether `text` is a duration in its [exact form](is_exact_duration), or with lower-case units.
pub(crate) fn is_duration(text: &str) -> bool {
    static PARSER: SpanParser = SpanParser::new();
    is_exact_duration(text) || (text.starts_with('P') && PARSER.parse_span(text).is_ok())
}

/// Whether `text` is `P1Y2M3W4DT5H6M7S`, or has only some of those parts.
///
/// The last part may have a fraction, whichever its unit. jiff allows none in `P0.5D`.
pub(crate) fn is_exact_duration(text: &str) -> bool {
    let Some(parts) = text.strip_prefix('P') else {
        return false;
    };
    match parts.split_once('T') {
        None => has_units(parts, "YMWD"),
        Some(("", time)) => has_units(time, "HMS"),
        Some((date, time)) => {
            !date.contains(['.', ',']) && has_units(date, "YMWD") && has_units(time, "HMS")
        }
    }
}

/// Whether `text` is one or more numbers, each with a later one of `units` than the one before.
fn has_units(mut text: &str, mut units: &str) -> bool {
    while let Some(after_whole) = after_digits(text) {
        let after_number = after_fraction(after_whole);
        let Some((unit, rest)) = after_number.split_at_checked(1) else {
            return false;
        };
        let Some((_, later_units)) = units.split_once(unit) else {
            return false;
        };
        let has_fraction = after_number.len() < after_whole.len();
        if rest.is_empty() || has_fraction {
            return rest.is_empty();
        }
        (text, units) = (rest, later_units);
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_agree_with_a_full_parser() {
        let mut real = 0;
        for year in [0, 1900, 2000, 2024, 2026, 9999] {
            for month in 0..=13 {
                for day in 0..=32 {
                    let text = format!("{year:04}-{month:02}-{day:02}");
                    let expected = text.parse::<jiff::civil::Date>().is_ok();
                    assert_eq!(is_real_date(&text), expected, "{text}");
                    assert_eq!(is_real_date(&text.replace('-', "")), expected, "{text}");
                    real += usize::from(expected);
                }
            }
        }
        assert_eq!(real, 3 * 366 + 3 * 365);
    }
}
