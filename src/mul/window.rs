//! Part of a product, for less than the whole. Below, `B = 2^64`.
//!
//! A *window* is the limbs `from..from + len` of `a·b`: its low half, its high half or its middle. Whatever lies
//! above the window is simply not computed. What lies below matters only by its carry, so it is computed
//! roughly, down to one *guard* limb under the window. If the error could carry across that limb, which in random
//! numbers has a chance of `2^−47`, the whole product is taken instead. So a window is always exact.
//!
//! Short operands skip the columns that they do not need. Long ones *wrap round*: modulo `B^L + 1`, the product
//! `low + high·B^L` is `low − high`, from a transform of only `L` limbs. That leaves the window alone if `high` ends
//! under its guard limb.

use super::basecase::with_radix;
use super::digits::{Band, short_band};
use super::fallible::with_temporary;
use super::ladder::{Ladder, Width};
use super::transform::Cyclic;
use crate::error::Error;
use crate::limbs::{add_limb, add_signed, sub_limb};
use crate::scratch::{Buffer, with_scratch};
use crate::thresholds::Threshold;
use crate::witness;
use core::ops::Range;

/// No method errs by this much in the guard limb.
const GUARD_ERROR: u64 = 1 << 16;

fn is_certain(guard: u64) -> bool {
    let certain = guard.wrapping_add(GUARD_ERROR) >= 2 * GUARD_ERROR;
    if !certain {
        witness::running("uncertain guard");
    }
    certain
}

/// The least period that leaves `limbs` of a product of `total` limbs alone.
#[inline]
fn period_for(total: usize, limbs: &Range<usize>) -> usize {
    limbs.end.max(total - limbs.start.saturating_sub(1))
}

/// What is worth keeping of a factor `b` between partial products with it. Each call names `b` again.
pub(crate) struct Reused(Option<Wrapping>);

struct Wrapping {
    cyclic: Cyclic,
    /// The longest other operand.
    n: usize,
    spectrum: Option<Buffer>,
}

impl Reused {
    /// For about `uses` calls of [`Reused::window`] with these `limbs`, and other operands of up to `n` limbs.
    /// Other calls are exact too, but may gain nothing.
    #[inline]
    pub(crate) fn for_window(
        ladder: Ladder,
        n: usize,
        b: &[u64],
        limbs: Range<usize>,
        uses: usize,
    ) -> Result<Self, Error> {
        Self::new(ladder, n, b, period_for(n + b.len(), &limbs), uses)
    }

    /// The same for [`Reused::sub_product`], with differences of `len` limbs.
    #[inline]
    pub(crate) fn for_difference(ladder: Ladder, n: usize, b: &[u64], len: usize, uses: usize) -> Result<Self, Error> {
        Self::new(ladder, n, b, len + 1, uses)
    }

    #[inline]
    fn new(ladder: Ladder, n: usize, b: &[u64], period: usize, uses: usize) -> Result<Self, Error> {
        let Some(cyclic) = ladder.cyclic(period.max(n.max(b.len()) + 1), n, b.len(), uses > 1) else {
            return Ok(Self(None));
        };
        let mut spectrum = if uses > 1 { Some(Buffer::new(cyclic.spectrum_limbs())?) } else { None };
        spectrum.iter_mut().for_each(|spectrum| cyclic.transform(ladder, spectrum, b));
        Ok(Self(Some(Wrapping { cyclic, n, spectrum })))
    }

    /// Writes the limbs `from..from + out.len()` of `a·b`, which has that many. On an error, `out` is untouched.
    #[inline]
    pub(crate) fn window(
        &self,
        ladder: Ladder,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        from: usize,
    ) -> Result<(), Error> {
        let (total, limbs) = (a.len() + b.len(), from..from + out.len());
        if let Some(wrapping) = self.serving(a, period_for(total, &limbs)) {
            let done = wrapping.multiply(ladder, a, b, |residue, carry| {
                // That is the residue itself where nothing wraps, and otherwise within 2 of `low − high`.
                let over = add_signed(residue, -carry);
                let _ = if over < 0 { add_limb(residue, 1) } else { sub_limb(residue, over as u64) };
                let exact = total <= residue.len() || is_certain(residue[from - 1]);
                exact.then(|| out.copy_from_slice(&residue[limbs])).is_some()
            })?;
            return if done { Ok(()) } else { ladder.cut_from_whole(out, a, b, from) };
        }
        ladder.unwrapped_window(out, a, b, from)
    }

    /// Writes `x − a·b` to `x[..len]` in two's complement, given that it fits. The rest of `x` is spent.
    #[inline]
    pub(crate) fn sub_product(
        &self,
        ladder: Ladder,
        x: &mut [u64],
        len: usize,
        a: &[u64],
        b: &[u64],
    ) -> Result<(), Error> {
        let kernels = ladder.kernels;
        if let Some(wrapping) = self.serving(a, (len + 1).max(x.len().div_ceil(2))) {
            let done = wrapping.multiply(ladder, a, b, |residue, carry| {
                // B^L counts as −1. The small number a·b − x is this residue, or that less B^L + 1.
                let (low, high) = x.split_at(x.len().min(residue.len()));
                let carry = carry - i128::from(kernels.sub_assign(residue, low))
                    + i128::from(kernels.add_assign(residue, high));
                let over = add_signed(residue, -carry);
                let less_modulus = over > 0 || over == 0 && (residue[residue.len() - 1] as i64) < 0;
                x.iter_mut().zip(&residue[..len]).for_each(|(x, limb)| *x = !limb);
                let _ = add_limb(&mut x[..len], 1 + u64::from(less_modulus));
                true
            })?;
            if done {
                return Ok(());
            }
        }
        with_temporary(len.min(a.len() + b.len()), |low| {
            ladder.unwrapped_window(low, a, b, 0)?;
            let _ = kernels.sub_assign(&mut x[..len], low);
            Ok(())
        })
    }

    /// An operand under a quarter of the expected length does better by itself.
    #[inline]
    fn serving(&self, a: &[u64], period: usize) -> Option<&Wrapping> {
        self.0.as_ref().filter(|kept| (kept.n / 4..=kept.n).contains(&a.len()) && period <= kept.cyclic.period())
    }
}

impl Wrapping {
    /// Calls `finish` with `a·b` modulo `B^L + 1`, as `L` limbs and a signed carry above them. Returns what that does,
    /// or false if the transform refuses these operands.
    #[inline]
    fn multiply(
        &self,
        ladder: Ladder,
        a: &[u64],
        b: &[u64],
        finish: impl FnOnce(&mut [u64], i128) -> bool,
    ) -> Result<bool, Error> {
        let (cyclic, spectrum) = (self.cyclic, self.spectrum.as_deref());
        with_scratch(cyclic.period() + cyclic.scratch(spectrum.is_some()), |scratch| {
            let (residue, scratch) = scratch.split_at_mut(cyclic.period());
            cyclic.multiply(ladder, residue, a, b, spectrum, scratch).is_some_and(|carry| finish(residue, carry))
        })
    }
}

impl Ladder<'_> {
    /// Writes the limbs `from..from + out.len()` of `a·b`, which has that many. On an error, `out` is untouched.
    #[inline]
    pub(crate) fn try_window(self, out: &mut [u64], a: &[u64], b: &[u64], from: usize) -> Result<(), Error> {
        let end = from + out.len();
        let (a, b) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
        if !self.kernels.reaches(Threshold::Wraparound, period_for(a.len() + b.len(), &(from..end))) {
            return self.unwrapped_window(out, a, b, from);
        }
        Reused::for_window(self, a.len(), b, from..end, 1)?.window(self, out, a, b, from)
    }

    #[inline]
    fn unwrapped_window(self, out: &mut [u64], a: &[u64], b: &[u64], from: usize) -> Result<(), Error> {
        let end = from + out.len();
        let (a, b) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
        match self.band_radix(a.len().max(b.len()), a.len().min(b.len())) {
            Some(radix) if self.by_band(radix, out, [a, b], from)? => Ok(()),
            _ => self.cut_from_whole(out, a, b, from),
        }
    }

    /// Returns whether it wrote the window.
    #[inline]
    fn by_band(self, radix: Width, out: &mut [u64], [a, b]: [&[u64]; 2], from: usize) -> Result<bool, Error> {
        let (limbs, karatsuba) =
            (from.saturating_sub(1)..from + out.len(), self.kernels.thresholds.get(Threshold::MulDigitKaratsuba));
        with_radix!(self.kernels, radix, |radix| {
            if let Some(done) = short_band(radix, out, [a, b], from, is_certain) {
                return Ok(done);
            }
            let Some(band) = Band::new(radix, a.len(), b.len(), limbs.clone(), karatsuba) else { return Ok(false) };
            with_scratch(limbs.len() + band.scratch(), |scratch| {
                let (guarded, scratch) = scratch.split_at_mut(limbs.len());
                band.run(if from == 0 { out } else { guarded }, [a, b], limbs.start, scratch);
                from == 0 || is_certain(guarded[0]).then(|| out.copy_from_slice(&guarded[1..])).is_some()
            })
        })
    }

    #[inline]
    fn cut_from_whole(self, out: &mut [u64], a: &[u64], b: &[u64], from: usize) -> Result<(), Error> {
        if out.len() == a.len() + b.len() {
            return self.try_mul(out, a, b);
        }
        with_temporary(a.len() + b.len(), |whole| {
            self.try_mul(whole, a, b).map(|()| out.copy_from_slice(&whole[from..][..out.len()]))
        })
    }
}
