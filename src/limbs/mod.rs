//! The linear passes: addition, subtraction, shifts and products by one limb, of little-endian limbs.
//!
//! They run on [`Backend::current`](crate::Backend::current); a [`Multiplier`](crate::Multiplier)
//! has the first four for any other back end. They are variable-time.

mod adder;
mod arrays;
mod by_limb;
mod carry;
pub(crate) mod halves;
mod products;
mod shift;
mod table;
#[cfg(all(test, unix))]
mod tests;

pub(crate) use arrays::{add_arrays, sub_arrays};
pub(crate) use carry::{add_limb, add_signed, sub_limb};
pub(crate) use products::Products;

use crate::arch::portable::mul_add;
use crate::kernels::Kernels;
use core::cmp::Ordering;

/// Writes `a + b` to `out` and returns the carry.
///
/// # Panics
/// Unless `out` is as long as `a`, and `b` is no longer.
///
/// ```
/// let mut out = [0; 2];
/// assert!(!nikhilam::limbs::add(&mut out, &[u64::MAX, 7], &[1]));
/// assert_eq!(out, [0, 8]);
/// ```
#[inline]
#[must_use = "this is the carry"]
#[track_caller]
pub fn add(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    table::sum::<false>(out, a, b)
}

/// Writes `a − b` to `out`, wrapped if it is negative, and returns the borrow.
///
/// # Panics
/// Unless `out` is as long as `a`, and `b` is no longer.
///
/// ```
/// let mut out = [0; 2];
/// assert!(!nikhilam::limbs::sub(&mut out, &[0, 8], &[1]));
/// assert_eq!(out, [u64::MAX, 7]);
/// ```
#[inline]
#[must_use = "this is the borrow"]
#[track_caller]
pub fn sub(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    table::sum::<true>(out, a, b)
}

/// Writes `a << bits` to `out` and returns the bits shifted out, at the bottom of a limb.
///
/// # Panics
/// Unless `out` is as long as `a`, and `bits < 64`.
///
/// ```
/// let mut out = [0; 2];
/// assert_eq!(nikhilam::limbs::shl(&mut out, &[1 << 63, 3 << 62], 1), 1);
/// assert_eq!(out, [0, 1 << 63 | 1]);
/// ```
#[inline]
#[track_caller]
pub fn shl(out: &mut [u64], a: &[u64], bits: u32) -> u64 {
    table::shift::<true>(out, a, bits)
}

/// Writes `a >> bits` to `out` and returns the bits shifted out, at the top of a limb.
///
/// # Panics
/// Unless `out` is as long as `a`, and `bits < 64`.
///
/// ```
/// let mut out = [0; 2];
/// assert_eq!(nikhilam::limbs::shr(&mut out, &[1, 3], 1), 1 << 63);
/// assert_eq!(out, [1 << 63, 1]);
/// ```
#[inline]
#[track_caller]
pub fn shr(out: &mut [u64], a: &[u64], bits: u32) -> u64 {
    table::shift::<false>(out, a, bits)
}

/// Multiplies `a` by one limb in place, and returns the limb that is carried out.
#[inline]
#[must_use = "this is the top limb"]
pub fn mul_limb_assign(a: &mut [u64], limb: u64) -> u64 {
    Kernels::current().mul_limb_assign(a, limb)
}

/// `a` without the zero limbs at its top.
#[inline]
pub(crate) fn trim(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// Copies `value` to the start of `out`, and sets the rest to zero.
#[inline]
pub(crate) fn write_padded(out: &mut [u64], value: &[u64]) {
    let (low, padding) = out.split_at_mut(value.len());
    low.copy_from_slice(value);
    if !padding.is_empty() {
        padding.fill(0);
    }
}

/// Compares the values, whatever their lengths.
#[inline]
pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trim(a), trim(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// `x·y`, in registers.
#[inline(always)]
pub(crate) fn two_by_two(x: [u64; 2], y: [u64; 2]) -> [u64; 4] {
    let (first, carry) = mul_add(x[0], y[0], 0, 0);
    let (second, third) = mul_add(x[0], y[1], carry, 0);
    let (second, carry) = mul_add(x[1], y[0], second, 0);
    let (third, top) = mul_add(x[1], y[1], third, carry);
    [first, second, third, top]
}

/// For a carry that the algebra rules out.
#[inline(always)]
#[track_caller]
pub(crate) fn no_carry(carry: bool) {
    debug_assert!(!carry, "a carry left a sum that must fit");
}
