//! Division by halves, after Burnikel and Ziegler (MPI report 98-1-022): long division whose rows are products.
//!
//! A quotient of `k` limbs hardly depends on more than the top `k + 1` limbs of the divisor. So cut the others from
//! it and from the dividend, divide, and then subtract the quotient times what was cut. That product is under `1/B` of
//! the place of the divisor's top, so the quotient was right, or one too high in about 2 of `B` random inputs.
//! A quotient about as long as the divisor is found in two such steps.

use super::schoolbook;
use crate::error::Error;
use crate::limbs::sub_limb;
use crate::mul::Ladder;
use crate::thresholds::Threshold;
use crate::witness;

/// Whether a quotient of `k` limbs by a divisor of `m` gains from products.
#[inline]
pub(super) fn pays(ladder: Ladder, k: usize, m: usize) -> bool {
    ladder.kernels().reaches(Threshold::DivHalves, m) && ladder.kernels().reaches(Threshold::ThinDivHalves, k)
}

/// As [`schoolbook::divide`], with scratch as long as `d`.
#[inline]
pub(super) fn divide(
    ladder: Ladder,
    quotient: &mut [u64],
    x: &mut [u64],
    d: &[u64],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let (k, m) = (quotient.len(), d.len());
    if !pays(ladder, k, m) {
        schoolbook::divide(ladder.kernels(), quotient, x, d);
        return Ok(());
    }
    let mut end = k;
    while end > 0 {
        // No step takes much over half of `m`. Two halves are common enough to spare them a division.
        let limbs = match end {
            _ if 3 * (end + 1) <= 2 * m => end,
            _ if end <= m + 1 => end.div_ceil(2),
            _ => m / 2,
        };
        let start = end - limbs;
        step(ladder, &mut quotient[start..end], &mut x[start..end + m], d, scratch)?;
        end = start;
    }
    Ok(())
}

/// For a quotient at least two limbs shorter than `d`.
#[inline]
fn step(ladder: Ladder, quotient: &mut [u64], x: &mut [u64], d: &[u64], scratch: &mut [u64]) -> Result<(), Error> {
    let (kernels, k, m) = (ladder.kernels(), quotient.len(), d.len());
    let (low, top) = d.split_at(m - k - 1);
    let mut carry = false;
    if x[m - 1..].iter().rev().eq(top.iter().rev()) {
        // The quotient would be B^k. With one less, what it leaves is the divisor's top plus the limbs below.
        witness::running("half overflows");
        quotient.fill(u64::MAX);
        x[m - 1] = 0;
        carry = kernels.add_assign(&mut x[low.len()..m], top);
    } else {
        divide(ladder, quotient, &mut x[low.len()..], top, scratch)?;
    }
    let product = &mut scratch[..m - 1];
    ladder.try_mul(product, low, quotient)?;
    if kernels.sub_assign(&mut x[..m], product) && !carry {
        witness::running("half too high");
        let _ = (kernels.add_assign(&mut x[..m], d), sub_limb(quotient, 1));
    }
    Ok(())
}
