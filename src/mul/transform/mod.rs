//! Products by FFT or NTT: which plan a shape takes, whole or in slices.
//!
//! Imports go one way: this folder uses `ntt`, which uses `fft`, and all three use `tree`.

mod catalogue;
mod cyclic;
mod plan;
#[cfg(test)]
mod tests;
mod wrap;

pub(super) use catalogue::{NTT_PLANS, fft_plans};
pub(super) use cyclic::Cyclic;
pub(super) use plan::Plan;

use super::slices;
use super::threads::Threads;
use super::tree::Factor;
use crate::limbs::Products;
use crate::scratch::{LINE, align};

/// From an operand of this many limbs, the scratch is at most [`SCRATCH_RATIO`] times the product.
pub(super) const LARGE_OPERAND: usize = 1 << 16;
const SCRATCH_RATIO: usize = 5;

/// Whether `scratch` keeps that promise for an `n × m` product.
#[inline]
pub(super) fn within_budget(scratch: usize, n: usize, m: usize) -> bool {
    n.max(m) < LARGE_OPERAND || scratch <= SCRATCH_RATIO * (n + m)
}

/// What a transform needs of its caller: the short products that correct a wrap, and threads.
pub(super) trait SubProducts: Products {
    /// The threads that work on a product of `limbs` limbs.
    fn threads_for(self, limbs: usize) -> Threads;
}

/// A plan, and how much of the long operand it takes at a time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Job {
    pub(super) plan: Plan,
    /// The limbs of a slice; `None` takes the operand whole.
    slice: Option<usize>,
}

impl Job {
    /// The cheapest job for an `n × m` product among `plans`, if any serves it within the budget.
    ///
    /// The factor of `m` limbs is the one that is transformed once.
    #[inline(never)]
    pub(super) fn choose(plans: &[Plan], n: usize, m: usize) -> Option<Self> {
        let (total, short) = (n + m, n.min(m));
        let first = plans.partition_point(|plan| plan.reach() < total);
        let whole = plans[first..].iter().find(|&&plan| Self::fits_whole(plan, n, m));
        let whole = whole.map(|plan| Self { plan: plan.for_factor(short), slice: None });
        let mut best = whole.filter(|job| within_budget(Self::own_scratch(job.plan, true, false), n, m));
        // Slices cost two transforms each and one more, so they gain only on thin shapes.
        if n >= 3 * m || best.is_none() {
            let mut least = best.map_or(u64::MAX, |job| job.cost(n, m));
            let first = plans.partition_point(|plan| plan.reach() < 2 * m);
            for plan in plans[first..].iter().take(20).take_while(|plan| plan.capacity() < total) {
                let (job, count) = Self::sliced(plan.for_factor(short), n, m);
                let cost = (2 * count + 1) * job.plan.weight();
                if cost < least && within_budget(job.sliced_scratch(m), n, m) {
                    (best, least) = (Some(job), cost);
                }
            }
        }
        best
    }

    /// The job for a square, if one of `plans` serves it within the budget.
    #[inline]
    pub(super) fn choose_square(plans: &[Plan], n: usize) -> Option<Self> {
        let plan = plans.get(plans.partition_point(|plan| plan.reach() < 2 * n))?.for_factor(n);
        within_budget(Self::own_scratch(plan, false, true), n, n).then_some(Self { plan, slice: None })
    }

    #[inline]
    fn fits_whole(plan: Plan, n: usize, m: usize) -> bool {
        n + m <= plan.reach() && wrap::low_limbs(plan, n + m).is_none_or(|len| len <= n.min(m))
    }

    /// With the fewest slices, all of about one length; and their number. The plan has room beyond `m`.
    #[inline]
    fn sliced(plan: Plan, n: usize, m: usize) -> (Self, u64) {
        let count = n.div_ceil(plan.capacity() - m).max(1);
        (Self { plan, slice: Some(n.div_ceil(count).max(1)) }, count as u64)
    }

    /// In the units of [`Plan::weight`], with the factor's transform.
    #[inline]
    fn cost(self, n: usize, m: usize) -> u64 {
        match self.slice {
            None => 3 * self.plan.for_one_product(n, m).weight_at(n + m),
            Some(slice) => (2 * n.div_ceil(slice) as u64 + 1) * self.plan.weight(),
        }
    }

    /// The same plan, with its factor of `m` limbs transformed already, for another operand of `n` limbs;
    /// unless `fresh`, the job for the longer of the two by the shorter, would be quicker.
    pub(super) fn reused_for(self, n: usize, m: usize, fresh: Self) -> Option<Self> {
        let plan = self.plan;
        if n == 0 || plan.for_factor(n.min(m)).spectrum_limbs() > plan.spectrum_limbs() {
            return None;
        }
        let (job, cost) = if Self::fits_whole(plan, n, m) {
            (Self { plan, slice: None }, 3 * plan.weight_at(n + m) - plan.weight())
        } else if plan.capacity() > m {
            let (job, count) = Self::sliced(plan, n, m);
            (job, 2 * count * plan.weight())
        } else {
            return None;
        };
        // The weights share the leaves and the carries out evenly, but a stored transform spares neither.
        (cost + cost / 8 <= fresh.cost(n.max(m), n.min(m))).then_some(job)
    }

    /// The scratch of a plan and of its fallback, which has to start from the factor's limbs.
    #[inline]
    fn own_scratch(plan: Plan, transforms_factor: bool, square: bool) -> usize {
        LINE + plan.fallback().map_or(plan.scratch(transforms_factor), |fallback| fallback.scratch(!square))
    }

    /// The scratch of [`Job::whole`].
    fn whole_scratch(
        products: impl Products,
        plan: Plan,
        total: usize,
        transforms_factor: bool,
        square: bool,
    ) -> usize {
        let correction = |plan| wrap::scratch(products, plan, total, square);
        let corrections = correction(plan).max(plan.fallback().map_or(0, correction));
        Self::own_scratch(plan, transforms_factor, square).max(corrections)
    }

    fn sliced_scratch(self, m: usize) -> usize {
        LINE + self.plan.spectrum_limbs() + m + Self::own_scratch(self.plan, false, false)
    }

    pub(super) fn mul_scratch(self, products: impl Products, n: usize, m: usize) -> usize {
        match self.slice {
            None => Self::whole_scratch(products, self.plan.for_one_product(n, m), n + m, true, false),
            Some(_) => self.sliced_scratch(m),
        }
    }

    /// `out = a·b`.
    pub(super) fn mul(self, products: impl SubProducts, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        if self.slice.is_none() {
            let plan = self.plan.for_one_product(a.len(), b.len());
            return Self::whole(products, plan, out, a, Some(b), Factor::Limbs(b), scratch);
        }
        let (spectrum, scratch) = align(scratch).split_at_mut(self.plan.spectrum_limbs());
        self.transform(products, spectrum, b);
        self.mul_transformed(products, out, a, b, spectrum, scratch);
    }

    /// The scratch of [`Job::mul_transformed`].
    pub(super) fn transformed_scratch(self, products: impl Products, n: usize, m: usize) -> usize {
        match self.slice {
            None => Self::whole_scratch(products, self.plan, n + m, false, false),
            Some(_) => m + Self::own_scratch(self.plan, false, false),
        }
    }

    /// Writes the transform of `b`.
    pub(super) fn transform(self, products: impl SubProducts, spectrum: &mut [u64], b: &[u64]) {
        self.plan.transform(products.kernels().backend(), products.threads_for(self.plan.period()), spectrum, b);
    }

    /// `out = a·b`, given the transform of `b`.
    pub(super) fn mul_transformed(
        self,
        products: impl SubProducts,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        spectrum: &[u64],
        scratch: &mut [u64],
    ) {
        let (plan, factor) = (self.plan, Factor::Spectrum(spectrum));
        let Some(slice) = self.slice else { return Self::whole(products, plan, out, a, Some(b), factor, scratch) };
        let (overlap, scratch) = scratch.split_at_mut(b.len());
        slices::mul(products.kernels(), out, a, slice, overlap, |out, slice| {
            Self::whole(products, plan, out, slice, Some(b), factor, scratch)
        });
    }

    pub(super) fn sqr_scratch(self, products: impl Products, n: usize) -> usize {
        Self::whole_scratch(products, self.plan.for_one_product(n, n), 2 * n, false, true)
    }

    /// `out = a²`.
    pub(super) fn sqr(self, products: impl SubProducts, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        Self::whole(products, self.plan.for_one_product(a.len(), a.len()), out, a, None, Factor::Itself, scratch);
    }

    /// `out = a·b`, or `a²` if there is no `b`, in one convolution. `factor` stands for `b`.
    #[inline(never)]
    fn whole(
        products: impl SubProducts,
        plan: Plan,
        out: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
        factor: Factor,
        scratch: &mut [u64],
    ) {
        let (backend, threads) = (products.kernels().backend(), products.threads_for(plan.period()));
        if let Some(carry) = plan.multiply(backend, threads, out, a, factor, align(scratch)) {
            return wrap::correct(products, plan, out, carry, a, b, scratch);
        }
        let fallback = plan.fallback().expect("a plan with no fallback is exact for all operands");
        Self::whole(products, fallback, out, a, b, b.map_or(Factor::Itself, Factor::Limbs), scratch);
    }
}
