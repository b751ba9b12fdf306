//! Numbers for strings, as plain integers that can index a vector.

use foldhash::fast::RandomState;
use string_interner::backend::StringBackend;
use string_interner::symbol::SymbolU32;
use string_interner::{StringInterner, Symbol};

/// The number of an interned string.
pub(crate) type Id = u32;

/// Distinct strings in one buffer, numbered from 0 in the order they came.
#[derive(Debug)]
pub(crate) struct Interner {
    strings: StringInterner<StringBackend<SymbolU32>, RandomState>,
    bytes: usize,
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            strings: StringInterner::new(),
            bytes: 0,
        }
    }
}

impl Interner {
    pub(crate) fn intern(&mut self, text: &str) -> Id {
        let count = self.strings.len();
        let index = self.strings.get_or_intern(text).to_usize();
        if index == count {
            self.bytes += text.len();
        }
        index as Id
    }

    #[inline]
    pub(crate) fn find(&self, text: &str) -> Option<Id> {
        Some(self.strings.get(text)?.to_usize() as Id)
    }

    #[inline]
    pub(crate) fn get(&self, id: Id) -> &str {
        let symbol = SymbolU32::try_from_usize(id as usize);
        let text = symbol.and_then(|symbol| self.strings.resolve(symbol));
        text.expect("an id is used only with the interner that gave it")
    }

    pub(crate) fn len(&self) -> usize {
        self.strings.len()
    }

    /// The length of all the strings together.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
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
