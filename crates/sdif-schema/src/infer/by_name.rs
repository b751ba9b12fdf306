//! Things that are found by name, and listed in the order in which they were met.

use std::ops::{Index, IndexMut};

use foldhash::HashMap;

#[derive(Clone, Debug, Default)]
pub(super) struct ByName<T> {
    entries: Vec<(String, T)>,
    indices: HashMap<String, usize>,
}

impl<T: Default> ByName<T> {
    /// The index of `name`, which is added if it is new.
    pub(super) fn index_of(&mut self, name: &str) -> usize {
        if let Some(&index) = self.indices.get(name) {
            return index;
        }
        self.indices.insert(name.to_owned(), self.entries.len());
        self.entries.push((name.to_owned(), T::default()));
        self.entries.len() - 1
    }

    pub(super) fn entry(&mut self, name: &str) -> &mut T {
        let index = self.index_of(name);
        &mut self[index]
    }

    pub(super) fn get(&self, name: &str) -> Option<&T> {
        Some(&self[*self.indices.get(name)?])
    }

    pub(super) fn name(&self, index: usize) -> &str {
        &self.entries[index].0
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.entries.iter().map(|(name, each)| (&**name, each))
    }

    pub(super) fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries.iter_mut().map(|(_, each)| each)
    }

    /// The entry, if there is exactly one.
    pub(super) fn only(&self) -> Option<(&str, &T)> {
        self.iter().next().filter(|_| self.len() == 1)
    }
}

impl<T> Index<usize> for ByName<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.entries[index].1
    }
}

impl<T> IndexMut<usize> for ByName<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.entries[index].1
    }
}
