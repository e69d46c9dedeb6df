//! Keeps our unwinding out of the host, and the host's out of our frames. Either would abort the process.
//!
//! The frames that call GMP have nothing to drop, so an exception from the host's allocator passes through them.

use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs an attempt that returns `false` or `None` if it fails. A panic is a failure like any other.
#[inline(always)]
pub(crate) fn contained<R: Default>(attempt: impl FnOnce() -> R) -> R {
    // The output is all that an attempt leaves half written, and the next one overwrites it.
    catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_default()
}

const CANCEL_DEFERRED: c_int = 0;

unsafe extern "C-unwind" {
    fn pthread_setcanceltype(kind: c_int, before: &mut c_int) -> c_int;
}

/// Runs `work` with `pthread_cancel` held back.
///
/// PARI lets its threads be cancelled at any instruction. GMP's frames allow that, but one of Rust's that drops or
/// catches anything does not. So `work`, which runs in its caller's frame, must leave all that to a function that is
/// never inlined.
#[inline(always)]
pub(crate) fn uncancelled<R: Copy>(work: impl FnOnce() -> R) -> R {
    let mut before = CANCEL_DEFERRED;
    // SAFETY: both kinds are valid. Where nothing changes, as in nearly every thread, this only reads a flag.
    unsafe {
        pthread_setcanceltype(CANCEL_DEFERRED, &mut before);
        let result = work();
        if before != CANCEL_DEFERRED {
            pthread_setcanceltype(before, &mut before);
        }
        result
    }
}
