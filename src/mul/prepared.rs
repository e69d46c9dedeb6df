//! An operand that is transformed once for many products.

use super::call::{self, Automatic, Memory, check_lengths, check_limit};
use super::transform::Job;
use super::{Algorithm, Multiplier, Workspace, table};
use crate::error::{Error, fail};
use crate::scratch::Buffer;
use core::fmt;

/// A factor together with its transform, which saves each product up to a quarter of its time.
///
/// It multiplies operands of any length; those near the length that it was prepared for, and longer
/// ones, use the transform. Wherever [`Multiplier::mul`] has a faster way, as with an operand near a
/// base, it takes that. Threads may share it. It is variable-time.
///
/// ```
/// let factor = nikhilam::Multiplier::new().prepare(&[3; 2000], 2000)?;
/// let mut out = vec![0; 4000];
/// for digit in 1..4 {
///     factor.mul(&mut out, &[digit; 2000]);
///     assert_eq!(out[..2], [3 * digit, 6 * digit]);
/// }
/// # Ok::<(), nikhilam::Error>(())
/// ```
pub struct Prepared {
    multiplier: Multiplier,
    factor: Buffer,
    /// `None` where no transform would be used.
    transform: Option<(Job, Buffer)>,
    /// Whether the settings are those of the free functions, so that their jump table serves.
    jumps: bool,
}

impl Multiplier {
    /// Copies `factor` and prepares it for products with operands of about `other_len` limbs.
    #[inline]
    pub fn prepare(&self, factor: &[u64], other_len: usize) -> Result<Prepared, Error> {
        check_limit(other_len, factor.len())?;
        let mut copy = Buffer::new(factor.len())?;
        copy.copy_from_slice(factor);
        let ladder = self.ladder();
        let mut transform = None;
        let is_dense = || ladder.paper(other_len).is_none() && !call::is_near_base::<false>(ladder, factor, factor);
        if let Some(job) = ladder.transform_job(other_len, factor.len()).filter(|_| is_dense()) {
            let mut spectrum = Buffer::new(job.plan.spectrum_limbs())?;
            job.transform(ladder, &mut spectrum, factor);
            transform = Some((job, spectrum));
        }
        let current = table::current();
        let jumps = (self.backend(), self.thresholds(), self.algorithm())
            == (current.backend(), current.thresholds, Algorithm::Auto)
            && !self.parallel;
        Ok(Prepared { multiplier: *self, factor: copy, transform, jumps })
    }
}

impl Prepared {
    /// Writes `a` times the factor to `out`.
    ///
    /// # Panics
    /// Where [`Prepared::try_mul`] returns an error.
    #[track_caller]
    #[inline]
    pub fn mul(&self, out: &mut [u64], a: &[u64]) {
        if let Err(error) = self.try_mul(out, a) {
            fail(error)
        }
    }

    /// [`Prepared::mul`], with the errors of [`try_mul`](crate::try_mul).
    #[inline]
    pub fn try_mul(&self, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
        self.mul_with(out, a, Automatic)
    }

    /// [`Prepared::try_mul`], with its scratch in `workspace`.
    #[inline]
    pub fn try_mul_in(&self, workspace: &mut Workspace, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
        self.mul_with(out, a, workspace)
    }

    #[inline(always)]
    fn mul_with(&self, out: &mut [u64], a: &[u64], memory: impl Memory) -> Result<(), Error> {
        if self.jumps && table::jump_mul::<false>(out, a, &self.factor) {
            Ok(())
        } else {
            self.mul_by_ladder(out, a, memory)
        }
    }

    #[inline(never)]
    fn mul_by_ladder<M: Memory>(&self, out: &mut [u64], a: &[u64], memory: M) -> Result<(), Error> {
        let (ladder, b) = (self.multiplier.ladder(), &*self.factor);
        check_lengths(out.len(), a.len(), b.len())?;
        if let Some((job, spectrum)) = &self.transform
            && let Some(fresh) = ladder.transform_job(a.len().max(b.len()), a.len().min(b.len()))
            && let Some(job) = job.reused_for(a.len(), b.len(), fresh)
        {
            let transformed = |out: &mut [u64], memory: M| {
                let limbs = job.transformed_scratch(ladder.below(), a.len(), b.len());
                memory.lend(limbs, |scratch| job.mul_transformed(ladder.below(), out, a, b, spectrum, scratch))
            };
            if call::passes_probe::<false>(ladder, a, b) {
                return call::near_base::<false, M>(ladder, out, [a, b], memory, transformed);
            }
            return transformed(out, memory);
        }
        call::product::<false>(ladder, out, a, b, memory)
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prepared")
            .field("limbs", &self.factor.len())
            .field("transformed", &self.transform.is_some())
            .finish()
    }
}
