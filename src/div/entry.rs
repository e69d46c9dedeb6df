//! The public divisions: check the lengths, normalise, divide, and only then write.

use super::limb::OneLimb;
use super::long::{self, Wanted};
use super::{fourier, short};
use crate::error::Error;
use crate::kernels::Kernels;
use crate::limbs::{sub_limb, trim, write_padded};
use crate::mul::{Ladder, Multiplier, with_temporary};
use crate::thresholds::Threshold;
use crate::witness;

/// Writes `⌊a/d⌋` to `quotient` and the rest to `remainder`. It is **variable-time**.
///
/// With `m` limbs in `d`, not counting zeros at its top, `quotient` needs at least `a.len() + 1 − m` limbs and
/// `remainder` at least `m`. Any more are set to zero. A divisor near a power of two divides in linear time.
///
/// # Errors
/// If `d` is zero, an output is too short, or memory runs out. The outputs are then untouched.
///
/// ```
/// let (mut quotient, mut remainder) = ([0; 2], [0; 1]);
/// nikhilam::div_rem(&mut quotient, &mut remainder, &[1234, 98], &[98])?;
/// assert_eq!((quotient, remainder), ([12, 1], [58]));
/// # Ok::<(), nikhilam::Error>(())
/// ```
#[inline]
pub fn div_rem(quotient: &mut [u64], remainder: &mut [u64], a: &[u64], d: &[u64]) -> Result<(), Error> {
    Ladder::current().div_rem(quotient, remainder, a, d)
}

/// Writes `a/d` to `quotient`, for a `d` that is known to divide `a`. It is faster than [`div_rem`], whose rules for
/// `quotient` it shares, and **variable-time** too.
///
/// # Errors
/// Those of [`div_rem`]; and [`Error::Inexact`] if `d` does not divide `a`. That is told from the ends of the
/// numbers alone, so an `a` can be built that passes. The quotient is then within one of the true one.
#[inline]
pub fn div_exact(quotient: &mut [u64], a: &[u64], d: &[u64]) -> Result<(), Error> {
    Ladder::current().div_exact(quotient, a, d)
}

impl Multiplier {
    /// [`div_rem`] with these settings.
    #[inline]
    pub fn div_rem(&self, quotient: &mut [u64], remainder: &mut [u64], a: &[u64], d: &[u64]) -> Result<(), Error> {
        self.ladder().div_rem(quotient, remainder, a, d)
    }

    /// [`div_exact`] with these settings.
    #[inline]
    pub fn div_exact(&self, quotient: &mut [u64], a: &[u64], d: &[u64]) -> Result<(), Error> {
        self.ladder().div_exact(quotient, a, d)
    }
}

/// The limbs of the quotient of `n` limbs by `m`, if the outputs have room.
#[inline]
pub(super) fn check(quotient: &[u64], remainder: Option<&[u64]>, n: usize, m: usize) -> Result<usize, Error> {
    if m == 0 {
        return Err(Error::ZeroDivisor);
    }
    let limbs = (n + 1).saturating_sub(m);
    Error::check_room("quotient", quotient, limbs)?;
    remainder.map_or(Ok(()), |remainder| Error::check_room("remainder", remainder, m))?;
    Ok(limbs)
}

/// Writes `a << shift` to `x`, which is a limb longer.
#[inline]
fn shift_up(kernels: &Kernels, x: &mut [u64], a: &[u64], shift: u32) {
    x[a.len()] = kernels.shl(&mut x[..a.len()], a, shift);
}

/// Does all of a division that needs no scratch, and returns whether it was one. Of the divisor's `m` limbs, `d` need
/// have only the first [`short::LIMBS`].
#[inline(always)]
pub(super) fn try_simple(
    quotient: &mut [u64],
    remainder: &mut [u64],
    a: &[u64],
    d: &[u64],
    m: usize,
    limb: impl FnOnce() -> OneLimb,
) -> bool {
    if a.len() < m {
        write_padded(quotient, &[]);
        write_padded(remainder, a);
    } else if m == 1 {
        write_padded(remainder, &[limb().div_rem(quotient, a)]);
        write_padded(&mut quotient[a.len()..], &[]);
    } else if m <= short::LIMBS {
        let ((quotient, above), (remainder, padding)) =
            (quotient.split_at_mut(a.len() + 1 - m), remainder.split_at_mut(m));
        write_padded(above, &[]);
        write_padded(padding, &[]);
        short::div_rem(quotient, remainder, a, d);
    }
    a.len() < m || m <= short::LIMBS
}

/// Has `divide(quotient, x, extra)` work on `a << shift` and `extra` more limbs, then writes the results.
#[inline(always)]
pub(super) fn shifted(
    kernels: &Kernels,
    [quotient, remainder]: [&mut [u64]; 2],
    a: &[u64],
    (m, shift): (usize, u32),
    extra: usize,
    divide: impl FnOnce(&mut [u64], &mut [u64], &mut [u64]) -> Result<bool, Error>,
) -> Result<(), Error> {
    let limbs = a.len() + 1 - m;
    with_temporary(a.len() + 1 + limbs + extra, |scratch| {
        let (x, scratch) = scratch.split_at_mut(a.len() + 1);
        let (q, extra) = scratch.split_at_mut(limbs);
        shift_up(kernels, x, a, shift);
        divide(q, x, extra)?;
        write_padded(quotient, q);
        kernels.shr(&mut remainder[..m], &x[..m], shift);
        write_padded(&mut remainder[m..], &[]);
        Ok(())
    })
}

impl Ladder<'_> {
    #[inline]
    pub(crate) fn div_rem(
        self,
        quotient: &mut [u64],
        remainder: &mut [u64],
        a: &[u64],
        d: &[u64],
    ) -> Result<(), Error> {
        let (kernels, d) = (self.kernels(), trim(d));
        check(quotient, Some(remainder), a.len(), d.len())?;
        if try_simple(quotient, remainder, a, d, d.len(), || OneLimb::new(d[0])) {
            return Ok(());
        }
        let limbs = a.len() + 1 - d.len();
        if 2 * (limbs + 2) <= d.len()
            && !kernels.reaches(Threshold::ThinDivBlocks, limbs)
            && !fourier::pays(kernels, limbs, d.len())
        {
            return self.with_short_quotient(quotient, remainder, a, d);
        }
        let shift = d[d.len() - 1].leading_zeros();
        shifted(kernels, [quotient, remainder], a, (d.len(), shift), d.len(), |q, x, y| {
            kernels.shl(y, d, shift);
            long::divide(self, q, x, y, Wanted::QuotientAndRemainder)
        })
    }

    /// Shifts only the tops of the numbers, which give the quotient or one more: see [`Ladder::estimate_quotient`].
    #[inline]
    fn with_short_quotient(
        self,
        quotient: &mut [u64],
        remainder: &mut [u64],
        a: &[u64],
        d: &[u64],
    ) -> Result<(), Error> {
        let (kernels, m, k) = (self.kernels(), d.len(), a.len() + 1 - d.len());
        with_temporary(2 * k + m, |scratch| {
            let ((q, product), dropped) = (scratch.split_at_mut(k), m - k - 2);
            self.div_rem(q, &mut product[..k + 2], &a[dropped..], &d[dropped..])?;
            self.try_mul(product, d, q)?;
            let (r, padding) = remainder.split_at_mut(m);
            let borrow = kernels.sub(r, &a[..m], &product[..m]);
            if a.get(m).copied().unwrap_or(0) != product[m].wrapping_add(borrow.into()) {
                witness::running("short quotient too high");
                let _ = (kernels.add_assign(r, d), sub_limb(q, 1));
            }
            write_padded(quotient, q);
            write_padded(padding, &[]);
            Ok(())
        })
    }

    #[inline]
    fn div_exact(self, quotient: &mut [u64], a: &[u64], d: &[u64]) -> Result<(), Error> {
        let d = trim(d);
        with_temporary(check(quotient, None, a.len(), d.len())?, |q| {
            // The top of the numbers gives the quotient, and their bottom checks it.
            let zeros = d.iter().take_while(|&&limb| limb == 0).count();
            let (plausible, lowest) = (self.estimate_quotient(q, a, d)?, |x: &[u64]| x.first().copied().unwrap_or(0));
            let (under, a) = a.split_at(zeros.min(a.len()));
            if !plausible || !trim(under).is_empty() || lowest(q).wrapping_mul(d[zeros]) != lowest(a) {
                return Err(Error::Inexact);
            }
            write_padded(quotient, q);
            Ok(())
        })
    }

    /// Writes a number within one of `a/d`, which is that if `d` divides `a`, to all `a.len() + 1 − d.len()` limbs of
    /// `quotient`. The top limb of `d` is not zero. Returns false if it could see that `d` does not divide `a`.
    ///
    /// Only `k + 2` limbs of `d` matter to a quotient of `k`. Dropping the others from both raises `a/d` by under
    /// `1/B`, and cannot take it below a whole number: so what `d` divides keeps its quotient, with a small remainder.
    #[inline]
    pub(crate) fn estimate_quotient(self, quotient: &mut [u64], a: &[u64], d: &[u64]) -> Result<bool, Error> {
        let (kernels, dropped) = (self.kernels(), d.len().saturating_sub(quotient.len() + 2));
        if quotient.is_empty() {
            return Ok(trim(a).is_empty());
        }
        let (a, d) = (&a[dropped..], &d[dropped..]);
        if let &[limb] = d {
            return Ok(OneLimb::new(limb).div_rem(quotient, a) == 0);
        }
        with_temporary(a.len() + 1 + d.len(), |scratch| {
            let ((x, y), shift) = (scratch.split_at_mut(a.len() + 1), d[d.len() - 1].leading_zeros());
            shift_up(kernels, x, a, shift);
            kernels.shl(y, d, shift);
            long::divide(self, quotient, x, y, Wanted::Estimate)
        })
    }
}
