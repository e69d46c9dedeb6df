//! Keeps our unwinding out of the host, and the host's out of our frames. Either would abort the process.
//!
//! The frames that call GMP have nothing to drop, so an exception from the host's allocator passes through them.

use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs an attempt that returns whether it succeeded. A panic is a failure like any other.
#[inline]
pub(crate) fn contained(attempt: impl FnOnce() -> bool) -> bool {
    // The output is all that an attempt leaves half written, and the next one overwrites it.
    catch_unwind(AssertUnwindSafe(attempt)).unwrap_or(false)
}

const CANCEL_DEFERRED: c_int = 0;

unsafe extern "C-unwind" {
    fn pthread_setcanceltype(kind: c_int, before: &mut c_int) -> c_int;
}

/// Runs `work` with `pthread_cancel` held back.
///
/// PARI lets its threads be cancelled at any instruction. GMP's frames allow that, but one of Rust's with something
/// to drop does not. So this frame has nothing, and `work` runs in another.
#[inline(always)]
pub(crate) fn uncancelled(work: &mut impl FnMut()) {
    #[inline(never)]
    extern "C" fn run(work: &mut impl FnMut()) {
        work()
    }
    let mut before = CANCEL_DEFERRED;
    // SAFETY: both kinds are valid. Where nothing changes, as in nearly every thread, this only reads a flag.
    unsafe {
        pthread_setcanceltype(CANCEL_DEFERRED, &mut before);
        run(work);
        if before != CANCEL_DEFERRED {
            pthread_setcanceltype(before, &mut before);
        }
    }
}
