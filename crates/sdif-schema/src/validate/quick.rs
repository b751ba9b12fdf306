//! The fast path for cells: judging an ordinary one in a few vector instructions.
//!
//! The answer is only ever "surely valid" or "look properly", so `Type::accepts` stays the
//! authority.
//!
//! A [`Window`] holds the 16 bytes at the start of a cell, and so usually some of what follows the
//! cell. It answers a question about all of them at once, with one bit for each byte. The first
//! byte has the lowest bit, so `trailing_ones` counts the bytes at the start that say yes. The
//! examples below write the bits under their bytes, which puts the lowest on the left.
//!
//! Conditions are joined with `&` and `|` where `&&` and `||` would add a branch that the
//! processor cannot predict.

use sdif_lexer::Span;
use sdif_lexer::window::{Window, name_len};

use crate::calendar::is_real_day;
use crate::types::Type;

/// More values than this are faster to look up by their hash.
const MOST_CHOICES: usize = 12;

/// The quick test for one column.
pub(super) enum QuickTest {
    /// There is none, so every cell is looked at properly.
    None,
    Text,
    Identifier,
    Integer,
    Decimal,
    Date,
    OneOf(Vec<Choice>),
}

/// A value of an enum, or `true` or `false`.
pub(super) struct Choice {
    bytes: Window,
    /// A bit for each of its bytes.
    mask: u32,
}

impl QuickTest {
    /// The test for cells of the type `wanted`. In a column that `holds_strings`, no cell is a
    /// number or a boolean, however it looks.
    pub(super) fn new(wanted: Option<&Type>, holds_strings: bool) -> Self {
        match wanted {
            Some(Type::Any | Type::String | Type::Path) => Self::Text,
            Some(Type::Identifier) => Self::Identifier,
            Some(Type::Date) => Self::Date,
            Some(wanted @ Type::Enum(_)) => Self::one_of(wanted),
            Some(wanted @ Type::Boolean) if !holds_strings => Self::one_of(wanted),
            Some(Type::Integer) if !holds_strings => Self::Integer,
            Some(Type::Decimal) if !holds_strings => Self::Decimal,
            _ => Self::None,
        }
    }

    fn one_of(wanted: &Type) -> Self {
        let mut choices = Vec::new();
        for value in wanted.choices() {
            let fits_window = (1..Window::WIDTH).contains(&value.len());
            // A cell with these bytes would stand for something else.
            let is_special = value.starts_with('"') || value == "null";
            if fits_window && !is_special && choices.len() < MOST_CHOICES {
                let bytes = Window::at(value.as_bytes());
                choices.push(Choice {
                    bytes,
                    mask: low_bits(value.len()),
                });
            }
        }
        Self::OneOf(choices)
    }

    /// Whether all `cells` of `text` are valid. `fits` judges those that are not surely so.
    pub(super) fn all_fit(&self, text: &[u8], cells: &[Span], fits: &dyn Fn(Span) -> bool) -> bool {
        match self {
            Self::None => check_cells(text, cells, fits, |_, _| false),
            Self::Text => check_cells(text, cells, fits, is_text),
            Self::Identifier => check_cells(text, cells, fits, is_identifier),
            Self::Integer => check_cells(text, cells, fits, is_integer),
            Self::Decimal => check_cells(text, cells, fits, is_decimal),
            Self::Date => check_cells(text, cells, fits, is_date),
            Self::OneOf(choices) => check_cells(text, cells, fits, |bytes, len| {
                is_one_of(choices, bytes, len)
            }),
        }
    }
}

/// This is generic so that each test gets a loop of its own, with no call in it. `is_sure` is given
/// a cell with all that follows it in the text, and the cell's length.
#[inline(always)]
fn check_cells(
    text: &[u8],
    cells: &[Span],
    fits: &dyn Fn(Span) -> bool,
    is_sure: impl Fn(&[u8], usize) -> bool,
) -> bool {
    for &cell in cells {
        if !is_sure(&text[cell.start()..], cell.end() - cell.start()) && !fits(cell) {
            return false;
        }
    }
    true
}

/// The bits of the first `count` bytes: `0b111` for 3.
#[inline(always)]
fn low_bits(count: usize) -> u32 {
    (1 << count) - 1
}

/// Whether a cell may be empty, `""` or `null` depends on its declaration, so those are not sure.
#[inline(always)]
fn has_value(bytes: &[u8], len: usize) -> bool {
    let is_empty_string = (len == 2) & bytes.starts_with(b"\"");
    let is_null = (len == 4) & bytes.starts_with(b"null");
    (len != 0) & !is_empty_string & !is_null
}

/// A list earns a warning where text is declared.
#[inline(always)]
fn is_text(bytes: &[u8], len: usize) -> bool {
    has_value(bytes, len) & !bytes.starts_with(b"[")
}

#[inline(always)]
fn is_identifier(bytes: &[u8], len: usize) -> bool {
    has_value(bytes, len) & (name_len(bytes) == len)
}

/// How many digits a number starts with, unless it has none or a leading zero.
///
/// ```text
/// window   1 2 0 ⇥ 7 …
/// digits   1 1 1 0 1     three ones at the start
/// zeros    0 0 1 0 0     the first bit is clear, so there is no leading zero
/// ```
#[inline(always)]
fn whole_digits(window: Window) -> Option<usize> {
    let count = window.digits().trailing_ones() as usize;
    let starts_with_zero = window.any_of([b'0']) & 1 == 1;
    let has_leading_zero = starts_with_zero & (count > 1);
    if (count > 0) & !has_leading_zero {
        Some(count)
    } else {
        None
    }
}

#[inline(always)]
fn is_integer(bytes: &[u8], len: usize) -> bool {
    whole_digits(Window::at(bytes)) == Some(len)
}

/// A point counts as a digit only right after the whole digits. Then the cell must be all digits.
///
/// ```text
/// window           1 2 . 5 0 ⇥ . …
/// digits           1 1 0 1 1 0 0     two whole digits
/// points           0 0 1 0 0 0 1
/// point            0 0 1 0 0 0 0     only bit 2 of them is kept
/// digits | point   1 1 1 1 1 0 0     five ones at the start, which is the cell's length
/// ```
#[inline(always)]
fn is_decimal(bytes: &[u8], len: usize) -> bool {
    let window = Window::at(bytes);
    let Some(whole) = whole_digits(window) else {
        return false;
    };
    let point = window.any_of([b'.']) & (1 << whole);
    let number_len = (window.digits() | point).trailing_ones() as usize;
    let ends_with_point = whole + 1 == len;
    (number_len == len) & !ends_with_point
}

/// ```text
/// window   2 0 2 6 - 0 5 - 2 0
/// DIGITS   1 1 1 1 0 1 1 0 1 1
/// DASHES   0 0 0 0 1 0 0 1 0 0
/// ```
#[inline(always)]
fn is_date(bytes: &[u8], len: usize) -> bool {
    // A literal has its lowest bit on the right, so these are the rows above, backwards.
    const DIGITS: u32 = 0b11_0110_1111;
    const DASHES: u32 = 0b00_1001_0000;
    let window = Window::at(bytes);
    len == 10
        && window.digits() & DIGITS == DIGITS
        && window.any_of([b'-']) & DASHES == DASHES
        && is_real_day(&bytes[..4], &bytes[5..7], &bytes[8..10])
}

/// A cell is a choice if it is as long, and has the same bytes for that length.
///
/// ```text
/// window      d o n e ⇥ 4 …
/// choice      d o n e ⏎ ⏎
/// same        1 1 1 1 0 0
/// both masks  1 1 1 1 0 0
/// ```
#[inline(always)]
fn is_one_of(choices: &[Choice], bytes: &[u8], len: usize) -> bool {
    let window = Window::at(bytes);
    let mask = low_bits(len.min(Window::WIDTH));
    let mut is_found = false;
    for choice in choices {
        let same = window.same_as(choice.bytes) & mask;
        is_found |= (mask == choice.mask) & (same == choice.mask);
    }
    is_found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::types::AnyKey;

    #[test]
    fn a_quick_yes_is_always_right() {
        let pieces = "|0|7|12|.|-|a|Z_|`|é|\"|null|true|\0| |2024-02-29|2026-02-|abcdefghijklmno";
        let mut cells = Vec::new();
        for first in pieces.split('|') {
            for second in pieces.split('|') {
                for third in pieces.split('|') {
                    cells.push([first, second, third].concat());
                }
            }
        }
        for name in "Path Identifier Integer Decimal Date Boolean Enum(a,a7,null)".split(' ') {
            let wanted = Type::parse(name).unwrap();
            let test = QuickTest::new(Some(&wanted), false);
            let mut accepted = 0;
            for cell in &cells {
                let row = format!("{cell}\t12");
                if test.all_fit(row.as_bytes(), &[Span::new(0, cell.len())], &|_| false) {
                    accepted += 1;
                    let value = sdif_parser::syntax::value(cell, 0);
                    assert!(
                        !matches!(&**cell, "" | "\"\"" | "null"),
                        "{cell:?} as {name}"
                    );
                    assert!(wanted.accepts(value, &AnyKey), "{cell:?} as {name}");
                }
            }
            assert!(accepted >= 3, "only {accepted} cells passed as {name}");
        }
    }
}
