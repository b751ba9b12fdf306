//! Numbers for names.
//!
//! A project looks up millions of names, and waiting for memory is most of that work. So a name is
//! known by 96 bits of its hash, which takes one fetch where comparing its text would take three. The
//! seeds are random, and among a billion names the odds that any two collide are under 1 in 10^11.

use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;
use foldhash::quality::RandomState;
use sdif_parser::data::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NameId(NonZeroU32);

impl NameId {
    fn at(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

type Fingerprint = (u32, u32, u32);

#[inline]
fn fingerprint(text: &str) -> Fingerprint {
    static HASHERS: LazyLock<[RandomState; 2]> = LazyLock::new(Default::default);
    let [first, second] = HASHERS.each_ref().map(|hasher| hasher.hash_one(text));
    (first as u32, (first >> 32) as u32, second as u32)
}

/// Texts, one behind the other.
#[derive(Debug, Default)]
struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    #[inline]
    fn push(&mut self, text: &str) -> NameId {
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
        NameId::at(self.ends.len() - 1)
    }

    #[inline]
    fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.joined[start..self.ends[index]]
    }
}

/// The names that one document uses, with repeats, under numbers of its own.
#[derive(Default)]
pub(super) struct OwnNames {
    texts: Texts,
    fingerprints: Vec<Fingerprint>,
}

impl OwnNames {
    #[inline]
    pub(super) fn add(&mut self, text: &str) -> NameId {
        self.fingerprints.push(fingerprint(text));
        self.texts.push(text)
    }

    pub(super) fn table(&mut self, name: &str) -> NameId {
        self.add(&Name::new(name).decoded())
    }
}

/// Every name that some documents use, each stored once.
#[derive(Debug, Default)]
pub struct Names(Mutex<(HashMap<Fingerprint, NameId>, Texts)>);

pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Names {
    /// The number here for each of `own`. Every thread wants the lock, so it is taken once for all.
    pub(super) fn adopt(&self, own: &OwnNames) -> Vec<NameId> {
        let (numbers, texts) = &mut *locked(&self.0);
        let number = |(index, &fingerprint)| {
            *numbers
                .entry(fingerprint)
                .or_insert_with(|| texts.push(own.texts.get(index)))
        };
        own.fingerprints.iter().enumerate().map(number).collect()
    }

    pub(super) fn number(&self, text: &str) -> NameId {
        let (numbers, texts) = &mut *locked(&self.0);
        *numbers
            .entry(fingerprint(text))
            .or_insert_with(|| texts.push(text))
    }

    pub(crate) fn table(&self, name: &str) -> NameId {
        self.number(&Name::new(name).decoded())
    }

    pub(super) fn len(&self) -> usize {
        locked(&self.0).0.len()
    }

    pub(crate) fn text(&self, name: NameId) -> String {
        locked(&self.0).1.get(name.index()).to_owned()
    }

    /// The first `most` of `names` that start with `prefix`.
    pub(super) fn texts(
        &self,
        names: impl Iterator<Item = NameId>,
        prefix: &str,
        most: usize,
    ) -> Vec<String> {
        let (_, all) = &*locked(&self.0);
        let texts = names.map(|name| all.get(name.index()));
        texts
            .filter(|text| text.starts_with(prefix))
            .take(most)
            .map(str::to_owned)
            .collect()
    }
}
