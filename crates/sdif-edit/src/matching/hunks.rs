//! Aligning two lists whose items have no keys, such as lines.

use std::hash::Hash;
use std::ops::Range;

use foldhash::HashMap;
use similar::{Algorithm, DiffTag};

use super::Sides;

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
    hunks_of_numbers(&old, &new, common.start)
}

/// The hunks of two lists that each start at the position `start`.
fn hunks_of_numbers(old: &[usize], new: &[usize], start: usize) -> Vec<Hunk> {
    let mut hunks: Vec<Hunk> = Vec::new();
    // The positions are counted here, since an operation's empty range may lie anywhere.
    let mut at = Sides {
        old: start,
        new: start,
    };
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
    hunks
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
