//! The distinct keys of a tape.

use foldhash::fast::RandomState;
use string_interner::backend::StringBackend;
use string_interner::symbol::SymbolU32;
use string_interner::{StringInterner, Symbol};

/// A key, by its index among the tape's keys.
pub(crate) type KeyId = u32;

/// Objects of one kind repeat their keys in order. So the key that came next the last time is tried
/// first, which saves most look-ups.
#[derive(Debug)]
pub(super) struct Keys {
    names: StringInterner<StringBackend<SymbolU32>, RandomState>,
    /// For each key, the one that followed it the last time.
    followers: Vec<Follower>,
    latest: KeyId,
}

#[derive(Clone, Copy, Debug, Default)]
struct Follower {
    id: KeyId,
    /// Its name, if it came as a field of a struct.
    field: Option<&'static str>,
}

impl Default for Keys {
    /// The first key is the empty one, which nodes have before any other is named.
    fn default() -> Self {
        let mut names = StringInterner::new();
        names.get_or_intern("");
        Self {
            names,
            followers: vec![Follower::default()],
            latest: 0,
        }
    }
}

impl Keys {
    pub(super) fn len(&self) -> usize {
        self.followers.len()
    }

    #[inline]
    pub(super) fn get(&self, id: KeyId) -> &str {
        let symbol = SymbolU32::try_from_usize(id as usize);
        let name = symbol.and_then(|symbol| self.names.resolve(symbol));
        name.expect("an id is used only with the keys that gave it")
    }

    /// The key that was named last.
    #[inline]
    pub(super) fn latest(&self) -> KeyId {
        self.latest
    }

    #[inline]
    pub(super) fn name(&mut self, key: &str) {
        let expected = self.followers[self.latest as usize].id;
        if self.get(expected) == key {
            self.latest = expected;
        } else {
            self.look_up(key, None);
        }
    }

    /// As [`name`](Self::name). A constant can be known by its address, without being read.
    #[inline]
    pub(super) fn name_field(&mut self, field: &'static str) {
        let expected = self.followers[self.latest as usize];
        if expected.field.is_some_and(|name| std::ptr::eq(name, field)) {
            self.latest = expected.id;
        } else {
            self.look_up(field, Some(field));
        }
    }

    fn look_up(&mut self, key: &str, field: Option<&'static str>) {
        let id = self.names.get_or_intern(key).to_usize() as KeyId;
        if id as usize == self.followers.len() {
            self.followers.push(Follower::default());
        }
        self.followers[self.latest as usize] = Follower { id, field };
        self.latest = id;
    }
}
