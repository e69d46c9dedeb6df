//! `mpn_mul` and `mpn_sqr` under our names.
//!
//! The caller's contract: each pointer covers its length, and `out` overlaps no operand.

use nikhilam::__private::{mpn_mul, mpn_sqr};
use std::ffi::c_long;
use std::io::{Write, stderr};
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// Not a panic: at `extern "C"` one prints a backtrace, which deadlocks when there is no memory.
#[cold]
#[inline(never)]
fn abort(error: &nikhilam::Error) -> ! {
    let _ = writeln!(stderr(), "nikhilam: {error}");
    std::process::abort()
}

#[inline(never)]
unsafe extern "C" fn general_mul(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize) -> u64 {
    // SAFETY: the caller's contract.
    let (out, a, b) = unsafe { (from_raw_parts_mut(out, n + m), from_raw_parts(a, n), from_raw_parts(b, m)) };
    if let Err(error) = &nikhilam::try_mul(out, a, b) {
        abort(error)
    }
    out.last().copied().unwrap_or(0)
}

#[inline(never)]
unsafe extern "C" fn general_sqr(out: *mut u64, a: *const u64, n: usize) {
    // SAFETY: the caller's contract.
    if let Err(error) = &unsafe { nikhilam::try_sqr(from_raw_parts_mut(out, 2 * n), from_raw_parts(a, n)) } {
        abort(error)
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_mul(out: *mut u64, a: *const u64, a_len: c_long, b: *const u64, b_len: c_long) -> u64 {
    // SAFETY: the caller's contract.
    unsafe { mpn_mul(out, a, a_len as usize, b, b_len as usize, general_mul) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_sqr(out: *mut u64, a: *const u64, len: c_long) {
    // SAFETY: the caller's contract.
    unsafe { mpn_sqr(out, a, len as usize, general_sqr) }
}
