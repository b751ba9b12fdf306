//! An item being sorted: a few bytes of its key and its index, packed into one integer.

use super::key::Key;

/// How many bytes of a key fit in a [`Ranked`].
pub(super) const WINDOW: usize = 11;

const INDEX_BITS: u32 = 32;
/// The tag of a key that goes on past the window. It is above the tag of every key that ends.
const CONTINUES: u8 = 2 * (WINDOW as u8 + 1);
/// The tag of a key that equals the one before it. It is set once the item has its final place.
const DUPLICATE: u8 = u8::MAX;

/// An item's place in sorted order.
//
// From the most significant byte down, it holds:
//
//     window (11 bytes)        tag (1)    index (4)
//     a _ p _ b 0 0 0 0 0 0    10         7            `a p b`, the item at index 7
//     a _ p _ b 0 0 0 0 0 0    11         2            `a p "b"`
//     t a s k 1 0 _ n e e d    24         0            `task10 needs task2`
//
// The window is padded with zeros. A key that ends in it is tagged with twice its length, plus one
// if it is quoted, so a shorter key comes first even when the longer goes on with a zero byte. The
// index comes last, which keeps equal keys in their first order.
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

    /// Whether the key goes on past the window.
    #[inline]
    pub(super) fn continues(self) -> bool {
        self.tag() == CONTINUES
    }

    /// Whether the two have the same window and tag, so that only their indices differ.
    #[inline]
    pub(super) fn ties_with(&self, other: &Self) -> bool {
        self.0 >> INDEX_BITS == other.0 >> INDEX_BITS
    }

    /// Fills the window and the tag from the start of `key`.
    #[inline]
    pub(super) fn load_window(&mut self, key: Key<'_>) {
        let mut bytes = [0; 16];
        if let Some(window) = key.head.first_chunk::<WINDOW>() {
            bytes[..WINDOW].copy_from_slice(window);
        } else {
            for (slot, &byte) in bytes[..WINDOW].iter_mut().zip(key.bytes()) {
                *slot = byte;
            }
        }
        let tag = if key.len() > WINDOW {
            CONTINUES
        } else {
            2 * key.len() as u8 + u8::from(key.is_quoted)
        };
        let window = u128::from_be_bytes(bytes);
        self.0 = window | (u128::from(tag) << INDEX_BITS) | self.index() as u128;
    }

    #[inline]
    fn tag(self) -> u8 {
        (self.0 >> INDEX_BITS) as u8
    }
}
