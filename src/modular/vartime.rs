//! The power for public values, with any modulus.

use super::error::{Error, check_limit, check_output};
use super::fold::Fold;
use super::power::{Exponent, Ring};
use super::two_adic::{Truncated, low};
use super::{Montgomery, long};
use crate::ct::secret::Secret;
use crate::limbs::{no_carry, trim};
use crate::mul::Multiplier;
use crate::thresholds::Threshold;

/// Writes `base^exponent mod modulus` to `out`. **Variable-time**: for public values only.
///
/// The modulus may be even. The arguments may have any lengths, and `0^0` is 1.
///
/// # Errors
/// If the modulus is zero, `out` is not as long as it, or memory runs out.
///
/// ```
/// let mut out = [0];
/// nikhilam::modular::pow_vartime(&mut out, &[7], &[222], &[1000])?;
/// assert_eq!(out, [49]);
/// # Ok::<(), nikhilam::modular::Error>(())
/// ```
pub fn pow_vartime(out: &mut [u64], base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<(), Error> {
    Multiplier::new().pow_vartime(out, base, exponent, modulus)
}

impl Multiplier {
    /// [`modular::pow_vartime`](pow_vartime) on this back end. Its long products use all these settings.
    ///
    /// ```
    /// let mut out = [0];
    /// nikhilam::Multiplier::new().pow_vartime(&mut out, &[2], &[10], &[1000])?;
    /// assert_eq!(out, [24]);
    /// # Ok::<(), nikhilam::modular::Error>(())
    /// ```
    pub fn pow_vartime(&self, out: &mut [u64], base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<(), Error> {
        let (base, exponent, trimmed) = (trim(base), trim(exponent), trim(modulus));
        let zero_limbs = trimmed.iter().position(|&limb| limb != 0).ok_or(Error::ZeroModulus)?;
        check_output(out, modulus.len())?;
        check_limit(trimmed)?;
        let (out, padding) = out.split_at_mut(trimmed.len());
        if trimmed[0] % 2 == 1 {
            odd_power(self, out, base, exponent, trimmed)?;
        } else {
            even_power(self, out, base, exponent, trimmed, zero_limbs)?;
        }
        padding.fill(0);
        Ok(())
    }
}

fn odd_power(multiplier: &Multiplier, out: &mut [u64], base: &[u64], exponent: &[u64], m: &[u64]) -> Result<(), Error> {
    let backend = multiplier.backend();
    // Folding beats the quadratic reduction early; three ordinary products do about where the FFT starts.
    let fold_from = if backend.has_ifma() { 32 } else { 12 };
    let long_from = multiplier.thresholds().get(Threshold::MulFft).min(200) * 9 / 10;
    if m.len() >= fold_from
        && let Some(fold) = Fold::new(m, *multiplier)?
        && fold.takes_few_folds()
    {
        Ok(fold.pow(out, base, Exponent::Public(exponent))?)
    } else if m.len() >= long_from {
        Ok(long::pow(multiplier, out, base, exponent, m)?)
    } else {
        Montgomery::for_backend(m, backend)?.pow_vartime(out, base, exponent)
    }
}

/// For `m = odd·2^t`: from the powers `x` modulo `odd` and `y` modulo `2^t`, the result is
/// `x + odd·((y − x)/odd mod 2^t)`.
fn even_power(
    multiplier: &Multiplier,
    out: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    m: &[u64],
    zero_limbs: usize,
) -> Result<(), Error> {
    let (kernels, zero_bits) = (multiplier.kernels(), m[zero_limbs].trailing_zeros());
    let mut odd = Secret::copy_of(&m[zero_limbs..])?;
    kernels.shr_assign(&mut odd, zero_bits);
    let odd = trim(&odd);
    let mut x = Secret::zeroed(odd.len())?;
    odd_power(multiplier, &mut x, base, exponent, odd)?;

    let len = zero_limbs + 1;
    let mut ring = Truncated::new(multiplier, len)?;
    let (mut y, inverse) = (ring.pow(base, exponent, len)?, ring.inverse(odd, len)?);
    let _ = kernels.sub_assign(&mut y, low(&x, len));
    ring.mul(&mut y, &inverse)?;
    y[zero_limbs] &= (1 << zero_bits) - 1;

    let mut sum = Secret::zeroed(odd.len() + len)?;
    multiplier.try_mul(&mut sum, odd, &y)?;
    no_carry(kernels.add_assign(&mut sum, &x));
    out.copy_from_slice(&sum[..out.len()]);
    Ok(())
}
