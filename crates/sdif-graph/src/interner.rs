use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// The number of an interned string.
pub(crate) type Id = u32;

/// Distinct strings in one buffer, numbered in the order they came.
#[derive(Debug, Default)]
pub(crate) struct Interner {
    strings: Strings,
    /// Each id with part of its hash, so that growing and probing seldom touch the strings.
    ids: HashTable<(Id, u32)>,
    hasher: RandomState,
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
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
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
        sorted
            .into_iter()
            .zip(0..)
            .for_each(|(entry, rank)| ranks[entry.index()] = rank);
        ranks
    }
}

/// A 32-bit hash spread over both ends of a word, which are what the table reads.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Interner {
    #[inline]
    fn lookup(&self, text: &str) -> Result<Id, u32> {
        let hash = self.hasher.hash_one(text) as u32;
        self.ids
            .find(spread(hash), |&(id, known)| {
                known == hash && self.strings.get(id) == text
            })
            .map(|&(id, _)| id)
            .ok_or(hash)
    }

    #[inline]
    pub(crate) fn find(&self, text: &str) -> Option<Id> {
        self.lookup(text).ok()
    }

    pub(crate) fn intern(&mut self, text: &str) -> Id {
        self.lookup(text).unwrap_or_else(|hash| {
            let id = self.strings.push(text);
            self.ids
                .insert_unique(spread(hash), (id, hash), |&(_, hash)| spread(hash));
            id
        })
    }

    pub(crate) fn strings(&self) -> &Strings {
        &self.strings
    }

    pub(crate) fn into_strings(self) -> Strings {
        self.strings
    }
}
