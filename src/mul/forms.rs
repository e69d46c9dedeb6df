//! The forms of a product that callers need besides the whole: a part of it, a sum with it, or a new vector.

use super::call::check_limit;
use super::fallible::with_temporary;
use super::ladder::Ladder;
use super::multiplier::Multiplier;
use crate::error::Error;
use crate::limbs::{add_limb, sub_limb, write_padded};
use alloc::vec::Vec;

/// Writes the low `out.len()` limbs of `a·b`: the product modulo that power of `2^64`. It is **variable-time**.
///
/// # Errors
/// If the product is over the limit, or memory runs out. `out` is then untouched.
///
/// ```
/// let (a, b) = ([1, 2], [3, 4]);
/// let (mut low, mut high) = ([0; 2], [0; 2]);
/// nikhilam::try_mul_low(&mut low, &a, &b)?;
/// nikhilam::try_mul_high(&mut high, &a, &b)?;
/// assert_eq!((low, high), ([3, 10], [8, 0]));
/// # Ok::<(), nikhilam::Error>(())
/// ```
#[inline]
pub fn try_mul_low(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    part(Ladder::current(), out, a, b, false)
}

/// Writes the top `out.len()` of the `a.len() + b.len()` limbs of `a·b`, as [`try_mul_low`] does the low ones. A longer
/// `out` gets the whole product, and zeros above it.
///
/// Its error is zero. Where the limbs that it skips could carry into `out`, it computes them after all: that takes a
/// limb just below `out` within `2^16` of all zeros or all ones.
#[inline]
pub fn try_mul_high(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    part(Ladder::current(), out, a, b, true)
}

/// Writes `a·b` modulo `2^(64n) + 1` to the `n` limbs of `out`. If that is `2^(64n)`, it writes zero and returns true.
/// It is **variable-time**.
///
/// For an `n` from [`wrapped_limbs`], and operands no longer, a long one takes little over half of the whole product's
/// time. The errors are those of [`try_mul_low`], and an empty `out`.
///
/// ```
/// // 2^64 counts as −1, so (2^64 − 1)·3 does as −6.
/// let mut out = [0];
/// assert!(!nikhilam::try_mul_wrapped(&mut out, &[u64::MAX], &[3])?);
/// assert_eq!(out, [u64::MAX - 4]);
/// # Ok::<(), nikhilam::Error>(())
/// ```
#[inline]
pub fn try_mul_wrapped(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<bool, Error> {
    wrapped(Ladder::current(), out, a, b)
}

/// The least length from `at_least` on that is quick for [`try_mul_wrapped`]. It depends on the CPU and the thresholds.
#[inline]
pub fn wrapped_limbs(at_least: usize) -> usize {
    Ladder::current().next_period(at_least).unwrap_or(at_least)
}

/// Adds `a·b` to `sum`, and returns the carry. It is **variable-time**.
///
/// # Errors
/// If `sum` is shorter than `a` and `b` together, or as for [`try_mul_low`]. `sum` is then untouched.
#[inline]
pub fn try_add_mul(sum: &mut [u64], a: &[u64], b: &[u64]) -> Result<bool, Error> {
    accumulate::<false>(sum, a, b)
}

/// [`try_add_mul`] for a difference, which wraps if it is negative. It returns the borrow.
#[inline]
pub fn try_sub_mul(sum: &mut [u64], a: &[u64], b: &[u64]) -> Result<bool, Error> {
    accumulate::<true>(sum, a, b)
}

/// `a·b` in a new vector of `a.len() + b.len()` limbs, with the errors of [`try_mul_low`]. It is **variable-time**.
#[inline]
pub fn try_mul_to_vec(a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
    let (limbs, mut product) = (check_limit(a.len(), b.len())?, Vec::new());
    product.try_reserve_exact(limbs).map_err(|_| Error::Alloc { bytes: limbs.saturating_mul(8) })?;
    product.resize(limbs, 0);
    Ladder::current().try_mul(&mut product, a, b).map(|()| product)
}

impl Multiplier {
    /// [`try_mul_low`] with these settings.
    #[inline]
    pub fn try_mul_low(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        part(self.ladder(), out, a, b, false)
    }

    /// [`try_mul_high`] with these settings.
    #[inline]
    pub fn try_mul_high(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        part(self.ladder(), out, a, b, true)
    }

    /// [`try_mul_wrapped`] with these settings.
    #[inline]
    pub fn try_mul_wrapped(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<bool, Error> {
        wrapped(self.ladder(), out, a, b)
    }

    /// [`wrapped_limbs`] for these settings.
    #[inline]
    pub fn wrapped_limbs(&self, at_least: usize) -> usize {
        self.ladder().next_period(at_least).unwrap_or(at_least)
    }
}

#[inline]
fn wrapped(ladder: Ladder, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<bool, Error> {
    check_limit(a.len(), b.len())?;
    Error::check_room("residue", out, 1)?;
    ladder.mul_mod_plus_one(out, a, b)
}

#[inline]
fn part(ladder: Ladder, out: &mut [u64], a: &[u64], b: &[u64], high: bool) -> Result<(), Error> {
    let total = check_limit(a.len(), b.len())?;
    let (out, padding) = out.split_at_mut(out.len().min(total));
    ladder.try_window(out, a, b, if high { total - out.len() } else { 0 }).map(|()| write_padded(padding, &[]))
}

#[inline]
fn accumulate<const SUB: bool>(sum: &mut [u64], a: &[u64], b: &[u64]) -> Result<bool, Error> {
    let (ladder, total) = (Ladder::current(), check_limit(a.len(), b.len())?);
    Error::check_room("sum", sum, total)?;
    let kernels = ladder.kernels;
    if let (&[limb], x) | (x, &[limb]) = (a, b) {
        let (low, high) = sum.split_at_mut(x.len());
        return Ok(if SUB {
            sub_limb(high, kernels.sub_mul_limb(low, x, limb))
        } else {
            add_limb(high, kernels.add_mul_limb(low, x, limb))
        });
    }
    with_temporary(total, |product| {
        ladder.try_mul(product, a, b)?;
        Ok(if SUB { kernels.sub_assign(sum, product) } else { kernels.add_assign(sum, product) })
    })
}
