//! The order of a merged list.
//!
//! The items that both sides have take the order of the side that changed it. Each other item stays
//! after the one that it follows on its own side, or at the end if that is where it stands.

use foldhash::{HashMap, HashSet};

use super::slots::Slot;
use super::three::{Chunk, Side, Three, diff3};
use crate::matching::common_ends;

/// The slots that a side has, in their merged order.
///
/// `has_place` tells whether a slot's position is part of the meaning. Where the sides have put
/// different items in one place, that with the lower `rank` comes first.
pub(super) fn arrange<R: Ord>(
    mut slots: Vec<Slot>,
    has_place: impl Fn(&Slot) -> bool,
    rank: impl Fn(&Slot) -> R,
) -> Vec<Slot> {
    let is_old = |slot: &Slot| slot.at.base.is_some() && is_shared(slot);
    let orders = Three::from_fn(|side| sequence(&slots, side, is_old));
    let old = merged_order(&orders, |id| has_place(&slots[id])).unwrap_or_else(|| {
        tangle_reordered(&mut slots, &orders);
        sequence(&slots, Side::Ours, is_old)
    });

    // What both sides added goes where we have it.
    let in_ours = sequence(&slots, Side::Ours, is_shared);
    let mut added = runs(&in_ours, |id| is_old(&slots[id]));
    let mut shared = Vec::new();
    for place in places(&old) {
        shared.extend(place.item());
        shared.extend(added.remove(&place).unwrap_or_default());
    }

    let [mut ours, mut theirs] = [Side::Ours, Side::Theirs].map(|side| {
        runs(&sequence(&slots, side, |_| true), |id| {
            is_shared(&slots[id])
        })
    });
    let mut arranged = Vec::with_capacity(slots.len());
    for place in places(&shared) {
        arranged.extend(place.item().map(|id| slots[id]));
        let [ours, theirs] = [&mut ours, &mut theirs].map(|runs| {
            let run = runs.remove(&place).unwrap_or_default();
            run.into_iter().map(|id| slots[id]).collect::<Vec<_>>()
        });
        interleave(&ours, &theirs, &rank, &mut arranged);
    }
    with_removed_tangles(arranged, &slots)
}

/// Puts back the tangled items that only the base has, for their conflict to show.
fn with_removed_tangles(arranged: Vec<Slot>, all: &[Slot]) -> Vec<Slot> {
    let is_removed = |slot: &&Slot| slot.is_tangled && slot.at.either().is_none();
    let removed = all.iter().filter(is_removed);
    let mut removed: HashMap<_, _> = removed.map(|slot| (slot.at.base, *slot)).collect();
    if removed.is_empty() {
        return arranged;
    }
    let mut slots = Vec::new();
    for slot in arranged {
        slots.extend(std::iter::successors(Some(slot), |last| {
            removed.remove(&Some(last.at.base.filter(|_| last.is_tangled)? + 1))
        }));
    }
    slots
}

fn is_shared(slot: &Slot) -> bool {
    slot.at.ours.is_some() && slot.at.theirs.is_some()
}

/// The positions in `slots` of the wanted ones that `side` has, in its order.
fn sequence(slots: &[Slot], side: Side, is_wanted: impl Fn(&Slot) -> bool) -> Vec<usize> {
    let mut ids = vec![None; slots.len()];
    for (id, slot) in slots.iter().enumerate() {
        if let Some(index) = slot.at[side]
            && is_wanted(slot)
        {
            ids[index] = Some(id);
        }
    }
    ids.into_iter().flatten().collect()
}

/// One order with the moves of both sides, unless they collide where order matters.
fn merged_order(
    orders: &Three<Vec<usize>>,
    has_place: impl Fn(usize) -> bool,
) -> Option<Vec<usize>> {
    if let Some(side) = orders.winner() {
        return Some(orders[side].clone());
    }
    let mut merged = Vec::new();
    let mut collides = false;
    for chunk in diff3(orders.as_ref().map(Vec::as_slice)) {
        match chunk {
            Chunk::Agreed(ids) => merged.extend(ids),
            Chunk::Collision(_) => collides = true,
        }
    }
    // An item that each side moved to another place is there twice.
    let distinct: HashSet<usize> = merged.iter().copied().collect();
    if !collides && merged.len() == orders.base.len() && distinct.len() == merged.len() {
        return Some(merged);
    }
    let mut meaningful = orders.clone();
    for order in [
        &mut meaningful.base,
        &mut meaningful.ours,
        &mut meaningful.theirs,
    ] {
        order.retain(|&id| has_place(id));
    }
    Some(orders[meaningful.winner()?].clone())
}

/// Makes a collision of the stretch that the sides have in different orders.
fn tangle_reordered(slots: &mut Vec<Slot>, orders: &Three<Vec<usize>>) {
    let common = common_ends(&orders.ours, &orders.theirs);
    let before = orders.ours[..common.start].last().map(|&id| slots[id].at);
    let after = orders
        .ours
        .get(orders.ours.len() - common.end)
        .map(|&id| slots[id].at);
    let is_inside = |slot: &Slot, side| {
        slot.at[side] > before.and_then(|at| at[side])
            && after.is_none_or(|at| slot.at[side] < at[side])
    };
    for slot in std::mem::take(slots) {
        if !is_inside(&slot, Side::Ours) && !is_inside(&slot, Side::Theirs) {
            slots.push(slot);
            continue;
        }
        for side in [Side::Ours, Side::Theirs] {
            if let Some(index) = slot.at[side] {
                let mut half = Slot::only(side, index);
                half.at.base = slot.at.base;
                half.is_tangled = true;
                slots.push(half);
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Anchor {
    Start,
    After(usize),
    End,
}

impl Anchor {
    fn item(self) -> Option<usize> {
        match self {
            Self::After(id) => Some(id),
            Self::Start | Self::End => None,
        }
    }
}

fn places(anchors: &[usize]) -> impl Iterator<Item = Anchor> {
    let between = anchors.iter().map(|&id| Anchor::After(id));
    [Anchor::Start]
        .into_iter()
        .chain(between)
        .chain([Anchor::End])
}

/// The runs of `sequence` between its anchors.
fn runs(sequence: &[usize], is_anchor: impl Fn(usize) -> bool) -> HashMap<Anchor, Vec<usize>> {
    let mut runs = HashMap::default();
    let mut place = Anchor::Start;
    let mut run = Vec::new();
    for &id in sequence {
        if !is_anchor(id) {
            run.push(id);
            continue;
        }
        if !run.is_empty() {
            runs.insert(place, std::mem::take(&mut run));
        }
        place = Anchor::After(id);
    }
    if !run.is_empty() {
        runs.insert(Anchor::End, run);
    }
    runs
}

/// Joins two runs that want the same place.
fn interleave<R: Ord>(
    ours: &[Slot],
    theirs: &[Slot],
    rank: impl Fn(&Slot) -> R,
    arranged: &mut Vec<Slot>,
) {
    if ours.is_empty() || theirs.is_empty() {
        return arranged.extend(ours.iter().chain(theirs));
    }
    let [mut ours, mut theirs] = [ours, theirs].map(|run| {
        // A run may hold items that the other side removed. They show how far into the base it is.
        let mut progress = None;
        let mut ranked = Vec::new();
        for slot in run {
            progress = slot.at.base.or(progress);
            ranked.push(((rank(slot), progress), *slot));
        }
        ranked.into_iter().peekable()
    });
    while let (Some((our_rank, _)), Some((their_rank, _))) = (ours.peek(), theirs.peek()) {
        let next = if their_rank < our_rank {
            theirs.next()
        } else {
            ours.next()
        };
        arranged.extend(next.map(|(_, slot)| slot));
    }
    arranged.extend(ours.chain(theirs).map(|(_, slot)| slot));
}
