//! Karatsuba with masked signs: `a₀b₁ + a₁b₀ = a₀b₀ + a₁b₁ − (a₀ − a₁)(b₀ − b₁)`, where `a₀` and `a₁`
//! are the low and high halves of `a`, and likewise for `b`.
//!
//! Every carry runs the whole length. Throughout, a missing second operand asks for a square.

use super::masked::{carry_through, negate_masked};
use super::secret::{Secret, passes};
use crate::kernels::Kernels;
use crate::thresholds::Threshold;

/// Whether a shorter operand of `m` limbs is split.
#[inline]
fn splits(kernels: &Kernels, m: usize, square: bool) -> bool {
    kernels.reaches(if square { Threshold::CtSqrKaratsuba } else { Threshold::CtMulKaratsuba }, m)
}

/// The scratch that [`product`] needs. A level takes at most `1.5n + 2` limbs and halves `n`.
#[inline]
pub(super) fn scratch_limbs(kernels: &Kernels, n: usize, m: usize, square: bool) -> usize {
    if splits(kernels, n.min(m), square) { 3 * n.max(m) + 8 * n.max(m).ilog2() as usize } else { 0 }
}

/// `x += y`, where `y` is no longer. Returns the carry.
#[inline]
fn add(kernels: &Kernels, x: &mut [Secret], y: &[Secret]) -> Secret {
    let (low, high) = x.split_at_mut(y.len());
    carry_through(high, passes::add_assign(kernels, low, y))
}

/// `out = |low − high|` for the halves of `x`, where `low` is as long as `out`. Returns the sign's mask.
#[inline]
fn difference(kernels: &Kernels, out: &mut [Secret], x: &[Secret]) -> Secret {
    let (low, high) = x.split_at(out.len());
    out[..high.len()].copy_from_slice(high);
    out[high.len()..].fill(Secret::ZERO);
    let negative = passes::sub_from(kernels, out, low).mask();
    negate_masked(out, negative);
    negative
}

/// `out = a·b`.
#[inline]
pub(super) fn product(
    kernels: &Kernels,
    out: &mut [Secret],
    a: &[Secret],
    b: Option<&[Secret]>,
    scratch: &mut [Secret],
) {
    let (a, b) = match b {
        Some(b) if b.len() > a.len() => (b, Some(a)),
        _ => (a, b),
    };
    let (half, m) = (a.len().div_ceil(2), b.unwrap_or(a).len());
    if !splits(kernels, m, b.is_none()) {
        return passes::basecase(kernels, out, a, b);
    }
    if m <= half {
        let (upper, scratch) = scratch.split_at_mut(out.len() - half);
        product(kernels, &mut out[..half + m], &a[..half], b, scratch);
        product(kernels, upper, &a[half..], b, scratch);
        add(kernels, upper, &out[half..half + m]);
        return out[half..].copy_from_slice(upper);
    }
    let (middle, scratch) = scratch.split_at_mut(2 * half + 1);
    let (low, high) = out.split_at_mut(2 * half);
    let (a_difference, b_difference) = low.split_at_mut(half);
    let a_sign = difference(kernels, a_difference, a);
    let b_sign = b.map_or(a_sign, |b| difference(kernels, b_difference, b));
    product(kernels, &mut middle[..2 * half], a_difference, b.map(|_| &*b_difference), scratch);
    product(kernels, low, &a[..half], b.map(|b| &b[..half]), scratch);
    product(kernels, high, &a[half..], b.map(|b| &b[half..]), scratch);
    // In two's complement; the sum is not negative, so the carries out of the top cancel the sign.
    middle[2 * half] = Secret::ZERO;
    negate_masked(middle, !(a_sign ^ b_sign));
    add(kernels, middle, low);
    add(kernels, middle, high);
    let above = &mut out[half..];
    add(kernels, above, &middle[..above.len().min(2 * half + 1)]);
}
