//! Numbers for strings.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// The number of an interned string.
pub(crate) type Id = u32;

/// Distinct strings in one buffer, numbered in the order they came.
#[derive(Debug, Default)]
pub(crate) struct Interner {
    strings: Strings,
    entries: HashTable<Entry>,
    hasher: RandomState,
}

/// The hash is kept beside the id, so that growing and probing seldom touch the strings.
#[derive(Debug)]
struct Entry {
    id: Id,
    hash: u32,
}

/// Strings in one buffer, by their index.
#[derive(Debug, Default)]
pub(crate) struct Strings {
    text: String,
    ends: Vec<usize>,
}

impl Strings {
    pub(crate) fn push(&mut self, text: &str) -> Id {
        self.text.push_str(text);
        self.ends.push(self.text.len());
        self.ends.len() as Id - 1
    }

    #[inline]
    pub(crate) fn get(&self, id: Id) -> &str {
        let index = id as usize;
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.text[start..self.ends[index]]
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.text.len()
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

/// A 32-bit hash spread over both ends of a word, which are what the table reads.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Interner {
    #[inline]
    fn hash(&self, text: &str) -> u32 {
        self.hasher.hash_one(text) as u32
    }

    #[inline]
    fn find_hashed(&self, text: &str, hash: u32) -> Option<Id> {
        let is_same = |entry: &Entry| entry.hash == hash && self.strings.get(entry.id) == text;
        Some(self.entries.find(spread(hash), is_same)?.id)
    }

    #[inline]
    pub(crate) fn find(&self, text: &str) -> Option<Id> {
        self.find_hashed(text, self.hash(text))
    }

    pub(crate) fn intern(&mut self, text: &str) -> Id {
        let hash = self.hash(text);
        if let Some(id) = self.find_hashed(text, hash) {
            return id;
        }
        let id = self.strings.push(text);
        self.entries
            .insert_unique(spread(hash), Entry { id, hash }, |entry| spread(entry.hash));
        id
    }

    pub(crate) fn strings(&self) -> &Strings {
        &self.strings
    }

    pub(crate) fn into_strings(self) -> Strings {
        self.strings
    }
}
