//! How work is shared between threads.

use std::ops::Range;

use sdif_parser::parallel;

/// `0..count` as one range for each thread, but none that is shorter than `least`.
pub(crate) fn shares(count: usize, least: usize) -> Vec<Range<usize>> {
    // Asking how many threads there are starts them.
    let number = match count / least {
        0 | 1 => 1,
        most => most.min(parallel::threads()),
    };
    let len = count.div_ceil(number);
    let mut shares = Vec::new();
    for index in 0..number {
        shares.push(count.min(index * len)..count.min((index + 1) * len));
    }
    shares
}

/// Fewer quads than this are not worth a thread.
pub(crate) const LEAST_QUADS: usize = 1 << 13;
