//! The context for a public modulus near a power of two.

use super::error::{Error, assert_lengths, check_limit, check_output, or_panic};
use super::fold::{Fold, Timing};
use super::power::Exponent;
use crate::arch::Backend;
use crate::ct::secret::with_secret;
use crate::limbs::trim;
use crate::mul::Multiplier;
use crate::scratch::with_scratch;
use core::fmt;

/// Arithmetic modulo a public `2^k ± c`, by folding: no division and no Montgomery form.
///
/// Operands are any numbers as long as the modulus, and results are under it. Branches and
/// addresses depend on the modulus and on lengths alone, except in the `_vartime` methods.
///
/// The methods that return no `Result` panic if the output or an operand is not as long as the
/// modulus, or if a long modulus needs working memory that cannot be allocated.
///
/// ```
/// use nikhilam::modular::NearBase;
///
/// let field = NearBase::new(&[u64::MAX - 18, u64::MAX, u64::MAX, u64::MAX >> 1])?; // 2^255 − 19
/// let mut out = [0; 4];
/// field.sqr(&mut out, &[0, 0, 1, 0]);
/// assert_eq!(out, [38, 0, 0, 0]);
/// # Ok::<(), nikhilam::modular::Error>(())
/// ```
#[derive(Clone)]
pub struct NearBase(Fold);

impl NearBase {
    /// Finds `k` and `c` for `modulus`.
    ///
    /// # Errors
    /// If the modulus is zero, `c` has over three quarters of `k` bits or is over `2^(k − 2)`, or
    /// memory runs out.
    ///
    /// ```
    /// use nikhilam::modular::{Error, NearBase};
    ///
    /// assert!(NearBase::new(&[65537]).is_ok());
    /// assert_eq!(NearBase::new(&[0xaaaa_aaab]).unwrap_err(), Error::NotNearBase);
    /// ```
    pub fn new(modulus: &[u64]) -> Result<Self, Error> {
        Self::for_backend(modulus, Backend::current())
    }

    /// [`NearBase::new`] on a chosen back end.
    ///
    /// ```
    /// assert!(nikhilam::modular::NearBase::for_backend(&[127], "scalar".parse()?).is_ok());
    /// # Ok::<(), nikhilam::NameError>(())
    /// ```
    pub fn for_backend(modulus: &[u64], backend: Backend) -> Result<Self, Error> {
        if trim(modulus).is_empty() {
            return Err(Error::ZeroModulus);
        }
        check_limit(modulus)?;
        Fold::new(modulus, Multiplier::for_backend(backend))?.map(Self).ok_or(Error::NotNearBase)
    }

    /// The limbs of the modulus as it was given, and so of each operand and result.
    ///
    /// ```
    /// assert_eq!(nikhilam::modular::NearBase::new(&[1, 1])?.limbs(), 2);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[inline]
    pub fn limbs(&self) -> usize {
        self.0.modulus.len()
    }

    /// Writes `a mod m` to `out`. `a` may have any length.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::modular::NearBase::new(&[127])?.reduce(&mut out, &[1000, 0, 0]);
    /// assert_eq!(out, [111]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[track_caller]
    pub fn reduce(&self, out: &mut [u64], a: &[u64]) {
        assert_lengths([out.len()], self.limbs());
        let work = |scratch: &mut [u64]| self.0.ring(Timing::Constant, scratch).reduce(out, a);
        or_panic(with_secret(self.0.scratch_limbs(), work).flatten());
    }

    #[inline(always)]
    #[track_caller]
    fn product(&self, timing: Timing, out: &mut [u64], a: &[u64], b: Option<&[u64]>) {
        assert_lengths([out.len(), a.len(), b.unwrap_or(a).len()], self.limbs());
        match &self.0.short {
            Some(short) => short.product(self.0.multiplier().kernels(), out, a, b),
            None => self.long_product(timing, out, a, b),
        }
    }

    #[inline(never)]
    #[track_caller]
    fn long_product(&self, timing: Timing, out: &mut [u64], a: &[u64], b: Option<&[u64]>) {
        let work = |scratch: &mut [u64]| {
            let mut ring = self.0.ring(timing, scratch);
            ring.load_product(a, b)?;
            ring.finish(out)
        };
        or_panic(match timing {
            Timing::Constant => with_secret(self.0.scratch_limbs(), work).flatten(),
            Timing::Variable => with_scratch(self.0.scratch_limbs(), work).flatten(),
        });
    }

    /// Writes `a·b mod m` to `out`.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::modular::NearBase::new(&[127])?.mul(&mut out, &[95], &[96]);
    /// assert_eq!(out, [9120 % 127]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[track_caller]
    pub fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.product(Timing::Constant, out, a, Some(b));
    }

    /// Writes `a² mod m` to `out`.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::modular::NearBase::new(&[257])?.sqr(&mut out, &[16]);
    /// assert_eq!(out, [256]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[track_caller]
    pub fn sqr(&self, out: &mut [u64], a: &[u64]) {
        self.product(Timing::Constant, out, a, None);
    }

    /// [`NearBase::mul`] on the large-operand tiers. **Variable-time**: for public values only.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::modular::NearBase::new(&[127])?.mul_vartime(&mut out, &[64], &[4]);
    /// assert_eq!(out, [2]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[track_caller]
    pub fn mul_vartime(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.product(Timing::Variable, out, a, Some(b));
    }

    /// [`NearBase::sqr`] on the large-operand tiers. **Variable-time**: for public values only.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::modular::NearBase::new(&[127])?.sqr_vartime(&mut out, &[14]);
    /// assert_eq!(out, [69]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[track_caller]
    pub fn sqr_vartime(&self, out: &mut [u64], a: &[u64]) {
        self.product(Timing::Variable, out, a, None);
    }

    /// Writes `base^exponent mod m` to `out`. Both may have any length, and `0^0` is 1.
    ///
    /// # Errors
    /// If `out` is not as long as the modulus, or memory runs out.
    ///
    /// ```
    /// let mut inverse = [0];
    /// nikhilam::modular::NearBase::new(&[127])?.pow(&mut inverse, &[2], &[125])?;
    /// assert_eq!(inverse, [64]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    pub fn pow(&self, out: &mut [u64], base: &[u64], exponent: &[u64]) -> Result<(), Error> {
        check_output(out, self.limbs())?;
        Ok(self.0.pow(out, base, Exponent::Secret(self.0.multiplier().backend(), &[exponent]))?)
    }
}

impl fmt::Debug for NearBase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NearBase").field("limbs", &self.limbs()).finish_non_exhaustive()
    }
}
