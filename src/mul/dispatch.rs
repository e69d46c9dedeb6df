//! The top level of a product: check the lengths, choose a method, obtain its scratch, run it.

use super::{Algorithm, Method, Planner};
use crate::error::Error;
use crate::kernels::Kernels;
use crate::nikhilam::near_base::{Dense, Plan, SCRATCH_FACTOR, may_have_runs};
use crate::nikhilam::{bit_serial, hybrid};
use crate::scratch::with_scratch;
use crate::thresholds::Threshold;

/// The most limbs that a product may have: 2^29, or 4 GiB.
///
/// ```
/// let half = nikhilam::MAX_PRODUCT_LIMBS / 2;
/// assert!(nikhilam::Multiplier::new().mul_scratch_limbs(half, half + 1).is_err());
/// ```
pub const MAX_PRODUCT_LIMBS: usize = 1 << 29;

#[inline]
pub(super) fn check_limit(n: usize, m: usize) -> Result<usize, Error> {
    let limbs = n.saturating_add(m);
    if limbs > MAX_PRODUCT_LIMBS { Err(Error::TooLong { limbs, max: MAX_PRODUCT_LIMBS }) } else { Ok(limbs) }
}

#[inline]
pub(super) fn check_lengths(out: usize, a: usize, b: usize) -> Result<(), Error> {
    if check_limit(a, b)? == out { Ok(()) } else { Err(Error::OutputLength { out, a, b }) }
}

/// Where a product gets its scratch.
pub(super) trait Memory {
    /// Runs `work` on `limbs` limbs, or fails without running it.
    fn lend(self, limbs: usize, work: impl FnOnce(&mut [u64])) -> Result<(), Error>;
}

/// The stack, or the library's own buffer.
pub(super) struct Automatic;

impl Memory for Automatic {
    #[inline]
    fn lend(self, limbs: usize, work: impl FnOnce(&mut [u64])) -> Result<(), Error> {
        if limbs == 0 {
            work(&mut []);
            return Ok(());
        }
        with_scratch(limbs, work)
    }
}

/// The settings of one call.
#[derive(Clone, Copy)]
pub(super) struct Dispatch<'a> {
    pub(super) kernels: &'a Kernels,
    pub(super) algorithm: Algorithm,
    pub(super) parallel: bool,
}

impl<'a> Dispatch<'a> {
    #[inline]
    pub(super) fn planner(self) -> Planner<'a> {
        Planner::new(self.kernels, self.algorithm, self.parallel)
    }

    /// The most scratch that [`Dispatch::mul`] borrows for operands of these lengths.
    pub(super) fn mul_scratch(self, n: usize, m: usize) -> Result<usize, Error> {
        let limbs = check_limit(n, m)?;
        Ok(match self.algorithm {
            Algorithm::Nikhilam => bit_serial::mul_scratch(n, m),
            Algorithm::Hybrid => hybrid::mul_scratch(self.kernels, n, m),
            _ if self.probes(Threshold::MulNearBase, n.min(m)) => {
                self.planner().mul_scratch(n, m).max(SCRATCH_FACTOR * limbs)
            }
            _ => self.planner().mul_scratch(n, m),
        })
    }

    /// The most scratch that [`Dispatch::sqr`] borrows for an operand of this length.
    pub(super) fn sqr_scratch(self, n: usize) -> Result<usize, Error> {
        let limbs = check_limit(n, n)?;
        Ok(match self.algorithm {
            Algorithm::Nikhilam => bit_serial::sqr_scratch(n),
            Algorithm::Hybrid => hybrid::sqr_scratch(self.kernels, n),
            _ if self.probes(Threshold::SqrNearBase, n) => self.planner().sqr_scratch(n).max(SCRATCH_FACTOR * limbs),
            _ => self.planner().sqr_scratch(n),
        })
    }

    /// The paper's algorithm that was asked for, if one was, when the longer operand has `n` limbs.
    #[inline]
    fn paper_method(self, n: usize) -> Option<Method> {
        match self.algorithm {
            Algorithm::Hybrid if self.kernels.reaches(Threshold::Hybrid, n) => Some(Method::Hybrid),
            Algorithm::Hybrid | Algorithm::Nikhilam => Some(Method::BitSerial),
            _ => None,
        }
    }

    /// Whether operands are probed for the near-base shortcut when the shorter has `m` limbs.
    #[inline(always)]
    fn probes(self, threshold: Threshold, m: usize) -> bool {
        self.algorithm == Algorithm::Auto && self.kernels.reaches(threshold, m)
    }

    #[inline(always)]
    pub(super) fn mul_passes_probe(self, a: &[u64], b: &[u64]) -> bool {
        self.probes(Threshold::MulNearBase, a.len().min(b.len())) && (may_have_runs(a) || may_have_runs(b))
    }

    #[inline(always)]
    pub(super) fn sqr_passes_probe(self, a: &[u64]) -> bool {
        self.probes(Threshold::SqrNearBase, a.len()) && may_have_runs(a)
    }

    pub(super) fn mul_method(self, a: &[u64], b: &[u64]) -> Method {
        let (n, m) = (a.len().max(b.len()), a.len().min(b.len()));
        if check_limit(n, m).is_ok() && self.mul_passes_probe(a, b) && Plan::<false>::new(a, b).pays(self.planner()) {
            return Method::NearBase;
        }
        self.paper_method(n).unwrap_or_else(|| Method::of_product(self.planner().mul_tier(n, m)))
    }

    pub(super) fn sqr_method(self, a: &[u64]) -> Method {
        let n = a.len();
        if check_limit(n, n).is_ok() && self.sqr_passes_probe(a) && Plan::<true>::new(a, a).pays(self.planner()) {
            return Method::NearBase;
        }
        self.paper_method(n).unwrap_or_else(|| Method::of_square(self.planner().sqr_tier(n)))
    }

    #[inline]
    pub(super) fn mul(self, out: &mut [u64], a: &[u64], b: &[u64], memory: impl Memory) -> Result<(), Error> {
        check_lengths(out.len(), a.len(), b.len())?;
        let planner = self.planner();
        match self.algorithm {
            Algorithm::Nikhilam | Algorithm::Hybrid => self.paper_mul(out, a, b, memory),
            _ if self.mul_passes_probe(a, b) => self.near_base::<false>(out, a, b, memory),
            _ => memory.lend(planner.mul_scratch(a.len(), b.len()), |scratch| planner.mul(out, a, b, scratch)),
        }
    }

    #[inline]
    pub(super) fn sqr(self, out: &mut [u64], a: &[u64], memory: impl Memory) -> Result<(), Error> {
        check_lengths(out.len(), a.len(), a.len())?;
        let planner = self.planner();
        match self.algorithm {
            Algorithm::Nikhilam | Algorithm::Hybrid => self.paper_sqr(out, a, memory),
            _ if self.sqr_passes_probe(a) => self.near_base::<true>(out, a, a, memory),
            _ => memory.lend(planner.sqr_scratch(a.len()), |scratch| planner.sqr(out, a, scratch)),
        }
    }

    /// The shortcut if it pays, and the dense product if not. Its frame stays off the dense path.
    #[inline(never)]
    fn near_base<const SQUARE: bool>(
        self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        memory: impl Memory,
    ) -> Result<(), Error> {
        let (planner, mut plan) = (self.planner(), Plan::<SQUARE>::new(a, b));
        if plan.pays(planner) {
            memory.lend(plan.scratch, |scratch| plan.run(planner, out, scratch))
        } else if SQUARE {
            memory.lend(planner.sqr_scratch(a.len()), |scratch| planner.sqr(out, a, scratch))
        } else {
            memory.lend(planner.mul_scratch(a.len(), b.len()), |scratch| planner.mul(out, a, b, scratch))
        }
    }

    #[cold]
    fn paper_mul(self, out: &mut [u64], a: &[u64], b: &[u64], memory: impl Memory) -> Result<(), Error> {
        let mul = if self.algorithm == Algorithm::Hybrid { hybrid::mul } else { bit_serial::mul };
        memory.lend(self.mul_scratch(a.len(), b.len())?, |scratch| mul(self.kernels, out, a, b, scratch))
    }

    #[cold]
    fn paper_sqr(self, out: &mut [u64], a: &[u64], memory: impl Memory) -> Result<(), Error> {
        let sqr = if self.algorithm == Algorithm::Hybrid { hybrid::sqr } else { bit_serial::sqr };
        memory.lend(self.sqr_scratch(a.len())?, |scratch| sqr(self.kernels, out, a, scratch))
    }
}

impl Dense for Planner<'_> {
    #[inline]
    fn kernels(&self) -> &Kernels {
        self.kernels
    }

    #[inline]
    fn mul_scratch(self, n: usize, m: usize) -> usize {
        self.mul_scratch(n, m)
    }

    #[inline]
    fn sqr_scratch(self, n: usize) -> usize {
        self.sqr_scratch(n)
    }

    #[inline]
    fn mul(self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        self.mul(out, a, b, scratch)
    }

    #[inline]
    fn sqr(self, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        self.sqr(out, a, scratch)
    }
}
