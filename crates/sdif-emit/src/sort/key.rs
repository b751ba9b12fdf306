//! What is sorted, and the order that every sort here must give.

use std::cmp::Ordering;

/// A string in two pieces, which sorts by its bytes and then bare before quoted.
///
/// For a triple, the string is the canonical subject and predicate, each with a space after it, and
/// then the object's decoded text: `a p "b"` has the head `a p `, the tail `b`, and is quoted. The
/// two pieces let both be borrowed from the source, though a quote stands between them there.
///
/// This orders triples term by term, because a space is below every character of a bare term, and
/// one quoted term is never the start of another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Key<'a> {
    pub(crate) head: &'a [u8],
    pub(crate) tail: &'a [u8],
    pub(crate) is_quoted: bool,
}

impl<'a> Key<'a> {
    /// The key that is just `bytes`.
    #[inline]
    pub(crate) fn bare(bytes: &'a [u8]) -> Self {
        Self {
            head: bytes,
            tail: &[],
            is_quoted: false,
        }
    }

    /// The canonical order.
    pub(crate) fn compare(self, other: Self) -> Ordering {
        let by_bytes = self.bytes().cmp(other.bytes());
        by_bytes.then(self.is_quoted.cmp(&other.is_quoted))
    }

    #[inline]
    pub(super) fn len(self) -> usize {
        self.head.len() + self.tail.len()
    }

    #[inline]
    pub(super) fn bytes(self) -> impl Iterator<Item = &'a u8> {
        self.head.iter().chain(self.tail)
    }

    /// The key without its first `count` bytes.
    #[inline]
    pub(super) fn skip(self, count: usize) -> Self {
        if count < self.head.len() {
            Self {
                head: &self.head[count..],
                ..self
            }
        } else {
            Self {
                head: &self.tail[count - self.head.len()..],
                tail: &[],
                ..self
            }
        }
    }

    /// How many bytes two keys start with in common, up to `most`.
    #[inline]
    pub(super) fn common_len(self, other: Self, most: usize) -> usize {
        if let Some(start) = self.head.get(..most)
            && other.head.starts_with(start)
        {
            return most;
        }
        let pairs = self.bytes().zip(other.bytes()).take(most);
        pairs.take_while(|(ours, theirs)| ours == theirs).count()
    }
}
