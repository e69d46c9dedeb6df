//! Keeps signal handlers out of the few places where a `longjmp` from one would do harm.
//!
//! A product holds no lock and can be abandoned anywhere, at the cost of its scratch. `malloc` and
//! the dynamic loader cannot.

use std::mem::MaybeUninit;
use std::ptr::null_mut;

/// Runs `work` with this thread's signals held back, and leaves `errno` as it was.
pub(crate) fn deferred<R>(work: impl FnOnce() -> R) -> R {
    let (mut all, mut before) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each set is written before it is read, and with a valid `how` these calls cannot fail.
    unsafe {
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_BLOCK, all.as_ptr(), before.as_mut_ptr());
        let errno = *libc::__errno_location();
        let result = work();
        *libc::__errno_location() = errno;
        libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), null_mut());
        result
    }
}
