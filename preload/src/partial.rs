//! The partial products with which GMP's division, GCD and Montgomery reduction bypass `mpn_mul`.
//!
//! We compute the whole product and drop or fold a part of it: twice the work, done more than twice as fast.

use crate::gmp::Function;
use crate::policy::attempt;
use crate::product::multiply;
use std::slice::{from_raw_parts, from_raw_parts_mut};

type MulloN = unsafe extern "C" fn(*mut u64, *const u64, *const u64, usize);
type MulmodBnm1 = unsafe extern "C" fn(*mut u64, usize, *const u64, usize, *const u64, usize, *mut u64);
type SqrmodBnm1 = unsafe extern "C" fn(*mut u64, usize, *const u64, usize, *mut u64);

/// The low `n` limbs of the product of two `n`-limb operands.
#[unsafe(no_mangle)]
unsafe extern "C" fn __gmpn_mullo_n(out: *mut u64, a: *const u64, b: *const u64, n: usize) {
    // SAFETY: GMP's contract, which keeps `out` apart from the operands, and its signature.
    unsafe {
        let ours = || low_half(from_raw_parts_mut(out, n), from_raw_parts(a, n), from_raw_parts(b, n));
        if !attempt(|policy| n >= policy.low_half_from && ours()) {
            Function::MulloN.real::<MulloN>()(out, a, b, n)
        }
    }
}

#[inline(never)]
fn low_half(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    // For longer operands, GMP's own method is mostly one full product, which comes back to us.
    let mut whole = [0; 512];
    let Some(whole) = whole.get_mut(..2 * out.len()) else { return false };
    let done = multiply(whole, a, b);
    out.copy_from_slice(&whole[..out.len()]);
    done
}

/// The `min(len, n + m)` limbs of `a·b mod (B^len − 1)`, for `len ≥ n ≥ m` and `B = 2^64`.
#[unsafe(no_mangle)]
unsafe extern "C" fn __gmpn_mulmod_bnm1(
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
        if !wraparound(out, len, from_raw_parts(a, n), from_raw_parts(b, m), scratch) {
            Function::MulmodBnm1.real::<MulmodBnm1>()(out, len, a, n, b, m, scratch)
        }
    }
}

/// The `min(len, 2n)` limbs of `a² mod (B^len − 1)`, for `len ≥ n`.
#[unsafe(no_mangle)]
unsafe extern "C" fn __gmpn_sqrmod_bnm1(out: *mut u64, len: usize, a: *const u64, n: usize, scratch: *mut u64) {
    // SAFETY: GMP's contract, and its signature.
    unsafe {
        if !wraparound(out, len, from_raw_parts(a, n), from_raw_parts(a, n), scratch) {
            Function::SqrmodBnm1.real::<SqrmodBnm1>()(out, len, a, n, scratch)
        }
    }
}

/// Computes a product modulo `B^len − 1` unless it is one for GMP, and returns whether it did.
///
/// # Safety
/// GMP's contract. Its callers bring `len` limbs of scratch, and `len / 2` more for each operand over
/// `len / 2` limbs (for a square, that operand's length), so a product that wraps always fits there.
unsafe fn wraparound(out: *mut u64, len: usize, a: &[u64], b: &[u64], scratch: *mut u64) -> bool {
    let whole = a.len() + b.len();
    attempt(|policy| {
        if b.len() < policy.wraparound_from {
            return false;
        }
        // SAFETY: the caller's contract.
        let product = unsafe { from_raw_parts_mut(if whole <= len { out } else { scratch }, whole) };
        let done = multiply(product, a, b);
        if done && whole > len {
            // SAFETY: the caller's contract.
            fold(unsafe { from_raw_parts_mut(out, len) }, product);
        }
        done
    })
}

/// Adds the high part of `product` to its low part, with an end-around carry. As GMP requires, a
/// non-zero multiple of the modulus comes out as all ones, and only zero as zero.
fn fold(out: &mut [u64], product: &[u64]) {
    let (low, high) = product.split_at(out.len());
    let (overlap, rest) = out.split_at_mut(high.len());
    rest.copy_from_slice(&low[high.len()..]);
    if nikhilam::limbs::add(overlap, &low[..high.len()], high) && increment(rest) {
        // The sum is at most 2(B^len − 1), so this cannot carry again.
        increment(out);
    }
}

/// Adds one, and returns the carry.
fn increment(limbs: &mut [u64]) -> bool {
    limbs.iter_mut().all(|limb| {
        *limb = limb.wrapping_add(1);
        *limb == 0
    })
}
