//! Sorting one slice on several threads.

use sdif_parser::parallel;

/// Fewer items than this are not worth a second thread.
const MIN_ITEMS_TO_SPLIT: usize = 1 << 16;

/// Sorts `items`, with equal ones in any order.
pub(super) fn sort_on_all_threads<T: Ord + Send>(items: &mut [T]) {
    if !items.is_sorted() {
        let threads = parallel::threads();
        Share { items, threads }.sort();
    }
}

/// Some of the items, and how many threads they have to themselves.
struct Share<'a, T> {
    items: &'a mut [T],
    threads: usize,
}

impl<T: Ord + Send> Share<'_, T> {
    /// The standard library's sort is so much faster than rayon's that splitting by hand wins.
    fn sort(self) {
        let Self { items, threads } = self;
        if threads < 2 || items.len() < MIN_ITEMS_TO_SPLIT {
            items.sort_unstable();
            return;
        }
        let low_threads = threads / 2;
        let (low, _pivot, high) = items.select_nth_unstable(items.len() / threads * low_threads);
        let low = Share {
            items: low,
            threads: low_threads,
        };
        let high = Share {
            items: high,
            threads: threads - low_threads,
        };
        parallel::map(vec![low, high], Share::sort);
    }
}
