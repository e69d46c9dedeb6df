//! The C interface.

use std::ffi::c_long;
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// `mpn_mul`: writes the `a_len + b_len` limbs of the product and returns the top one.
///
/// # Safety
/// Each pointer covers its length, which is positive, and `out` overlaps neither operand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nikhilam_mul(
    out: *mut u64,
    a: *const u64,
    a_len: c_long,
    b: *const u64,
    b_len: c_long,
) -> u64 {
    let (n, m) = (a_len as usize, b_len as usize);
    // SAFETY: the caller's contract.
    unsafe {
        nikhilam::mul(from_raw_parts_mut(out, n + m), from_raw_parts(a, n), from_raw_parts(b, m));
        *out.add(n + m - 1)
    }
}

/// `mpn_sqr`: writes the `2 * len` limbs of the square.
///
/// # Safety
/// Each pointer covers its length, which is positive, and `out` does not overlap `a`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nikhilam_sqr(out: *mut u64, a: *const u64, len: c_long) {
    let n = len as usize;
    // SAFETY: the caller's contract.
    unsafe { nikhilam::sqr(from_raw_parts_mut(out, 2 * n), from_raw_parts(a, n)) }
}
