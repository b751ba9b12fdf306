//! Scanning a long block on several threads, without knowing where it ends.

use std::ops::Range;

use memchr::memchr;

use crate::parallel;

/// A block must be this long before any other thread looks at it.
const FIRST_CHUNK: usize = 1 << 20;
const LARGEST_CHUNK: usize = 4 << 20;

/// Runs `scan` over `text` from `start` until it stops, and returns where that is.
///
/// `scan` takes whole LF-terminated lines from the start of a range, adds what they hold to its
/// second argument, and returns how many bytes it took. What it takes must depend only on each line,
/// so that the text can be cut anywhere between lines. What other threads find is added to `found`
/// by `merge`, in order.
#[inline]
pub(super) fn scan_lines<T: Default + Send>(
    text: &str,
    start: usize,
    found: &mut T,
    scan: impl Fn(Range<usize>, &mut T) -> usize + Sync,
    merge: impl Fn(&mut T, T),
) -> usize {
    let first_len = scan(start..text.floor_char_boundary(start + FIRST_CHUNK), found);
    let mut pos = start + first_len;
    if first_len < FIRST_CHUNK / 2 {
        return pos;
    }
    while pos < text.len() {
        // Chunks grow with the block, so that the work wasted past its end stays in proportion.
        let chunks = next_chunks(text, pos, (pos - start).min(LARGEST_CHUNK));
        let results = parallel::map(chunks.clone(), |chunk| {
            let mut in_chunk = T::default();
            (scan(chunk, &mut in_chunk), in_chunk)
        });
        for (chunk, (len, in_chunk)) in chunks.into_iter().zip(results) {
            merge(found, in_chunk);
            pos += len;
            if pos < chunk.end {
                return pos;
            }
        }
    }
    pos
}

/// One chunk of whole lines for each thread, each of about `size` bytes.
fn next_chunks(text: &str, mut start: usize, size: usize) -> Vec<Range<usize>> {
    let mut chunks = Vec::new();
    while start < text.len() && chunks.len() < parallel::threads() {
        let cut = (start + size).min(text.len());
        let end = match memchr(b'\n', &text.as_bytes()[cut..]) {
            Some(len) => cut + len + 1,
            None => text.len(),
        };
        chunks.push(start..end);
        start = end;
    }
    chunks
}
