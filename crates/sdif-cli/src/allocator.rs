//! The system's allocator, with a request for huge pages for each large block.
//!
//! Most Linux systems give huge pages only to a program that asks. With ordinary ones, much of the
//! time for a large file goes to page faults.

#![expect(unsafe_code, reason = "no safe call can advise on a `Vec`'s memory")]

use std::alloc::{GlobalAlloc, Layout, System};

/// Two huge pages. A smaller block may not hold a whole one.
const LARGE: usize = 4 << 20;

pub(crate) struct WithHugePages;

// SAFETY: each method passes its arguments to `System` and returns that result, so it keeps the
// contract as `System` does. The advice in between neither allocates nor unwinds.
unsafe impl GlobalAlloc for WithHugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !block.is_null() {
        // SAFETY: `sysconf` only reads a constant. This advice changes no contents and no access
        // rights, whatever the range is. If it fails, the block keeps ordinary pages.
        unsafe {
            // The advice covers every page of the block, because one that was advised in part
            // could only grow by being copied.
            let page_size = libc::sysconf(libc::_SC_PAGESIZE).max(1) as usize;
            let before = block.addr() % page_size;
            let start = block.wrapping_sub(before).cast();
            libc::madvise(start, before + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}
