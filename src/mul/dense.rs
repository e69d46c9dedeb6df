//! Carries out the ladder's choice for dense operands, and counts its scratch, at every level of a recursion.

use super::basecase::with_radix;
use super::ladder::{Ladder, Rung};
use super::threads::Threads;
use super::transform::{SubProducts, within_budget};
use super::{digits, karatsuba, share, slices, stack, toom3};
use crate::kernels::Kernels;
use crate::limbs::Products;
use crate::thresholds::Threshold::{MulDigitKaratsuba, SqrDigitKaratsuba};
use crate::witness;

impl Products for Ladder<'_> {
    #[inline]
    fn kernels(&self) -> &Kernels {
        self.kernels
    }

    fn mul_scratch(self, n: usize, m: usize) -> usize {
        let (n, m) = (n.max(m), n.min(m));
        self.mul_scratch_on(self.mul_rung(n, m), n, m)
    }

    fn sqr_scratch(self, n: usize) -> usize {
        self.sqr_scratch_on(self.sqr_rung(n), n)
    }

    fn mul(self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        self.mul_on(self.mul_rung(a.len(), b.len()), out, a, b, scratch)
    }

    fn sqr(self, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        self.sqr_on(self.sqr_rung(a.len()), out, a, scratch)
    }
}

impl SubProducts for Ladder<'_> {
    #[inline]
    fn threads_for(self, limbs: usize) -> Threads {
        Ladder::threads_for(self, limbs)
    }
}

impl Ladder<'_> {
    /// The scratch of an `n × m` product that [`share`] deals out to threads, if it does.
    #[inline(always)]
    pub(super) fn shared_scratch(self, n: usize, m: usize) -> Option<usize> {
        let shares = self.threads_for(n + m).are_several() && share::splits(n, m);
        shares.then(|| share::scratch([self, self.half()], n, m)).filter(|&limbs| within_budget(limbs, n, m))
    }

    /// The scratch of an `n × m` product, `n ≥ m`, whose rung is known.
    pub(super) fn mul_scratch_on(self, rung: Rung, n: usize, m: usize) -> usize {
        let below = self.below();
        self.shared_scratch(n, m).unwrap_or_else(|| match rung {
            Rung::Stack(_) => 0,
            Rung::Slices => m + self.mul_scratch(m, m).max(self.mul_scratch(m, n % m)),
            Rung::Karatsuba => karatsuba::mul_scratch(below, n, m),
            Rung::DigitKaratsuba(radix) => with_radix!(self.kernels, radix, |radix| digits::scratch(
                radix,
                n,
                m,
                false,
                self.kernels.thresholds.get(MulDigitKaratsuba)
            )),
            Rung::Toom3 => toom3::scratch(n, m, |n, m| below.mul_scratch(n, m)),
            Rung::Transform(job) => job.mul_scratch(below, n, m),
        })
    }

    /// `out = a·b`, for `a` the longer, on the rung for their lengths.
    pub(super) fn mul_on(self, rung: Rung, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        if self.shared_scratch(a.len(), b.len()).is_some() {
            return share::mul([self, self.half()], self.threads_for(out.len()), out, a, b, scratch);
        }
        match rung {
            Rung::Stack(rung) => stack::mul(self.kernels, rung, out, a, b),
            Rung::Slices => {
                witness::running("slices");
                let (overlap, scratch) = scratch.split_at_mut(b.len());
                slices::mul(self.kernels, out, a, b.len(), overlap, |out, slice| self.mul(out, slice, b, scratch));
            }
            Rung::Karatsuba => karatsuba::mul(self.below(), out, a, b, scratch),
            Rung::DigitKaratsuba(radix) => with_radix!(self.kernels, radix, |radix| digits::in_scratch::<_, false>(
                radix,
                out,
                [a, b],
                self.kernels.thresholds.get(MulDigitKaratsuba),
                scratch
            )),
            Rung::Toom3 => toom3::mul(self.below(), out, a, Some(b), scratch),
            Rung::Transform(job) => job.mul(self.below(), out, a, b, scratch),
        }
    }

    /// The scratch of a square whose rung is known.
    pub(super) fn sqr_scratch_on(self, rung: Rung, n: usize) -> usize {
        match rung {
            Rung::Stack(_) => 0,
            Rung::Karatsuba => karatsuba::sqr_scratch(self.below(), n),
            Rung::DigitKaratsuba(radix) => with_radix!(self.kernels, radix, |radix| digits::scratch(
                radix,
                n,
                n,
                true,
                self.kernels.thresholds.get(SqrDigitKaratsuba)
            )),
            Rung::Toom3 => toom3::scratch(n, n, |n, _| self.below().sqr_scratch(n)),
            Rung::Transform(job) => job.sqr_scratch(self.below(), n),
            Rung::Slices => unreachable!("a square is not thin"),
        }
    }

    /// `out = a²`, on the rung for its length.
    pub(super) fn sqr_on(self, rung: Rung, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        match rung {
            Rung::Stack(rung) => stack::sqr(self.kernels, rung, out, a),
            Rung::Karatsuba => karatsuba::sqr(self.below(), out, a, scratch),
            Rung::DigitKaratsuba(radix) => with_radix!(self.kernels, radix, |radix| digits::in_scratch::<_, true>(
                radix,
                out,
                [a, a],
                self.kernels.thresholds.get(SqrDigitKaratsuba),
                scratch
            )),
            Rung::Toom3 => toom3::mul(self.below(), out, a, None, scratch),
            Rung::Transform(job) => job.sqr(self.below(), out, a, scratch),
            Rung::Slices => unreachable!("a square is not thin"),
        }
    }
}
