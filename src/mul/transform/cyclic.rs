//! Products modulo `B^period + 1`, with `B = 2^64`: one convolution, with no correction.
//!
//! Where half of a product is known already, as in division, this finds the other half with a transform of
//! half the length. The operands may each fill the period, so their norms are up to twice those that a plan
//! of that length allows a whole product: the digits are chosen afresh.

use super::plan::Plan;
use super::{SubProducts, within_budget};
use crate::mul::tree::Factor;
use crate::scratch::{LINE, align};

/// A plan for wrap-around products of operands of up to some lengths.
#[derive(Clone, Copy, Debug)]
pub(in crate::mul) struct Cyclic {
    pub(super) plan: Plan,
    longest: [usize; 2],
}

impl Cyclic {
    /// The cheapest of the lengths of `plans` with a period of `at_least` limbs or more, for operands of `n`
    /// and `m` limbs, which are both shorter than that.
    pub(in crate::mul) fn choose(plans: &[Plan], at_least: usize, n: usize, m: usize) -> Option<Self> {
        assert!(n.max(m) < at_least);
        let mut rest = from_period(plans, at_least);
        Self::new(rest.find_map(|plan| plan.for_wrap_around(n, m).filter(|plan| plan.period() >= at_least))?, n, m)
    }

    /// [`Cyclic::choose`] for exactly this `period`, with narrower digits if need be. Past half as long again, the whole
    /// product would do as well.
    pub(in crate::mul) fn of_period(plans: &[Plan], period: usize, n: usize, m: usize) -> Option<Self> {
        assert!(n.max(m) < period);
        let mut near = from_period(plans, period).take_while(|plan| plan.period() <= period + period / 2);
        Self::new(near.find_map(|plan| plan.for_wrap_around(n, m)?.narrowed(period))?, n, m)
    }

    /// The least period that [`Cyclic::of_period`] has for any operands.
    pub(in crate::mul) fn next_period(plans: &[Plan], at_least: usize) -> Option<usize> {
        let mut full =
            from_period(plans, at_least).filter_map(|plan| plan.for_wrap_around(plan.period(), plan.period()));
        let period = full.find(|plan| plan.period() >= at_least)?.period();
        Self::of_period(plans, period, period - 1, period - 1).map(Self::period)
    }

    fn new(plan: Plan, n: usize, m: usize) -> Option<Self> {
        let cyclic = Self { plan, longest: [n, m] };
        (!plan.is_fft() || within_budget(cyclic.scratch(false), n, m)).then_some(cyclic)
    }

    #[inline]
    pub(in crate::mul) fn period(self) -> usize {
        self.plan.period()
    }

    #[inline]
    pub(in crate::mul) fn spectrum_limbs(self) -> usize {
        self.plan.spectrum_limbs()
    }

    /// The scratch of [`Cyclic::multiply`].
    #[inline]
    pub(in crate::mul) fn scratch(self, has_spectrum: bool) -> usize {
        LINE + self.plan.scratch(!has_spectrum)
    }

    /// Writes the transform of `b`, which has up to `m` limbs. It is quickest if `spectrum` starts on a cache line.
    pub(in crate::mul) fn transform(self, products: impl SubProducts, spectrum: &mut [u64], b: &[u64]) {
        assert!(b.len() <= self.longest[1]);
        self.plan.transform(products.kernels().backend(), products.threads_for(self.period()), spectrum, b);
    }

    /// Writes `period` limbs to `out` and returns a signed `carry`, with `out + carry·B^period ≡ a·b`. The
    /// carry is under `2^94`. `spectrum` is the transform of `b`, if there is one.
    ///
    /// The FFT refuses operands whose digits are much larger than random ones: then this returns `None`, and
    /// leaves `out` alone.
    pub(in crate::mul) fn multiply(
        self,
        products: impl SubProducts,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        spectrum: Option<&[u64]>,
        scratch: &mut [u64],
    ) -> Option<i128> {
        assert!(out.len() == self.period() && a.len() <= self.longest[0] && b.len() <= self.longest[1]);
        let (backend, threads) = (products.kernels().backend(), products.threads_for(self.period()));
        self.plan.multiply(
            backend,
            threads,
            out,
            a,
            spectrum.map_or(Factor::Limbs(b), Factor::Spectrum),
            align(scratch),
        )
    }
}

/// The plans that could have such a period.
fn from_period(plans: &[Plan], period: usize) -> impl Iterator<Item = &Plan> {
    plans[plans.partition_point(|plan| plan.reach() < period)..].iter()
}
