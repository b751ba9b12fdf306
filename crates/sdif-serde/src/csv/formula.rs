//! Text that a spreadsheet would run, and the `'` that keeps it from that.
//!
//! A spreadsheet that expects another delimiter cuts a line there, inside quotes too, and so also
//! ends the row at a cell's line break. Each piece that it could cut off is therefore guarded like
//! a cell: `x;=1+1;y` is written `x;'=1+1;y`.

use std::borrow::Cow;

use sdif_lexer::spelling::is_number;

const CUTS: [char; 5] = [',', ';', '\t', '\n', '\r'];

/// Whether a spreadsheet could take `text` for a formula. A signed number or a lone dash is none.
fn is_formula(text: &str) -> bool {
    // Some programs trim a cell first, and some take full-width signs for the ordinary ones.
    let trimmed = text.trim_start();
    if let Some(unsigned) = trimmed.strip_prefix(['+', '-']) {
        let is_figure = |byte: u8| byte.is_ascii_digit() || matches!(byte, b'.' | b',' | b'%');
        return !is_number(trimmed) && !unsigned.bytes().all(is_figure);
    }
    trimmed.starts_with(['=', '@', '＝', '＋', '－', '＠'])
}

/// Whether `text` has a byte that any formula needs. Most cells have none.
#[inline]
fn may_hold_formula(text: &str) -> bool {
    // 0xEF starts the full-width signs.
    text.bytes()
        .any(|byte| matches!(byte, b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r' | 0xEF))
}

/// Where `text` needs a `'`.
fn places(text: &str) -> impl Iterator<Item = usize> {
    let at_start = (is_formula(text) || text.starts_with(['\t', '\r'])).then_some(0);
    let inside = text.match_indices(CUTS).filter_map(|(at, cut)| {
        let rest = &text[at + 1..];
        let end = match cut {
            "\n" | "\r" => rest.find(['\n', '\r']),
            _ => rest.find(cut),
        };
        // Quotes around a piece are dropped, and the last number of `[1,-2]` is just that.
        let piece = rest[..end.unwrap_or(rest.len())].trim_start_matches('"');
        is_formula(piece.trim_end_matches([']', ')'])).then_some(at + 1)
    });
    at_start.into_iter().chain(inside)
}

#[inline]
pub(super) fn needs_guard(text: &str) -> bool {
    may_hold_formula(text) && places(text).next().is_some()
}

/// `text` with a `'` before each formula. Guarding it again changes nothing.
#[inline]
pub fn guarded(text: &str) -> Cow<'_, str> {
    if !needs_guard(text) {
        return Cow::Borrowed(text);
    }
    let mut out = String::new();
    let mut copied = 0;
    for place in places(text) {
        out.extend([&text[copied..place], "'"]);
        copied = place;
    }
    Cow::Owned(out + &text[copied..])
}

/// The text that was [`guarded`] as `text`, or else `text`.
pub fn unguarded(text: &str) -> Cow<'_, str> {
    if !text.contains('\'') || !may_hold_formula(text) {
        return Cow::Borrowed(text);
    }
    let pieces = text.split_inclusive(CUTS);
    let bare: String = pieces
        .map(|piece| match piece.strip_prefix('\'') {
            Some(rest) if !rest.starts_with(char::is_alphanumeric) => rest,
            _ => piece,
        })
        .collect();
    if guarded(&bare) == text {
        Cow::Owned(bare)
    } else {
        Cow::Borrowed(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signed_figures_are_no_formulas() {
        for text in [
            "=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\tx", "＝1", "- item",
        ] {
            assert_eq!(guarded(text), format!("'{text}"));
        }
        for text in [
            "", "-", "-5", "+1e-5", "-1,5", "-007", "-5%", "a=b", "'=1", "[1,-2]", "a;-5;b",
        ] {
            assert_eq!(guarded(text), text);
        }
    }

    #[test]
    fn each_piece_is_guarded_and_comes_back() {
        for (text, expected) in [
            ("x;=1+1;y", "x;'=1+1;y"),
            ("=a, @b\t+c", "'=a,' @b\t'+c"),
            ("a\r\n=1", "a\r\n'=1"),
            ("a;\"=1\"", "a;'\"=1\""),
            ("'tis;=1", "'tis;'=1"),
        ] {
            assert_eq!(guarded(text), expected);
            assert_eq!(guarded(expected), expected);
            assert_eq!(unguarded(expected), text);
        }
        assert_eq!(unguarded("'-5"), "'-5");
    }
}
