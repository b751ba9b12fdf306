//! A hash table of the numbers of strings.
//!
//! On a large graph, nearly all the time of a search is spent waiting for memory. So this table is
//! one array, in which a hash alone tells what to fetch ahead; a library's table cannot say that.

use std::hint::black_box;

use crate::strings::Id;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Slot {
    hash: u32,
    id: Id,
}

const EMPTY: Slot = Slot {
    hash: 0,
    id: Id::MAX,
};

/// An entry is in the first empty slot from the one that its hash names.
#[derive(Debug)]
pub(crate) struct IdTable {
    /// Their number is a power of two, and at least a quarter of them are empty.
    slots: Vec<Slot>,
    len: usize,
}

impl Default for IdTable {
    fn default() -> Self {
        Self {
            slots: vec![EMPTY; 16],
            len: 0,
        }
    }
}

impl IdTable {
    #[inline]
    fn wrapped(&self, index: usize) -> usize {
        index & (self.slots.len() - 1)
    }

    /// The first id with this `hash` that `is_wanted`.
    #[inline]
    pub(crate) fn find(&self, hash: u32, is_wanted: impl Fn(Id) -> bool) -> Option<Id> {
        let mut index = self.wrapped(hash as usize);
        loop {
            let slot = self.slots[index];
            if slot == EMPTY {
                return None;
            }
            if slot.hash == hash && is_wanted(slot.id) {
                return Some(slot.id);
            }
            index = self.wrapped(index + 1);
        }
    }

    #[inline]
    pub(crate) fn insert(&mut self, hash: u32, id: Id) {
        self.len += 1;
        if self.len > self.slots.len() / 4 * 3 {
            self.grow();
        }
        self.place(Slot { hash, id });
    }

    /// Brings into the processor's cache where the searches for `hashes` start.
    pub(crate) fn prefetch(&self, hashes: &[u32]) {
        let mut mixed = 0;
        for &hash in hashes {
            mixed ^= self.slots[self.wrapped(hash as usize)].id;
        }
        black_box(mixed);
    }

    #[inline]
    fn place(&mut self, slot: Slot) {
        let mut index = self.wrapped(slot.hash as usize);
        while self.slots[index] != EMPTY {
            index = self.wrapped(index + 1);
        }
        self.slots[index] = slot;
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![EMPTY; 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot != EMPTY {
                self.place(slot);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_with_equal_hashes_are_told_apart_as_the_table_grows() {
        let hash_of = |id: Id| [0, 1, u32::MAX][id as usize % 3];
        let mut table = IdTable::default();
        for id in 0..100 {
            assert_eq!(table.find(hash_of(id), |found| found == id), None);
            table.insert(hash_of(id), id);
        }
        for id in 0..100 {
            assert_eq!(table.find(hash_of(id), |found| found == id), Some(id));
        }
    }
}
