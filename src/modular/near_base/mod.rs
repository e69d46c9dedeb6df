//! The context for a public modulus near a power of two.

pub(super) mod fold;
mod fold_short;

use super::arithmetic::{carve, set};
use super::error::{Error, assert_lengths, check_limit, check_output, or_panic};
use super::fixed_windows;
use crate::arch::Backend;
use crate::ct::secret::Secret;
use crate::ct::wiped::{Wiped, with_wiped};
use crate::limbs::trim;
use crate::mul::Multiplier;
use core::fmt;
use fold::{Fold, FoldLimb};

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
    #[inline]
    pub fn new(modulus: &[u64]) -> Result<Self, Error> {
        Self::for_backend(modulus, Backend::current())
    }

    /// [`NearBase::new`] on a chosen back end.
    #[inline]
    pub fn for_backend(modulus: &[u64], backend: Backend) -> Result<Self, Error> {
        if trim(modulus).is_empty() {
            return Err(Error::ZeroModulus);
        }
        check_limit(modulus.len())?;
        Fold::new(modulus, Multiplier::for_backend(backend))?.map(Self).ok_or(Error::NotNearBase)
    }

    /// The limbs of the modulus as it was given, and so of each operand and result.
    #[inline]
    pub fn limbs(&self) -> usize {
        self.0.modulus.len()
    }

    /// Writes `a mod m` to `out`. `a` may have any length.
    #[inline]
    #[track_caller]
    pub fn reduce(&self, out: &mut [u64], a: &[u64]) {
        assert_lengths([out.len()], self.limbs());
        let (out, a) = (Secret::slice_mut(out), Secret::slice(a));
        or_panic(with_wiped(self.0.scratch_limbs(), |scratch| self.0.arithmetic(scratch).reduce(out, a)).flatten());
    }

    #[inline(always)]
    #[track_caller]
    fn product<Limb: FoldLimb>(&self, out: &mut [Limb], a: &[Limb], b: Option<&[Limb]>) {
        assert_lengths([out.len(), a.len(), b.unwrap_or(a).len()], self.limbs());
        match &self.0.short {
            Some(short) => {
                short.product(self.0.multiplier.kernels(), Limb::secret_mut(out), Limb::secret(a), b.map(Limb::secret))
            }
            None => self.long_product(out, a, b),
        }
    }

    #[inline(never)]
    #[track_caller]
    fn long_product<Limb: FoldLimb>(&self, out: &mut [Limb], a: &[Limb], b: Option<&[Limb]>) {
        or_panic(Limb::with_scratch(self.0.scratch_limbs(), |scratch| {
            let mut arithmetic = self.0.arithmetic(scratch);
            arithmetic.load_product(a, b)?;
            arithmetic.finish(out)
        }));
    }

    /// Writes `a·b mod m` to `out`.
    #[inline]
    #[track_caller]
    pub fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.product(Secret::slice_mut(out), Secret::slice(a), Some(Secret::slice(b)));
    }

    /// Writes `a² mod m` to `out`.
    #[inline]
    #[track_caller]
    pub fn sqr(&self, out: &mut [u64], a: &[u64]) {
        self.product(Secret::slice_mut(out), Secret::slice(a), None);
    }

    /// [`NearBase::mul`] on the large-operand tiers. **Variable-time**: for public values only.
    #[inline]
    #[track_caller]
    pub fn mul_vartime(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.product(out, a, Some(b));
    }

    /// [`NearBase::sqr`] on the large-operand tiers. **Variable-time**: for public values only.
    #[inline]
    #[track_caller]
    pub fn sqr_vartime(&self, out: &mut [u64], a: &[u64]) {
        self.product(out, a, None);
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
    #[inline]
    pub fn pow(&self, out: &mut [u64], base: &[u64], exponent: &[u64]) -> Result<(), Error> {
        check_output(out, self.limbs())?;
        let lengths = [self.0.scratch_limbs(), out.len(), out.len()];
        let mut memory = Wiped::zeroed(lengths.iter().sum())?;
        let [scratch, x, one] = carve(&mut memory, lengths);
        let arithmetic = &mut self.0.arithmetic(scratch);
        arithmetic.reduce(x, Secret::slice(base))?;
        set(one, &[1.into()]);
        fixed_windows::raise(arithmetic, (self.0.multiplier.backend(), one.len()), x, one, Secret::slice(exponent))?;
        Secret::slice_mut(out).copy_from_slice(x);
        Ok(())
    }
}

impl fmt::Debug for NearBase {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NearBase").field("limbs", &self.limbs()).finish_non_exhaustive()
    }
}
