//! The distinct keys of a tape.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

/// A key, by its index among the tape's keys.
pub(crate) type KeyId = u32;

/// Objects of one kind repeat their keys in order. So the key that came next the last time is tried
/// first, which saves most look-ups.
#[derive(Debug)]
pub(super) struct Keys {
    /// The names, end to end.
    names: String,
    keys: Vec<InternedKey>,
    by_name: HashTable<Hashed>,
    hasher: RandomState,
    latest: KeyId,
}

#[derive(Debug, Default)]
struct InternedKey {
    name: Range<usize>,
    /// Where a constant with this name is in memory, if one has been seen.
    address: usize,
    /// The key that followed it the last time.
    follower: KeyId,
    /// The index of the latest node that has it.
    last_use: u32,
}

/// With its hash at hand, an entry can move to a larger table without its name being read.
#[derive(Clone, Copy, Debug)]
struct Hashed {
    id: KeyId,
    hash: u32,
}

impl Default for Keys {
    /// The first key is the empty one, which nodes have before any other is named.
    fn default() -> Self {
        Self {
            names: String::new(),
            keys: vec![InternedKey::default()],
            by_name: HashTable::new(),
            hasher: RandomState::default(),
            latest: 0,
        }
    }
}

impl Keys {
    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    #[inline(always)]
    pub(super) fn get(&self, id: KeyId) -> &str {
        &self.names[self.keys[id as usize].name.clone()]
    }

    /// The key that was named last.
    #[inline]
    pub(super) fn latest(&self) -> KeyId {
        self.latest
    }

    /// Notes that the node at `index` has the latest key, and returns the index that had it before.
    #[inline]
    pub(super) fn use_latest(&mut self, index: usize) -> usize {
        let key = &mut self.keys[self.latest as usize];
        std::mem::replace(&mut key.last_use, index as u32) as usize
    }

    #[inline]
    pub(super) fn name(&mut self, name: &str) {
        let expected = self.keys[self.latest as usize].follower;
        let range = self.keys[expected as usize].name.clone();
        if self.names.as_bytes()[range] == *name.as_bytes() {
            self.latest = expected;
        } else {
            let id = self.look_up(name, expected);
            self.keys[self.latest as usize].follower = id;
            self.latest = id;
        }
    }

    /// As [`name`](Self::name). A constant can be known by its address, without being read.
    #[inline]
    pub(super) fn name_field(&mut self, field: &'static str) {
        let expected = self.keys[self.latest as usize].follower;
        let key = &self.keys[expected as usize];
        if key.address == field.as_ptr().addr() && key.name.len() == field.len() {
            self.latest = expected;
        } else {
            self.name_new_field(field);
        }
    }

    #[inline(never)]
    fn name_new_field(&mut self, field: &'static str) {
        self.name(field);
        self.keys[self.latest as usize].address = field.as_ptr().addr();
    }

    /// The id of `name`, which has come in place of the key `expected`.
    fn look_up(&mut self, name: &str, expected: KeyId) -> KeyId {
        if name.is_empty() {
            return 0;
        }
        let hash = self.hasher.hash_one(name) as u32;
        // The table uses both ends of a hash of 64 bits.
        let widened = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_it = |entry: &Hashed| {
            entry.hash == hash && self.names[self.keys[entry.id as usize].name.clone()] == *name
        };
        let place = match self
            .by_name
            .entry(widened(hash), is_it, |entry| widened(entry.hash))
        {
            Entry::Occupied(known) => return known.get().id,
            Entry::Vacant(place) => place,
        };
        let id = self.keys.len() as KeyId;
        place.insert(Hashed { id, hash });
        let start = self.names.len();
        self.names.push_str(name);
        self.keys.push(InternedKey {
            name: start..self.names.len(),
            // In a map of like objects, each new key is followed as the one before it was.
            follower: self.keys[expected as usize].follower,
            ..InternedKey::default()
        });
        id
    }
}
