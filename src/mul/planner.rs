//! Picks the method for dense operands from their lengths, at every level of a recursion.

use super::{Algorithm, fixed_time, karatsuba, slices};
use crate::error::Error;
use crate::kernels::Kernels;
use crate::limbs::halves;
use crate::thresholds::Threshold;

/// The methods for dense operands, simplest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    Basecase,
    Radix52,
    Slices,
    Karatsuba,
    Toom3,
    Fft,
    Ntt,
}

/// Multiplies dense operands of any lengths, in either order, empty ones too.
#[derive(Clone, Copy)]
pub(crate) struct Planner<'a> {
    pub(crate) kernels: &'a Kernels,
    /// The most elaborate tier allowed.
    ceiling: Tier,
    /// Whether this level uses the ceiling whatever the thresholds say.
    forced: bool,
    /// Whether large products may use several threads.
    pub(crate) parallel: bool,
}

impl<'a> Planner<'a> {
    /// Follows the thresholds, on one thread.
    #[inline]
    pub(crate) fn auto(kernels: &'a Kernels) -> Self {
        Self::new(kernels, Algorithm::Auto, false)
    }

    #[inline]
    pub(crate) fn new(kernels: &'a Kernels, algorithm: Algorithm, parallel: bool) -> Self {
        let ceiling = if algorithm == Algorithm::Schoolbook { Tier::Basecase } else { Tier::Karatsuba };
        Self { kernels, ceiling, forced: algorithm == Algorithm::Karatsuba, parallel }
    }

    fn below(self) -> Self {
        Self { forced: false, ..self }
    }

    /// The tier of an `n × m` product, for `n ≥ m`.
    #[inline]
    pub(crate) fn mul_tier(self, n: usize, m: usize) -> Tier {
        if self.ceiling == Tier::Basecase || m < 2 || !(self.forced || self.kernels.reaches(Threshold::MulKaratsuba, m))
        {
            Tier::Basecase
        } else if halves::splits(n, m) {
            Tier::Karatsuba
        } else {
            Tier::Slices
        }
    }

    /// The tier of a square.
    #[inline]
    pub(crate) fn sqr_tier(self, n: usize) -> Tier {
        if self.ceiling == Tier::Basecase || n < 2 || !(self.forced || self.kernels.reaches(Threshold::SqrKaratsuba, n))
        {
            Tier::Basecase
        } else {
            Tier::Karatsuba
        }
    }

    /// Builds any tables that a product of up to `limbs` limbs needs, so that it cannot fail later.
    #[inline]
    pub(crate) fn build_tables(self, _limbs: usize) -> Result<(), Error> {
        Ok(())
    }

    /// The limbs of scratch that [`Planner::mul`] needs. It does not grow steadily with the lengths.
    pub(crate) fn mul_scratch(self, n: usize, m: usize) -> usize {
        let (n, m) = (n.max(m), n.min(m));
        match self.mul_tier(n, m) {
            Tier::Basecase | Tier::Radix52 => 0,
            Tier::Slices => m + self.mul_scratch(m, m).max(self.mul_scratch(m, n % m)),
            _ => karatsuba::mul_scratch(self.below(), n, m),
        }
    }

    /// `out = a·b`.
    pub(crate) fn mul(self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        match self.mul_tier(a.len(), b.len()) {
            Tier::Basecase if b.is_empty() => out.fill(0),
            Tier::Basecase | Tier::Radix52 => fixed_time::mul(self.kernels, out, a, b),
            Tier::Slices => {
                let (overlap, scratch) = scratch.split_at_mut(b.len());
                slices::mul(self.kernels, out, a, b.len(), overlap, |out, slice| self.mul(out, slice, b, scratch));
            }
            _ => karatsuba::mul(self.below(), out, a, b, scratch),
        }
    }

    /// The limbs of scratch that [`Planner::sqr`] needs.
    pub(crate) fn sqr_scratch(self, n: usize) -> usize {
        match self.sqr_tier(n) {
            Tier::Karatsuba => karatsuba::sqr_scratch(self.below(), n),
            _ => 0,
        }
    }

    /// `out = a²`.
    pub(crate) fn sqr(self, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        match self.sqr_tier(a.len()) {
            Tier::Karatsuba => karatsuba::sqr(self.below(), out, a, scratch),
            _ if a.is_empty() => {}
            _ => fixed_time::sqr(self.kernels, out, a),
        }
    }
}
