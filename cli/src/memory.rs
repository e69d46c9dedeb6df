//! Ends the program in good order when memory runs out: one line on standard error, and status 1.
//!
//! The standard collections abort when an allocation fails. So the failure is caught where all of them meet it, in
//! the allocator. No destructor runs, and none needs to: a result is whole in memory before its first byte is written.

use crate::progress;
use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::Duration;

/// The system's allocator, except that it never returns null.
pub struct ExitWhenExhausted;

// SAFETY: every call goes to `System` unchanged, and `or_exit` does not unwind.
unsafe impl GlobalAlloc for ExitWhenExhausted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract.
        or_exit(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract.
        or_exit(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller's contract.
        or_exit(unsafe { System.realloc(block, layout, bytes) }, bytes)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(block, layout) }
    }
}

fn or_exit(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() { exit(bytes) } else { block }
}

/// It allocates nothing.
#[cold]
fn exit(bytes: usize) -> ! {
    static EXITING: AtomicBool = AtomicBool::new(false);
    // Of threads that fail together, the first speaks and the rest wait for the end.
    while EXITING.swap(true, Relaxed) {
        thread::sleep(Duration::from_secs(1));
    }
    let phase = progress::current().map_or("starting", |(_, phase)| phase);
    progress::finish();
    let _ = writeln!(progress::cleared(), "error: out of memory while {phase}: could not allocate {bytes} bytes");
    // SAFETY: it has no preconditions. `process::exit` would wait for standard output, whose set-up may be our caller.
    unsafe { libc::_exit(1) }
}

/// Whether this many threads, each with a stack of this size, can start within the process's limits.
///
/// A new thread maps a signal stack and calls the C allocator before any code of ours runs in it, and aborts the
/// process if either fails. So the room is tried first.
#[cfg(target_os = "linux")]
pub fn make_room_for_threads(threads: usize, stack_bytes: usize) -> bool {
    use libc::{MAP_ANONYMOUS, MAP_FAILED, MAP_NORESERVE, MAP_PRIVATE, PROT_READ, PROT_WRITE};
    use std::ptr;

    /// For a thread's guard pages, signal stack and queues.
    const EXTRA_PER_THREAD: usize = 256 << 10;
    /// The C allocator grows by up to this much at a time.
    const HEAP_STEP: usize = 1 << 20;

    // Left alone, glibc would set aside 64 MiB of addresses for each thread's own heap.
    #[cfg(target_env = "gnu")]
    // SAFETY: it has no preconditions.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
    let bytes = stack_bytes.saturating_add(EXTRA_PER_THREAD).saturating_mul(threads).saturating_add(HEAP_STEP);
    let flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    // SAFETY: the mapping is new, and is removed untouched.
    unsafe {
        let room = libc::mmap(ptr::null_mut(), bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
        room != MAP_FAILED && libc::munmap(room, bytes) == 0
    }
}

/// Elsewhere, only a failure to create the thread is caught.
#[cfg(not(target_os = "linux"))]
pub fn make_room_for_threads(_threads: usize, _stack_bytes: usize) -> bool {
    true
}
