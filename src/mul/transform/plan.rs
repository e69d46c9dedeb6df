//! One transform: its length, its digits, and the products that it serves.

use crate::arch::{Backend, with_lanes};
use crate::mul::MAX_PRODUCT_LIMBS;
use crate::mul::fft::{self, Fft};
use crate::mul::ntt::{self, Ntt};
use crate::mul::threads::Threads;
use crate::mul::tree::Shape;

/// How operands become coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::mul) enum Digits {
    /// For the FFT.
    Balanced { width: u32 },
    /// For the NTT. Two primes come with a floating estimate.
    Limbs { primes: usize },
}

/// What a transform multiplies its operand by.
#[derive(Clone, Copy)]
pub(in crate::mul) enum Factor<'a> {
    Itself,
    Limbs(&'a [u64]),
    /// The result of [`Plan::transform`].
    Spectrum(&'a [u64]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::mul) struct Plan {
    shape: Shape,
    digits: Digits,
    period: usize,
    reach: usize,
}

/// The plans of the NTT, in order of reach, before [`Plan::for_factor`].
pub(in crate::mul) static NTT_PLANS: [Plan; 4 * (MAX_PRODUCT_LIMBS / Shape::SHORTEST.len()).ilog2() as usize + 1] = {
    let (mut plans, mut i) = ([Plan::ntt(Shape::SHORTEST); _], 1);
    while i < plans.len() {
        plans[i] = Plan::ntt(plans[i - 1].shape.next());
        i += 1;
    }
    plans
};

impl Plan {
    /// The next length is `1/leaf` longer. Wrapping by a fraction costs nearly twice that fraction,
    /// or less where the low product is a basecase, so it pays for over half of the way there.
    const fn new(shape: Shape, digits: Digits, period: usize, exact_limbs: usize) -> Self {
        let gap = period / shape.leaf();
        let reach = period + if period < 1024 { gap * 3 / 4 } else { gap / 16 * 9 };
        Self { shape, digits, period, reach: if exact_limbs < reach { exact_limbs } else { reach } }
    }

    /// `exact_limbs` is the longest product for which it is proved exact.
    pub(in crate::mul) const fn fft(shape: Shape, width: u32, exact_limbs: usize) -> Self {
        Self::new(shape, Digits::Balanced { width }, 2 * shape.len() * width as usize / 64, exact_limbs)
    }

    const fn ntt(shape: Shape) -> Self {
        let plan = Self::new(shape, Digits::Limbs { primes: 3 }, shape.len(), usize::MAX);
        if ntt::two_primes_suffice(shape, plan.reach) {
            Self { digits: Digits::Limbs { primes: 2 }, ..plan }
        } else {
            plan
        }
    }

    /// With enough primes for a factor of `m` limbs.
    #[inline]
    pub(super) fn for_factor(self, m: usize) -> Self {
        match self.digits {
            Digits::Limbs { primes: 3.. } => Self { digits: Digits::Limbs { primes: ntt::primes_for(m) }, ..self },
            _ => self,
        }
    }

    #[cfg(test)]
    pub(super) fn with_primes(self, primes: usize) -> Self {
        Self { digits: Digits::Limbs { primes }, ..self }
    }

    pub(in crate::mul) const fn shape(self) -> Shape {
        self.shape
    }

    pub(in crate::mul) const fn digits(self) -> Digits {
        self.digits
    }

    /// It multiplies modulo `B^period + 1`.
    pub(in crate::mul) const fn period(self) -> usize {
        self.period
    }

    /// The longest product that it serves. From the period on, that takes a correction.
    pub(in crate::mul) const fn reach(self) -> usize {
        self.reach
    }

    /// The longest product that needs no correction. The spare limb holds the balanced top digits.
    #[inline]
    pub(super) fn capacity(self) -> usize {
        self.reach.min(self.period - 1)
    }

    /// In proportion to the time of one transform, with its share of conversions and leaves.
    #[inline]
    pub(super) fn weight(self) -> u64 {
        self.shape.len() as u64 * (2 * u64::from(self.shape.levels()) + self.shape.leaf() as u64 + 8)
    }

    /// [`Plan::weight`], with the correction that a product of `total` limbs needs.
    #[inline]
    pub(super) fn weight_at(self, total: usize) -> u64 {
        self.weight() + self.weight() * 3 / 2 / self.period as u64 * total.saturating_sub(self.period) as u64
    }

    #[inline]
    pub(in crate::mul) fn spectrum_limbs(self) -> usize {
        match self.digits {
            Digits::Balanced { .. } => fft::spectrum_limbs(self.shape),
            Digits::Limbs { primes } => ntt::spectrum_limbs(self.shape, primes),
        }
    }

    /// The scratch of [`Plan::transform`] and [`Plan::multiply`]; a [`Factor::Limbs`] may need more.
    #[inline]
    pub(super) fn scratch(self, transforms_factor: bool) -> usize {
        match self.digits {
            Digits::Balanced { .. } => fft::scratch(self, transforms_factor),
            Digits::Limbs { primes } => ntt::spectrum_limbs(self.shape, primes),
        }
    }

    pub(super) fn transform(
        self,
        backend: Backend,
        threads: Threads,
        spectrum: &mut [u64],
        b: &[u64],
        scratch: &mut [u64],
    ) {
        threads.run(|| {
            with_lanes!(backend, |l| match self.digits {
                Digits::Balanced { width } => Fft::new(l, self.shape, width, threads).transform(spectrum, b, scratch),
                Digits::Limbs { primes } => Ntt { l, shape: self.shape, primes, threads }.transform(spectrum, b),
            })
        })
    }

    /// Writes up to `period` limbs of a residue of `a·factor`, and returns the signed rest of it.
    pub(super) fn multiply(
        self,
        backend: Backend,
        threads: Threads,
        out: &mut [u64],
        a: &[u64],
        factor: Factor,
        scratch: &mut [u64],
    ) -> i128 {
        debug_assert!(out.len() <= self.reach);
        threads.run(|| {
            with_lanes!(backend, |l| match self.digits {
                Digits::Balanced { width } => Fft::new(l, self.shape, width, threads).multiply(out, a, factor, scratch),
                Digits::Limbs { primes } =>
                    Ntt { l, shape: self.shape, primes, threads }.multiply(out, a, factor, scratch),
            })
        })
    }
}
