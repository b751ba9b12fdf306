//! Something from each of the three versions, and the rule that chooses among them.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
