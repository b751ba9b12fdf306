//! The three-way merge of lists whose items have no keys, such as lines.

use std::hash::Hash;
use std::ops::Range;

use super::three::{Side, Three};
use crate::matching::{common_ends, hunks};

pub(super) enum Chunk<'a, T> {
    Agreed(&'a [T]),
    Collision { ours: &'a [T], theirs: &'a [T] },
}

/// One side's replacement for a stretch of the base.
struct Change {
    side: Side,
    base: Range<usize>,
    new_len: usize,
}

impl Change {
    /// Whether it adds items. The other side may have added the same ones right beside it.
    fn grows(&self) -> bool {
        self.new_len > 0 && self.new_len != self.base.len()
    }
}

pub(super) fn diff3<'a, T: Hash + Eq>(lists: Three<&'a [T]>) -> Vec<Chunk<'a, T>> {
    if let Some(side) = lists.winner() {
        return vec![Chunk::Agreed(lists[side])];
    }
    let mut chunks = Vec::new();
    let mut done: Three<usize> = Three::default();
    let mut changes = changes(lists).into_iter().peekable();
    while let Some(first) = changes.peek() {
        let unchanged = &lists.base[done.base..first.base.start];
        chunks.push(Chunk::Agreed(unchanged));
        let start = done.map(|done| done + unchanged.len());

        // Gathers the changes that overlap, and with them how many items each side loses and gains.
        let mut end = start.base;
        let mut grows_at_end = true;
        let (mut lost, mut gained) = (Three::<usize>::default(), Three::<usize>::default());
        while let Some(change) = changes.next_if(|next| {
            next.base.start < end || (next.base.start == end && (grows_at_end || next.grows()))
        }) {
            if change.base.end > end {
                end = change.base.end;
                grows_at_end = false;
            }
            grows_at_end |= change.base.end == end && change.grows();
            lost[change.side] += change.base.len();
            gained[change.side] += change.new_len;
        }
        done = Three::from_fn(|side| start[side] + (end - start.base) + gained[side] - lost[side]);
        let stretches = Three::from_fn(|side| &lists[side][start[side]..done[side]]);
        match stretches.winner() {
            Some(side) => chunks.push(Chunk::Agreed(stretches[side])),
            None => chunks.extend(collision(stretches.ours, stretches.theirs)),
        }
    }
    chunks.push(Chunk::Agreed(&lists.base[done.base..]));
    chunks
}

/// The changes of both sides, in the order of the base.
fn changes<T: Hash + Eq>(lists: Three<&[T]>) -> Vec<Change> {
    let mut changes = Vec::new();
    for side in [Side::Ours, Side::Theirs] {
        for hunk in hunks(lists.base, lists[side]) {
            changes.push(Change {
                side,
                base: hunk.old,
                new_len: hunk.new.len(),
            });
        }
    }
    changes.sort_by_key(|change| (change.base.start, change.base.end));
    changes
}

/// A collision around only those items that differ.
pub(super) fn collision<'a, T: Eq>(ours: &'a [T], theirs: &'a [T]) -> [Chunk<'a, T>; 3] {
    let common = common_ends(ours, theirs);
    let middle = |list: &'a [T]| &list[common.start..list.len() - common.end];
    [
        Chunk::Agreed(&ours[..common.start]),
        Chunk::Collision {
            ours: middle(ours),
            theirs: middle(theirs),
        },
        Chunk::Agreed(&ours[ours.len() - common.end..]),
    ]
}
