//! Aligning two lists whose items have no keys, such as lines.

use std::hash::Hash;
use std::ops::Range;

use foldhash::HashMap;
use similar::{Algorithm, DiffTag};

use super::Sides;
use super::anchors::anchors;

/// With more items than this, a search of the whole lists takes more than linear time.
const LONG: usize = 256;

/// A stretch of the old list, and what the new list has in its place. One of them may be empty.
pub(crate) type Hunk = Sides<Range<usize>>;

/// Where the lists differ, in order. At least one equal item stands between two hunks.
pub(crate) fn hunks<T: Hash + Eq>(old: &[T], new: &[T]) -> Vec<Hunk> {
    let common = common_ends(old, new);
    // Equal items get equal numbers. These compare fast, and the search is compiled only once.
    let mut numbers: HashMap<&T, usize> = HashMap::default();
    let [old, new] = [old, new].map(|items| {
        let mut numbered = Vec::new();
        for item in &items[common.start..items.len() - common.end] {
            let next = numbers.len();
            numbered.push(*numbers.entry(item).or_insert(next));
        }
        numbered
    });

    let mut cuts = Vec::new();
    if old.len() + new.len() > LONG {
        cuts = anchors(&old, &new, numbers.len());
    }
    cuts.push(Sides {
        old: old.len(),
        new: new.len(),
    });
    let mut hunks = Vec::new();
    let mut from = Sides { old: 0, new: 0 };
    for cut in cuts {
        let start = from.map(|place| common.start + place);
        search(
            &old[from.old..cut.old],
            &new[from.new..cut.new],
            start,
            &mut hunks,
        );
        from = cut.map(|place| place + 1);
    }
    hunks
}

/// Adds the hunks of two stretches that start `at` these positions.
fn search(old: &[usize], new: &[usize], mut at: Sides<usize>, hunks: &mut Vec<Hunk>) {
    if old == new {
        return;
    }
    // The positions are counted here, since an operation's empty range may lie anywhere.
    for operation in similar::capture_diff_slices(Algorithm::Myers, old, new) {
        let (tag, removed, added) = operation.as_tag_tuple();
        let hunk = Hunk {
            old: at.old..at.old + removed.len(),
            new: at.new..at.new + added.len(),
        };
        at = hunk.as_ref().map(|range| range.end);
        match hunks.last_mut() {
            _ if tag == DiffTag::Equal => {}
            Some(last) if last.old.end == hunk.old.start => {
                last.old.end = at.old;
                last.new.end = at.new;
            }
            _ => hunks.push(hunk),
        }
    }
}

/// How many items two lists share at their start, and how many of the others at their end.
pub(crate) struct CommonEnds {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

pub(crate) fn common_ends<T: Eq>(left: &[T], right: &[T]) -> CommonEnds {
    let start = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let from_end = left[start..].iter().rev().zip(right[start..].iter().rev());
    let end = from_end.take_while(|(a, b)| a == b).count();
    CommonEnds { start, end }
}
