//! The fast path of the search for repeated keys: keys with different hashes are different.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use sdif_lexer::keys::unescape;

use super::children::ObjectMembers;
use super::{Items, Node};
use crate::{Object, Table};

/// Up to this many hashes, comparing each pair is quicker than sorting.
const FEW: usize = 8;

/// True only if no map in `node` has a key twice.
pub(super) fn has_distinct_keys(node: Node<'_>) -> bool {
    Survey::default().node(node)
}

/// Each method tells whether the keys in its part are surely distinct.
#[derive(Default)]
struct Survey {
    /// The hashes of the keys so far, of each map that the survey is inside, outermost first.
    hashes: Vec<u64>,
    hasher: RandomState,
}

impl Survey {
    #[inline(always)]
    fn node(&mut self, node: Node<'_>) -> bool {
        match node {
            Node::Root { doc, has_rel } => self.object(doc.root(), has_rel),
            Node::Object(object) => self.object(object, false),
            Node::Table(table) => self.columns(table),
            _ => true,
        }
    }

    fn object(&mut self, object: Object<'_>, has_rel: bool) -> bool {
        if !has_rel && let Some(mut items) = Items::of_object(object) {
            return items.all(|item| self.node(item));
        }
        let start = self.hashes.len();
        let mut members = ObjectMembers::new(object, has_rel);
        while let Some(member) = members.next_member() {
            self.push(&member.key);
            if !self.node(member.value) {
                return false;
            }
        }
        self.end_map(start)
    }

    fn columns(&mut self, table: Table<'_>) -> bool {
        let start = self.hashes.len();
        for column in table.columns() {
            self.push(&unescape(column.name()));
        }
        self.end_map(start)
    }

    #[inline(always)]
    fn push(&mut self, key: &str) {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(key.as_bytes());
        self.hashes.push(hasher.finish());
    }

    /// Takes off the hashes from `start` on, and tells whether they all differ.
    #[inline]
    fn end_map(&mut self, start: usize) -> bool {
        let hashes = &mut self.hashes[start..];
        let mut has_equal = false;
        if hashes.len() <= FEW {
            for (index, hash) in hashes.iter().enumerate() {
                has_equal |= hashes[..index].iter().any(|earlier| earlier == hash);
            }
        } else {
            hashes.sort_unstable();
            has_equal = hashes.windows(2).any(|pair| pair[0] == pair[1]);
        }
        self.hashes.truncate(start);
        !has_equal
    }
}
