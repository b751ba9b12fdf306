//! Matching the items of an old list with those of a new one.

use std::hash::Hash;

use foldhash::HashMap;

/// Something from each of the two documents.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sides<T> {
    pub(crate) old: T,
    pub(crate) new: T,
}

impl<T> Sides<T> {
    pub(crate) fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Sides<U> {
        Sides {
            old: convert(self.old),
            new: convert(self.new),
        }
    }

    pub(crate) fn as_ref(&self) -> Sides<&T> {
        Sides {
            old: &self.old,
            new: &self.new,
        }
    }
}

/// Something that one document may lack.
pub(crate) type Pair<T> = Sides<Option<T>>;

impl<T> Pair<T> {
    /// Converts the sides that are there.
    pub(crate) fn map_present<U>(self, convert: impl Fn(T) -> U) -> Pair<U> {
        self.map(|side| side.map(&convert))
    }
}

impl Pair<usize> {
    /// The items that these indices stand for.
    pub(crate) fn items<T: Copy>(self, lists: &Sides<Vec<T>>) -> Pair<T> {
        Sides {
            old: self.old.map(|index| lists.old[index]),
            new: self.new.map(|index| lists.new[index]),
        }
    }
}

/// The indices of equal keys, paired. Where a key repeats, its first old use gets its first new
/// use, and so on. The old items come first, in their order, and then those that are only new.
pub(crate) fn pair_up<K: Hash + Eq>(keys: Sides<impl Iterator<Item = K>>) -> Vec<Pair<usize>> {
    let new_keys: Vec<K> = keys.new.collect();
    // The new items with one key form a chain, from the first of them that is still unmatched.
    let mut first_unmatched = HashMap::default();
    let mut next_with_key = vec![None; new_keys.len()];
    let mut is_matched = vec![false; new_keys.len()];
    for (index, key) in new_keys.into_iter().enumerate().rev() {
        next_with_key[index] = first_unmatched.insert(key, index);
    }

    let mut pairs = Vec::new();
    for (old_index, key) in keys.old.enumerate() {
        let partner = first_unmatched.remove(&key);
        if let Some(new_index) = partner {
            is_matched[new_index] = true;
            if let Some(next) = next_with_key[new_index] {
                first_unmatched.insert(key, next);
            }
        }
        pairs.push(Sides {
            old: Some(old_index),
            new: partner,
        });
    }
    for (new_index, is_matched) in is_matched.into_iter().enumerate() {
        if !is_matched {
            pairs.push(Sides {
                old: None,
                new: Some(new_index),
            });
        }
    }
    pairs
}

/// Whether the items that both lists have stand in another order than before.
pub(crate) fn is_reordered(pairs: &[Pair<usize>]) -> bool {
    let mut previous = 0;
    for pair in pairs {
        if let (Some(_), Some(new_index)) = (pair.old, pair.new) {
            if new_index < previous {
                return true;
            }
            previous = new_index;
        }
    }
    false
}
