//! Wrap-around products, modulo `B^n ± 1` with `B = 2^64`.
//!
//! A transform works modulo `B^n + 1` by nature, but only for some `n`: its *periods*. It then has half the length that
//! the whole product needs. As `B^2h − 1 = (B^h + 1)(B^h − 1)`, a product modulo that is one such transform and a
//! product of the same kind of half the length. For any other `n`, the whole product is folded.

use super::fallible::with_temporary;
use super::ladder::Ladder;
use crate::error::Error;
use crate::kernels::Kernels;
use crate::limbs::{add_limb, add_signed, sub_limb, trim, write_padded};
use crate::scratch::with_scratch;
use crate::witness;

impl Ladder<'_> {
    /// Writes `a·b mod (B^n + 1)` to the `n` limbs of `out`, which has some. If that is `B^n`, it writes zero and
    /// returns true. On an error, `out` is untouched.
    #[inline]
    pub(super) fn mul_mod_plus_one(self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<bool, Error> {
        let (kernels, n) = (self.kernels, out.len());
        // The transform's balanced digits need a spare limb, so a top limb goes by itself.
        let [(a_low, a_top), (b_low, b_top)] = [a, b].map(|x| x.split_at(x.len().min(n - 1)));
        if a.len().max(b.len()) <= n
            && a.len() + b.len() > n
            && let Some(cyclic) = self.cyclic_of_period(n, a_low.len(), b_low.len())
            && let Some(mut carry) =
                with_scratch(cyclic.scratch(false), |scratch| cyclic.multiply(self, out, a_low, b_low, None, scratch))?
        {
            witness::running("wrap-around transform");
            for (top, other) in [(a_top, b_low), (b_top, a)] {
                carry += top.first().map_or(0, |&top| add_from_top_limb(kernels, out, other, top));
            }
            return Ok(reduce(out, carry));
        }
        with_temporary(a.len() + b.len(), |whole| {
            self.try_mul(whole, a, b)?;
            let (low, high) = whole.split_at(n.min(whole.len()));
            write_padded(out, low);
            let carries = high.chunks(n).enumerate().map(|(i, part)| match i % 2 {
                0 => -i128::from(kernels.sub_assign(out, part)),
                _ => i128::from(kernels.add_assign(out, part)),
            });
            let carry = carries.sum();
            Ok(reduce(out, carry))
        })
    }

    /// Writes a residue of `a·b` modulo `B^n − 1` to the `n` limbs of `out`, which neither operand is longer than. Zero may
    /// come out as all ones.
    #[inline]
    pub(crate) fn mul_mod_minus_one(self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        let (kernels, n, h) = (self.kernels, out.len(), out.len() / 2);
        if n % 2 == 0 && a.len() + b.len() > n && self.cyclic_of_period(h, h - 1, h - 1).is_some() {
            let done = with_temporary(2 * h, |folds| {
                let ((low, high), (x, y)) = (out.split_at_mut(h), folds.split_at_mut(h));
                if fold_down(kernels, x, a) | fold_down(kernels, y, b) {
                    return Ok(false);
                }
                let over = self.mul_mod_plus_one(low, trim(x), trim(y))?;
                fold_up(kernels, x, a);
                fold_up(kernels, y, b);
                self.mul_mod_minus_one(high, trim(x), trim(y))?;
                combine(kernels, out, over);
                Ok(true)
            });
            if done? {
                return Ok(());
            }
        }
        with_temporary(a.len() + b.len(), |whole| self.try_mul(whole, a, b).map(|()| fold_up(kernels, out, whole)))
    }
}

/// Adds `x·top·B^(n − 1)` to the `n` limbs of `residue`, and returns the carry. All but the lowest limb of `x` wrap.
#[inline]
fn add_from_top_limb(kernels: &Kernels, residue: &mut [u64], x: &[u64], top: u64) -> i128 {
    let Some((&lowest, rest)) = x.split_first() else { return 0 };
    let (n, first) = (residue.len(), u128::from(lowest) * u128::from(top));
    let borrowed = kernels.sub_mul_limb(&mut residue[..rest.len()], rest, top);
    (first >> 64) as i128 - i128::from(sub_limb(&mut residue[rest.len()..], borrowed))
        + i128::from(add_limb(&mut residue[n - 1..], first as u64))
}

/// Takes `residue + carry·B^n` modulo `B^n + 1`, for a carry under `B^n`. Returns whether that is `B^n`.
#[inline]
fn reduce(residue: &mut [u64], carry: i128) -> bool {
    let over = add_signed(residue, -carry);
    let is_top = if over < 0 { add_limb(residue, 1) } else { sub_limb(residue, over as u64) };
    if is_top {
        residue.fill(0);
    }
    is_top
}

/// `x` modulo `B^n + 1`, for up to `2n` limbs. Returns whether that is `B^n`, which `out` cannot hold.
#[inline]
fn fold_down(kernels: &Kernels, out: &mut [u64], x: &[u64]) -> bool {
    match x.split_at_checked(out.len()) {
        Some((low, high)) => kernels.sub(out, low, high) && add_limb(out, 1),
        None => {
            write_padded(out, x);
            false
        }
    }
}

/// The same modulo `B^n − 1`. The carry goes round once: what it leaves is at most `B^n − 2`.
#[inline]
fn fold_up(kernels: &Kernels, out: &mut [u64], x: &[u64]) {
    match x.split_at_checked(out.len()) {
        Some((low, high)) => {
            let carry = kernels.add(out, low, high);
            let _ = add_limb(out, carry.into());
        }
        None => write_padded(out, x),
    }
}

/// From `v + over·B^h` modulo `B^h + 1` in the low half, and `u` modulo `B^h − 1` in the high, to the residue of both.
///
/// It is the first plus `t·(B^h + 1)`, with `2t ≡ u − v − over`. Modulo `B^h − 1`, halving is a rotation by one bit.
#[inline]
fn combine(kernels: &Kernels, out: &mut [u64], over: bool) {
    let (v, t) = out.split_at_mut(out.len() / 2);
    // If `over`, v is zero.
    let borrow = kernels.sub_assign(t, v) || over && sub_limb(t, 1);
    let _ = sub_limb(t, borrow.into());
    t[t.len() - 1] |= kernels.shr_assign(t, 1);
    let carry = kernels.add_assign(v, t) || over;
    let carry = add_limb(t, carry.into());
    let _ = add_limb(out, carry.into());
}

/// GMP's `mpn_mulmod_bnm1`, for an `out` that neither operand is longer than: a multiple of `B^n − 1` that is not zero
/// comes out as all ones. After an error, `out` holds anything.
#[inline]
pub fn try_mul_mersenne(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    let (a, b) = (trim(a), trim(b));
    if a.is_empty() || b.is_empty() {
        out.fill(0);
        return Ok(());
    }
    Ladder::current().mul_mod_minus_one(out, a, b)?;
    if trim(out).is_empty() {
        out.fill(u64::MAX);
    }
    Ok(())
}

/// The least length from `at_least` on for which [`try_mul_mersenne`] folds no whole product, if it reaches a transform.
#[inline]
pub fn mersenne_limbs(at_least: usize) -> Option<usize> {
    Ladder::current().next_period(at_least.div_ceil(2)).map(|half| 2 * half)
}
