//! The power for public values, with any modulus.

mod forms;
mod long;
mod memory;
mod odd;
mod one_limb;
mod remainder;
mod two_adic;

use super::arithmetic::{carve, set};
use super::error::{Error, check_limit, check_output};
use crate::limbs::{no_carry, trim};
use crate::mul::Multiplier;
use memory::with_memory;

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
#[inline]
pub fn pow_vartime(out: &mut [u64], base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<(), Error> {
    checked_power(None, out, base, exponent, modulus)
}

impl Multiplier {
    /// [`modular::pow_vartime`](pow_vartime) with this back end and these thresholds. Its long products use all the settings.
    #[inline]
    pub fn pow_vartime(&self, out: &mut [u64], base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<(), Error> {
        checked_power(Some(self), out, base, exponent, modulus)
    }
}

/// Answers at once where it can. With no `multiplier`, the default one is made only if it is needed.
#[inline(always)]
fn checked_power(
    multiplier: Option<&Multiplier>,
    out: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    modulus: &[u64],
) -> Result<(), Error> {
    let (base, exponent, m) = (trim(base), trim(exponent), trim(modulus));
    if m.is_empty() {
        return Err(Error::ZeroModulus);
    }
    check_output(out, modulus.len())?;
    check_limit(m)?;
    let limb = match (base, exponent, m) {
        (_, _, [1]) => 0,
        (_, [], _) | ([1], _, _) => 1,
        ([], _, _) => 0,
        (_, _, &[m]) => one_limb::pow(base, exponent, m),
        _ => {
            let (out, padding) = out.split_at_mut(m.len());
            match multiplier {
                Some(multiplier) => power(multiplier, out, base, exponent, m)?,
                None => power(&Multiplier::new(), out, base, exponent, m)?,
            }
            padding.fill(0);
            return Ok(());
        }
    };
    set(out, &[limb]);
    Ok(())
}

/// The numbers have no zero limbs at their tops, and none is zero. It writes `out` last.
///
/// For `m = odd·2^t`, it finds the powers `x` modulo `odd` and `y` modulo `2^t`. The result is then
/// `x + odd·((y − x)/odd mod 2^t)`.
#[inline]
fn power(
    multiplier: &Multiplier,
    out: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    m: &[u64],
) -> Result<(), crate::Error> {
    let zero_limbs = m.iter().take_while(|&&limb| limb == 0).count();
    let zero_bits = m[zero_limbs].trailing_zeros();
    let twos = 64 * zero_limbs as u64 + u64::from(zero_bits);
    let (len, odd_len) = (twos.div_ceil(64) as usize, m.len() - zero_limbs);
    if odd_len == 1 && m[zero_limbs].is_power_of_two() {
        return with_memory(len, |y| two_adic::pow(multiplier, y, base, exponent, twos).map(|()| set(out, y)));
    }
    // A few divisions take any modulus, and cost less than the split if most of it is odd.
    if twos == 0 || len <= odd_len && odd::takes_few_products(exponent) {
        return odd::pow(multiplier, out, base, exponent, m);
    }
    let lengths = [odd_len, odd_len, len, len, len, (odd_len + len).max(2 * len)];
    with_memory(lengths.iter().sum(), |memory| {
        let (kernels, [odd, x, y, inverse, quotient, product]) = (multiplier.kernels(), carve(memory, lengths));
        kernels.shr(odd, &m[zero_limbs..], zero_bits);
        let (odd, x) = (trim(odd), &mut x[..trim(odd).len()]);
        match *odd {
            [odd] => x[0] = one_limb::pow(base, exponent, odd),
            _ => odd::pow(multiplier, x, base, exponent, odd)?,
        }
        two_adic::pow(multiplier, y, base, exponent, twos)?;
        two_adic::invert(multiplier, inverse, odd, product)?;
        let _ = kernels.sub_assign(y, two_adic::low(x, len));
        two_adic::mul_low(multiplier, quotient, y, Some(inverse), product)?;
        two_adic::keep_bits(quotient, twos);
        let sum = &mut product[..odd.len() + len];
        multiplier.try_mul(sum, odd, quotient)?;
        no_carry(kernels.add_assign(sum, x));
        out.copy_from_slice(&sum[..out.len()]);
        Ok(())
    })
}
