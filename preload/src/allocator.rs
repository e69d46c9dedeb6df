//! `malloc`, with signals deferred, freed blocks kept, large ones on huge pages, and reserves for when it fails.

use crate::signals::deferred;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, UnsafeCell};
use std::ptr::null_mut;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU64};

const LINE: usize = 64;
const HUGE_PAGE: usize = 2 << 20;

/// Over this size, clearing a whole huge page costs less than faulting in small ones. A short run
/// whose products keep growing would otherwise spend a third of its time in page faults.
const LARGE: usize = 256 << 10;

/// What is asked of `malloc`: few sizes, so that a freed block can serve again.
fn padded(layout: Layout) -> Layout {
    let size = layout.size();
    let padded = if size > LARGE {
        layout.align_to(HUGE_PAGE).map(|aligned| aligned.pad_to_align())
    } else {
        Layout::from_size_align(size.next_power_of_two(), layout.align().max(LINE))
    };
    padded.unwrap_or(layout)
}

/// Freed blocks, by the logarithm of their size. Deferring signals takes two system calls, and twice that would add a
/// fifth to a division of 128 limbs. A block is swapped out of its slot, so a `longjmp` or a fork can only leak it.
static KEPT: [[AtomicPtr<u8>; 4]; (2 * HUGE_PAGE).ilog2() as usize + 1] =
    [const { [const { AtomicPtr::new(null_mut()) }; _] }; _];

/// The slots for blocks of a padded layout. A size has only one alignment there.
fn slots(layout: Layout) -> &'static [AtomicPtr<u8>] {
    let usual = layout.size().is_power_of_two() && layout.align() == usual_alignment(layout.size());
    KEPT.get(layout.size().trailing_zeros() as usize).filter(|_| usual).map_or(&[], |slots| slots)
}

fn usual_alignment(size: usize) -> usize {
    if size > LARGE { HUGE_PAGE } else { LINE }
}

fn take(slot: &AtomicPtr<u8>) -> Option<*mut u8> {
    (!slot.load(Relaxed).is_null()).then(|| slot.swap(null_mut(), Acquire)).filter(|block| !block.is_null())
}

/// Gives every kept block back to `malloc`. Signals must be deferred.
#[cold]
fn release_kept() {
    for (log, slots) in KEPT.iter().enumerate() {
        for block in slots.iter().filter_map(take) {
            // SAFETY: it is ours alone, and `slots` admits only blocks of this layout.
            unsafe { System.dealloc(block, Layout::from_size_align_unchecked(1 << log, usual_alignment(1 << log))) }
        }
    }
}

/// Static blocks. Their pages cost nothing until they are used.
#[repr(C, align(64))]
struct Reserve<const BYTES: usize, const BLOCKS: usize> {
    blocks: UnsafeCell<[[u8; BYTES]; BLOCKS]>,
    /// One bit for each block.
    lent: AtomicU64,
}

// SAFETY: a block is lent to one owner at a time.
unsafe impl<const BYTES: usize, const BLOCKS: usize> Sync for Reserve<BYTES, BLOCKS> {}

impl<const BYTES: usize, const BLOCKS: usize> Reserve<BYTES, BLOCKS> {
    const fn new() -> Self {
        Self { blocks: UnsafeCell::new([[0; _]; _]), lent: AtomicU64::new(0) }
    }

    #[cold]
    fn lend(&self, layout: Layout) -> Option<*mut u8> {
        let fits = layout.size() <= BYTES && layout.align() <= LINE;
        let with_lowest_free = |lent: u64| (fits && lent.trailing_ones() < BLOCKS as u32).then(|| lent | (lent + 1));
        let lent = self.lent.fetch_update(Acquire, Relaxed, with_lowest_free).ok()?;
        Some(self.blocks.get().cast::<u8>().wrapping_add(BYTES * lent.trailing_ones() as usize))
    }

    /// Returns whether the block is one of these.
    fn take_back(&self, block: *mut u8) -> bool {
        let index = block.addr().wrapping_sub(self.blocks.get().addr()) / BYTES;
        if index < BLOCKS {
            self.lent.fetch_and(!(1 << index), Release);
        }
        index < BLOCKS
    }
}

/// Scratch can be done without, but Rust aborts if it cannot copy an environment variable or box a panic.
static SMALL_RESERVE: Reserve<256, 64> = Reserve::new();

/// For the operations that GMP would have done on the stack, in a host that has neither GMP nor memory.
static LAST_RESERVE: Reserve<{ 256 << 10 }, 8> = Reserve::new();

thread_local!(static IS_LAST_RESORT: Cell<bool> = const { Cell::new(false) });

/// Runs `work` with the last reserve open to it.
pub(crate) fn as_last_resort<R>(work: impl FnOnce() -> R) -> R {
    IS_LAST_RESORT.set(true);
    let result = work();
    IS_LAST_RESORT.set(false);
    result
}

/// # Safety
/// The size is not zero.
#[inline(never)]
unsafe fn from_malloc(layout: Layout) -> Option<*mut u8> {
    // SAFETY: the caller's contract. The advice changes no contents, and a refusal costs only speed.
    deferred(|| unsafe {
        let allocate = || Some(System.alloc(layout)).filter(|block| !block.is_null());
        let block = allocate().or_else(|| {
            release_kept();
            allocate()
        })?;
        if layout.align() == HUGE_PAGE {
            libc::madvise(block.cast(), layout.size(), libc::MADV_HUGEPAGE);
        }
        Some(block)
    })
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: a block is `System`'s or a reserve's, has one owner, and is at least as large and as aligned as was asked for.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let padded = padded(layout);
        // SAFETY: the caller's contract.
        let block = slots(padded).iter().find_map(take).or_else(|| unsafe { from_malloc(padded) });
        let block = block.or_else(|| SMALL_RESERVE.lend(layout));
        block.or_else(|| IS_LAST_RESORT.get().then(|| LAST_RESERVE.lend(layout))?).unwrap_or(null_mut())
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let padded = padded(layout);
        let keep = |slot: &AtomicPtr<u8>| {
            slot.load(Relaxed).is_null() && slot.compare_exchange(null_mut(), block, Release, Relaxed).is_ok()
        };
        if !(SMALL_RESERVE.take_back(block) || LAST_RESERVE.take_back(block) || slots(padded).iter().any(keep)) {
            // SAFETY: the caller's contract, and `alloc` padded the layout in the same way.
            deferred(|| unsafe { System.dealloc(block, padded) })
        }
    }
}
