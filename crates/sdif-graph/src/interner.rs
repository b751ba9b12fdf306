//! One number for each distinct string.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use foldhash::fast::RandomState;

use crate::id_table::IdTable;
pub(crate) use crate::strings::Id;
use crate::strings::{BATCH_LEN, Strings};

/// Distinct strings, numbered from 0 in the order they came.
#[derive(Debug, Default)]
pub(crate) struct Interner {
    strings: Strings,
    /// Built at the first search. Most writers never search their terms.
    table: OnceLock<IdTable>,
    hasher: RandomState,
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

    #[inline]
    fn table(&self) -> &IdTable {
        self.table.get_or_init(|| {
            let mut table = IdTable::default();
            for (id, text) in (0..).zip(self.strings.iter()) {
                table.insert(self.hash(text), id);
            }
            table
        })
    }

    #[inline]
    fn find_hashed(&self, text: &str, hash: u32) -> Option<Id> {
        self.table().find(hash, |id| self.get(id) == text)
    }

    #[inline]
    fn intern_hashed(&mut self, text: &str, hash: u32) -> Id {
        if let Some(id) = self.find_hashed(text, hash) {
            return id;
        }
        let id = self.strings.push(text);
        if let Some(table) = self.table.get_mut() {
            table.insert(hash, id);
        }
        id
    }

    #[inline]
    pub(crate) fn intern(&mut self, text: &str) -> Id {
        self.intern_hashed(text, self.hash(text))
    }

    /// The number of each of `texts`. This is faster than one by one, since what the searches will
    /// read is fetched from memory together.
    pub(crate) fn intern_all(&mut self, texts: &Strings) -> Vec<Id> {
        let all_hashes: Vec<_> = texts.iter().map(|text| self.hash(text)).collect();
        let mut ids = Vec::with_capacity(texts.len());
        let mut likely_ids = Vec::new();
        for hashes in all_hashes.chunks(BATCH_LEN) {
            let table = self.table();
            table.prefetch(hashes);
            for &hash in hashes {
                likely_ids.extend(table.find(hash, |_| true));
            }
            self.strings.prefetch(likely_ids.drain(..));
            for &hash in hashes {
                let text = texts.get(ids.len() as Id);
                ids.push(self.intern_hashed(text, hash));
            }
        }
        ids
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

    pub(crate) fn into_strings(self) -> Strings {
        self.strings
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
