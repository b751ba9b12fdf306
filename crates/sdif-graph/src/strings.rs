//! Many strings in one buffer.

use std::hint::black_box;

/// About how many strings are worth fetching from memory together.
pub(crate) const BATCH_LEN: usize = 256;

/// The number of a string, which can index a vector.
pub(crate) type Id = u32;

/// Strings numbered from 0 in the order they came.
#[derive(Debug)]
pub(crate) struct Strings {
    text: String,
    /// String `n` is `text[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
}

impl Default for Strings {
    fn default() -> Self {
        Self {
            text: String::new(),
            bounds: vec![0],
        }
    }
}

impl Strings {
    #[inline]
    pub(crate) fn push(&mut self, text: &str) -> Id {
        self.push_with(|out| out.push_str(text))
    }

    /// Adds what `append` puts at the end of the buffer.
    #[inline]
    pub(crate) fn push_with(&mut self, append: impl FnOnce(&mut String)) -> Id {
        let id = self.len() as Id;
        append(&mut self.text);
        self.bounds.push(self.text.len());
        id
    }

    #[inline]
    pub(crate) fn get(&self, id: Id) -> &str {
        &self.text[self.bounds[id as usize]..self.bounds[id as usize + 1]]
    }

    /// The length of one string. Its text is not fetched from memory.
    #[inline]
    pub(crate) fn len_of(&self, id: Id) -> usize {
        self.bounds[id as usize + 1] - self.bounds[id as usize]
    }

    /// Brings some strings into the processor's cache. In loops as short as these, the waits
    /// for memory overlap, so it takes a fraction of the time that it saves.
    #[inline]
    pub(crate) fn prefetch(&self, ids: impl Iterator<Item = Id>) {
        // Each loop waits for only one thing.
        let mut ends = Vec::with_capacity(BATCH_LEN);
        ends.extend(ids.map(|id| [self.bounds[id as usize], self.bounds[id as usize + 1]]));
        let mut mixed = 0;
        for &at in ends.as_flattened() {
            mixed ^= self.text.as_bytes().get(at).unwrap_or(&0);
        }
        black_box(mixed);
    }

    pub(crate) fn append(&mut self, other: &Self) {
        let offset = self.text.len();
        self.text.push_str(&other.text);
        let ends = other.bounds[1..].iter();
        self.bounds.extend(ends.map(|end| offset + end));
    }

    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.bounds.truncate(1);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len() as Id).map(|id| self.get(id))
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The length of all the strings together.
    pub(crate) fn bytes(&self) -> usize {
        self.text.len()
    }
}
