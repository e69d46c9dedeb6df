//! The entries of the C libraries. With GMP's signatures, a kernel's return value can be the caller's, so that
//! a short product is a jump with no stack frame.
//!
//! A taken branch costs a tenth of such a product, so the path to the table's jump takes none. Operands of one or
//! two limbs take one, to code of their own, which is cheaper than that jump. Crossing a cache line costs as much as a
//! branch, so each of those is a function that starts on one. They are generic only so as to be compiled beside their
//! caller, which can then branch straight to them.

use super::table;
use crate::arch::portable::mul_add;
use crate::arch::{align_caller, any_word, off_the_straight_path, opaque};
use crate::limbs::two_by_two;
use core::ptr::without_provenance;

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
        // The lengths are positive, so these are equal.
        match n | m {
            1 => {
                off_the_straight_path();
                return one_by_one::<SECRET>(out, a, n, b);
            }
            2 => {
                off_the_straight_path();
                return two_by_two_in_memory::<SECRET>(out, a, n, b);
            }
            _ => {}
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
        if n == 1 {
            off_the_straight_path();
            return square_one::<SECRET>(out, a);
        }
        if n == 2 {
            off_the_straight_path();
            return square_two::<SECRET>(out, a);
        }
        match table::square::<SECRET>(n) {
            Some(kernel) => _ = kernel(out, a, n, without_provenance(any_word()), any_word()),
            None => general(),
        }
    }
}

/// The third argument keeps `b` in the register that it came in.
///
/// # Safety
/// As for [`mpn_mul`], with one limb in each operand.
#[inline(never)]
unsafe extern "C" fn one_by_one<const SECRET: bool>(out: *mut u64, a: *const u64, _: usize, b: *const u64) -> u64 {
    align_caller();
    // SAFETY: the caller's contract.
    unsafe {
        (*out, *out.add(1)) = mul_add(*a, *b, 0, 0);
        *out.add(1)
    }
}

/// # Safety
/// As for [`mpn_sqr`], with one limb.
#[inline(never)]
unsafe extern "C" fn square_one<const SECRET: bool>(out: *mut u64, a: *const u64) {
    align_caller();
    // SAFETY: the caller's contract.
    unsafe { (*out, *out.add(1)) = mul_add(*a, *a, 0, 0) }
}

/// # Safety
/// As for [`mpn_sqr`], with two limbs.
#[inline(never)]
unsafe extern "C" fn square_two<const SECRET: bool>(out: *mut u64, a: *const u64) {
    align_caller();
    // SAFETY: the caller's contract.
    unsafe {
        let a = a.cast::<[u64; 2]>().read();
        out.cast::<[u64; 4]>().write(two_by_two(a, a));
    }
}

/// [`two_by_two`] with each limb loaded where it is used and stored once it is final, so that no register need be saved.
///
/// # Safety
/// As for [`mpn_mul`], with two limbs in each operand.
#[inline(never)]
unsafe extern "C" fn two_by_two_in_memory<const SECRET: bool>(
    out: *mut u64,
    a: *const u64,
    _: usize,
    b: *const u64,
) -> u64 {
    align_caller();
    // SAFETY: the caller's contract.
    unsafe {
        let mut carry;
        (*out, carry) = mul_add(*a, *b, 0, 0);
        let (second, third) = mul_add(*a, *b.add(1), carry, 0);
        (*out.add(1), carry) = mul_add(*a.add(1), *b, opaque(second), 0);
        (*out.add(2), *out.add(3)) = mul_add(*a.add(1), *b.add(1), opaque(third), opaque(carry));
        *out.add(3)
    }
}
