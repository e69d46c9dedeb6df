//! Keeps signal handlers out of the few places where a `longjmp` from one would do harm.
//!
//! A product holds no lock and can be abandoned anywhere, at the cost of its scratch. `malloc` and
//! the dynamic loader cannot.

use std::alloc::{GlobalAlloc, Layout, System};
use std::mem::MaybeUninit;
use std::ptr::null_mut;

/// Runs `work` with this thread's signals held back.
pub(crate) fn deferred<R>(work: impl FnOnce() -> R) -> R {
    let (mut all, mut before) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each set is written before it is read, and with a valid `how` these calls cannot fail.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_BLOCK, all.as_ptr(), before.as_mut_ptr());
        let result = work();
        libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), null_mut());
        result
    }
}

/// `malloc` with signals deferred. Scratch is kept between products, so the system calls are rare.
pub(crate) struct Uninterrupted;

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Uninterrupted {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract.
        deferred(|| unsafe { System.alloc(layout) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract.
        deferred(|| unsafe { System.dealloc(memory, layout) })
    }
}
