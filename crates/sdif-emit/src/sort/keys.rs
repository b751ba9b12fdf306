//! What is sorted, and the order that every sort here must give.

use super::Ranked;

/// The keys of some items. Each is a few byte strings, its *parts*, compared one after another.
pub(crate) trait Keys: Sync {
    /// How many parts a key has.
    const PARTS: usize;

    /// One part of the key of the item at `index`.
    fn part(&self, index: usize, part: usize) -> &[u8];

    /// Is told which keys are about to be read, so that it can have them fetched together.
    fn prefetch(&self, _items: &[Ranked]) {}
}
