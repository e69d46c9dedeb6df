//! Products a little longer than their transform, which is what keeps the time from rising in steps.
//!
//! The transform gives some `R ≡ P` modulo `B^period + 1`, so `P = R + H·(B^period + 1)` for an `H`
//! about as long as the excess. Modulo a lower power of `B` that reads `H = P − R`, and the low
//! limbs of `P` are a short product of the operands' low limbs.

use super::Plan;
use crate::limbs::Products;
use crate::limbs::{add_signed, sub_limb};
use crate::mul::Planner;

/// The limbs of `H`, or `None` if a product of `total` limbs does not wrap. `R` can stand up to 93
/// bits above the period, and `H` can be negative: hence two limbs more than the excess.
#[inline]
pub(super) fn low_limbs(plan: Plan, total: usize) -> Option<usize> {
    total.checked_sub(plan.period()).map(|excess| excess + 2)
}

#[inline]
pub(super) fn scratch(planner: Planner, plan: Plan, total: usize, square: bool) -> usize {
    low_limbs(plan, total)
        .map_or(0, |len| 2 * len + if square { planner.sqr_scratch(len) } else { planner.mul_scratch(len, len) })
}

/// Turns `R`, which is `out[..period]` and `carry`, into `a·b`, or `a²` if there is no `b`.
pub(super) fn correct(
    planner: Planner,
    plan: Plan,
    out: &mut [u64],
    carry: i128,
    a: &[u64],
    b: Option<&[u64]>,
    scratch: &mut [u64],
) {
    let Some(len) = low_limbs(plan, out.len()) else { return };
    let (kernels, (low, scratch)) = (planner.kernels, scratch.split_at_mut(2 * len));
    match b {
        Some(b) => planner.mul(low, &a[..len], &b[..len], scratch),
        None => planner.sqr(low, &a[..len], scratch),
    }

    // All that follows is modulo a power of B, so carries off the top are dropped.
    let h = &mut low[..len];
    let _ = kernels.sub_assign(h, &out[..len]);
    let top = &mut out[plan.period()..];
    top.copy_from_slice(&h[..len - 2]);
    add_signed(top, carry);
    let _ = (kernels.add_assign(out, h), sub_limb(&mut out[len..], h[len - 1] >> 63));
}
