//! Byte offsets, and the lines and columns that the editor speaks in.

use std::ops::Range;

use gen_lsp_types as lsp;
use sdif_diagnostic::position::{LineIndex, Unit};

/// Converts between offsets into one text and the editor's positions.
pub(crate) struct Positions<'a>(LineIndex<'a>);

impl<'a> Positions<'a> {
    pub(crate) fn new(text: &'a str, unit: Unit) -> Self {
        Self(LineIndex::new(text, unit))
    }

    pub(crate) fn position(&self, offset: usize) -> lsp::Position {
        let (line, character) = self.0.position(offset);
        lsp::Position {
            line: line as u32,
            character: character as u32,
        }
    }

    pub(crate) fn range(&self, range: Range<usize>) -> lsp::Range {
        lsp::Range {
            start: self.position(range.start),
            end: self.position(range.end),
        }
    }

    pub(crate) fn offset(&self, position: lsp::Position) -> usize {
        self.0
            .offset(position.line as usize, position.character as usize)
    }

    /// Whether `position` is between the two halves of a character, in UTF-16.
    pub(crate) fn splits_a_pair(&self, position: lsp::Position) -> bool {
        let offset = self.offset(position);
        let next = lsp::Position {
            character: position.character.saturating_add(1),
            ..position
        };
        // An offset is rounded down to its character, and only a pair takes four bytes.
        self.position(offset) != position && self.offset(next) == offset + 4
    }

    pub(crate) fn offsets(&self, range: lsp::Range) -> Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }
}
