//! One transform: its length, its coefficients, and the products that it serves.

use crate::arch::Backend;
use crate::mul::fft::{self, Fft};
use crate::mul::ntt::{self, Ntt};
use crate::mul::threads::Threads;
use crate::mul::tree::{Factor, Shape};
use crate::witness;

/// What the coefficients of a transform are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Coefficients {
    /// Digits of `width` bits, in complex doubles. It `may_refuse` operands whose digits are unusually large.
    Fft { width: u8, may_refuse: bool },
    /// Whole limbs, modulo primes. Two primes come with a floating estimate.
    Ntt { primes: u8 },
    /// The same in two halves, each of the plan's shape.
    FoldedNtt { primes: u8 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::mul) struct Plan {
    pub(super) shape: Shape,
    pub(super) coefficients: Coefficients,
    period: u32,
    reach: u32,
    /// The most limbs that its error bound allows two operands together.
    exact_limbs: u32,
}

impl Plan {
    /// `exact_limbs` is the longest product that its error bound allows.
    ///
    /// The next length is `1/leaf` longer. Wrapping by a fraction costs about twice that fraction, so it
    /// pays for half of the way there.
    pub(super) const fn new(shape: Shape, coefficients: Coefficients, exact_limbs: usize) -> Self {
        let period = match coefficients {
            Coefficients::Fft { width, .. } => shape.len() / 32 * width as usize,
            Coefficients::Ntt { .. } => shape.len(),
            Coefficients::FoldedNtt { .. } => 2 * shape.len(),
        };
        let exact_limbs = if exact_limbs < u32::MAX as usize { exact_limbs } else { u32::MAX as usize };
        let reach = period + period / shape.leaf() / 2;
        let reach = if exact_limbs < reach { exact_limbs } else { reach };
        Self { shape, coefficients, period: period as u32, reach: reach as u32, exact_limbs: exact_limbs as u32 }
    }

    /// It multiplies modulo `B^period + 1`, or `B^period − 1` if it is folded.
    pub(super) const fn period(self) -> usize {
        self.period as usize
    }

    /// The longest product that it serves. From the period on, that takes a correction.
    pub(super) const fn reach(self) -> usize {
        self.reach as usize
    }

    /// The longest product that needs no correction. The spare limb holds the balanced top digits.
    #[inline]
    pub(super) fn capacity(self) -> usize {
        self.reach().min(self.period() - 1)
    }

    /// With enough primes for a factor of `m` limbs.
    #[inline]
    pub(super) fn for_factor(self, m: usize) -> Self {
        match self.coefficients {
            Coefficients::Ntt { primes: 3.. } => {
                Self { coefficients: Coefficients::Ntt { primes: ntt::primes_for(m + 1) as u8 }, ..self }
            }
            _ => self,
        }
    }

    /// For an `n × m` product that keeps neither operand's transform: folded, if it is long enough.
    #[inline]
    pub(super) fn for_one_product(self, n: usize, m: usize) -> Self {
        match (self.coefficients, ntt::folded_shape(self.shape)) {
            (Coefficients::Ntt { .. }, Some(half)) if n + m > half.len() => self.folded(half, n, m),
            _ => self,
        }
    }

    #[inline]
    pub(super) fn folded(self, half: Shape, n: usize, m: usize) -> Self {
        let primes = ntt::primes_for(ntt::terms(half.len(), n, m)) as u8;
        Self { shape: half, coefficients: Coefficients::FoldedNtt { primes }, ..self }
    }

    /// The same shape for an `n × m` product modulo `B^period + 1`, if one bit fewer a digit is enough.
    pub(super) fn for_wrap_around(self, n: usize, m: usize) -> Option<Self> {
        let coefficients = match self.coefficients {
            Coefficients::Fft { width, .. } => {
                // The norms go with the geometric mean of the lengths. One bit fewer quarters them, in more digits.
                let (needed, allowed) = (2 * (n as u64 * m as u64).isqrt(), u64::from(self.exact_limbs));
                let fewer = [allowed, allowed * 15 / 4].iter().position(|&allowed| needed < allowed)?;
                Coefficients::Fft { width: width - fewer as u8, may_refuse: true }
            }
            Coefficients::Ntt { primes: 2 } if n + m <= self.exact_limbs as usize => self.coefficients,
            _ => Coefficients::Ntt { primes: ntt::primes_for(n.min(m) + 1) as u8 },
        };
        Some(Self::new(self.shape, coefficients, usize::MAX))
    }

    /// The same with this `period`, if that takes the same digits or narrower ones, which err less.
    pub(super) fn narrowed(self, period: usize) -> Option<Self> {
        let Coefficients::Fft { width, may_refuse } = self.coefficients else {
            return (period == self.period()).then_some(self);
        };
        let width = (period / (self.shape.len() / 32)).min(width.into()) as u8;
        Some(Self::new(self.shape, Coefficients::Fft { width, may_refuse }, usize::MAX))
            .filter(|plan| plan.period() == period)
    }

    /// The plan that takes what this one refuses, if it may. One bit fewer quarters the norms, which is
    /// more than any operands can need.
    #[inline]
    pub(super) fn fallback(self) -> Option<Self> {
        let Coefficients::Fft { width, may_refuse: true } = self.coefficients else { return None };
        Some(Self::new(self.shape.next(), Coefficients::Fft { width: width - 1, may_refuse: false }, self.reach()))
    }

    /// In proportion to the time of one transform, with its share of conversions and leaves. This is a fit
    /// to timings: on short transforms the conversions cost more than all the levels.
    #[inline]
    pub(super) fn weight(self) -> u64 {
        let (len, levels, leaf) = (self.shape.len() as u64, u64::from(self.shape.levels()), self.shape.leaf() as u64);
        let per_level = match self.coefficients {
            Coefficients::Fft { .. } => 4,
            Coefficients::Ntt { primes: 2 } => 11,
            Coefficients::Ntt { primes } => 5 * u64::from(primes),
            Coefficients::FoldedNtt { primes } => 10 * u64::from(primes),
        };
        per_level * (len + 16) * (3 * levels + leaf + 32)
    }

    /// [`Plan::weight`], with the correction that a product of `total` limbs needs.
    #[inline]
    pub(super) fn weight_at(self, total: usize) -> u64 {
        self.weight() + self.weight() * 3 / 2 / u64::from(self.period) * total.saturating_sub(self.period()) as u64
    }

    #[inline]
    pub(in crate::mul) fn spectrum_limbs(self) -> usize {
        match self.coefficients {
            Coefficients::Fft { .. } => fft::spectrum_limbs(self.shape),
            Coefficients::Ntt { primes } | Coefficients::FoldedNtt { primes } => {
                ntt::spectrum_limbs(self.shape, primes.into())
            }
        }
    }

    /// The scratch of [`Plan::multiply`]. The FFT needs more for a [`Factor::Limbs`].
    #[inline]
    pub(super) fn scratch(self, transforms_factor: bool) -> usize {
        self.spectrum_limbs() << usize::from(transforms_factor && matches!(self.coefficients, Coefficients::Fft { .. }))
    }

    /// Writes the transform of `b`.
    pub(super) fn transform(self, backend: Backend, threads: Threads, spectrum: &mut [u64], b: &[u64]) {
        witness::running(self.name());
        let shape = self.shape;
        threads.run(|| match self.coefficients {
            Coefficients::Fft { width, .. } => Fft::new(backend, shape, width.into(), threads).transform(spectrum, b),
            Coefficients::Ntt { primes } => {
                Ntt { backend, shape, primes: primes.into(), threads }.transform(spectrum, b)
            }
            Coefficients::FoldedNtt { .. } => unreachable!("a folded plan keeps no transform"),
        })
    }

    /// Writes up to `period` limbs of a residue of `a·factor`, and returns the signed rest of it; or refuses.
    pub(super) fn multiply(
        self,
        backend: Backend,
        threads: Threads,
        out: &mut [u64],
        a: &[u64],
        factor: Factor,
        scratch: &mut [u64],
    ) -> Option<i128> {
        debug_assert!(out.len() <= self.reach());
        witness::running(self.name());
        let ntt = |primes: u8| Ntt { backend, shape: self.shape, primes: primes.into(), threads };
        threads.run(|| match self.coefficients {
            Coefficients::Fft { width, .. } => {
                Fft::new(backend, self.shape, width.into(), threads).multiply(out, a, factor, scratch)
            }
            Coefficients::Ntt { primes } => Some(ntt(primes).multiply(out, a, factor, scratch)),
            Coefficients::FoldedNtt { primes } => Some(ntt(primes).multiply_folded(out, a, factor, scratch)),
        })
    }

    #[inline]
    pub(in crate::mul) fn is_fft(self) -> bool {
        matches!(self.coefficients, Coefficients::Fft { .. })
    }

    #[inline]
    fn name(self) -> &'static str {
        if self.is_fft() { "fft" } else { "ntt" }
    }
}
