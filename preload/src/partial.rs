//! The partial products with which GMP's division, GCD and Montgomery reduction bypass `mpn_mul`.
//!
//! They are internal to GMP, so one of another series than the sixth gets them all. Below, `B = 2^64`.

use crate::gmp::{self, Address, Function};
use crate::policy::serve;
use crate::product::{multiply, multiply_without_gmp};
use crate::staging::attempt;
use nikhilam::__private::{increment, threshold, try_mul_mersenne};
use nikhilam::{Threshold, limbs, try_mul_low};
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
        let ours = |low: &mut [u64]| attempt(|| try_mul_low(low, x, y)).is_some();
        let without_gmp = |low: &mut [u64]| {
            if !ours(low) {
                multiply_without_gmp(low, x, y)
            }
        };
        if let Some(real) = serve(&gmp::MULLO_N, low, |low| wanted() && ours(low), without_gmp) {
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
    let wanted = || b.len() >= threshold(Threshold::GmpWraparound) && !function.is_of_other_series();
    let ours = |out: &mut [u64]| attempt(|| try_mul_mersenne(out, a, b)).is_some();
    let without_gmp = |out: &mut [u64]| {
        if whole <= len {
            multiply_without_gmp(out, a, b)
        } else if !ours(out) {
            // SAFETY: the caller's contract.
            fold_whole(out, unsafe { from_raw_parts_mut(scratch, whole) }, a, b)
        }
    };
    // SAFETY: the caller's contract.
    let out = unsafe { from_raw_parts_mut(out, len.min(whole)) };
    serve(function, out, |out| wanted() && if whole <= len { multiply(out, a, b) } else { ours(out) }, without_gmp)
}

/// The last resort, which needs no memory. `B^len` counts as 1, so the high part of the whole product is added to the
/// low, and so is the carry out of that sum.
#[cold]
fn fold_whole(out: &mut [u64], whole: &mut [u64], a: &[u64], b: &[u64]) {
    multiply_without_gmp(whole, a, b);
    let (low, high) = whole.split_at(out.len());
    if limbs::add(out, low, high) {
        // The sum is at most 2(B^len − 1), so this stops within `out`.
        increment(out);
    }
}
