//! `malloc`, with signals deferred, large blocks on huge pages, and a reserve for small ones.
//!
//! Scratch is kept between products, so the system calls here are rare.

use crate::signals::deferred;
use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::null_mut;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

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

#[repr(align(16))]
struct Slot(#[expect(dead_code, reason = "it is lent by address")] [u8; 256]);

/// For when `malloc` fails. Scratch can be done without, but Rust aborts if it cannot copy an environment variable or
/// box a panic.
static mut RESERVE: [Slot; u64::BITS as usize] = [const { Slot([0; _]) }; _];

/// One bit for each slot of the reserve.
static FREE_SLOTS: AtomicU64 = AtomicU64::new(u64::MAX);

fn reserve() -> *mut Slot {
    (&raw mut RESERVE).cast()
}

#[cold]
fn from_reserve(layout: Layout) -> *mut u8 {
    if layout.size() > size_of::<Slot>() || layout.align() > align_of::<Slot>() {
        return null_mut();
    }
    let lowest_taken = FREE_SLOTS.fetch_update(Acquire, Relaxed, |free| Some(free & free.checked_sub(1)?));
    lowest_taken.map_or(null_mut(), |free| reserve().wrapping_add(free.trailing_zeros() as usize).cast())
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: a block is `System`'s or a free slot, and is at least as large and as aligned as was asked for.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let layout = padded(layout);
        // SAFETY: the caller's contract. The advice changes no contents, and a refusal costs only speed.
        deferred(|| unsafe {
            let memory = System.alloc(layout);
            if layout.align() == HUGE_PAGE && !memory.is_null() {
                libc::madvise(memory.cast(), layout.size(), libc::MADV_HUGEPAGE);
            }
            if memory.is_null() { from_reserve(layout) } else { memory }
        })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        let slot = memory.addr().wrapping_sub(reserve().addr()) / size_of::<Slot>();
        if slot < u64::BITS as usize {
            FREE_SLOTS.fetch_or(1 << slot, Release);
            return;
        }
        // SAFETY: the caller's contract, and `alloc` padded the layout in the same way.
        deferred(|| unsafe { System.dealloc(memory, padded(layout)) })
    }
}
