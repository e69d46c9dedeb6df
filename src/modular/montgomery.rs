//! The context for an odd modulus that may be secret.

use super::digit_power;
use super::error::{Error, assert_lengths, check_limit, check_output, or_panic};
use super::form::{self, Form};
use super::odd::Odd;
use super::power::{Exponent, Ring};
use crate::arch::Backend;
use crate::ct::masked::{add_masked, mask, subtract_once};
use crate::ct::passes;
use crate::ct::secret::{Secret, with_secret};
use core::fmt;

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
    modulus: Odd,
    r_squared: Secret,
}

impl Montgomery {
    /// Prepares for `modulus`, which may have zero limbs at its top.
    ///
    /// # Errors
    /// If the modulus is zero or even, which the timing then reveals, or if memory runs out.
    ///
    /// ```
    /// use nikhilam::modular::{Error, Montgomery};
    ///
    /// assert!(Montgomery::new(&[1009, 0]).is_ok());
    /// assert_eq!(Montgomery::new(&[0, 0]).unwrap_err(), Error::ZeroModulus);
    /// ```
    pub fn new(modulus: &[u64]) -> Result<Self, Error> {
        Self::for_backend(modulus, Backend::current())
    }

    /// [`Montgomery::new`] on a chosen back end.
    ///
    /// ```
    /// assert!(nikhilam::modular::Montgomery::for_backend(&[1009], "scalar".parse()?).is_ok());
    /// # Ok::<(), nikhilam::NameError>(())
    /// ```
    pub fn for_backend(modulus: &[u64], backend: Backend) -> Result<Self, Error> {
        if modulus.first().is_none_or(|low| low % 2 == 0) {
            let zero = modulus.iter().fold(0, |any, limb| any | limb) == 0;
            return Err(if zero { Error::ZeroModulus } else { Error::EvenModulus });
        }
        check_limit(modulus)?;
        let odd = Odd::new(modulus, backend)?;
        let work = |scratch: &mut [u64]| form::r_squared(&mut odd.ring(scratch), odd.kernels, modulus);
        let r_squared = with_secret(odd.scratch_limbs(), work)??;
        Ok(Self { modulus: odd, r_squared })
    }

    /// The limbs of the modulus as it was given, and so of each operand and result.
    ///
    /// ```
    /// assert_eq!(nikhilam::modular::Montgomery::new(&[1009, 0])?.limbs(), 2);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[inline]
    pub fn limbs(&self) -> usize {
        self.modulus.limbs.len()
    }

    fn form(&self) -> Form<'_> {
        Form { kernels: self.modulus.kernels, modulus: &self.modulus.limbs, r_squared: &self.r_squared }
    }

    /// Runs `work` with the ring and `spare` more limbs of scratch.
    #[inline]
    fn with_ring(
        &self,
        spare: usize,
        work: impl FnOnce(&mut dyn Ring, &mut [u64]) -> Result<(), crate::Error>,
    ) -> Result<(), crate::Error> {
        let limbs = self.modulus.scratch_limbs();
        with_secret(limbs + spare, |scratch| {
            let (scratch, spare) = scratch.split_at_mut(limbs);
            work(&mut self.modulus.ring(scratch), spare)
        })?
    }

    /// Writes the Montgomery form of `a` to `out`. `a` may have any length and value.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::modular::Montgomery::new(&[u64::MAX - 58])?.to_montgomery(&mut out, &[1]);
    /// assert_eq!(out, [59]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[track_caller]
    pub fn to_montgomery(&self, out: &mut [u64], a: &[u64]) {
        assert_lengths([out.len()], self.limbs());
        or_panic(self.with_ring(self.limbs(), |ring, spare| self.form().enter(ring, out, a, spare)));
    }

    /// Writes the number whose Montgomery form is `a` to `out`.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::modular::Montgomery::new(&[u64::MAX - 58])?.from_montgomery(&mut out, &[59]);
    /// assert_eq!(out, [1]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[track_caller]
    pub fn from_montgomery(&self, out: &mut [u64], a: &[u64]) {
        assert_lengths([out.len(), a.len()], self.limbs());
        or_panic(self.with_ring(0, |ring, _| {
            form::set(out, 1);
            ring.mul(out, a)
        }));
    }

    #[inline(never)]
    #[track_caller]
    fn long_product(&self, out: &mut [u64], a: &[u64], b: Option<&[u64]>) {
        assert_lengths([out.len(), a.len(), b.unwrap_or(a).len()], self.limbs());
        or_panic(self.with_ring(0, |ring, _| {
            out.copy_from_slice(a);
            match b {
                Some(b) => ring.mul(out, b),
                None => ring.sqr(out, 1),
            }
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
        if !self.modulus.try_fused(out, a, b) {
            self.long_product(out, a, Some(b));
        }
    }

    /// Writes `a²/2^(64n) mod m` to `out`: from a Montgomery form, that of its square.
    ///
    /// ```
    /// // Modulo 2^64 − 59, the form of x is 59x.
    /// let mut out = [0];
    /// nikhilam::modular::Montgomery::new(&[u64::MAX - 58])?.sqr(&mut out, &[59 * 3]);
    /// assert_eq!(out, [59 * 9]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[inline]
    #[track_caller]
    pub fn sqr(&self, out: &mut [u64], a: &[u64]) {
        if !self.modulus.try_fused(out, a, a) {
            self.long_product(out, a, None);
        }
    }

    /// Writes `a + b mod m` to `out`, in either form.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::modular::Montgomery::new(&[101])?.add(&mut out, &[95], &[96]);
    /// assert_eq!(out, [90]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[track_caller]
    pub fn add(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        assert_lengths([out.len(), a.len(), b.len()], self.limbs());
        let carry = passes::add(self.modulus.kernels, out, a, b);
        subtract_once(self.modulus.kernels, out, carry, &self.modulus.limbs);
    }

    /// Writes `a − b mod m` to `out`, in either form.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::modular::Montgomery::new(&[101])?.sub(&mut out, &[95], &[96]);
    /// assert_eq!(out, [100]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    #[track_caller]
    pub fn sub(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        assert_lengths([out.len(), a.len(), b.len()], self.limbs());
        let borrow = passes::sub(self.modulus.kernels, out, a, b);
        add_masked(out, &self.modulus.limbs, mask(borrow));
    }

    fn power(&self, out: &mut [u64], base: &[u64], exponent: Exponent) -> Result<(), Error> {
        check_output(out, self.limbs())?;
        if digit_power::pays(&[&self.modulus]) {
            Ok(digit_power::pow(&[(&self.modulus, self.form())], &mut [out], &[base], exponent)?)
        } else {
            Ok(self.with_ring(0, |ring, _| self.form().pow(ring, out, base, exponent))?)
        }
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
    pub fn pow(&self, out: &mut [u64], base: &[u64], exponent: &[u64]) -> Result<(), Error> {
        self.power(out, base, Exponent::Secret(self.modulus.kernels.backend(), &[exponent]))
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
    pub fn pow_vartime(&self, out: &mut [u64], base: &[u64], exponent: &[u64]) -> Result<(), Error> {
        self.power(out, base, Exponent::Public(exponent))
    }

    /// Two [`Montgomery::pow`]s, such as the halves of RSA with the Chinese remainder theorem.
    ///
    /// With IFMA, short moduli of equal length share one pass, in much less than twice the time.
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
    pub fn pow_pair(
        contexts: [&Self; 2],
        mut outs: [&mut [u64]; 2],
        bases: [&[u64]; 2],
        exponents: [&[u64]; 2],
    ) -> Result<(), Error> {
        let [first, second] = contexts;
        check_output(outs[0], first.limbs())?;
        check_output(outs[1], second.limbs())?;
        if digit_power::pays(&[&first.modulus, &second.modulus]) {
            let exponent = Exponent::Secret(first.modulus.kernels.backend(), &exponents);
            let moduli = contexts.map(|context| (&context.modulus, context.form()));
            return Ok(digit_power::pow(&moduli, &mut outs, &bases, exponent)?);
        }
        // If the second power fails, the first output must be untouched too.
        let mut held = Secret::zeroed(first.limbs())?;
        first.pow(&mut held, bases[0], exponents[0])?;
        second.pow(outs[1], bases[1], exponents[1])?;
        outs[0].copy_from_slice(&held);
        Ok(())
    }
}

/// Shows the length alone, since the modulus may be secret.
impl fmt::Debug for Montgomery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Montgomery").field("limbs", &self.limbs()).finish_non_exhaustive()
    }
}
