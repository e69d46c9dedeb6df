//! Counts allocations. The thresholds differ by target, and with them the methods that must stay on the stack.

use crate::operands::Operands;
use nikhilam::{Backend, Multiplier};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

struct Counting(AtomicUsize);

#[global_allocator]
static HEAP: Counting = Counting(AtomicUsize::new(0));

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.0.fetch_add(1, Relaxed);
        // SAFETY: the caller's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(memory, layout) }
    }
}

/// It must come before any longer product, whose tables and kept buffer would serve these too.
pub fn unused_by_short_products(backend: Backend, operands: &mut Operands) {
    let (multiplier, a, b, mut out) =
        (Multiplier::for_backend(backend), operands.random(128), operands.random(128), [0; 256]);
    for (n, m) in (1..=128).flat_map(|n| (1..=n).map(move |m| (n, m))) {
        let before = HEAP.0.load(Relaxed);
        multiplier.mul(&mut out[..n + m], &a[..n], &b[..m]);
        multiplier.sqr(&mut out[..2 * m], &b[..m]);
        assert!(HEAP.0.load(Relaxed) == before, "{n} × {m} limbs, or the square of {m}, allocated on {backend}");
    }
}
