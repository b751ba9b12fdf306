//! Which items of three lists are versions of one another.
//!
//! An item is known by its key. One with no key, or with a key that some list repeats, is *loose*:
//! it is matched by what it says, or if that changed, by its place between its neighbours.
//!
//! ```text
//! base    a b c        slots  (a,a,a) (b,B,b) (c,c,-) (-,-,d)
//! ours    a B c
//! theirs  a b d        with keys; without them, `d` would be a changed `c`
//! ```

use std::hash::Hash;

use foldhash::HashMap;

use super::three::{SIDES, Side, Three};
use crate::matching::{Sides, hunks, pair_up};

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

/// An item with no key, or with one that some list repeats.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Loose<'k, K> {
    pub(super) key: Option<&'k K>,
    pub(super) meaning: String,
}

/// What one side made of the loose items of the base.
struct Partners {
    of_base: Vec<Option<usize>>,
    of_side: Vec<Option<usize>>,
    /// Items that were replaced by more or fewer, so that which became which is only a guess.
    guesses: Vec<Sides<Vec<usize>>>,
}

impl Partners {
    fn find<K: Hash + Eq>(base: &[Loose<'_, K>], side: &[Loose<'_, K>]) -> Self {
        let mut partners = Self {
            of_base: vec![None; base.len()],
            of_side: vec![None; side.len()],
            guesses: Vec::new(),
        };
        let hunks = hunks(base, side);
        let mut differing: Sides<Vec<usize>> = Sides::default();
        let mut done = Sides { old: 0, new: 0 };
        for hunk in &hunks {
            partners.join_all(done.old..hunk.old.start, done.new..);
            differing.old.extend(hunk.old.clone());
            differing.new.extend(hunk.new.clone());
            done = hunk.as_ref().map(|range| range.end);
        }
        partners.join_all(done.old..base.len(), done.new..);

        // An item that left one place and came to another has moved.
        let old = differing.old.iter().map(|&index| &base[index]).collect();
        let new = differing.new.iter().map(|&index| &side[index]).collect();
        for pair in pair_up(Sides { old, new }.map(Vec::into_iter)) {
            let pair = pair.items(&differing);
            partners.join_all(pair.old, pair.new);
        }

        // The others have changed, if something with their key took their place.
        for hunk in hunks {
            let mut by_key: HashMap<_, Sides<Vec<usize>>> = HashMap::default();
            for index in hunk.old.filter(|&index| partners.of_base[index].is_none()) {
                by_key.entry(base[index].key).or_default().old.push(index);
            }
            for index in hunk.new.filter(|&index| partners.of_side[index].is_none()) {
                by_key.entry(side[index].key).or_default().new.push(index);
            }
            for group in by_key.into_values() {
                partners.join_all(group.old.iter().copied(), group.new.iter().copied());
                if group.old.len() != group.new.len() && !group.new.is_empty() {
                    partners.guesses.push(group);
                }
            }
        }
        partners
    }

    fn join_all(
        &mut self,
        in_base: impl IntoIterator<Item = usize>,
        in_side: impl IntoIterator<Item = usize>,
    ) {
        for (old, new) in in_base.into_iter().zip(in_side) {
            self.of_base[old] = Some(new);
            self.of_side[new] = Some(old);
        }
    }
}

/// The slots of the loose items, which index `loose`.
pub(super) fn match_loose<K: Hash + Eq>(loose: &Three<Vec<Loose<'_, K>>>) -> Vec<Slot> {
    let ours = Partners::find(&loose.base, &loose.ours);
    let theirs = Partners::find(&loose.base, &loose.theirs);
    let mut slots = Vec::new();
    for index in 0..loose.base.len() {
        let mut slot = Slot::only(Side::Base, index);
        slot.at.ours = ours.of_base[index];
        slot.at.theirs = theirs.of_base[index];
        slots.push(slot);
    }

    // The same item, added by both sides after the same one of the base, is added once.
    let added = Sides {
        old: &ours,
        new: &theirs,
    }
    .map(|side| additions(side, &slots));
    let old = added
        .old
        .iter()
        .map(|new| (new.after, &loose.ours[new.index]))
        .collect();
    let new = added
        .new
        .iter()
        .map(|new| (new.after, &loose.theirs[new.index]))
        .collect();
    for pair in pair_up(Sides { old, new }.map(Vec::into_iter)) {
        let pair = pair.items(&added).map_present(|addition| addition.index);
        let mut slot = Slot::default();
        (slot.at.ours, slot.at.theirs) = (pair.old, pair.new);
        slots.push(slot);
    }

    mark_tangles(&mut slots, Side::Ours, ours.guesses, loose);
    mark_tangles(&mut slots, Side::Theirs, theirs.guesses, loose);
    slots
}

/// A guess about `side` does no harm unless the other side changed its items in another way.
fn mark_tangles<K: Eq>(
    slots: &mut [Slot],
    side: Side,
    guesses: Vec<Sides<Vec<usize>>>,
    loose: &Three<Vec<Loose<'_, K>>>,
) {
    let other = if side == Side::Ours {
        Side::Theirs
    } else {
        Side::Ours
    };
    let mut is_tangled = vec![false; loose[side].len()];
    for guess in guesses {
        let item = |index: usize, side| slots[index].at[side].map(|at: usize| &loose[side][at]);
        let agrees_with = |side| {
            guess
                .old
                .iter()
                .all(|&it| item(it, other) == item(it, side))
        };
        if agrees_with(Side::Base) || agrees_with(side) {
            continue;
        }
        for index in guess.old {
            slots[index].is_tangled = true;
        }
        for index in guess.new {
            is_tangled[index] = true;
        }
    }
    for slot in slots {
        slot.is_tangled |= slot.at[side].is_some_and(|index| is_tangled[index]);
    }
}

#[derive(Clone, Copy)]
struct Addition {
    index: usize,
    /// The nearest item of the base before it that both sides still have.
    after: Option<usize>,
}

fn additions(partners: &Partners, base_slots: &[Slot]) -> Vec<Addition> {
    let mut additions = Vec::new();
    let mut after = None;
    for (index, &partner) in partners.of_side.iter().enumerate() {
        match partner {
            Some(in_base) if base_slots[in_base].at.is_kept() => after = partner,
            Some(_) => {}
            None => additions.push(Addition { index, after }),
        }
    }
    additions
}
