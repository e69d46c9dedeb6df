//! The power for public values, with any modulus.

#[cfg_attr(not(native = "x86_64"), allow(dead_code))]
mod doubles;
mod forms;
mod fused;
mod long;
mod odd;
mod registers;
mod remainder;
mod two_adic;

use super::arithmetic::{bit_length, carve, set};
use super::error::{Error, check_limit, check_output};
use crate::ct::secret::limb_inverse;
use crate::limbs::{no_carry, trim};
use crate::mul::{Ladder, Multiplier, with_temporary};
use crate::thresholds::Threshold;
use registers::{low_two, set_low_two};
use remainder::{Divisor, by_limb, by_two_limbs};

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
        (&[base], [1], &[m]) => set(out, &[base % m]),
        (_, [1], _) if base.len() < m.len() || base.len() == m.len() && base.iter().rev().lt(m.iter().rev()) => {
            set(out, base)
        }
        (_, [1], _) => return reduce(multiplier, out, [base, m]).map_err(Error::Memory),
        _ => return work_out(multiplier, out, [base, exponent, m]).map_err(Error::Memory),
    }
    Ok(())
}

/// `base mod m`, for a base that is no shorter. It is out of line and generic as [`work_out`] is.
#[inline(never)]
fn reduce(
    multiplier: Option<&Multiplier>,
    out: &mut [u64],
    numbers: [&(impl AsRef<[u64]> + ?Sized); 2],
) -> Result<(), crate::Error> {
    let [base, m] = numbers.map(AsRef::as_ref);
    let (out, padding) = out.split_at_mut(m.len());
    match *m {
        [.., top] if is_power_of_two(m) => {
            set(out, &base[..m.len()]);
            out[m.len() - 1] &= top - 1;
        }
        [m] => out[0] = by_limb(base, m),
        [_, _] => set_low_two(out, by_two_limbs(base, 0, low_two(m))),
        _ => Divisor { ladder: odd::ladder(multiplier), modulus: m }.remainder(out, base, 0)?,
    }
    set(padding, &[]);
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
    if let &[m] = m
        && m % 2 == 1
    {
        set(out, &[registers::odd_limb_power(base, exponent, m)]);
    } else if let (&[base], &[exponent]) = (base, exponent)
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

#[inline]
fn is_power_of_two(m: &[u64]) -> bool {
    m.split_last().is_some_and(|(top, rest)| top.is_power_of_two() && trim(rest).is_empty())
}

/// The numbers have no zero limbs at their tops, none is zero, and the exponent is over 1. It writes `out` last.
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
    if is_power_of_two(m) {
        return with_temporary(len, |y| two_adic::pow(ladder, y, base, exponent, twos).map(|()| set(out, y)));
    }
    // One division takes any modulus, and costs less than the split unless most of it is twos.
    if twos == 0 || len <= odd_len + 1 && base.len() <= m.len() && exponent == [2] {
        return odd::pow(chosen, out, base, exponent, m);
    }
    let lengths = [odd_len, len, odd_len + len];
    with_temporary(lengths.iter().sum(), |memory| {
        let [odd, y, sum] = carve(memory, lengths);
        ladder.kernels().shr(odd, &m[zero_limbs..], zero_bits);
        let odd = trim(odd);
        let x = &mut sum[..odd.len()];
        if odd.len() <= 2 {
            set_low_two(x, registers::pow(base, exponent, low_two(odd)));
        } else {
            odd::pow(chosen, x, base, exponent, odd)?;
        }
        two_adic::pow(ladder, y, base, exponent, twos)?;
        join(ladder, &mut sum[..odd.len() + len], odd, y, twos)?;
        set(out, &sum[..out.len()]);
        Ok(())
    })
}

/// `sum` starts with `x < odd`. It gains the least multiple of `odd` that makes it `y` modulo `2^twos`.
#[inline]
fn join(ladder: Ladder, sum: &mut [u64], odd: &[u64], y: &mut [u64], twos: u64) -> Result<(), crate::Error> {
    let (kernels, n, len) = (ladder.kernels(), odd.len(), y.len());
    // Each row sets one limb right. They are the work of one basecase, and need no inverse but that of a limb.
    if !kernels.reaches(Threshold::MulFft, n.min(len)) {
        let inverse = limb_inverse(odd[0]);
        for (i, &limb) in y.iter().enumerate() {
            let mut q = [limb.wrapping_sub(sum[i]).wrapping_mul(inverse)];
            if i + 1 == len {
                two_adic::keep_bits(&mut q, twos);
            }
            sum[i + n] = kernels.add_mul_limb(&mut sum[i..i + n], odd, q[0]);
        }
        return Ok(());
    }
    let lengths = [len, len, (n + len).max(2 * len)];
    with_temporary(lengths.iter().sum(), |memory| {
        let [inverse, quotient, product] = carve(memory, lengths);
        two_adic::invert(ladder, inverse, odd, product)?;
        let _ = kernels.sub_assign(y, &sum[..n.min(len)]);
        two_adic::mul_low(ladder, quotient, y, Some(inverse), product)?;
        two_adic::keep_bits(quotient, twos);
        ladder.try_mul(&mut product[..n + len], odd, quotient)?;
        sum[n..].fill(0);
        no_carry(kernels.add_assign(sum, &product[..n + len]));
        Ok(())
    })
}
