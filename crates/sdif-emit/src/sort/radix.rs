//! Sorting many keys: a few bytes of each at a time, packed into integers.
//!
//! Comparing integers in one array is several times faster than comparing strings scattered over
//! the source. Only the keys that tie are looked at again, further along.

use sdif_parser::parallel;

use super::key::Key;

/// The bytes of a key that one pass looks at.
const WINDOW: usize = 11;
/// The tag of a key that goes on past the window. One that ends has twice its length, plus one if quoted.
const CONTINUES: u8 = 2 * (WINDOW as u8 + 1);
const DUPLICATE: u8 = u8::MAX;
/// Fewer keys than this are not worth a second thread.
const PARALLEL: usize = 1 << 15;
/// Fewer keys than this are not worth a search for their common start.
const FEW: usize = 32;
/// How many keys are fetched from memory together.
const BATCH: usize = 512;

/// A triple's place in canonical order.
// From the top: the window, the tag, and the index, which makes the sort stable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ranked(u128);

impl Ranked {
    #[inline]
    pub(super) fn new(index: usize) -> Self {
        Self(index as u128)
    }

    /// The triple's index in source order.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as u32 as usize
    }

    /// Whether the triple repeats the one before it.
    #[inline]
    pub fn is_duplicate(self) -> bool {
        self.tag() == DUPLICATE
    }

    #[inline]
    fn tag(self) -> u8 {
        (self.0 >> 32) as u8
    }

    #[inline]
    fn ties(&self, other: &Self) -> bool {
        self.0 >> 32 == other.0 >> 32
    }

    #[inline]
    fn load(&mut self, key: Key<'_>) {
        let mut bytes = [0; 16];
        if let Some(window) = key.head.first_chunk::<WINDOW>() {
            bytes[..WINDOW].copy_from_slice(window);
        } else {
            bytes[..WINDOW]
                .iter_mut()
                .zip(key.head.iter().chain(key.tail))
                .for_each(|(to, from)| *to = *from);
        }
        let tag = if key.len() > WINDOW {
            CONTINUES
        } else {
            2 * key.len() as u8 + u8::from(key.quoted)
        };
        self.0 = u128::from_be_bytes(bytes) | u128::from(tag) << 32 | self.index() as u128;
    }
}

/// The indices of `count` strings, in the order of the strings' bytes.
pub fn sort_strings<'k>(count: usize, string_at: impl Fn(usize) -> &'k str + Sync) -> Vec<Ranked> {
    let mut entries: Vec<_> = (0..count).map(Ranked::new).collect();
    sort(
        &mut entries,
        &|index| Key {
            head: string_at(index).as_bytes(),
            tail: &[],
            quoted: false,
        },
        |_| {},
    );
    entries
}

/// Puts `entries` in the order of their keys, and marks the duplicates.
///
/// `warm` is told which keys are about to be read, so that it can have them fetched together.
pub(super) fn sort<'k>(
    entries: &mut [Ranked],
    key_of: &(impl Fn(usize) -> Key<'k> + Sync),
    warm: impl Fn(&[Ranked]) + Sync,
) {
    // Explicit stacks, because ties can run as deep as keys are long.
    let mut large = vec![(entries, 0)];
    while let Some((entries, depth)) = large.pop() {
        let depth = sort_by_window(entries, depth, key_of);
        let mut pieces = Vec::new();
        let mut rest = entries;
        while !rest.is_empty() {
            let (len, is_one_tie) = next_piece(rest);
            let piece;
            (piece, rest) = rest.split_at_mut(len);
            if is_one_tie {
                large.push((piece, depth))
            } else {
                pieces.push(piece)
            }
        }
        parallel::map(pieces, |mut piece| {
            let mut tied = Vec::new();
            while !piece.is_empty() {
                let last = piece[BATCH.min(piece.len()) - 1];
                let batch;
                (batch, piece) = piece.split_at_mut(
                    piece.partition_point(|entry| *entry < last || entry.ties(&last)),
                );
                tied.clear();
                tied.extend(
                    batch
                        .chunk_by(Ranked::ties)
                        .filter(|tie| tie.len() > 1)
                        .flatten(),
                );
                warm(&tied);
                break_ties(batch, depth, key_of);
            }
        });
    }
}

/// The length of a start of `sorted` that splits no tie, and whether it is one large unbroken tie.
fn next_piece(sorted: &[Ranked]) -> (usize, bool) {
    let Some(&probe) = sorted.get(PARALLEL) else {
        return (sorted.len(), false);
    };
    match sorted.partition_point(|entry| entry < &probe && !entry.ties(&probe)) {
        0 => (
            sorted.partition_point(|entry| entry.ties(&probe)),
            probe.tag() == CONTINUES,
        ),
        before => (before, false),
    }
}

fn break_ties<'k>(
    sorted: &mut [Ranked],
    depth: usize,
    key_of: &(impl Fn(usize) -> Key<'k> + Sync),
) {
    let (mut first, mut pending) = (Some((sorted, depth)), Vec::new());
    while let Some((sorted, depth)) = first.take().or_else(|| pending.pop()) {
        for tie in sorted
            .chunk_by_mut(Ranked::ties)
            .filter(|tie| tie.len() > 1)
        {
            if tie[0].tag() == CONTINUES {
                let depth = sort_by_window(tie, depth, key_of);
                if tie.windows(2).any(|pair| pair[0].ties(&pair[1])) {
                    pending.push((tie, depth));
                }
            } else {
                tie[1..]
                    .iter_mut()
                    .for_each(|entry| entry.0 |= u128::from(DUPLICATE) << 32);
            }
        }
    }
}

/// Sorts keys that share their first `depth` bytes by one window, and returns the depth after it.
fn sort_by_window<'k>(
    entries: &mut [Ranked],
    mut depth: usize,
    key_of: &(impl Fn(usize) -> Key<'k> + Sync),
) -> usize {
    if entries.len() > FEW {
        depth += common_len(entries, |index| key_of(index).skip(depth));
    }
    let load = |entries: &mut [Ranked]| {
        entries
            .iter_mut()
            .for_each(|entry| entry.load(key_of(entry.index()).skip(depth)))
    };
    if entries.len() > PARALLEL {
        parallel::map(entries.chunks_mut(PARALLEL).collect(), load);
        parallel::sort(entries);
    } else {
        load(entries);
        entries.sort_unstable();
    }
    depth + WINDOW
}

/// How many bytes all keys start with, or 0 when that is too few to matter.
fn common_len<'k>(entries: &[Ranked], key_of: impl Fn(usize) -> Key<'k> + Sync) -> usize {
    const WORTH_SKIPPING: usize = 3;
    let first = key_of(entries[0].index());
    let shrink = |common, entry: &Ranked| {
        Some(first.common_len(key_of(entry.index()), common))
            .filter(|&common| common >= WORTH_SKIPPING)
    };
    // The last key bounds the search at once, even when the input is already sorted.
    let Some(bound) = shrink(first.len(), &entries[entries.len() - 1]) else {
        return 0;
    };
    let parts = parallel::map(entries.chunks(2 * PARALLEL).collect(), |part| {
        part.iter().try_fold(bound, shrink)
    });
    parts.into_iter().min().flatten().unwrap_or(0)
}
