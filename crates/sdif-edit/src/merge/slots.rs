//! Which items of three lists are versions of one another.
//!
//! An item is known by its key. One with no key, or with a key that some list repeats, is *loose*.

use std::hash::Hash;

use foldhash::HashMap;

use super::loose::{Loose, match_loose};
use super::three::{SIDES, Side, Three};

/// One item, and its index in each list that has it.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub(super) at: Three<Option<usize>>,
    /// Whether it is in a stretch that both sides changed, and that collides as a whole.
    pub(super) is_tangled: bool,
}

impl Slot {
    pub(super) fn only(side: Side, index: usize) -> Self {
        let mut slot = Self::default();
        slot.at[side] = Some(index);
        slot
    }

    pub(super) fn items<T: Copy>(&self, lists: &Three<Vec<T>>) -> Three<Option<T>> {
        Three::from_fn(|side| self.at[side].map(|index| lists[side][index]))
    }
}

/// Each item of `lists` in exactly one slot. The slots are in no useful order.
pub(super) fn match_up<T: Copy, K: Hash + Eq>(
    lists: &Three<Vec<T>>,
    key: impl Fn(T) -> Option<K>,
    meaning: impl Fn(T) -> String,
) -> Vec<Slot> {
    // With one list there is nothing to match.
    if lists.base.is_empty() && (lists.ours.is_empty() || lists.theirs.is_empty()) {
        let side = if lists.ours.is_empty() {
            Side::Theirs
        } else {
            Side::Ours
        };
        return (0..lists[side].len())
            .map(|index| Slot::only(side, index))
            .collect();
    }
    let keys: Three<Vec<Option<K>>> = lists
        .as_ref()
        .map(|list| list.iter().map(|&item| key(item)).collect());
    let mut slots = by_unique_key(&keys);

    let mut is_keyed = lists.as_ref().map(|list| vec![false; list.len()]);
    for slot in &slots {
        for side in SIDES {
            if let Some(index) = slot.at[side] {
                is_keyed[side][index] = true;
            }
        }
    }
    let indices: Three<Vec<usize>> =
        is_keyed.map(|keyed| (0..keyed.len()).filter(|&index| !keyed[index]).collect());
    let loose = Three::from_fn(|side| {
        let describe = |&index: &usize| Loose {
            key: keys[side][index].as_ref(),
            meaning: meaning(lists[side][index]),
        };
        indices[side].iter().map(describe).collect()
    });
    for mut slot in match_loose(&loose) {
        slot.at = slot.items(&indices);
        slots.push(slot);
    }
    slots
}

/// The slots of the keys that no list repeats.
fn by_unique_key<K: Hash + Eq>(keys: &Three<Vec<Option<K>>>) -> Vec<Slot> {
    let mut positions = HashMap::default();
    positions.reserve(keys.ours.len());
    // A repeated key leaves `None` in its position.
    let mut slots: Vec<Option<Slot>> = Vec::new();
    for side in SIDES {
        for (index, key) in keys[side].iter().enumerate() {
            let Some(key) = key else {
                continue;
            };
            let position = *positions.entry(key).or_insert(slots.len());
            match slots.get_mut(position) {
                None => slots.push(Some(Slot::only(side, index))),
                Some(Some(slot)) if slot.at[side].is_none() => slot.at[side] = Some(index),
                Some(repeated) => *repeated = None,
            }
        }
    }
    slots.into_iter().flatten().collect()
}
