//! The top level of a product: check the lengths, choose a method, obtain its scratch, run it.

use super::{Algorithm, Planner};
use crate::error::Error;
use crate::kernels::Kernels;
use crate::scratch::with_scratch;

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
        check_limit(n, m)?;
        Ok(self.planner().mul_scratch(n, m))
    }

    /// The most scratch that [`Dispatch::sqr`] borrows for an operand of this length.
    pub(super) fn sqr_scratch(self, n: usize) -> Result<usize, Error> {
        check_limit(n, n)?;
        Ok(self.planner().sqr_scratch(n))
    }

    #[inline]
    pub(super) fn mul(self, out: &mut [u64], a: &[u64], b: &[u64], memory: impl Memory) -> Result<(), Error> {
        check_lengths(out.len(), a.len(), b.len())?;
        let planner = self.planner();
        planner.build_tables(out.len())?;
        memory.lend(planner.mul_scratch(a.len(), b.len()), |scratch| planner.mul(out, a, b, scratch))
    }

    #[inline]
    pub(super) fn sqr(self, out: &mut [u64], a: &[u64], memory: impl Memory) -> Result<(), Error> {
        check_lengths(out.len(), a.len(), a.len())?;
        let planner = self.planner();
        planner.build_tables(out.len())?;
        memory.lend(planner.sqr_scratch(a.len()), |scratch| planner.sqr(out, a, scratch))
    }
}
