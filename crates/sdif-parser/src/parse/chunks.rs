//! Scanning a long block on several threads, without knowing where it ends.

use std::ops::Range;

use memchr::memchr;

use crate::parallel;

/// A block must be this long before any other thread looks at it.
const FIRST_CHUNK: usize = 1 << 20;
const LARGEST_CHUNK: usize = 4 << 20;

/// What a scan made of the lines at the start of its range.
pub(super) struct Scanned<T> {
    /// How many bytes it took.
    pub(super) len: usize,
    pub(super) found: T,
}

/// Runs `scan` over `text` from `start` until it stops, and returns where that is.
///
/// `scan` takes whole LF-terminated lines from the start of a range. What it takes must depend only
/// on each line, so that the text can be cut anywhere between lines. Results reach `accept` in
/// order; those past the stop are dropped.
pub(super) fn scan_lines<T: Send>(
    text: &str,
    start: usize,
    scan: impl Fn(Range<usize>) -> Scanned<T> + Sync,
    mut accept: impl FnMut(T),
) -> usize {
    let first = scan(start..text.floor_char_boundary(start + FIRST_CHUNK));
    accept(first.found);
    let mut pos = start + first.len;
    if first.len < FIRST_CHUNK / 2 {
        return pos;
    }
    while pos < text.len() {
        // Chunks grow with the block, so that the work wasted past its end stays in proportion.
        let chunks = next_chunks(text, pos, (pos - start).min(LARGEST_CHUNK));
        let results = parallel::map(chunks.clone(), &scan);
        for (chunk, scanned) in chunks.into_iter().zip(results) {
            accept(scanned.found);
            pos += scanned.len;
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
