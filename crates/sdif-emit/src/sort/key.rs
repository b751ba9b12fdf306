use std::cmp::Ordering;

/// What a triple sorts by: the bytes of `head` and `tail` as one string, then bare before quoted.
///
/// The string is the canonical subject and predicate, each with a space after it, and the object's
/// decoded text. It orders triples term by term, because a space is below every character of a bare
/// term, and a quoted term is never the start of another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Key<'a> {
    pub(super) head: &'a [u8],
    pub(super) tail: &'a [u8],
    pub(super) quoted: bool,
}

impl<'a> Key<'a> {
    #[inline]
    pub(super) fn len(self) -> usize {
        self.head.len() + self.tail.len()
    }

    /// The key without its first `depth` bytes.
    #[inline]
    pub(super) fn skip(self, depth: usize) -> Self {
        match self.head.get(depth..) {
            Some(head) if !head.is_empty() => Self { head, ..self },
            _ => Self {
                head: &self.tail[depth - self.head.len()..],
                tail: &[],
                ..self
            },
        }
    }

    fn bytes(self) -> impl Iterator<Item = &'a u8> {
        self.head.iter().chain(self.tail)
    }

    /// How many bytes two keys start with in common, up to `most`.
    #[inline]
    pub(super) fn common_len(self, other: Self, most: usize) -> usize {
        match (self.head.get(..most), other.head.get(..most)) {
            (Some(a), Some(b)) if a == b => most,
            _ => self
                .bytes()
                .zip(other.bytes())
                .take(most)
                .take_while(|(a, b)| a == b)
                .count(),
        }
    }

    /// The canonical order. `sort` gives the same for many keys at once.
    pub(super) fn compare(self, other: Self) -> Ordering {
        self.bytes()
            .cmp(other.bytes())
            .then(self.quoted.cmp(&other.quoted))
    }
}
