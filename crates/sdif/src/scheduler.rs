//! Working on many files at once.

use std::sync::{Mutex, mpsc};
use std::thread;

use sdif_parser::parallel;

/// As much stack as a main thread has, which the deepest allowed document needs.
const STACK_SIZE: usize = 8 << 20;

/// Runs `work` on each item, on threads of its own, and returns the results in the items' order.
///
/// Work starts while `items` is still being read. The threads are not those of the shared pool:
/// work on one file may use the pool while it holds a lock that work on another file waits for, and
/// a pool thread that waited could be given that other file, and deadlock.
pub fn map_files<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let mut items = items.into_iter().enumerate().peekable();
    let first = items.next();
    let extra_threads = if items.peek().is_some() {
        parallel::threads() - 1
    } else {
        0
    };
    let (sender, receiver) = mpsc::channel();
    let receiver = Mutex::new(receiver);
    let next_item = || receiver.lock().ok()?.recv().ok();
    let worker = || {
        let mut results: Vec<(usize, R)> = Vec::new();
        while let Some((index, item)) = next_item() {
            results.push((index, work(item)));
        }
        results
    };

    let mut results = thread::scope(|scope| {
        let mut handles = Vec::new();
        for _ in 0..extra_threads {
            // If no thread can be started, this one does all the work.
            if let Ok(handle) = thread::Builder::new()
                .stack_size(STACK_SIZE)
                .spawn_scoped(scope, worker)
            {
                handles.push(handle);
            }
        }
        for item in first.into_iter().chain(items) {
            // The receiver outlives this loop, so sending cannot fail.
            let _ = sender.send(item);
        }
        drop(sender);
        let mut results = worker();
        for handle in handles {
            match handle.join() {
                Ok(more) => results.extend(more),
                Err(panic) => std::panic::resume_unwind(panic),
            }
        }
        results
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
