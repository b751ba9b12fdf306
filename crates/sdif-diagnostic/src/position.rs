//! The one place where byte offsets become lines, grapheme columns or UTF-16 units.

use std::cell::Cell;

use memchr::memchr2_iter;
use sdif_lexer::line::{bom_len, line_end};
use unicode_segmentation::UnicodeSegmentation;

/// The offsets at which lines start, among those after `from` and up to `to`.
fn line_starts(text: &str, from: usize, to: usize) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr2_iter(b'\n', b'\r', &bytes[from..to])
        .map(move |at| from + at + 1)
        .filter(|&next| bytes[next - 1] == b'\n' || bytes.get(next) != Some(&b'\n'))
}

/// Finds 1-based lines and grapheme columns. Rising offsets cost one pass over the text in all.
#[derive(Debug)]
pub struct Locator<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    /// A locator at the start of `text`.
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            offset: bom_len(text),
            line: 1,
            column: 1,
        }
    }

    /// The line and column of the grapheme that holds `offset`.
    pub fn locate(&mut self, offset: usize) -> (usize, usize) {
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        let offset = offset.max(self.offset);
        for start in line_starts(self.text, self.offset, offset) {
            self.offset = start;
            self.line += 1;
            self.column = 1;
        }
        // All but the last of a run of ASCII characters are graphemes of their own.
        let ascii = self.text[self.offset..offset]
            .bytes()
            .take_while(u8::is_ascii)
            .count();
        self.offset += ascii.saturating_sub(1);
        self.column += ascii.saturating_sub(1);
        for grapheme in self.text[self.offset..].graphemes(true) {
            if self.offset + grapheme.len() > offset {
                break;
            }
            self.offset += grapheme.len();
            self.column += 1;
        }
        (self.line, self.column)
    }
}

/// What an editor counts along a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// Bytes.
    Utf8,
    /// UTF-16 code units.
    Utf16,
}

impl Unit {
    /// The length of `text` in this unit.
    pub fn len(self, text: &str) -> usize {
        if self == Self::Utf8 || text.is_ascii() {
            text.len()
        } else {
            text.encode_utf16().count()
        }
    }
}

/// Converts between offsets and the 0-based positions of editors.
#[derive(Debug)]
pub struct LineIndex<'a> {
    text: &'a str,
    starts: Vec<usize>,
    unit: Unit,
    /// Counting goes on from here, so that rising offsets on one long line cost one pass in all.
    last: Cell<Counted>,
}

/// An offset, and its distance along its line.
#[derive(Clone, Copy, Debug, Default)]
struct Counted {
    offset: usize,
    distance: usize,
}

impl<'a> LineIndex<'a> {
    /// Indexes the lines of `text`.
    pub fn new(text: &'a str, unit: Unit) -> Self {
        Self {
            text,
            starts: std::iter::once(0)
                .chain(line_starts(text, 0, text.len()))
                .collect(),
            unit,
            last: Cell::default(),
        }
    }

    /// The line and the distance along it of `offset`.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let mut from = self.last.get();
        if !(self.starts[line]..=offset).contains(&from.offset) {
            from = Counted {
                offset: self.starts[line],
                distance: 0,
            };
        }
        let distance = from.distance + self.unit.len(&self.text[from.offset..offset]);
        self.last.set(Counted { offset, distance });
        (line, distance)
    }

    /// The offset of a position. One past the end of its line, or of the text, counts as that end.
    pub fn offset(&self, line: usize, distance: usize) -> usize {
        let Some(&start) = self.starts.get(line) else {
            return self.text.len();
        };
        let end = line_end(self.text, start);
        let mut walked = 0;
        for (at, character) in self.text[start..end].char_indices() {
            walked += match self.unit {
                Unit::Utf8 => character.len_utf8(),
                Unit::Utf16 => character.len_utf16(),
            };
            if walked > distance {
                return start + at;
            }
        }
        end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_graphemes_and_skip_the_byte_order_mark() {
        let text = "\u{feff}a\r\ne\u{301}👩‍👩‍👧x\ry";
        let mut locator = Locator::new(text);
        let mut of = |needle| locator.locate(text.find(needle).unwrap());
        assert_eq!(
            [of('a'), of('\u{301}'), of('x'), of('y'), of('e')],
            [(1, 1), (2, 1), (2, 3), (3, 1), (2, 1)]
        );
    }

    #[test]
    fn a_position_does_not_depend_on_the_one_before() {
        let text = "é🚀a\n日b\r\n\nc";
        let index = LineIndex::new(text, Unit::Utf16);
        for first in 0..=text.len() {
            for second in 0..=text.len() {
                index.position(first);
                let fresh = LineIndex::new(text, Unit::Utf16);
                assert_eq!(index.position(second), fresh.position(second));
            }
        }
    }

    #[test]
    fn editor_positions_go_both_ways() {
        let text = "a\r\n🚀日x\n";
        for (unit, distance) in [(Unit::Utf16, 3), (Unit::Utf8, 7)] {
            let index = LineIndex::new(text, unit);
            assert_eq!(index.position(10), (1, distance));
            assert_eq!(
                [
                    index.offset(1, distance),
                    index.offset(1, 1),
                    index.offset(0, 9)
                ],
                [10, 3, 1]
            );
        }
    }
}
