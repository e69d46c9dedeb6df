//! The context for an odd modulus that may be secret.

pub(super) mod power;

use super::arithmetic::Arithmetic;
use super::error::{Error, assert_lengths, check_odd, check_output, or_panic};
use super::odd_modulus::OddModulus;
use crate::arch::Backend;
use crate::ct::masked::{add_masked, subtract_once};
use crate::ct::secret::{Secret, passes};
use crate::ct::wiped::Wiped;
use crate::mul::Multiplier;
use crate::thresholds::Thresholds;
use core::fmt;
use power::Exponent;

/// Constant-time arithmetic modulo an odd `m` of `n` limbs.
///
/// Branches and addresses depend on lengths alone, from [`Montgomery::new`] on: the modulus, the
/// operands and the exponent may all be secret. The context and its scratch are wiped after use.
///
/// The powers take and give ordinary numbers. Products work on the *Montgomery form*
/// `x·2^(64n) mod m`. Their operands, and those of sums, must be under `m`, as every result is;
/// otherwise the result is unspecified.
///
/// The methods that return no `Result` panic if the output or an operand is not as long as the
/// modulus, or if a long modulus needs working memory that cannot be allocated.
///
/// ```
/// let context = nikhilam::modular::Montgomery::new(&[1009])?;
/// let [mut a, mut b, mut product, mut out] = [[0]; 4];
/// context.to_montgomery(&mut a, &[95]);
/// context.to_montgomery(&mut b, &[96]);
/// context.mul(&mut product, &a, &b);
/// context.from_montgomery(&mut out, &product);
/// assert_eq!(out, [9120 % 1009]);
/// # Ok::<(), nikhilam::modular::Error>(())
/// ```
#[derive(Clone)]
pub struct Montgomery {
    pub(super) modulus: OddModulus,
}

impl Montgomery {
    /// Prepares for `modulus`, which may have zero limbs at its top.
    ///
    /// # Errors
    /// If the modulus is zero or even, which the timing then reveals, or if memory runs out.
    #[inline]
    pub fn new(modulus: &[u64]) -> Result<Self, Error> {
        Self::for_backend(modulus, Backend::current())
    }

    /// [`Montgomery::new`] on a chosen back end.
    #[inline]
    pub fn for_backend(modulus: &[u64], backend: Backend) -> Result<Self, Error> {
        Self::with_thresholds(modulus, backend, &Thresholds::baked(backend))
    }

    /// [`Montgomery::new`] with a multiplier's back end and thresholds. It is for the tuner, and not public.
    #[inline]
    #[doc(hidden)]
    pub fn __for_multiplier(modulus: &[u64], multiplier: &Multiplier) -> Result<Self, Error> {
        Self::with_thresholds(modulus, multiplier.backend(), &multiplier.thresholds())
    }

    #[inline]
    fn with_thresholds(modulus: &[u64], backend: Backend, thresholds: &Thresholds) -> Result<Self, Error> {
        check_odd(modulus)?;
        Ok(Self { modulus: OddModulus::new(Secret::slice(modulus), backend, thresholds)? })
    }

    /// The limbs of the modulus as it was given, and so of each operand and result.
    #[inline]
    pub fn limbs(&self) -> usize {
        self.modulus.len
    }

    /// Writes the Montgomery form of `a` to `out`. `a` may have any length and value.
    #[inline]
    #[track_caller]
    pub fn to_montgomery(&self, out: &mut [u64], a: &[u64]) {
        assert_lengths([out.len()], self.limbs());
        let (modulus, out, a) = (&self.modulus, Secret::slice_mut(out), Secret::slice(a));
        or_panic(modulus.with_arithmetic(modulus.len, |arithmetic, spare| modulus.enter(arithmetic, out, a, spare)));
    }

    /// Writes the number whose Montgomery form is `a` to `out`.
    #[inline]
    #[track_caller]
    pub fn from_montgomery(&self, out: &mut [u64], a: &[u64]) {
        assert_lengths([out.len(), a.len()], self.limbs());
        or_panic(self.modulus.leave(Secret::slice_mut(out), Secret::slice(a)));
    }

    /// The product that does not fit in registers. If `SQUARE`, `b` is `a`.
    #[inline(never)]
    #[track_caller]
    fn long_product<const SQUARE: bool>(&self, out: &mut [Secret], a: &[Secret], b: &[Secret]) {
        assert_lengths([out.len(), a.len(), b.len()], self.limbs());
        or_panic(self.modulus.with_arithmetic(0, |arithmetic, _| {
            out.copy_from_slice(a);
            if SQUARE { arithmetic.sqr(out, 1) } else { arithmetic.mul(out, b) }
        }));
    }

    /// Writes `a·b/2^(64n) mod m` to `out`: from two Montgomery forms, that of their product.
    ///
    /// If only one operand is in Montgomery form, the result is the ordinary product.
    ///
    /// ```
    /// let context = nikhilam::modular::Montgomery::new(&[1009])?;
    /// let [mut a, mut out] = [[0]; 2];
    /// context.to_montgomery(&mut a, &[95]);
    /// context.mul(&mut out, &a, &[96]);
    /// assert_eq!(out, [9120 % 1009]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[inline]
    #[track_caller]
    pub fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (out, a, b) = (Secret::slice_mut(out), Secret::slice(a), Secret::slice(b));
        if !self.modulus.try_fused(out, a, b) {
            self.long_product::<false>(out, a, b);
        }
    }

    /// Writes `a²/2^(64n) mod m` to `out`: from a Montgomery form, that of its square.
    #[inline]
    #[track_caller]
    pub fn sqr(&self, out: &mut [u64], a: &[u64]) {
        let (out, a) = (Secret::slice_mut(out), Secret::slice(a));
        if !self.modulus.try_fused(out, a, a) {
            self.long_product::<true>(out, a, a);
        }
    }

    /// Writes `a + b mod m` to `out`, in either form.
    #[inline]
    #[track_caller]
    pub fn add(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        assert_lengths([out.len(), a.len(), b.len()], self.limbs());
        let (out, a, b) = (Secret::slice_mut(out), Secret::slice(a), Secret::slice(b));
        let carry = passes::add(self.modulus.kernels, out, a, b);
        subtract_once(self.modulus.kernels, out, carry, self.modulus.limbs());
    }

    /// Writes `a − b mod m` to `out`, in either form.
    #[inline]
    #[track_caller]
    pub fn sub(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        assert_lengths([out.len(), a.len(), b.len()], self.limbs());
        let (out, a, b) = (Secret::slice_mut(out), Secret::slice(a), Secret::slice(b));
        let borrow = passes::sub(self.modulus.kernels, out, a, b);
        add_masked(out, self.modulus.limbs(), borrow.mask());
    }

    #[inline]
    fn power(&self, out: &mut [u64], base: &[u64], exponent: Exponent) -> Result<(), Error> {
        check_output(out, self.limbs())?;
        Ok(power::single(&self.modulus, Secret::slice_mut(out), Secret::slice(base), exponent)?)
    }

    /// Writes `base^exponent mod m` to `out`. Both may have any length and value, and `0^0` is 1.
    ///
    /// The time depends on the exponent's count of limbs, not on where its top bit is.
    ///
    /// # Errors
    /// If `out` is not as long as the modulus, or memory runs out.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::modular::Montgomery::new(&[3233])?.pow(&mut out, &[2790], &[413])?;
    /// assert_eq!(out, [65]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[inline]
    pub fn pow(&self, out: &mut [u64], base: &[u64], exponent: &[u64]) -> Result<(), Error> {
        self.power(out, base, Exponent::Secret(Secret::slice(exponent)))
    }

    /// [`Montgomery::pow`] for a public exponent, such as RSA's 65537.
    ///
    /// It is **variable-time in the exponent**. The base and the modulus may still be secret.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::modular::Montgomery::new(&[3233])?.pow_vartime(&mut out, &[65], &[17])?;
    /// assert_eq!(out, [2790]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[inline]
    pub fn pow_vartime(&self, out: &mut [u64], base: &[u64], exponent: &[u64]) -> Result<(), Error> {
        self.power(out, base, Exponent::Public(exponent))
    }

    /// Two [`Montgomery::pow`]s, such as the halves of RSA with the Chinese remainder theorem.
    ///
    /// With IFMA, moduli of equal length up to 2048 bits run side by side, which is faster than in turn.
    ///
    /// ```
    /// use nikhilam::modular::Montgomery;
    ///
    /// let (p, q) = (Montgomery::new(&[61])?, Montgomery::new(&[53])?);
    /// let [mut mod_p, mut mod_q] = [[0]; 2];
    /// Montgomery::pow_pair([&p, &q], [&mut mod_p, &mut mod_q], [&[2790]; 2], [&[53], &[49]])?;
    /// assert_eq!((mod_p, mod_q), ([65 % 61], [65 % 53]));
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[inline]
    pub fn pow_pair(
        contexts: [&Self; 2],
        outs: [&mut [u64]; 2],
        bases: [&[u64]; 2],
        exponents: [&[u64]; 2],
    ) -> Result<(), Error> {
        let moduli @ [first, second] = contexts.map(|context| &context.modulus);
        check_output(outs[0], first.len)?;
        check_output(outs[1], second.len)?;
        let outs = outs.map(Secret::slice_mut);
        let (bases, exponents) = (bases.map(Secret::slice), exponents.map(Secret::slice));
        if let Some(pairing) = first.pairing.filter(|_| first.layout == second.layout) {
            return Ok(power::pair(pairing, moduli, outs, bases, exponents)?);
        }
        // If the second power fails, the first output must be untouched too.
        let mut held = Wiped::zeroed(first.len)?;
        power::single(first, &mut held, bases[0], Exponent::Secret(exponents[0]))?;
        power::single(second, outs[1], bases[1], Exponent::Secret(exponents[1]))?;
        outs[0].copy_from_slice(&held);
        Ok(())
    }
}

/// Shows the length alone, since the modulus may be secret.
impl fmt::Debug for Montgomery {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Montgomery").field("limbs", &self.limbs()).finish_non_exhaustive()
    }
}
