//! The power for public values, with any modulus.

mod forms;
mod fused;
mod long;
mod odd;
mod registers;
mod remainder;
mod two_adic;

use super::arithmetic::{bit_length, carve, set};
use super::error::{Error, check_limit, check_output};
use crate::limbs::{compare, no_carry, trim};
use crate::mul::{Multiplier, with_temporary};
use registers::{low_two, set_low_two};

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

/// Answers at once where it can. With no `multiplier`, it has the settings of the free functions.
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
    check_limit(m.len())?;
    match (base, exponent, m) {
        (_, _, [1]) | ([], [_, ..], _) => set(out, &[]),
        (_, [], _) | ([1], _, _) => set(out, &[1]),
        (_, [1], _) if base.len() < m.len() || compare(base, m).is_lt() => set(out, base),
        _ => return work_out(multiplier, out, [base, exponent, m]).map_err(Error::Memory),
    }
    Ok(())
}

/// Out of line, so that the quick answers need no frame. It is generic only so as to be compiled where it is called.
#[inline(never)]
fn work_out(
    multiplier: Option<&Multiplier>,
    out: &mut [u64],
    numbers: [&(impl AsRef<[u64]> + ?Sized); 3],
) -> Result<(), crate::Error> {
    let [base, exponent, m] = numbers.map(AsRef::as_ref);
    if let (&[base], &[exponent]) = (base, exponent)
        && base.is_power_of_two()
        && let Some(bit) = exponent.checked_mul(base.ilog2().into()).filter(|&bit| bit < bit_length(m) - 1 + m[0] % 2)
    {
        set(out, &[]);
        out[(bit / 64) as usize] = 1 << (bit % 64);
    } else if m.len() <= 2 {
        set(out, &[]);
        set_low_two(out, registers::pow(base, exponent, low_two(m)));
    } else {
        let (out, padding) = out.split_at_mut(m.len());
        power(multiplier, out, base, exponent, m)?;
        set(padding, &[]);
    }
    Ok(())
}

/// The numbers have no zero limbs at their tops, and none is zero. It writes `out` last.
///
/// For `m = odd·2^t`, it finds the powers `x` modulo `odd` and `y` modulo `2^t`. The result is then
/// `x + odd·((y − x)/odd mod 2^t)`.
#[inline]
fn power(
    chosen: Option<&Multiplier>,
    out: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    m: &[u64],
) -> Result<(), crate::Error> {
    let ladder = odd::ladder(chosen);
    let zero_limbs = m.iter().take_while(|&&limb| limb == 0).count();
    let zero_bits = m[zero_limbs].trailing_zeros();
    let twos = 64 * zero_limbs as u64 + u64::from(zero_bits);
    let (len, odd_len) = (twos.div_ceil(64) as usize, m.len() - zero_limbs);
    if odd_len == 1 && m[zero_limbs].is_power_of_two() {
        return with_temporary(len, |y| two_adic::pow(ladder, y, base, exponent, twos).map(|()| set(out, y)));
    }
    // One division takes any modulus, and costs less than the split unless most of it is twos.
    if twos == 0 || len <= odd_len + 1 && base.len() <= m.len() && matches!(exponent, [1 | 2]) || exponent == [1] {
        return odd::pow(chosen, out, base, exponent, m);
    }
    let lengths = [odd_len, odd_len, len, len, len, (odd_len + len).max(2 * len)];
    with_temporary(lengths.iter().sum(), |memory| {
        let (kernels, [odd, x, y, inverse, quotient, product]) = (ladder.kernels(), carve(memory, lengths));
        kernels.shr(odd, &m[zero_limbs..], zero_bits);
        let (odd, x) = (trim(odd), &mut x[..trim(odd).len()]);
        if odd.len() <= 2 {
            set_low_two(x, registers::pow(base, exponent, low_two(odd)));
        } else {
            odd::pow(chosen, x, base, exponent, odd)?;
        }
        two_adic::pow(ladder, y, base, exponent, twos)?;
        two_adic::invert(ladder, inverse, odd, product)?;
        let _ = kernels.sub_assign(y, two_adic::low(x, len));
        two_adic::mul_low(ladder, quotient, y, Some(inverse), product)?;
        two_adic::keep_bits(quotient, twos);
        let sum = &mut product[..odd.len() + len];
        ladder.try_mul(sum, odd, quotient)?;
        no_carry(kernels.add_assign(sum, x));
        set(out, &sum[..out.len()]);
        Ok(())
    })
}
