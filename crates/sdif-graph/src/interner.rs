//! One number for each distinct string.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

pub(crate) use crate::strings::Id;
use crate::strings::{BATCH_LEN, Strings};

/// Distinct strings, numbered from 0 in the order they came.
#[derive(Debug, Default)]
pub(crate) struct Interner {
    strings: Strings,
    /// Built at the first search. Most writers never search their terms.
    table: OnceLock<HashTable<Slot>>,
    hasher: RandomState,
}

/// A string's place in the table. With its hash at hand, the table grows without reading strings.
#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    id: Id,
}

/// The table uses both ends of a 64-bit hash.
#[inline]
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Slot {
    #[inline]
    fn add_to(self, table: &mut HashTable<Self>) {
        table.insert_unique(widened(self.hash), self, |slot| widened(slot.hash));
    }
}

impl Interner {
    /// Takes `strings` with their numbers. No two may be equal.
    pub(crate) fn of_distinct(strings: Strings) -> Self {
        Self {
            strings,
            ..Self::default()
        }
    }

    #[inline]
    fn hash(&self, text: &str) -> u32 {
        self.hasher.hash_one(text) as u32
    }

    fn build_table(&self) -> HashTable<Slot> {
        let mut table = HashTable::with_capacity(self.len());
        for (id, text) in (0..).zip(self.strings.iter()) {
            let hash = self.hash(text);
            Slot { hash, id }.add_to(&mut table);
        }
        table
    }

    #[inline]
    fn find_hashed(&self, text: &str, hash: u32) -> Option<Id> {
        let table = self.table.get_or_init(|| self.build_table());
        let is_it = |slot: &Slot| slot.hash == hash && self.get(slot.id) == text;
        Some(table.find(widened(hash), is_it)?.id)
    }

    #[inline]
    pub(crate) fn intern(&mut self, text: &str) -> Id {
        let hash = self.hash(text);
        if let Some(id) = self.find_hashed(text, hash) {
            return id;
        }
        let id = self.strings.push(text);
        if let Some(table) = self.table.get_mut() {
            Slot { hash, id }.add_to(table);
        }
        id
    }

    /// The number of each of `texts`.
    pub(crate) fn intern_all(&mut self, texts: &Strings) -> Vec<Id> {
        let mut ids = Vec::with_capacity(texts.len());
        for start in (0..texts.len()).step_by(BATCH_LEN) {
            let batch = start as Id..texts.len().min(start + BATCH_LEN) as Id;
            self.prefetch(batch.clone().map(|index| texts.get(index)));
            for index in batch {
                ids.push(self.intern(texts.get(index)));
            }
        }
        ids
    }

    /// Brings into the processor's cache what a search for each of `texts` will read.
    pub(crate) fn prefetch<'t>(&self, texts: impl Iterator<Item = &'t str>) {
        let Some(table) = self.table.get() else {
            return;
        };
        let hashes: Vec<_> = texts.map(|text| self.hash(text)).collect();
        let mut ids = Vec::with_capacity(hashes.len());
        for hash in hashes {
            // Taking the first slot that may fit leaves nothing to wait for.
            if let Some(slot) = table.iter_hash(widened(hash)).next() {
                ids.push(slot.id);
            }
        }
        self.strings.prefetch(ids.into_iter());
    }

    #[inline]
    pub(crate) fn find(&self, text: &str) -> Option<Id> {
        self.find_hashed(text, self.hash(text))
    }

    #[inline]
    pub(crate) fn get(&self, id: Id) -> &str {
        self.strings.get(id)
    }

    #[inline]
    pub(crate) fn strings(&self) -> &Strings {
        &self.strings
    }

    pub(crate) fn len(&self) -> usize {
        self.strings.len()
    }

    /// For each id, its place when the strings are sorted by their bytes.
    pub(crate) fn ranks(&self) -> Vec<Id> {
        let sorted = sdif_emit::sort_strings(self.len(), |index| self.get(index as Id));
        let mut ranks = vec![0; self.len()];
        for (rank, entry) in sorted.into_iter().enumerate() {
            ranks[entry.index()] = rank as Id;
        }
        ranks
    }
}
