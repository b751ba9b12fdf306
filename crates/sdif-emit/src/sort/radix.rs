//! The radix sort: many keys, eleven bytes of each at a time.
//!
//! Comparing integers in one array is several times faster than comparing strings scattered over
//! the source. So a pass packs a *window* of each key into an integer (see [`Ranked`]) and sorts
//! those. Neighbours with the same window are a *tie*, and only they get another pass, further on.
//!
//! ```text
//! index  key                   first pass             second pass
//! 0      task10 needs task2    1 `a p b`       ends
//! 1      a p b                 3 `a p b`       ends
//! 2      task10 needs task1    0 `task10 need` more   2 `s task1` ends
//! 3      a p b                 2 `task10 need` more   0 `s task2` ends
//! ```
//!
//! The first pass leaves two ties. Keys 1 and 3 end in their window, so they are equal, and 3 is
//! marked as a duplicate. Keys 0 and 2 go on, so they are sorted again from their twelfth byte. The
//! result is 1, 3, 2, 0.
//!
//! A key may have several parts, as a triple has terms. When a tie ends in its window, its next pass
//! starts on the next part, and only a tie at the end of the last part is a duplicate.
//!
//! When many keys share a long start, as IRIs do, a pass skips it rather than tie on it.

use sdif_parser::parallel;

use super::keys::Keys;
use super::ranked::{Ranked, WINDOW};
use super::threads::sort_on_all_threads;

/// About how many items one thread takes at a time. Fewer are not worth a second thread.
const PIECE_LEN: usize = 1 << 15;
/// About how many keys are fetched from memory together.
const BATCH_LEN: usize = 512;
/// No more keys than this are not worth a search for their common start.
const FEW_KEYS: usize = 32;
/// A common start that is shorter than this is not worth skipping.
const MIN_COMMON_LEN: usize = 3;

/// A place in the keys. Those of one group are equal before it.
#[derive(Clone, Copy, Default)]
struct KeyPosition {
    part: usize,
    offset: usize,
}

impl KeyPosition {
    /// Where the keys of a `tie` can still differ, after a window that ends here.
    #[inline]
    fn next_for<K: Keys>(self, tie: &[Ranked]) -> Option<Self> {
        if tie[0].continues() {
            return Some(self);
        }
        let part = self.part + 1;
        (part < K::PARTS).then_some(Self { part, offset: 0 })
    }
}

/// Neighbouring items, and how much of their keys has been dealt with.
struct Group<'a> {
    items: &'a mut [Ranked],
    place: KeyPosition,
}

/// Puts `items` in the order of their keys, and marks the duplicates. Equal keys go by index.
pub(crate) fn radix_sort<K: Keys>(items: &mut [Ranked], keys: &K) {
    // A stack in place of recursion, because ties can run as deep as keys are long.
    let mut unsorted = vec![Group {
        items,
        place: KeyPosition::default(),
    }];
    while let Some(group) = unsorted.pop() {
        let place = sort_by_next_window(group.items, group.place, keys);

        // Share the ties out among the threads. One that is too large for a thread goes back on
        // the stack, so that its next pass has them all.
        let mut pieces = Vec::new();
        let mut rest = group.items;
        while !rest.is_empty() {
            let (items, after) = rest.split_at_mut(next_piece_len(rest));
            rest = after;
            if items.len() > PIECE_LEN
                && let Some(place) = place.next_for::<K>(items)
            {
                unsorted.push(Group { items, place });
            } else {
                pieces.push(Group { items, place });
            }
        }
        parallel::map(pieces, |piece| break_ties_in_batches(piece, keys));
    }
}

/// The length of a start of `sorted` that splits no tie.
///
/// It is over [`PIECE_LEN`] only when the whole piece is one tie.
fn next_piece_len(sorted: &[Ranked]) -> usize {
    let Some(at_cut) = sorted.get(PIECE_LEN) else {
        return sorted.len();
    };
    let before_its_tie = sorted.partition_point(|item| item < at_cut && !item.ties_with(at_cut));
    if before_its_tie > 0 {
        before_its_tie
    } else {
        sorted.partition_point(|item| item.ties_with(at_cut))
    }
}

/// [`break_ties`], on few enough items at a time that their keys stay in the processor's cache.
fn break_ties_in_batches(sorted: Group<'_>, keys: &impl Keys) {
    let place = sorted.place;
    let mut rest = sorted.items;
    let mut tied = Vec::new();
    let mut with_ties = Vec::new();
    while !rest.is_empty() {
        let last = rest[BATCH_LEN.min(rest.len()) - 1];
        let end_of_its_tie = rest.partition_point(|item| *item < last || item.ties_with(&last));
        let (items, after) = rest.split_at_mut(end_of_its_tie);
        rest = after;

        tied.clear();
        for tie in items.chunk_by(Ranked::ties_with) {
            if tie.len() > 1 {
                tied.extend_from_slice(tie);
            }
        }
        keys.prefetch(&tied);
        with_ties.push(Group { items, place });
        break_ties(&mut with_ties, keys);
    }
}

/// Finishes groups that are each sorted by the window which ends at its place.
fn break_ties<K: Keys>(with_ties: &mut Vec<Group<'_>>, keys: &K) {
    while let Some(group) = with_ties.pop() {
        for tie in group.items.chunk_by_mut(Ranked::ties_with) {
            if tie.len() == 1 {
                continue;
            }
            if let Some(place) = group.place.next_for::<K>(tie) {
                let place = sort_by_next_window(tie, place, keys);
                if tie.windows(2).any(|pair| pair[0].ties_with(&pair[1])) {
                    with_ties.push(Group { items: tie, place });
                }
            } else {
                for repeat in &mut tie[1..] {
                    repeat.mark_as_duplicate();
                }
            }
        }
    }
}

/// Sorts keys that are equal before `place` by one window, and returns where that ends.
#[inline]
fn sort_by_next_window(
    items: &mut [Ranked],
    mut place: KeyPosition,
    keys: &impl Keys,
) -> KeyPosition {
    let rest_of =
        |item: Ranked, place: KeyPosition| &keys.part(item.index(), place.part)[place.offset..];
    if items.len() > FEW_KEYS {
        place.offset += common_len(items, |item| rest_of(item, place));
    }
    let load_windows = |items: &mut [Ranked]| {
        for item in items {
            item.load_window(rest_of(*item, place));
        }
    };
    if items.len() > PIECE_LEN {
        parallel::map(items.chunks_mut(PIECE_LEN).collect(), load_windows);
        sort_on_all_threads(items);
    } else {
        load_windows(items);
        items.sort_unstable();
    }
    place.offset += WINDOW;
    place
}

/// How many bytes all the items' strings start with, or 0 when that is too few to matter.
fn common_len<'k>(items: &[Ranked], string_of: impl Fn(Ranked) -> &'k [u8] + Sync) -> usize {
    let first = string_of(items[0]);
    // The last string bounds the search at once, even when the input is already sorted.
    let last = string_of(items[items.len() - 1]);
    // If both end in the window, so do most others, and skipping their start would save no pass.
    if first.len().max(last.len()) <= WINDOW {
        return 0;
    }
    let bound = shared_start(first, last);
    let common_len_in = |part: &[Ranked]| {
        let mut common = bound;
        for &item in part {
            common = shared_start(common, string_of(item));
            if common.len() < MIN_COMMON_LEN {
                return 0;
            }
        }
        common.len()
    };
    let lengths = parallel::map(items.chunks(2 * PIECE_LEN).collect(), common_len_in);
    lengths.into_iter().min().unwrap_or(0)
}

/// The longest start of `ours` that `theirs` starts with too.
#[inline]
fn shared_start<'a>(ours: &'a [u8], theirs: &[u8]) -> &'a [u8] {
    if theirs.starts_with(ours) {
        return ours;
    }
    let pairs = ours.iter().zip(theirs);
    &ours[..pairs.take_while(|(our, their)| our == their).count()]
}

#[cfg(test)]
mod tests {
    use crate::sort::sort_strings;

    #[test]
    fn the_worked_example_holds() {
        let keys = ["task10 needs task2", "a p b", "task10 needs task1", "a p b"];
        let sorted = sort_strings(keys.len(), |index| keys[index]);
        let indices: Vec<_> = sorted.iter().map(|item| item.index()).collect();
        let duplicates: Vec<_> = sorted.iter().map(|item| item.is_duplicate()).collect();
        assert_eq!(indices, [1, 3, 2, 0]);
        assert_eq!(duplicates, [false, true, false, false]);
    }
}
