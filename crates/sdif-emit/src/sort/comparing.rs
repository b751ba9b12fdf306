//! The plain sort, which compares whole keys. The radix sort must agree with it.

use super::{Key, Ranked};

/// Puts `items` in the order of their keys, and marks the duplicates. Equal keys keep their order.
pub(crate) fn sort_by_comparing<'k>(items: &mut [Ranked], key_of: impl Fn(usize) -> Key<'k>) {
    let compare = |a: Ranked, b: Ranked| key_of(a.index()).compare(key_of(b.index()));
    items.sort_by(|&a, &b| compare(a, b));
    for position in 1..items.len() {
        if compare(items[position - 1], items[position]).is_eq() {
            items[position].mark_as_duplicate();
        }
    }
}
