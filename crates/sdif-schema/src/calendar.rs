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
pub fn is_real_date_time(text: &str) -> bool {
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

/// Whether `text` is a duration such as `P3D` or `PT1H30M`.
pub(crate) fn is_duration(text: &str) -> bool {
    static PARSER: SpanParser = SpanParser::new();
    text.starts_with('P') && PARSER.parse_span(text).is_ok()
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
