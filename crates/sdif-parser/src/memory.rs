//! Advice to the kernel about large buffers. This is the only `unsafe` code of the project.
//!
//! On a large document, faulting in small pages and missing the TLB cost as much as parsing.
//! `docs/performance.md` gives the measured gain.

/// Says that the capacity of `buffer` is about to be filled.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "no safe call advises on memory that a `Vec` owns")]
pub fn prepare<T>(buffer: &mut Vec<T>) {
    const LARGEST_PAGE: usize = 64 << 10;
    const HUGE_PAGE: usize = 2 << 20;
    let (start, len) = (buffer.as_mut_ptr().cast::<u8>(), buffer.capacity() * size_of::<T>());
    if len < 2 * LARGEST_PAGE {
        return;
    }
    let skipped = start.addr().next_multiple_of(LARGEST_PAGE) - start.addr();
    let advice = if len >= 2 * HUGE_PAGE { libc::MADV_HUGEPAGE } else { libc::MADV_POPULATE_WRITE };
    // SAFETY: the range is whole pages inside the allocation, which `buffer` borrows exclusively.
    // Both kinds of advice change only how pages are backed, never what they hold or whether they are
    // mapped. A kernel that lacks one returns an error and does nothing, so the result is ignored.
    unsafe {
        libc::madvise(start.wrapping_add(skipped).cast(), (len - skipped) / LARGEST_PAGE * LARGEST_PAGE, advice);
    }
}

/// Says that the capacity of `buffer` is about to be filled. Only Linux takes the advice.
#[cfg(not(target_os = "linux"))]
pub fn prepare<T>(_: &mut Vec<T>) {}
