//! A program image without `std`. If the library or a dependency linked `std`, the two panic handlers would clash.

#![cfg(not(test))]
#![no_std]

use core::alloc::{GlobalAlloc, Layout};

struct NoHeap;

// SAFETY: it refuses every request.
unsafe impl GlobalAlloc for NoHeap {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        core::ptr::null_mut()
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[global_allocator]
static HEAP: NoHeap = NoHeap;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

/// Makes the image use the library.
#[unsafe(no_mangle)]
pub extern "C" fn product(out: &mut [u64; 8], a: &[u64; 4], b: &[u64; 4]) {
    nikhilam::mul(out, a, b);
}
