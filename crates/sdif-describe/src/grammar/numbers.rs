//! Numbers between two bounds, and real dates, as patterns.
//!
//! A range is split wherever its digits stop being free: 7 to 312 is `[7-9]`, `[1-9][0-9]`,
//! `[1-2][0-9]{2}`, `30[0-9]` or `31[0-2]`.

use super::pattern::{
    EMPTY, NEVER, Pattern, choice, class, only_if, optional, repeat, sequence, text,
};
use crate::fixed::{self, LIMIT, ONE, PLACES};
use sdif_schema::Bounds;

pub(super) fn number(bounds: &Bounds, is_whole: bool) -> Pattern {
    let step = if is_whole { ONE } else { 1 };
    let (low, high) = fixed::range(bounds, step);
    let magnitudes = |low: i128, high: i128| match is_whole {
        _ if low > high => NEVER,
        true => integers(low / ONE, high / ONE),
        false => decimals(low, high),
    };
    if *bounds == Bounds::default() {
        let sign = optional(text("-"));
        let exponent = sequence([text("e"), sign.clone(), digits(1, 2)]);
        let exponent = optional(only_if(!is_whole, exponent));
        return sequence([sign, magnitudes(0, high), exponent]);
    }
    choice([
        magnitudes(low.max(0), high),
        sequence([text("-"), magnitudes((-high).max(step), -low)]),
    ])
}

fn digit(low: u8, high: u8) -> Pattern {
    class([char::from(low)..=char::from(high)])
}

fn digits(min: usize, max: usize) -> Pattern {
    repeat(digit(b'0', b'9'), min, Some(max))
}

/// The whole numbers from `low`, which is not negative, to `high`.
fn integers(low: i128, high: i128) -> Pattern {
    if low > high {
        return NEVER;
    }
    let (low, high) = (low.to_string(), high.to_string());
    if low.len() == high.len() {
        return of_one_length(low.as_bytes(), high.as_bytes());
    }
    let shortest = of_one_length(low.as_bytes(), "9".repeat(low.len()).as_bytes());
    let are_longest_free = high.bytes().all(|digit| digit == b'9');
    let free = digits(low.len(), high.len() - 2 + usize::from(are_longest_free));
    let first_of_longest = format!("1{}", "0".repeat(high.len() - 1));
    let longest = of_one_length(first_of_longest.as_bytes(), high.as_bytes());
    choice([
        shortest,
        sequence([digit(b'1', b'9'), free]),
        only_if(!are_longest_free, longest),
    ])
}

/// The digits from `low` to `high`, which are equally long.
fn of_one_length(low: &[u8], high: &[u8]) -> Pattern {
    let (Some((&first, low)), Some((&last, high))) = (low.split_first(), high.split_first()) else {
        return EMPTY;
    };
    let starting =
        |with: u8, low: &[u8], high: &[u8]| sequence([digit(with, with), of_one_length(low, high)]);
    if first == last {
        return starting(first, low, high);
    }
    let (zeros, nines) = (vec![b'0'; low.len()], vec![b'9'; low.len()]);
    let (starts_late, ends_early) = (low != zeros, high != nines);
    let free = digit(first + u8::from(starts_late), last - u8::from(ends_early));
    let mut options = vec![sequence([free, digits(low.len(), low.len())])];
    if starts_late {
        options.insert(0, starting(first, low, &nines));
    }
    if ends_early {
        options.push(starting(last, &zeros, high));
    }
    choice(options)
}

/// The same for numbers in fixed point, which may be written with a fraction.
fn decimals(low: i128, high: i128) -> Pattern {
    let with_fraction = |whole: Pattern, low: &str, high: Option<&str>| {
        let digits = fractions(low.as_bytes(), high.map(str::as_bytes));
        let fraction = sequence([text("."), digits]);
        sequence([whole, choice([only_if(low.is_empty(), EMPTY), fraction])])
    };
    let (first, last) = (low / ONE, high / ONE);
    let (from, to) = (fixed::fraction(low), fixed::fraction(high));
    let (starts_late, ends_early) = (!from.is_empty(), high != LIMIT);
    if first == last {
        return with_fraction(integers(first, first), &from, Some(&to));
    }
    let free = integers(
        first + i128::from(starts_late),
        last - i128::from(ends_early),
    );
    choice([
        only_if(
            starts_late,
            with_fraction(integers(first, first), &from, None),
        ),
        with_fraction(free, "", None),
        only_if(
            ends_early,
            with_fraction(integers(last, last), "", Some(&to)),
        ),
    ])
}

/// One or more digits that, behind a point, are from `low` to `high`. These have no final zeros.
fn fractions(low: &[u8], high: Option<&[u8]>) -> Pattern {
    let starting = |with: u8, low: &[u8], high: Option<&[u8]>| {
        let more = choice([only_if(low.is_empty(), EMPTY), fractions(low, high)]);
        sequence([digit(with, with), more])
    };
    let (&first, rest) = low.split_first().unwrap_or((&b'0', &[]));
    let (last, up_to) = match high {
        None if low.is_empty() => return digits(1, PLACES),
        None => (b'9' + 1, None),
        Some([]) => return repeat(text("0"), 1, Some(PLACES)),
        Some([last, up_to @ ..]) => (*last, Some(up_to)),
    };
    if first == last {
        return starting(first, rest, up_to);
    }
    choice([
        starting(first, rest, None),
        sequence([digit(first + 1, last - 1), digits(0, PLACES - 1)]),
        up_to.map_or(NEVER, |up_to| starting(last, &[], Some(up_to))),
    ])
}

fn two_digits(low: u8, high: u8) -> Pattern {
    of_one_length(
        format!("{low:02}").as_bytes(),
        format!("{high:02}").as_bytes(),
    )
}

/// The days of the years from 1000 on.
pub(super) fn date() -> Pattern {
    let one_of = |numbers: &[u8]| choice(numbers.iter().map(|&each| two_digits(each, each)));
    let days =
        |months: Pattern, first, last| sequence([months, text("-"), two_digits(first, last)]);
    let of_every_year = choice([
        days(two_digits(1, 12), 1, 28),
        days(choice([two_digits(1, 1), two_digits(3, 12)]), 29, 30),
        days(one_of(&[1, 3, 5, 7, 8, 10, 12]), 31, 31),
    ]);
    let fourths_from = |first: u8| one_of(&Vec::from_iter((first..100).step_by(4)));
    let leap_year = choice([
        sequence([two_digits(10, 99), fourths_from(4)]),
        sequence([fourths_from(12), text("00")]),
    ]);
    choice([
        sequence([integers(1000, 9999), text("-"), of_every_year]),
        sequence([leap_year, text("-02-29")]),
    ])
}

/// What follows the date of a date-time. It always has a zone, which JSON Schema asks for.
pub(super) fn time() -> Pattern {
    let minutes = || sequence([two_digits(0, 23), text(":"), two_digits(0, 59)]);
    let fraction = optional(sequence([text("."), digits(1, 6)]));
    let offset = sequence([choice([text("+"), text("-")]), minutes()]);
    let seconds = sequence([text(":"), two_digits(0, 59), fraction]);
    sequence([text("T"), minutes(), seconds, choice([text("Z"), offset])])
}

pub(super) fn duration() -> Pattern {
    let part = |unit: char| sequence([integers(0, 9999), text(unit)]);
    let some_of = |units: &str| {
        choice(units.char_indices().map(|(at, first)| {
            let later = units[at + 1..].chars().map(|unit| optional(part(unit)));
            sequence([part(first), sequence(later)])
        }))
    };
    let time = || sequence([text("T"), some_of("HMS")]);
    let date = sequence([some_of("YMD"), optional(time())]);
    sequence([text("P"), choice([date, time(), part('W')])])
}
