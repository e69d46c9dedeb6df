//! The partial products with which GMP's division, GCD and Montgomery reduction bypass `mpn_mul`.
//!
//! They are internal to GMP, so one of another series than the sixth gets them all. Below, `B = 2^64`.

use crate::gmp::{self, Address, Function};
use crate::policy::serve;
use crate::product::{multiply, multiply_without_gmp};
use nikhilam::__private::{low_half, threshold, wraparound};
use nikhilam::Threshold;
use std::slice::{from_raw_parts, from_raw_parts_mut};

type MulloN = unsafe extern "C-unwind" fn(*mut u64, *const u64, *const u64, usize);
type MulmodBnm1 = unsafe extern "C-unwind" fn(*mut u64, usize, *const u64, usize, *const u64, usize, *mut u64);
type SqrmodBnm1 = unsafe extern "C-unwind" fn(*mut u64, usize, *const u64, usize, *mut u64);

/// The low `n` limbs of the product of two `n`-limb operands.
#[unsafe(no_mangle)]
pub(crate) unsafe extern "C-unwind" fn __gmpn_mullo_n(out: *mut u64, a: *const u64, b: *const u64, n: usize) {
    // SAFETY: GMP's contract, which keeps `out` apart from the operands, and its signature.
    unsafe {
        let (low, x, y) = (from_raw_parts_mut(out, n), from_raw_parts(a, n), from_raw_parts(b, n));
        let wanted = || n >= threshold(Threshold::GmpLowHalf) && !gmp::MULLO_N.is_of_other_series();
        let without_gmp = |low: &mut [u64]| {
            if !low_half(low, x, y, multiply) {
                multiply_without_gmp(low, x, y)
            }
        };
        if let Some(real) = serve(&gmp::MULLO_N, low, |low| wanted() && low_half(low, x, y, multiply), without_gmp) {
            real.cast::<MulloN>()(out, a, b, n)
        }
    }
}

/// The `min(len, n + m)` limbs of `a·b mod (B^len − 1)`, for `len ≥ n ≥ m`.
#[unsafe(no_mangle)]
pub(crate) unsafe extern "C-unwind" fn __gmpn_mulmod_bnm1(
    out: *mut u64,
    len: usize,
    a: *const u64,
    n: usize,
    b: *const u64,
    m: usize,
    scratch: *mut u64,
) {
    // SAFETY: GMP's contract, and its signature.
    unsafe {
        if let Some(real) = take(&gmp::MULMOD_BNM1, out, len, from_raw_parts(a, n), from_raw_parts(b, m), scratch) {
            real.cast::<MulmodBnm1>()(out, len, a, n, b, m, scratch)
        }
    }
}

/// The `min(len, 2n)` limbs of `a² mod (B^len − 1)`, for `len ≥ n`.
#[unsafe(no_mangle)]
pub(crate) unsafe extern "C-unwind" fn __gmpn_sqrmod_bnm1(
    out: *mut u64,
    len: usize,
    a: *const u64,
    n: usize,
    scratch: *mut u64,
) {
    // SAFETY: GMP's contract, and its signature.
    unsafe {
        if let Some(real) = take(&gmp::SQRMOD_BNM1, out, len, from_raw_parts(a, n), from_raw_parts(a, n), scratch) {
            real.cast::<SqrmodBnm1>()(out, len, a, n, scratch)
        }
    }
}

/// Computes a product modulo `B^len − 1`, or else returns the address of `function`.
///
/// # Safety
/// GMP's contract. Its callers bring `len` limbs of scratch, and `len / 2` more for each operand over
/// `len / 2` limbs (for a square, that operand's length), so a product that wraps always fits there.
#[inline(always)]
unsafe fn take(
    function: &Function,
    out: *mut u64,
    len: usize,
    a: &[u64],
    b: &[u64],
    scratch: *mut u64,
) -> Option<Address> {
    let whole = a.len() + b.len();
    // SAFETY: the caller's contract; and only one of these slices lives at a time.
    let scratch = || if whole > len { unsafe { from_raw_parts_mut(scratch, whole) } } else { &mut [] };
    let wanted = || b.len() >= threshold(Threshold::GmpWraparound) && !function.is_of_other_series();
    let without_gmp = |out: &mut [u64]| {
        wraparound(out, a, b, scratch(), |whole, a, b| {
            multiply_without_gmp(whole, a, b);
            true
        });
    };
    // SAFETY: the caller's contract.
    let out = unsafe { from_raw_parts_mut(out, len.min(whole)) };
    serve(function, out, |out| wanted() && wraparound(out, a, b, scratch(), multiply), without_gmp)
}
