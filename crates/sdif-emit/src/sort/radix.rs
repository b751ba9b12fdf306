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
//! When many keys share a long start, as IRIs do, a pass skips it rather than tie on it.

use sdif_parser::parallel;

use super::key::Key;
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

/// Neighbouring items, and how many bytes of their keys have been dealt with.
struct Group<'a> {
    items: &'a mut [Ranked],
    offset: usize,
}

/// Puts `items` in the order of their keys, and marks the duplicates. Equal keys go by index.
///
/// `prefetch` is told which keys are about to be read, so that it can have them fetched together.
pub(crate) fn radix_sort<'k>(
    items: &mut [Ranked],
    key_of: &(impl Fn(usize) -> Key<'k> + Sync),
    prefetch: impl Fn(&[Ranked]) + Sync,
) {
    // A stack in place of recursion, because ties can run as deep as keys are long.
    let mut unsorted = vec![Group { items, offset: 0 }];
    while let Some(group) = unsorted.pop() {
        let offset = sort_by_next_window(group.items, group.offset, key_of);

        // Share the ties out among the threads. One that is too large for a thread goes back on
        // the stack, so that its next pass has them all.
        let mut pieces = Vec::new();
        let mut rest = group.items;
        while !rest.is_empty() {
            let (items, after) = rest.split_at_mut(next_piece_len(rest));
            rest = after;
            if items.len() > PIECE_LEN && items[0].continues() {
                unsorted.push(Group { items, offset });
            } else {
                pieces.push(Group { items, offset });
            }
        }
        parallel::map(pieces, |piece| {
            break_ties_in_batches(piece, key_of, &prefetch);
        });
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
fn break_ties_in_batches<'k>(
    sorted: Group<'_>,
    key_of: &(impl Fn(usize) -> Key<'k> + Sync),
    prefetch: &impl Fn(&[Ranked]),
) {
    let offset = sorted.offset;
    let mut rest = sorted.items;
    let mut tied = Vec::new();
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
        prefetch(&tied);
        break_ties(Group { items, offset }, key_of);
    }
}

/// Finishes a group that is sorted by the window which ends at its offset.
fn break_ties<'k>(sorted: Group<'_>, key_of: &(impl Fn(usize) -> Key<'k> + Sync)) {
    let mut with_ties = Vec::new();
    let mut next = Some(sorted);
    while let Some(group) = next {
        for tie in group.items.chunk_by_mut(Ranked::ties_with) {
            if tie.len() == 1 {
                continue;
            }
            if tie[0].continues() {
                let offset = sort_by_next_window(tie, group.offset, key_of);
                if tie.windows(2).any(|pair| pair[0].ties_with(&pair[1])) {
                    with_ties.push(Group { items: tie, offset });
                }
            } else {
                for repeat in &mut tie[1..] {
                    repeat.mark_as_duplicate();
                }
            }
        }
        next = with_ties.pop();
    }
}

/// Sorts keys that share their first `offset` bytes by one window, and returns where that ends.
fn sort_by_next_window<'k>(
    items: &mut [Ranked],
    mut offset: usize,
    key_of: &(impl Fn(usize) -> Key<'k> + Sync),
) -> usize {
    if items.len() > FEW_KEYS {
        offset += common_len(items, |index| key_of(index).skip(offset));
    }
    let load_windows = |items: &mut [Ranked]| {
        for item in items {
            item.load_window(key_of(item.index()).skip(offset));
        }
    };
    if items.len() > PIECE_LEN {
        parallel::map(items.chunks_mut(PIECE_LEN).collect(), load_windows);
        sort_on_all_threads(items);
    } else {
        load_windows(items);
        items.sort_unstable();
    }
    offset + WINDOW
}

/// How many bytes all the keys start with, or 0 when that is too few to matter.
fn common_len<'k>(items: &[Ranked], key_of: impl Fn(usize) -> Key<'k> + Sync) -> usize {
    let first = key_of(items[0].index());
    // The last key bounds the search at once, even when the input is already sorted.
    let last = key_of(items[items.len() - 1].index());
    let bound = first.common_len(last, first.len());
    if bound < MIN_COMMON_LEN {
        return 0;
    }
    let common_len_in = |part: &[Ranked]| {
        let mut common = bound;
        for item in part {
            common = first.common_len(key_of(item.index()), common);
            if common < MIN_COMMON_LEN {
                return 0;
            }
        }
        common
    };
    let lengths = parallel::map(items.chunks(2 * PIECE_LEN).collect(), common_len_in);
    lengths.into_iter().min().unwrap_or(0)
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
