//! The canonical order of triples.

use std::cmp::Ordering;

/// How many parts the key of a triple has.
pub(super) const KEY_PARTS: usize = 4;

/// What a triple is sorted by.
pub(super) trait TripleKey<'a>: Copy {
    /// The subject as canonical form spells it, quotes included.
    fn subject(self) -> &'a [u8];

    /// The predicate, likewise.
    fn predicate(self) -> &'a [u8];

    /// The object without its quotes and escapes.
    fn object_text(self) -> &'a [u8];

    /// Whether canonical form has the object in quotes.
    fn is_object_quoted(self) -> bool;

    /// The strings that are compared, in turn. The last one puts a bare object before a quoted one.
    #[inline]
    fn part(self, part: usize) -> &'a [u8] {
        match part {
            0 => self.subject(),
            1 => self.predicate(),
            2 => self.object_text(),
            _ if self.is_object_quoted() => b"\"",
            _ => b"",
        }
    }

    fn compare(self, other: Self) -> Ordering {
        let parts = |key: Self| (0..KEY_PARTS).map(move |part| key.part(part));
        parts(self).cmp(parts(other))
    }
}
