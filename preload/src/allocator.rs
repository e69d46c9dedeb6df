//! `malloc`, with signals deferred and large blocks on huge pages.
//!
//! Scratch is kept between products, so the system calls here are rare.

use crate::signals::deferred;
use std::alloc::{GlobalAlloc, Layout, System};

const HUGE_PAGE: usize = 2 << 20;

/// From this size, clearing a whole huge page costs less than faulting in small ones. A short run
/// whose products keep growing would otherwise spend a third of its time in page faults.
const LARGE: usize = 256 << 10;

fn padded(layout: Layout) -> Layout {
    match layout.align_to(HUGE_PAGE) {
        Ok(aligned) if layout.size() >= LARGE => aligned.pad_to_align(),
        _ => layout,
    }
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: every call goes to `System`, with a layout at least as large and as aligned as the one asked for.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let layout = padded(layout);
        // SAFETY: the caller's contract. The advice changes no contents, and a refusal costs only speed.
        deferred(|| unsafe {
            let memory = System.alloc(layout);
            if layout.align() == HUGE_PAGE && !memory.is_null() {
                libc::madvise(memory.cast(), layout.size(), libc::MADV_HUGEPAGE);
            }
            memory
        })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract, and `alloc` padded the layout in the same way.
        deferred(|| unsafe { System.dealloc(memory, padded(layout)) })
    }
}
