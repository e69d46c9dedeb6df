//! An operand that is transformed once for many products.

use super::dispatch::{Automatic, Memory, check_lengths, check_limit};
use super::transform::Job;
use super::{Algorithm, Multiplier, Workspace};
use crate::error::{Error, fail};
use crate::scratch::Buffer;
use core::fmt;

/// A factor together with its transform, which saves each product up to a quarter of its time.
///
/// It multiplies operands of any length; those near the length that it was prepared for, and longer
/// ones, use the transform. Threads may share it. It is variable-time.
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
}

impl Multiplier {
    /// Copies `factor` and prepares it for products with operands of about `other_len` limbs.
    ///
    /// ```
    /// assert!(nikhilam::Multiplier::new().prepare(&[3; 2000], 50_000).is_ok());
    /// ```
    pub fn prepare(&self, factor: &[u64], other_len: usize) -> Result<Prepared, Error> {
        check_limit(other_len, factor.len())?;
        let mut copy = Buffer::new(factor.len())?;
        copy.copy_from_slice(factor);
        let planner = self.dispatch().planner();
        let follows_planner = !matches!(self.algorithm(), Algorithm::Nikhilam | Algorithm::Hybrid);
        let mut transform = None;
        if let Some(job) = planner.transform_job(other_len, factor.len()).filter(|_| follows_planner) {
            let mut spectrum = Buffer::new(job.plan.spectrum_limbs())?;
            let limbs = job.transformed_scratch(planner.below(), other_len, factor.len());
            Automatic.lend(limbs, |scratch| job.transform(planner, &mut spectrum, factor, scratch))?;
            transform = Some((job, spectrum));
        }
        Ok(Prepared { multiplier: *self, factor: copy, transform })
    }
}

impl Prepared {
    /// Writes `a` times the factor to `out`.
    ///
    /// # Panics
    /// Where [`Prepared::try_mul`] returns an error.
    ///
    /// ```
    /// let factor = nikhilam::Multiplier::new().prepare(&[96], 1)?;
    /// let mut out = [0; 2];
    /// factor.mul(&mut out, &[95]);
    /// assert_eq!(out, [9120, 0]);
    /// # Ok::<(), nikhilam::Error>(())
    /// ```
    #[track_caller]
    pub fn mul(&self, out: &mut [u64], a: &[u64]) {
        if let Err(error) = self.try_mul(out, a) {
            fail(error)
        }
    }

    /// [`Prepared::mul`], with the errors of [`try_mul`](crate::try_mul).
    ///
    /// ```
    /// let factor = nikhilam::Multiplier::new().prepare(&[96], 1)?;
    /// assert!(factor.try_mul(&mut [0; 3], &[95]).is_err());
    /// # Ok::<(), nikhilam::Error>(())
    /// ```
    pub fn try_mul(&self, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
        self.mul_with(out, a, Automatic)
    }

    /// [`Prepared::try_mul`], with its scratch in `workspace`.
    ///
    /// ```
    /// let factor = nikhilam::Multiplier::new().prepare(&[96], 1)?;
    /// let mut out = [0; 2];
    /// factor.try_mul_in(&mut nikhilam::Workspace::new(), &mut out, &[95])?;
    /// assert_eq!(out, [9120, 0]);
    /// # Ok::<(), nikhilam::Error>(())
    /// ```
    pub fn try_mul_in(&self, workspace: &mut Workspace, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
        self.mul_with(out, a, workspace)
    }

    fn mul_with(&self, out: &mut [u64], a: &[u64], memory: impl Memory) -> Result<(), Error> {
        let (dispatch, b) = (self.multiplier.dispatch(), &*self.factor);
        check_lengths(out.len(), a.len(), b.len())?;
        if let Some((job, spectrum)) = &self.transform
            && let Some(job) = job.reused_for(a.len(), b.len())
        {
            let planner = dispatch.planner().below();
            let limbs = job.transformed_scratch(planner, a.len(), b.len());
            return memory.lend(limbs, |scratch| job.mul_transformed(planner, out, a, b, spectrum, scratch));
        }
        dispatch.mul(out, a, b, memory)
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
