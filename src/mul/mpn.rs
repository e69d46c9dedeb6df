//! The entries of the C libraries. With GMP's signatures, a kernel's return value can be the caller's, so that
//! a short product is a jump with no stack frame.
//!
//! A taken branch costs a tenth of such a product, so each shape takes one only: the jump through the table,
//! or else a branch to code for one or two limbs.

use super::table;
use crate::arch::{align_caller, off_the_straight_path};
use crate::limbs::two_by_two;

/// The signature of `mpn_mul`.
pub type Mul = unsafe extern "C" fn(*mut u64, *const u64, usize, *const u64, usize) -> u64;
/// The signature of `mpn_sqr`.
pub type Sqr = unsafe extern "C" fn(*mut u64, *const u64, usize);

/// `mpn_mul` if one kernel does all of it; otherwise jumps to `general`.
///
/// # Safety
/// Each pointer covers its positive length, `out` overlaps no operand, and `general` asks no more.
#[inline(always)]
pub unsafe fn mpn_mul(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize, general: Mul) -> u64 {
    // SAFETY: the caller's contract.
    unsafe { jump_mul::<false>(out, a, n, b, m, || general(out, a, n, b, m)) }
}

/// [`mpn_mul`] in constant time, for a `general` of any ABI, such as one that an exception may leave.
///
/// # Safety
/// As for [`mpn_mul`].
#[inline(always)]
pub unsafe fn mpn_mul_or_else(
    out: *mut u64,
    a: *const u64,
    n: usize,
    b: *const u64,
    m: usize,
    general: impl FnOnce() -> u64,
) -> u64 {
    // SAFETY: the caller's contract.
    unsafe { jump_mul::<true>(out, a, n, b, m, general) }
}

/// # Safety
/// As for [`mpn_mul`].
#[inline(always)]
unsafe fn jump_mul<const SECRET: bool>(
    out: *mut u64,
    a: *const u64,
    n: usize,
    b: *const u64,
    m: usize,
    general: impl FnOnce() -> u64,
) -> u64 {
    align_caller();
    // SAFETY: the caller's contract, and the kernel is the one for these lengths.
    unsafe {
        if !(3..table::SIDE).contains(&(n | m)) {
            off_the_straight_path();
            // The lengths are positive, so these are equal.
            if n | m <= 2 {
                return one_or_two(out, a, b, n);
            }
        }
        match table::product::<SECRET>(n, m) {
            Some(kernel) => kernel(out, a, n, b, m),
            None => general(),
        }
    }
}

/// [`mpn_mul`] for `mpn_sqr`.
///
/// # Safety
/// As for [`mpn_mul`].
#[inline(always)]
pub unsafe fn mpn_sqr(out: *mut u64, a: *const u64, n: usize, general: Sqr) {
    // SAFETY: the caller's contract.
    unsafe { jump_sqr::<false>(out, a, n, || general(out, a, n)) }
}

/// [`mpn_mul_or_else`] for `mpn_sqr`.
///
/// # Safety
/// As for [`mpn_mul`].
#[inline(always)]
pub unsafe fn mpn_sqr_or_else(out: *mut u64, a: *const u64, n: usize, general: impl FnOnce()) {
    // SAFETY: the caller's contract.
    unsafe { jump_sqr::<true>(out, a, n, general) }
}

/// # Safety
/// As for [`mpn_mul`].
#[inline(always)]
unsafe fn jump_sqr<const SECRET: bool>(out: *mut u64, a: *const u64, n: usize, general: impl FnOnce()) {
    align_caller();
    // SAFETY: the caller's contract, and the kernel is the one for this length.
    unsafe {
        if n <= 2 {
            off_the_straight_path();
            one_or_two(out, a, a, n);
            return;
        }
        match table::square::<SECRET>(n) {
            Some(kernel) => _ = kernel(out, a, n, a, n),
            None => general(),
        }
    }
}

/// `mpn_mul` for `n × n` limbs, where `n` is 1 or 2.
///
/// # Safety
/// As for [`mpn_mul`].
#[inline(always)]
unsafe fn one_or_two(out: *mut u64, a: *const u64, b: *const u64, n: usize) -> u64 {
    // SAFETY: the caller's contract.
    unsafe {
        if n == 1 {
            let product = u128::from(*a) * u128::from(*b);
            out.cast::<[u64; 2]>().write([product as u64, (product >> 64) as u64]);
            return (product >> 64) as u64;
        }
        let product = two_by_two(a.cast::<[u64; 2]>().read(), b.cast::<[u64; 2]>().read());
        out.cast::<[u64; 4]>().write(product);
        product[3]
    }
}
