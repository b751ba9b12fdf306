//! An item being sorted: a few bytes of its key and its index, packed into one integer.

/// How many bytes of a key fit in a [`Ranked`].
pub(super) const WINDOW: usize = 11;

const INDEX_BITS: u32 = 32;
/// The tag of a part that goes on past the window. It is above the tag of every part that ends.
const CONTINUES: u8 = WINDOW as u8 + 1;
/// The tag of a key that equals the one before it. It is set once the item has its final place.
const DUPLICATE: u8 = u8::MAX;

/// An item's place in sorted order.
//
// From the most significant byte down, it holds:
//
//     window (11 bytes)        tag (1)    index (4)
//     t a s k 1 0 0 0 0 0 0    5          7            `task1`, of the item at index 7
//     v a l i d a t e d _ b    12         0            `validated_by`, which goes on
//
// The window is padded with zeros. A part that ends in it is tagged with its length, so a shorter
// one comes first even when the longer goes on with a zero byte. The index comes last, which keeps
// equal keys in their first order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ranked(u128);

impl Ranked {
    #[inline]
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u128)
    }

    /// The item's index before sorting.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as u32 as usize
    }

    /// Whether the item repeats the one before it.
    #[inline]
    pub fn is_duplicate(self) -> bool {
        self.tag() == DUPLICATE
    }

    #[inline]
    pub(super) fn mark_as_duplicate(&mut self) {
        self.0 |= u128::from(DUPLICATE) << INDEX_BITS;
    }

    /// Whether the part goes on past the window.
    #[inline]
    pub(super) fn continues(self) -> bool {
        self.tag() == CONTINUES
    }

    /// Whether the two have the same window and tag, so that only their indices differ.
    #[inline]
    pub(super) fn ties_with(&self, other: &Self) -> bool {
        self.0 >> INDEX_BITS == other.0 >> INDEX_BITS
    }

    /// Fills the window and the tag from the start of `bytes`.
    #[inline]
    pub(super) fn load_window(&mut self, bytes: &[u8]) {
        let window = left_aligned(&bytes[..bytes.len().min(WINDOW)]);
        let tag = bytes.len().min(usize::from(CONTINUES));
        self.0 = window | (tag as u128) << INDEX_BITS | self.index() as u128;
    }

    #[inline]
    fn tag(self) -> u8 {
        (self.0 >> INDEX_BITS) as u8
    }
}

/// At most 16 `bytes` as the most significant ones of an integer.
///
/// A copy of unknown length is slow, so both ends are read with a fixed length, and they overlap:
/// `abcdef` is `abcd00…` combined with `00cdef…`.
#[inline]
fn left_aligned(bytes: &[u8]) -> u128 {
    let shift_of_last = 8 * (16 - bytes.len());
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u128::from(u64::from_be_bytes(first)) << 64
            | u128::from(u64::from_be_bytes(last)) << shift_of_last
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u128::from(u32::from_be_bytes(first)) << 96
            | u128::from(u32::from_be_bytes(last)) << shift_of_last
    } else {
        let mut window = 0;
        for (at, &byte) in bytes.iter().enumerate() {
            window |= u128::from(byte) << (120 - 8 * at);
        }
        window
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_of_every_length_are_left_aligned() {
        let bytes = *b"0123456789abcdef";
        for len in 0..=bytes.len() {
            let mut padded = [0; 16];
            padded[..len].copy_from_slice(&bytes[..len]);
            assert_eq!(left_aligned(&bytes[..len]).to_be_bytes(), padded);
        }
    }
}
