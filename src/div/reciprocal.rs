//! An approximate reciprocal, by Newton's iteration.
//!
//! Read a normalised divisor as the fraction `δ`, from 1/2 to 1. Its reciprocal of `p` limbs is an integer
//! within [`ERROR`] of `B^p/(4δ)`. The quarter keeps it inside `p` limbs, whichever way it errs.
//!
//! From one of `h` limbs, read as the fraction `v`, let `e = 1 − 4δv`. Then `v + v·e` falls short of `1/(4δ)` by
//! `e²/(4δ)`. As `|e| ≤ 4·ERROR/B^h`, that is a tiny part of a unit of `p` limbs if `2h > p`. Two roundings add under
//! a unit each: cutting `δ` to `p` limbs, which moves `1/(4δ)` by no more than it moves `δ`, and cutting
//! `v·e` to an integer. The limbs of `e` that are dropped are worth under `4/B` units.

use super::direct::directly;
use super::wanted::Wanted;
use crate::error::Error;
use crate::limbs::add_limb;
use crate::mul::{Ladder, with_temporary};
use crate::thresholds::Threshold;

/// In units of the last limb.
#[cfg(test)]
pub(super) const ERROR: u32 = 3;

/// Writes the reciprocal of `d`, with as many limbs as `v` has, and at least two.
#[inline]
pub(super) fn compute(ladder: Ladder, v: &mut [u64], d: &[u64]) -> Result<(), Error> {
    let p = v.len();
    if let Some(excess) = d.len().checked_sub(p) {
        return with_temporary(2 * p + 2, |scratch| iterate(ladder, v, &d[excess..], scratch));
    }
    with_temporary(3 * p + 2, |scratch| {
        let (padded, scratch) = scratch.split_at_mut(p);
        padded[..p - d.len()].fill(0);
        padded[p - d.len()..].copy_from_slice(d);
        iterate(ladder, v, padded, scratch)
    })
}

/// For `d` as long as `v`.
#[inline]
fn iterate(ladder: Ladder, v: &mut [u64], d: &[u64], scratch: &mut [u64]) -> Result<(), Error> {
    let (kernels, p) = (ladder.kernels(), v.len());
    if !kernels.reaches(Threshold::NewtonReciprocal, p) {
        let quarter = &mut scratch[..2 * p];
        quarter.fill(0);
        quarter[2 * p - 1] = 1 << 62;
        return directly(ladder, v, quarter, d, Wanted::QuotientAndRemainder).map(drop);
    }
    let new = (p - 1) / 2;
    iterate(ladder, &mut v[new..], &d[new..], scratch)?;
    refine(ladder, v, new, d, scratch)
}

/// One step: `v[new..]` is a reciprocal of over half the length, and becomes one of the whole.
#[inline]
fn refine(ladder: Ladder, v: &mut [u64], new: usize, d: &[u64], scratch: &mut [u64]) -> Result<(), Error> {
    let (kernels, h) = (ladder.kernels(), v.len() - new);
    let (e, scratch) = scratch.split_at_mut(new + 2);
    // δ·v is 1/4 − e/4. Its top limbs are those of 1/4, so below them it reads as −e/4 in two's complement.
    ladder.try_window(e, d, &v[new..], h - 1)?;
    let too_low = (e[new + 1] as i64) < 0;
    if too_low {
        e.iter_mut().for_each(|limb| *limb = !*limb);
    }
    kernels.shl_assign(e, 2);
    let step = &mut scratch[..new + 1];
    ladder.try_window(step, e, &v[new..], h + 1)?;
    if too_low {
        v[..new].copy_from_slice(&step[..new]);
        let _ = add_limb(&mut v[new..], step[new]);
    } else {
        v[..new].fill(0);
        let _ = kernels.sub_assign(v, step);
    }
    Ok(())
}
