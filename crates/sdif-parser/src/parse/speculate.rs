//! Scanning a long block on several threads, without knowing where it ends.

use std::ops::Range;

use memchr::memchr;

use crate::parallel;

/// A block must be this long before any other thread looks at it.
const FIRST_CHUNK: usize = 1 << 20;
const LARGEST_CHUNK: usize = 4 << 20;

/// Runs `scan` over `text` from `start` until it stops, and returns where that is.
///
/// `scan` takes whole LF-terminated lines from the start of a range, and says how many bytes it
/// took. What it takes must depend only on each line, so that the text can be cut anywhere between
/// lines. Results reach `accept` in order; those past the stop are dropped.
pub(super) fn scan_lines<T: Send>(
    text: &str,
    start: usize,
    scan: impl Fn(Range<usize>) -> (usize, T) + Sync,
    mut accept: impl FnMut(T),
) -> usize {
    let (len, found) = scan(start..text.floor_char_boundary(start + FIRST_CHUNK));
    accept(found);
    let mut pos = start + len;
    if len < FIRST_CHUNK / 2 {
        return pos;
    }
    while pos < text.len() {
        // Chunks grow with the block, so that the work wasted past its end stays in proportion.
        let size = (pos - start).min(LARGEST_CHUNK);
        let mut next = pos;
        let chunks = std::iter::from_fn(|| {
            let cut = (next + size).min(text.len());
            let end =
                memchr(b'\n', &text.as_bytes()[cut..]).map_or(text.len(), |len| cut + len + 1);
            (next < end).then(|| std::mem::replace(&mut next, end)..end)
        });
        for (end, (len, found)) in
            parallel::map(chunks.take(parallel::threads()).collect(), |chunk| {
                (chunk.end, scan(chunk))
            })
        {
            accept(found);
            pos += len;
            if pos < end {
                return pos;
            }
        }
    }
    pos
}
