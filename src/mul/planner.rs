//! Picks the method for dense operands from their lengths, at every level of a recursion.

use super::threads::Threads;
use super::transform::{Digits, Job, NTT_PLANS, Plan, within_budget};
use super::{Algorithm, fft, fixed_time, karatsuba, slices, thin, toom3};
use crate::arch::native::transforms_are_exact;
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

/// What one level of a product does.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// On words or in radix 52.
    Quadratic,
    Slices,
    Karatsuba,
    Toom3,
    Transform(Job),
}

/// Multiplies dense operands of any lengths, in either order, empty ones too.
#[derive(Clone, Copy)]
pub(crate) struct Planner<'a> {
    pub(crate) kernels: &'a Kernels,
    /// The most elaborate tier allowed.
    ceiling: Tier,
    /// Whether this level uses the ceiling whatever the thresholds say.
    forced: bool,
    threads: Threads,
}

impl<'a> Planner<'a> {
    #[inline]
    pub(crate) fn new(kernels: &'a Kernels, algorithm: Algorithm, parallel: bool) -> Self {
        let forced = match algorithm {
            Algorithm::Schoolbook => Some(Tier::Basecase),
            Algorithm::Karatsuba => Some(Tier::Karatsuba),
            Algorithm::Toom3 => Some(Tier::Toom3),
            Algorithm::Fft => Some(Tier::Fft),
            Algorithm::Ntt => Some(Tier::Ntt),
            Algorithm::Auto | Algorithm::Nikhilam | Algorithm::Hybrid => None,
        };
        let threads = if parallel { Threads::ALL } else { Threads::ONE };
        Self { kernels, ceiling: forced.unwrap_or(Tier::Ntt), forced: forced.is_some(), threads }
    }

    /// For the products that this level is made of.
    #[inline]
    pub(super) fn below(self) -> Self {
        Self { forced: false, ..self }
    }

    /// For one of two products that run side by side.
    pub(super) fn half(self) -> Self {
        Self { threads: self.threads.half(), ..self }
    }

    /// The threads that work on a product of `limbs` limbs.
    #[inline]
    pub(super) fn threads_for(self, limbs: usize) -> Threads {
        if self.kernels.reaches(Threshold::Parallel, limbs) { self.threads } else { Threads::ONE }
    }

    /// Whether there is nothing to plan, as at the bottom of every recursion.
    #[inline]
    fn is_plain_product(self, n: usize, m: usize) -> bool {
        !self.forced && self.kernels.is_plain_product(n, m)
    }

    #[inline]
    fn is_plain_square(self, n: usize) -> bool {
        !self.forced && self.kernels.is_plain_square(n)
    }

    /// Whether `tier` is forced, or is allowed and has `reached` its threshold.
    #[inline]
    fn wants(self, tier: Tier, reached: bool) -> bool {
        if self.forced {
            tier == self.ceiling || tier < self.ceiling && reached
        } else {
            tier <= self.ceiling && reached
        }
    }

    /// The plans of the transform that is wanted, if one is.
    #[inline(always)]
    fn plans(self, reaches_fft: bool, reaches_ntt: bool) -> Option<&'static [Plan]> {
        let (fft, ntt) = (self.wants(Tier::Fft, reaches_fft), self.wants(Tier::Ntt, reaches_ntt));
        ((fft || ntt) && transforms_are_exact())
            .then(|| if ntt { &NTT_PLANS } else { fft::plans(self.kernels.backend()) })
    }

    /// For `n ≥ m`, or for a prepared factor of `m` limbs. Where the FFT has no plan, the NTT stands in.
    #[inline(always)]
    pub(super) fn transform_job(self, n: usize, m: usize) -> Option<Job> {
        let (long, short, kernels) = (n.max(m), n.min(m), self.kernels);
        let reaches_fft = kernels.shape_reaches(Threshold::MulFft, Threshold::ThinFft, long, short);
        let plans = self.plans(reaches_fft, kernels.reaches(Threshold::MulNtt, short)).filter(|_| short > 0)?;
        Job::choose(plans, n, m).or_else(|| Job::choose(&NTT_PLANS, n, m))
    }

    /// For `n ≥ m`.
    #[inline(always)]
    fn mul_step(self, n: usize, m: usize) -> Step {
        if let Some(job) = self.transform_job(n, m) {
            return Step::Transform(job);
        }
        let toom3 = self.wants(Tier::Toom3, self.kernels.reaches(Threshold::MulToom3, m)) && toom3::splits(m, m);
        let karatsuba = self.wants(Tier::Karatsuba, self.kernels.reaches(Threshold::MulKaratsuba, m)) && m >= 2;
        if toom3 && toom3::splits(n, m) {
            Step::Toom3
        } else if halves::splits(n, m) && self.wants(Tier::Karatsuba, self.kernels.takes_karatsuba(n, m)) {
            Step::Karatsuba
        } else if toom3 || karatsuba && self.wants(Tier::Karatsuba, self.kernels.repays_slices(m)) {
            Step::Slices
        } else {
            Step::Quadratic
        }
    }

    #[inline(always)]
    fn sqr_step(self, n: usize) -> Step {
        let reaches = |threshold| self.kernels.reaches(threshold, n);
        if let Some(plans) = self.plans(reaches(Threshold::SqrFft), reaches(Threshold::SqrNtt)).filter(|_| n > 0)
            && let Some(job) = Job::choose_square(plans, n).or_else(|| Job::choose_square(&NTT_PLANS, n))
        {
            Step::Transform(job)
        } else if self.wants(Tier::Toom3, reaches(Threshold::SqrToom3)) && toom3::splits(n, n) {
            Step::Toom3
        } else if self.wants(Tier::Karatsuba, reaches(Threshold::SqrKaratsuba)) && n >= 2 {
            Step::Karatsuba
        } else {
            Step::Quadratic
        }
    }

    /// The tier of an `n × m` product, for `n ≥ m`.
    #[inline]
    pub(crate) fn mul_tier(self, n: usize, m: usize) -> Tier {
        self.mul_step(n, m).tier(self.kernels.mul_uses_radix52(n, m))
    }

    /// The tier of a square.
    #[inline]
    pub(crate) fn sqr_tier(self, n: usize) -> Tier {
        self.sqr_step(n).tier(self.kernels.sqr_uses_radix52(n))
    }

    /// The scratch of an `n × m` product that is shared out by [`thin`], if it is.
    #[inline]
    fn thin_scratch(self, n: usize, m: usize) -> Option<usize> {
        let splits = self.threads_for(n + m).are_several() && thin::splits(n, m);
        splits.then(|| thin::scratch(self, n, m)).filter(|&limbs| within_budget(limbs, n, m))
    }

    /// The limbs of scratch that [`Planner::mul`] needs. It does not grow steadily with the lengths.
    #[inline]
    pub(crate) fn mul_scratch(self, n: usize, m: usize) -> usize {
        if self.is_plain_product(n, m) { 0 } else { self.planned_mul_scratch(n, m) }
    }

    fn planned_mul_scratch(self, n: usize, m: usize) -> usize {
        let (n, m, below) = (n.max(m), n.min(m), self.below());
        self.thin_scratch(n, m).unwrap_or_else(|| match self.mul_step(n, m) {
            Step::Quadratic => 0,
            Step::Slices => m + self.mul_scratch(m, m).max(self.mul_scratch(m, n % m)),
            Step::Karatsuba => karatsuba::mul_scratch(below, n, m),
            Step::Toom3 => toom3::scratch(n, m, |n, m| below.mul_scratch(n, m)),
            Step::Transform(job) => job.mul_scratch(below, n, m),
        })
    }

    /// `out = a·b`.
    #[inline]
    pub(crate) fn mul(self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        if self.is_plain_product(a.len(), b.len()) {
            karatsuba::plain_mul(self.kernels, out, a, b)
        } else {
            self.planned_mul(out, a, b, scratch)
        }
    }

    fn planned_mul(self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        if self.thin_scratch(a.len(), b.len()).is_some() {
            return thin::mul(self, out, a, b, scratch);
        }
        match self.mul_step(a.len(), b.len()) {
            Step::Quadratic => fixed_time::mul(self.kernels, out, a, b),
            Step::Slices => {
                let (overlap, scratch) = scratch.split_at_mut(b.len());
                slices::mul(self.kernels, out, a, b.len(), overlap, |out, slice| self.mul(out, slice, b, scratch));
            }
            Step::Karatsuba => karatsuba::mul(self.below(), out, a, b, scratch),
            Step::Toom3 => toom3::mul(self.below(), out, a, Some(b), scratch),
            Step::Transform(job) => job.mul(self.below(), out, a, b, scratch),
        }
    }

    /// The limbs of scratch that [`Planner::sqr`] needs.
    #[inline]
    pub(crate) fn sqr_scratch(self, n: usize) -> usize {
        if self.is_plain_square(n) { 0 } else { self.planned_sqr_scratch(n) }
    }

    fn planned_sqr_scratch(self, n: usize) -> usize {
        match self.sqr_step(n) {
            Step::Quadratic | Step::Slices => 0,
            Step::Karatsuba => karatsuba::sqr_scratch(self.below(), n),
            Step::Toom3 => toom3::scratch(n, n, |n, _| self.below().sqr_scratch(n)),
            Step::Transform(job) => job.sqr_scratch(self.below(), n),
        }
    }

    /// `out = a²`.
    #[inline]
    pub(crate) fn sqr(self, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        if self.is_plain_square(a.len()) {
            karatsuba::plain_sqr(self.kernels, out, a)
        } else {
            self.planned_sqr(out, a, scratch)
        }
    }

    fn planned_sqr(self, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        match self.sqr_step(a.len()) {
            Step::Quadratic | Step::Slices => fixed_time::sqr(self.kernels, out, a),
            Step::Karatsuba => karatsuba::sqr(self.below(), out, a, scratch),
            Step::Toom3 => toom3::mul(self.below(), out, a, None, scratch),
            Step::Transform(job) => job.sqr(self.below(), out, a, scratch),
        }
    }
}

impl Step {
    fn tier(self, radix52: bool) -> Tier {
        match self {
            Self::Quadratic if radix52 => Tier::Radix52,
            Self::Quadratic => Tier::Basecase,
            Self::Slices => Tier::Slices,
            Self::Karatsuba => Tier::Karatsuba,
            Self::Toom3 => Tier::Toom3,
            Self::Transform(job) if matches!(job.plan.digits(), Digits::Balanced { .. }) => Tier::Fft,
            Self::Transform(_) => Tier::Ntt,
        }
    }
}
