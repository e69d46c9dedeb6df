//! Products by FFT or NTT: which plan a shape takes, whole or in slices.

mod plan;
#[cfg(test)]
mod worst_cases;
mod wrap;

pub(super) use plan::{Digits, Factor, NTT_PLANS, Plan};

use super::{Planner, slices};
use crate::scratch::{LINE, align};

/// From an operand of this many limbs, the scratch is at most [`SCRATCH_RATIO`] times the product.
const LARGE_OPERAND: usize = 1 << 16;
const SCRATCH_RATIO: usize = 5;

/// Whether `scratch` keeps that promise for an `n × m` product.
#[inline]
pub(super) fn within_budget(scratch: usize, n: usize, m: usize) -> bool {
    n.max(m) < LARGE_OPERAND || scratch <= SCRATCH_RATIO * (n + m)
}

/// A plan, and how much of the long operand it takes at a time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Job {
    pub(super) plan: Plan,
    /// `None` takes it whole.
    step: Option<usize>,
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
        let whole = whole.map(|plan| Self { plan: plan.for_factor(short), step: None });
        let mut best = whole.filter(|job| within_budget(job.plan.scratch(true), n, m));
        // Slices cost two transforms each and one more, so they gain only on thin shapes.
        if n >= 3 * m || best.is_none() {
            let mut least = best.map_or(u64::MAX, |job| 3 * job.plan.weight_at(total));
            let first = plans.partition_point(|plan| plan.reach() < 2 * m);
            for plan in plans[first..].iter().take(12).take_while(|plan| plan.capacity() < total) {
                let (plan, count) = (plan.for_factor(short), n.div_ceil(plan.capacity() - m));
                let (job, cost) =
                    (Self { plan, step: Some(n.div_ceil(count)) }, (2 * count as u64 + 1) * plan.weight());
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
        within_budget(plan.scratch(false), n, n).then_some(Self { plan, step: None })
    }

    #[inline]
    fn fits_whole(plan: Plan, n: usize, m: usize) -> bool {
        n + m <= plan.reach() && wrap::low_limbs(plan, n + m).is_none_or(|len| len <= n.min(m))
    }

    /// The same plan for another operand of `n` limbs, unless a fresh job would do better: when the
    /// transform would be over a third empty, or its slices much shorter than the factor.
    pub(super) fn reused_for(self, n: usize, m: usize) -> Option<Self> {
        let room = self.plan.capacity().saturating_sub(m);
        if n == 0 || self.plan.for_factor(n.min(m)).spectrum_limbs() > self.plan.spectrum_limbs() {
            None
        } else if Self::fits_whole(self.plan, n, m) {
            (3 * (n + m) >= 2 * self.plan.period()).then_some(Self { step: None, ..self })
        } else {
            (4 * room >= 3 * m).then(|| Self { step: Some(n.div_ceil(n.div_ceil(room))), ..self })
        }
    }

    fn sliced_scratch(self, m: usize) -> usize {
        LINE + self.plan.spectrum_limbs() + self.plan.scratch(false) + m + LINE
    }

    pub(super) fn mul_scratch(self, planner: Planner, n: usize, m: usize) -> usize {
        match self.step {
            None => (LINE + self.plan.scratch(true)).max(wrap::scratch(planner, self.plan, n + m, false)),
            Some(_) => self.sliced_scratch(m),
        }
    }

    /// `out = a·b`.
    pub(super) fn mul(self, planner: Planner, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        if self.step.is_none() {
            return self.whole(planner, out, a, Some(b), Factor::Limbs(b), scratch);
        }
        let (spectrum, scratch) = align(scratch).split_at_mut(self.plan.spectrum_limbs());
        self.transform(planner, spectrum, b, scratch);
        self.mul_transformed(planner, out, a, b, spectrum, scratch);
    }

    /// The scratch of [`Job::transform`] and [`Job::mul_transformed`].
    pub(super) fn transformed_scratch(self, planner: Planner, n: usize, m: usize) -> usize {
        match self.step {
            None => (LINE + self.plan.scratch(false)).max(wrap::scratch(planner, self.plan, n + m, false)),
            Some(_) => m + LINE + self.plan.scratch(false),
        }
    }

    /// Writes the transform of `b`.
    pub(super) fn transform(self, planner: Planner, spectrum: &mut [u64], b: &[u64], scratch: &mut [u64]) {
        self.plan.transform(
            planner.kernels.backend(),
            planner.threads_for(self.plan.period()),
            spectrum,
            b,
            align(scratch),
        );
    }

    /// `out = a·b`, given the transform of `b`.
    pub(super) fn mul_transformed(
        self,
        planner: Planner,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        spectrum: &[u64],
        scratch: &mut [u64],
    ) {
        let factor = Factor::Spectrum(spectrum);
        let Some(step) = self.step else { return self.whole(planner, out, a, Some(b), factor, scratch) };
        let (overlap, scratch) = scratch.split_at_mut(b.len());
        slices::mul(planner.kernels, out, a, step, overlap, |out, slice| {
            self.whole(planner, out, slice, Some(b), factor, scratch)
        });
    }

    pub(super) fn sqr_scratch(self, planner: Planner, n: usize) -> usize {
        (LINE + self.plan.scratch(false)).max(wrap::scratch(planner, self.plan, 2 * n, true))
    }

    /// `out = a²`.
    pub(super) fn sqr(self, planner: Planner, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        self.whole(planner, out, a, None, Factor::Itself, scratch);
    }

    fn whole(
        self,
        planner: Planner,
        out: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
        factor: Factor,
        scratch: &mut [u64],
    ) {
        let threads = planner.threads_for(self.plan.period());
        let carry = self.plan.multiply(planner.kernels.backend(), threads, out, a, factor, align(scratch));
        wrap::correct(planner, self.plan, out, carry, a, b, scratch);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Backend;
    use crate::mul::{fft, ntt};

    /// What exactness asks of a job, whatever its cost.
    fn check(job: Job, n: usize, m: usize) {
        let fits = match job.step {
            None => Job::fits_whole(job.plan, n, m),
            Some(step) => step > 0 && step + m <= job.plan.reach() && wrap::low_limbs(job.plan, step + m).is_none(),
        };
        assert!(fits, "{n} × {m} limbs do not fit {job:?}");
        if let Digits::Limbs { primes: primes @ 3.. } = job.plan.digits() {
            assert!(primes >= ntt::primes_for(job.step.unwrap_or(n).min(m)), "{n} × {m} limbs overflow {job:?}");
        }
    }

    /// Most of these lengths are too long to multiply in a test.
    #[test]
    fn every_job_holds_its_product() {
        let lengths = || core::iter::successors(Some(1), |n| Some(n + 1 + n / 4)).take_while(|&n| n < 1 << 28);
        for plans in [fft::plans(Backend::current()), &NTT_PLANS] {
            for m in lengths() {
                Job::choose_square(plans, m).into_iter().for_each(|job| check(job, m, m));
                for n in lengths() {
                    let Some(job) = Job::choose(plans, n, m) else { continue };
                    check(job, n, m);
                    let room = job.plan.capacity().saturating_sub(m);
                    for other in [0, 1, n / 2, n + n / 8, 3 * n, 5 * room] {
                        job.reused_for(other, m).into_iter().for_each(|job| check(job, other, m));
                    }
                }
            }
        }
    }
}
