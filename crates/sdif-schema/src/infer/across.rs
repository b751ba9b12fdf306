//! Which values are keys of a table that is spread over several documents.
//!
//! No document is kept, so this goes by hashes: eight bytes for each key, and for each distinct value
//! that could still be one.

use std::hash::BuildHasher;

use foldhash::HashSet;
use foldhash::quality::FixedState;
use sdif_parser::data::Name;

use crate::keys::split_qualified;

fn hash(text: &str) -> u64 {
    FixedState::default().hash_one(text)
}

/// The keys that one table has had in all documents.
#[derive(Clone, Debug, Default)]
pub(super) struct AllKeys(Vec<u64>);

impl AllKeys {
    pub(super) fn extend<'k>(&mut self, keys: impl Iterator<Item = &'k str>) {
        self.0.extend(keys.map(hash));
    }

    /// The keys, unless two documents have the same one.
    pub(super) fn distinct(&self) -> Option<HashSet<u64>> {
        let set: HashSet<_> = self.0.iter().copied().collect();
        (set.len() == self.0.len()).then_some(set)
    }
}

/// The texts that one column or kind of term has had in all documents.
#[derive(Clone, Debug, Default)]
pub(super) struct AllTexts {
    hashes: Vec<u64>,
    /// How many there were when repeats were last removed.
    distinct: usize,
    /// What stands before the `#` of any that are written `table#key`.
    table: Option<String>,
    is_ruled_out: bool,
}

impl AllTexts {
    #[inline]
    pub(super) fn add(&mut self, text: &str) {
        if self.is_ruled_out {
            return;
        }
        let Some((table, key)) = split_qualified(text, None) else {
            return self.hashes.push(hash(text));
        };
        if self.table.get_or_insert_with(|| table.to_owned()) == table {
            self.hashes.push(hash(key));
        } else {
            self.rule_out();
        }
    }

    pub(super) fn rule_out(&mut self) {
        if !self.is_ruled_out {
            *self = Self {
                is_ruled_out: true,
                ..Self::default()
            };
        }
    }

    /// Removes repeats, once there may be as many as distinct texts.
    pub(super) fn compact(&mut self) {
        if self.hashes.len() > 2 * self.distinct {
            self.hashes.sort_unstable();
            self.hashes.dedup();
            self.distinct = self.hashes.len();
        }
    }

    /// Whether all are among the `keys` of `table`.
    pub(super) fn are_keys(&self, table: &str, keys: &HashSet<u64>) -> bool {
        !self.hashes.is_empty()
            && self
                .table
                .as_ref()
                .is_none_or(|own| Name::new(own) == Name::new(table))
            && self.hashes.iter().all(|hash| keys.contains(hash))
    }
}
