//! Judging a short, ordinary cell in a few vector instructions, with no branch on its length.
//!
//! The answer is only ever "surely valid" or "look properly", so `Type::accepts` stays the authority.

use wide::u8x16;

use crate::types::Type;

const WIDTH: usize = 16;
/// More values than this are faster to look up by their hash.
const MOST_CHOICES: usize = 8;

/// The start of a cell, and what follows it in the source.
#[derive(Clone, Copy)]
pub(super) struct Window(u8x16);

impl Window {
    #[inline(always)]
    pub(super) fn at(bytes: &[u8]) -> Self {
        Self(u8x16::from_array(bytes.first_chunk().copied().unwrap_or_else(|| std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(b'\n')))))
    }

    #[inline(always)]
    fn equal(self, byte: u8) -> u8x16 {
        self.0.simd_eq(u8x16::splat(byte))
    }

    /// The lanes that hold one of the bytes from `first` to `last`.
    #[inline(always)]
    fn within(self, first: u8, last: u8) -> u8x16 {
        let offset = self.0 - u8x16::splat(first);
        offset.min(u8x16::splat(last - first)).simd_eq(offset)
    }

    /// The length of the cell, if it ends within the window.
    #[inline(always)]
    fn len(self) -> Option<usize> {
        let ends = (self.equal(b'\t') | self.equal(b'\n') | self.equal(b'\r')).to_bitmask();
        (ends != 0).then(|| ends.trailing_zeros() as usize)
    }

    /// The length of the cell that `bytes` start with.
    #[inline(always)]
    pub(super) fn cell_len(bytes: &[u8]) -> usize {
        let mut start = 0;
        loop {
            match Self::at(&bytes[start..]).len() {
                Some(len) => return start + len,
                None => start += WIDTH,
            }
        }
    }

    /// The first `len` bytes, which are fewer than the window holds, and zeros.
    #[inline(always)]
    fn prefix(self, len: usize) -> u128 {
        u128::from_le_bytes(self.0.to_array()) & ((1 << (8 * len)) - 1)
    }

    #[inline(always)]
    fn is_identifier(self, len: usize) -> bool {
        let letters = Self(self.0 | u8x16::splat(0x20)).within(b'a', b'z');
        (letters | self.within(b'-', b':') | self.equal(b'_')).to_bitmask().trailing_ones() as usize >= len
    }

    #[inline(always)]
    fn digits(self) -> u32 {
        self.within(b'0', b'9').to_bitmask()
    }
}

/// The quick test for one column.
pub(super) enum Quick {
    /// The column is not declared.
    Anything,
    Text,
    Identifier,
    Integer,
    Decimal,
    Date,
    /// Each value as a window's prefix, with its length in the top byte.
    Choice([u128; MOST_CHOICES]),
    /// Every cell needs a proper look.
    Unsure,
}

impl Quick {
    pub(super) fn new(wanted: Option<&Type>, holds_strings: bool) -> Self {
        let choices = |values: Vec<&str>| {
            let mut short = values.iter().filter(|value| value.len() < WIDTH && !value.starts_with('"'));
            let packed = |value: &&str| Window::at(value.as_bytes()).prefix(value.len()) | (value.len() as u128) << 120;
            Self::Choice(std::array::from_fn(|_| short.next().map_or(0, packed)))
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
            Some(_) => Self::Unsure,
        }
    }

    /// Whether the first `len` of `bytes` are surely a valid cell.
    #[inline(always)]
    pub(super) fn accepts(&self, bytes: &[u8], len: usize) -> bool {
        let window = Window::at(bytes);
        let [first, second, ..] = window.0.to_array();
        // Whether a cell may be vacant depends on its declaration.
        let may_be_vacant = (len == 0) | ((len == 2) & (first == b'"')) | ((len == 4) & bytes.starts_with(b"null"));
        let whole = window.digits().trailing_ones() as usize;
        let starts_number = (whole > 0) & ((first != b'0') | !second.is_ascii_digit());
        match self {
            Self::Anything => true,
            _ if may_be_vacant => false,
            Self::Text => true,
            Self::Identifier => (0..len).step_by(WIDTH).all(|at| Window::at(&bytes[at..]).is_identifier(WIDTH.min(len - at))),
            _ if len >= WIDTH => false,
            Self::Integer => starts_number & (whole == len),
            Self::Decimal => {
                let has_fraction = || bytes[whole] == b'.' && whole + 1 < len && (window.digits() | 1 << whole).trailing_ones() as usize == len;
                starts_number && (whole == len || has_fraction())
            }
            Self::Date => len == 10 && window.digits() & 0x3FF == 0x36F && bytes[4] == b'-' && bytes[7] == b'-' && is_real_date(bytes),
            Self::Choice(values) => {
                let packed = window.prefix(len) | (len as u128) << 120;
                values.iter().fold(false, |found, value| found | (*value == packed))
            }
            Self::Unsure => false,
        }
    }
}

/// `bytes` start with the digits of `YYYY-MM-DD`.
#[inline(always)]
fn is_real_date(bytes: &[u8]) -> bool {
    let pair = |at: usize| ((bytes[at] - b'0') * 10 + bytes[at + 1] - b'0') as i8;
    jiff::civil::Date::new(i16::from(pair(0)) * 100 + i16::from(pair(2)), pair(5), pair(8)).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::AnyKey;

    #[test]
    fn a_quick_yes_is_always_right() {
        let pieces = ["", "0", "7", "12", ".", "-", "a", "Z_", "`", "é", "\"", "null", "true", "\0", " ", "2024-02-29", "2026-02-", "abcdefghijklmno"];
        let cells: Vec<_> = pieces.iter().flat_map(|a| pieces.iter().flat_map(move |b| pieces.map(|c| [*a, b, c].concat()))).collect();
        for name in ["Path", "Identifier", "Integer", "Decimal", "Date", "Boolean", "Enum(a,a7,null)"] {
            let wanted = Type::parse(name).unwrap();
            let quick = Quick::new(Some(&wanted), false);
            let accepted = cells.iter().filter(|cell| {
                let row = format!("{cell}\t12");
                assert_eq!(Window::cell_len(row.as_bytes()), cell.len());
                quick.accepts(row.as_bytes(), cell.len())
            });
            let is_valid = |cell: &String| !matches!(&**cell, "" | "\"\"" | "null") && wanted.accepts(sdif_parser::syntax::value(cell, 0), &AnyKey);
            assert_eq!(accepted.map(|cell| (!is_valid(cell)).then_some(cell)).max(), Some(None), "{name}");
        }
    }
}
