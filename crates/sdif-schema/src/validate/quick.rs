//! Judging an ordinary cell in a few vector instructions.
//!
//! The answer is only ever "surely valid" or "look properly", so `Type::accepts` stays the authority.

use sdif_lexer::Span;
use sdif_lexer::window::{Window, name_len};

use crate::types::Type;

/// More values than this are faster to look up by their hash.
const MOST_CHOICES: usize = 12;

/// The quick test for one column.
pub(super) enum Quick {
    /// The column is not declared.
    Anything,
    Text,
    Identifier,
    Integer,
    Decimal,
    Date,
    /// Each value, with a bit for each of its bytes.
    Choice(Vec<(Window, u32)>),
}

impl Quick {
    pub(super) fn new(wanted: Option<&Type>, holds_strings: bool) -> Self {
        let choices = |values: Vec<&str>| {
            let plain = values.into_iter().filter(|value| {
                (1..Window::WIDTH).contains(&value.len())
                    && !value.starts_with('"')
                    && *value != "null"
            });
            Self::Choice(
                plain
                    .take(MOST_CHOICES)
                    .map(|value| (Window::at(value.as_bytes()), (1 << value.len()) - 1))
                    .collect(),
            )
        };
        match wanted {
            None => Self::Anything,
            Some(Type::Any | Type::String | Type::Path) => Self::Text,
            Some(Type::Identifier) => Self::Identifier,
            Some(Type::Date) => Self::Date,
            Some(wanted @ Type::Enum(_)) => choices(wanted.choices()),
            Some(wanted @ Type::Boolean) if !holds_strings => choices(wanted.choices()),
            Some(Type::Integer) if !holds_strings => Self::Integer,
            Some(Type::Decimal) if !holds_strings => Self::Decimal,
            Some(_) => choices(Vec::new()),
        }
    }

    /// Whether all `cells` of `text` are valid. `fits` judges those that are not surely so.
    pub(super) fn all(&self, text: &[u8], cells: &[Span], fits: &dyn Fn(Span) -> bool) -> bool {
        macro_rules! each {
            ($is_sure:expr) => {
                cells.iter().all(|&cell| {
                    $is_sure(&text[cell.start()..], cell.end() - cell.start()) || fits(cell)
                })
            };
        }
        match self {
            Self::Anything => true,
            Self::Text => each!(is_filled),
            Self::Identifier => {
                each!(|bytes, len| is_filled(bytes, len) & (name_len(bytes) == len))
            }
            Self::Integer => each!(|bytes, len| whole_digits(Window::at(bytes)) == Some(len)),
            Self::Decimal => each!(is_decimal),
            Self::Date => each!(is_date),
            Self::Choice(values) => each!(|bytes, len: usize| {
                let (window, own) = (Window::at(bytes), (1 << len.min(Window::WIDTH)) - 1);
                values.iter().fold(false, |found, &(value, bits)| {
                    found | ((window.same_as(value) & own == bits) & (own == bits))
                })
            }),
        }
    }
}

// Each test below is given a cell with what follows it in the source, and the cell's length.

/// Whether a cell may be vacant depends on its declaration, so such a one is never sure.
#[inline(always)]
fn is_filled(bytes: &[u8], len: usize) -> bool {
    (len != 0)
        & ((len != 2) | !bytes.starts_with(b"\""))
        & ((len != 4) | !bytes.starts_with(b"null"))
}

/// How many digits a number starts with, unless it has none or a leading zero.
#[inline(always)]
fn whole_digits(window: Window) -> Option<usize> {
    let count = window.digits().trailing_ones() as usize;
    ((count > 0) & ((window.any_of([b'0']) & 1 == 0) | (count == 1))).then_some(count)
}

#[inline(always)]
fn is_decimal(bytes: &[u8], len: usize) -> bool {
    let window = Window::at(bytes);
    whole_digits(window).is_some_and(|whole| {
        let with_point = window.digits() | (window.any_of([b'.']) & 1 << whole);
        (with_point.trailing_ones() as usize == len) & (whole + 1 != len)
    })
}

#[inline(always)]
fn is_date(bytes: &[u8], len: usize) -> bool {
    // The bits of `YYYY-MM-DD`, from the right.
    const DIGITS: u32 = 0b11_0110_1111;
    const DASHES: u32 = 0b00_1001_0000;
    let window = Window::at(bytes);
    len == 10
        && window.digits() & DIGITS == DIGITS
        && window.any_of([b'-']) & DASHES == DASHES
        && is_real_date(bytes)
}

/// `bytes` start with the digits of `YYYY-MM-DD`.
#[inline(always)]
fn is_real_date(bytes: &[u8]) -> bool {
    let pair = |at: usize| ((bytes[at] - b'0') * 10 + bytes[at + 1] - b'0') as i8;
    let (month, day) = (pair(5), pair(8));
    ((1..=12).contains(&month) & (1..=28).contains(&day))
        || jiff::civil::Date::new(i16::from(pair(0)) * 100 + i16::from(pair(2)), month, day).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::AnyKey;

    #[test]
    fn a_quick_yes_is_always_right() {
        let pieces = [
            "",
            "0",
            "7",
            "12",
            ".",
            "-",
            "a",
            "Z_",
            "`",
            "é",
            "\"",
            "null",
            "true",
            "\0",
            " ",
            "2024-02-29",
            "2026-02-",
            "abcdefghijklmno",
        ];
        let cells: Vec<_> = pieces
            .iter()
            .flat_map(|a| {
                pieces
                    .iter()
                    .flat_map(move |b| pieces.map(|c| [*a, b, c].concat()))
            })
            .collect();
        for name in [
            "Path",
            "Identifier",
            "Integer",
            "Decimal",
            "Date",
            "Boolean",
            "Enum(a,a7,null)",
        ] {
            let wanted = Type::parse(name).unwrap();
            let quick = Quick::new(Some(&wanted), false);
            let accepted = cells.iter().filter(|cell| {
                let row = format!("{cell}\t12");
                quick.all(row.as_bytes(), &[Span::new(0, cell.len())], &|_| false)
            });
            let is_valid = |cell: &String| {
                !matches!(&**cell, "" | "\"\"" | "null")
                    && wanted.accepts(sdif_parser::syntax::value(cell, 0), &AnyKey)
            };
            assert_eq!(
                accepted.map(|cell| (!is_valid(cell)).then_some(cell)).max(),
                Some(None),
                "{name}"
            );
        }
    }
}
