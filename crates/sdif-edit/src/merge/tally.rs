//! How many lines of one text a merge may write, wherever they stand.
//!
//! Lines are matched inside their own block. Without a count, a triple that each side put into
//! another block would be written twice, and one that was moved would outlive its removal.

use std::hash::Hash;

use foldhash::HashMap;

use super::three::{Side, Three};

#[derive(Default)]
struct Count {
    lines: Three<usize>,
    written: usize,
}

pub(super) struct Tally<K>(HashMap<K, Count>);

impl<K> Default for Tally<K> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<K: Hash + Eq> Tally<K> {
    pub(super) fn count(&mut self, side: Side, text: K) {
        self.0.entry(text).or_default().lines[side] += 1;
    }

    /// Whether a member of a set stays, and no version has it twice.
    pub(super) fn stays_single(&self, text: &K) -> bool {
        self.0.get(text).is_some_and(|Count { lines, .. }| {
            lines.base.max(lines.ours).max(lines.theirs) == 1 && lines.preferred() == 1
        })
    }

    pub(super) fn is_written(&self, text: &K) -> bool {
        self.0.get(text).is_some_and(|count| count.written > 0)
    }

    /// Whether to write a line of a member of a set. `is_kept` is what its own block says.
    pub(super) fn admits_member(&mut self, text: &K, is_kept: bool) -> bool {
        let Some(Count { lines, written }) = self.0.get_mut(text) else {
            return is_kept;
        };
        let most = if !lines.map(|count| count > 0).preferred() {
            0
        } else if lines.base == 0 {
            lines.ours.max(lines.theirs)
        } else {
            (lines.ours + lines.theirs)
                .saturating_sub(lines.base)
                .max(1)
        };
        // Each side may have removed another copy, and one must stay.
        let may_be_last = *written == 0 && lines.base > lines.ours.max(lines.theirs);
        let is_admitted = *written < most && (is_kept || may_be_last);
        *written += usize::from(is_admitted);
        is_admitted
    }

    /// Whether to write a comment. Each side may have put a new line between it and its old one.
    pub(super) fn admits_comment(&mut self, text: &K) -> bool {
        let Some(Count { lines, written }) = self.0.get_mut(text) else {
            return true;
        };
        let with_both_changes = (lines.ours + lines.theirs).saturating_sub(lines.base);
        *written += 1;
        *written <= with_both_changes.max(lines.ours.min(lines.theirs))
    }
}
