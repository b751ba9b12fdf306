//! Work shared between threads under the `parallel` feature, and done in turn without it.
//!
//! Results never depend on the number of threads. Callers keep small inputs away from here, so
//! that those never start the thread pool.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// How many threads share the work.
pub fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// `work` on each item, with the results in the items' order.
pub fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Send + Sync) -> Vec<R> {
    #[cfg(feature = "parallel")]
    if items.len() > 1 {
        return items.into_par_iter().map(work).collect();
    }
    items.into_iter().map(work).collect()
}

/// [`map`] for whole files, on threads of their own.
///
/// Work on one file may use the pool while it holds a lock that work on another file waits for.
/// A pool thread that waited could be given that other file, and deadlock.
pub fn map_files<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    const STACK: usize = 8 << 20;
    let next = AtomicUsize::new(0);
    let worker = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices.map_while(|index| Some((index, work(items.get(index)?)))).collect::<Vec<_>>()
    };
    let helpers = if items.len() > 1 { threads().min(items.len()) - 1 } else { 0 };
    let mut results = thread::scope(|scope| {
        // With no thread to be had, this one does all the work.
        let spawn = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, worker).ok();
        let handles: Vec<_> = (0..helpers).filter_map(spawn).collect();
        let mut results = worker();
        for handle in handles {
            results.extend(handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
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

/// Sorts `items`, with equal ones in any order.
pub fn sort<T: Ord + Send>(items: &mut [T]) {
    #[cfg(feature = "parallel")]
    if threads() > 1 {
        return items.par_sort_unstable();
    }
    items.sort_unstable();
}
