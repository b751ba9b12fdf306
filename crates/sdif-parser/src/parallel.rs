//! Work shared between threads under the `parallel` feature, and done in turn without it.
//!
//! Results never depend on the number of threads. Callers keep small inputs away from here, so
//! that those never start the thread pool.

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// Fewer items than this are not worth a second thread.
#[cfg(feature = "parallel")]
const SMALL: usize = 1 << 16;

/// How many threads share the work.
pub fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// `work` on each item, with the results in the items' order.
pub fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Send + Sync) -> Vec<R> {
    map_if(true, items, work)
}

/// [`map`], on this thread alone unless the work `is_large`.
pub fn map_if<T: Send, R: Send>(
    is_large: bool,
    items: Vec<T>,
    work: impl Fn(T) -> R + Send + Sync,
) -> Vec<R> {
    if is_large && items.len() > 1 {
        #[cfg(feature = "parallel")]
        return items.into_par_iter().map(work).collect();
    }
    items.into_iter().map(work).collect()
}

/// Both results, with `here` run on the calling thread.
pub fn join<A, B: Send>(here: impl FnOnce() -> A, elsewhere: impl FnOnce() -> B + Send) -> (A, B) {
    #[cfg(feature = "parallel")]
    {
        let mut second = None;
        let first = rayon::in_place_scope(|scope| {
            scope.spawn(|_| second = Some(elsewhere()));
            here()
        });
        (first, second.expect("a scope waits for what it spawned"))
    }
    #[cfg(not(feature = "parallel"))]
    (here(), elsewhere())
}

/// `make` of each index below `count`.
pub fn collect<T: Send>(count: usize, make: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    #[cfg(feature = "parallel")]
    if count > SMALL {
        return (0..count).into_par_iter().map(make).collect();
    }
    (0..count).map(make).collect()
}
