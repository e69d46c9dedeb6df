//! `mpn_mul`, `mpn_mul_n` and `mpn_sqr`.
//!
//! GMP's contract for all three: the lengths are positive, the output has room for their sum and
//! overlaps no operand, and the operands may be the same.

use crate::gmp::Function;
use crate::policy::{SECRET_LIMBS, attempt, is_direct};
use nikhilam::__private::{Mul, Sqr, mpn_mul, mpn_sqr};
use nikhilam::ct;
use std::slice::{from_raw_parts, from_raw_parts_mut};

// `mp_size_t` is `long`, and never negative here.
type MulN = unsafe extern "C" fn(*mut u64, *const u64, *const u64, usize);
type SecMul = unsafe extern "C" fn(*mut u64, *const u64, usize, *const u64, usize, *mut u64);
type SecSqr = unsafe extern "C" fn(*mut u64, *const u64, usize, *mut u64);

/// `out = a·b`. On failure, for lack of memory or past the length limit, `out` is untouched.
pub(crate) fn multiply(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    match (a.len().max(b.len()) <= SECRET_LIMBS, std::ptr::eq(a, b)) {
        (true, true) => ct::sqr(out, a),
        (true, false) => ct::mul(out, a, b),
        (false, true) => return nikhilam::try_sqr(out, a).is_ok(),
        (false, false) => return nikhilam::try_mul(out, a, b).is_ok(),
    }
    true
}

/// Computes the product unless it is one for GMP's function of the same name, and returns whether it did.
///
/// # Safety
/// GMP's contract.
#[inline(always)]
unsafe fn take(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize) -> bool {
    // SAFETY: the caller's contract.
    let (out, a, b) = unsafe { (from_raw_parts_mut(out, n + m), from_raw_parts(a, n), from_raw_parts(b, m)) };
    if n > SECRET_LIMBS {
        return attempt(|policy| m >= policy.product_from && multiply(out, a, b));
    }
    if !attempt(|policy| n <= policy.secret_up_to && multiply(out, a, b)) {
        // Not to `mpn_mul`, whose Karatsuba branches on values from about 20 limbs.
        let (out, no_scratch) = (out.as_mut_ptr(), std::ptr::null_mut());
        // SAFETY: the caller's contract, and the signatures. In GMP 6, neither takes any scratch.
        unsafe {
            if std::ptr::eq(a, b) {
                Function::SecSqr.real::<SecSqr>()(out, a.as_ptr(), n, no_scratch)
            } else {
                Function::SecMul.real::<SecMul>()(out, a.as_ptr(), n, b.as_ptr(), m, no_scratch)
            }
        }
    }
    true
}

#[inline(never)]
unsafe extern "C" fn general_mul(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize) -> u64 {
    // SAFETY: GMP's contract, and its signature.
    unsafe { if take(out, a, n, b, m) { *out.add(n + m - 1) } else { Function::Mul.real::<Mul>()(out, a, n, b, m) } }
}

#[inline(never)]
unsafe extern "C" fn general_sqr(out: *mut u64, a: *const u64, n: usize) {
    // SAFETY: GMP's contract, and its signature.
    unsafe {
        if !take(out, a, n, a, n) {
            Function::Sqr.real::<Sqr>()(out, a, n)
        }
    }
}

/// Requires `n ≥ m`. Returns the top limb.
#[unsafe(no_mangle)]
unsafe extern "C" fn __gmpn_mul(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize) -> u64 {
    // SAFETY: GMP's contract.
    unsafe { if is_direct(n) { mpn_mul(out, a, n, b, m, general_mul) } else { general_mul(out, a, n, b, m) } }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __gmpn_mul_n(out: *mut u64, a: *const u64, b: *const u64, n: usize) {
    // Not `general_mul`: GMP's `mpn_mul` passes equal lengths back to this function.
    #[inline(never)]
    unsafe extern "C" fn general(out: *mut u64, a: *const u64, n: usize, b: *const u64, _: usize) -> u64 {
        // SAFETY: GMP's contract, and its signature.
        unsafe {
            if !take(out, a, n, b, n) {
                Function::MulN.real::<MulN>()(out, a, b, n)
            }
        }
        0
    }
    // SAFETY: GMP's contract.
    unsafe { if is_direct(n) { mpn_mul(out, a, n, b, n, general) } else { general(out, a, n, b, n) } };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __gmpn_sqr(out: *mut u64, a: *const u64, n: usize) {
    // SAFETY: GMP's contract.
    unsafe { if is_direct(n) { mpn_sqr(out, a, n, general_sqr) } else { general_sqr(out, a, n) } }
}
