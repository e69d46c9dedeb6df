//! Products a little longer than their transform, which is what keeps the time from rising in steps.
//!
//! Let `B = 2^64` and `P` be the product. The coefficients of its polynomial that lie past the period wrap
//! round to the start, negated (or, if the plan is folded, as they are). Let `H` be the number that they
//! make on their own. The transform's result `R` then has `P = R + H·(B^period ± 1)`, and `H` is about as
//! long as the excess. Modulo a lower power of `B` that reads `±H = P − R`, and the low limbs of `P` are
//! a short product of the operands' low limbs.
//!
//! In decimal, with a period of 3: `47·59 = 2773` has `H = 2` and `R = 771`. From `7·9 = 63` and `R` alone,
//! `H = 3 − 1` modulo 10, and `P = 771 + 2·1001`.
//!
//! # `H` is never negative
//!
//! That needs an argument, since digits are signed. Let `X` be their radix and `K` their number in a period.
//! The balanced digits of `b` from position `s` on make the number `T(s)`: `b / X^s`, rounded to nearest. So
//! `T(s) ≥ 0` and `T(s) ≥ X·T(s + 1) − X/2`. By induction from the top, `T(s) ≥ (X/2)·(T(s + 1) + T(s + 2) + …)`.
//! Now `H = Σ a[i]·T(K − i)`. The top digit of `a` that is not zero is at least 1, and each lower one is at
//! least `−X/2`. So the top term outweighs all the others.

use super::plan::{Coefficients, Plan};
use crate::limbs::{Products, add_signed};

/// The limbs of `H`, or `None` if a product of `total` limbs does not wrap. The coefficients that do not wrap
/// can take up to 94 bits off what stands above the period: hence two limbs more than the excess.
#[inline]
pub(super) fn low_limbs(plan: Plan, total: usize) -> Option<usize> {
    total.checked_sub(plan.period()).map(|excess| excess + 2)
}

#[inline]
pub(super) fn scratch(products: impl Products, plan: Plan, total: usize, square: bool) -> usize {
    low_limbs(plan, total)
        .map_or(0, |len| 2 * len + if square { products.sqr_scratch(len) } else { products.mul_scratch(len, len) })
}

/// Turns `R`, which is `out[..period]` and `carry`, into `a·b`, or `a²` if there is no `b`.
pub(super) fn correct(
    products: impl Products,
    plan: Plan,
    out: &mut [u64],
    carry: i128,
    a: &[u64],
    b: Option<&[u64]>,
    scratch: &mut [u64],
) {
    let Some(len) = low_limbs(plan, out.len()) else { return };
    let (kernels, (low, scratch)) = (products.kernels(), scratch.split_at_mut(2 * len));
    match b {
        Some(b) => products.mul(low, &a[..len], &b[..len], scratch),
        None => products.sqr(low, &a[..len], scratch),
    }

    // All that follows is modulo a power of B, so carries off the top are dropped.
    let (low, h) = low.split_at_mut(len);
    let folded = matches!(plan.coefficients, Coefficients::FoldedNtt { .. });
    let _ = if folded { kernels.sub(h, &out[..len], low) } else { kernels.sub(h, low, &out[..len]) };
    let top = &mut out[plan.period()..];
    top.copy_from_slice(&h[..len - 2]);
    add_signed(top, carry);
    let _ = if folded { kernels.sub_assign(out, h) } else { kernels.add_assign(out, h) };
}
