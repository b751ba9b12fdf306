//! Something from each of the three versions, and the rules that choose among them.
//!
//! One value goes to the side that changed it ([`Three::winner`]). A list with no keys is cut into
//! the stretches that each side changed, and each stretch is chosen in the same way ([`diff3`]):
//!
//! ```text
//! base    a b c d
//! ours    A b c d      result  A b c D
//! theirs  a b c D
//! ```

use std::hash::Hash;
use std::ops::{Index, IndexMut, Range};

use crate::matching::{common_ends, hunks};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Base,
    Ours,
    Theirs,
}

pub(super) const SIDES: [Side; 3] = [Side::Base, Side::Ours, Side::Theirs];

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Three<T> {
    pub(super) base: T,
    pub(super) ours: T,
    pub(super) theirs: T,
}

impl<T> Three<T> {
    pub(super) fn from_fn(mut make: impl FnMut(Side) -> T) -> Self {
        Self {
            base: make(Side::Base),
            ours: make(Side::Ours),
            theirs: make(Side::Theirs),
        }
    }

    pub(super) fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Three<U> {
        Three {
            base: convert(self.base),
            ours: convert(self.ours),
            theirs: convert(self.theirs),
        }
    }

    pub(super) fn as_ref(&self) -> Three<&T> {
        Three::from_fn(|side| &self[side])
    }

    /// The side whose value a merge takes. There is none if both changed it, differently.
    pub(super) fn winner(&self) -> Option<Side>
    where
        T: PartialEq,
    {
        if self.theirs == self.base || self.theirs == self.ours {
            Some(Side::Ours)
        } else if self.ours == self.base {
            Some(Side::Theirs)
        } else {
            None
        }
    }

    /// The winner's value, or else ours. This is for layout, which is never worth a conflict.
    pub(super) fn preferred(self) -> T
    where
        T: PartialEq,
    {
        match self.winner() {
            Some(Side::Theirs) => self.theirs,
            _ => self.ours,
        }
    }
}

impl<T: Copy> Three<Option<T>> {
    /// Converts the values that are there.
    pub(super) fn map_present<U>(self, convert: impl Fn(T) -> U) -> Three<Option<U>> {
        self.map(|value| value.map(&convert))
    }

    pub(super) fn present(self) -> impl Iterator<Item = T> {
        [self.base, self.ours, self.theirs].into_iter().flatten()
    }

    /// Ours, or else theirs.
    pub(super) fn either(self) -> Option<T> {
        self.ours.or(self.theirs)
    }

    /// Whether both sides have it, or one side has added it.
    pub(super) fn is_kept(self) -> bool {
        self.map(|value| value.is_some()).preferred()
    }

    /// Of the sides that have a value, the one that changed its `aspect`, or else ours.
    pub(super) fn preferred_by<U: PartialEq>(self, aspect: impl Fn(T) -> U) -> Option<T> {
        match self.map_present(aspect).winner() {
            Some(Side::Theirs) => self.theirs.or(self.ours),
            _ => self.either(),
        }
    }
}

impl<T> Index<Side> for Three<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Base => &self.base,
            Side::Ours => &self.ours,
            Side::Theirs => &self.theirs,
        }
    }
}

impl<T> IndexMut<Side> for Three<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Base => &mut self.base,
            Side::Ours => &mut self.ours,
            Side::Theirs => &mut self.theirs,
        }
    }
}

pub(super) enum Chunk<'a, T> {
    Agreed(&'a [T]),
    Collision(Three<&'a [T]>),
}

/// One side's replacement for a stretch of the base.
struct Replacement {
    side: Side,
    base: Range<usize>,
    new_len: usize,
}

impl Replacement {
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
            None => chunks.extend(collision(stretches)),
        }
    }
    chunks.push(Chunk::Agreed(&lists.base[done.base..]));
    chunks
}

/// The changes of both sides, in the order of the base.
fn changes<T: Hash + Eq>(lists: Three<&[T]>) -> Vec<Replacement> {
    let mut changes = Vec::new();
    for side in [Side::Ours, Side::Theirs] {
        for hunk in hunks(lists.base, lists[side]) {
            changes.push(Replacement {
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
pub(super) fn collision<'a, T: Eq>(lists: Three<&'a [T]>) -> [Chunk<'a, T>; 3] {
    let common = common_ends(lists.ours, lists.theirs);
    let before = &lists.ours[..common.start];
    let after = &lists.ours[lists.ours.len() - common.end..];
    let middles = lists.map(|list| {
        let list = list.strip_prefix(before).unwrap_or(list);
        list.strip_suffix(after).unwrap_or(list)
    });
    [
        Chunk::Agreed(before),
        Chunk::Collision(middles),
        Chunk::Agreed(after),
    ]
}
