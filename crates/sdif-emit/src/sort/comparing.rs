//! The plain sort, which compares whole keys. The radix sort must agree with it.

use super::{Keys, Ranked};

/// Puts `items` in the order of their keys, and marks the duplicates. Equal keys keep their order.
pub(crate) fn sort_by_comparing<K: Keys>(items: &mut [Ranked], keys: &K) {
    let key_of = |item: Ranked| (0..K::PARTS).map(move |part| keys.part(item.index(), part));
    items.sort_by(|&a, &b| key_of(a).cmp(key_of(b)));
    for position in 1..items.len() {
        if key_of(items[position - 1]).eq(key_of(items[position])) {
            items[position].mark_as_duplicate();
        }
    }
}
