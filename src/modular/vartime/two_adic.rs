//! Public arithmetic modulo a power of two. Throughout, `B = 2^64`.

use super::registers::{low_two, set_low_two, two_adic_power, wide_inverse};
use crate::arch::STRIP;
use crate::error::Error;
use crate::limbs::{add_limb, trim};
use crate::modular::arithmetic::{Arithmetic, bit_length, carve, set, with_limbs};
use crate::modular::sliding_windows::Windows;
use crate::mul::{Ladder, with_temporary};
use crate::thresholds::Threshold;

/// The first `len` limbs of `x`, or all that it has.
#[inline]
pub(super) fn low(x: &[u64], len: usize) -> &[u64] {
    &x[..len.min(x.len())]
}

/// `x = x mod 2^bits`, where those bits end in its top limb.
#[inline]
pub(super) fn keep_bits(x: &mut [u64], bits: u64) {
    x[x.len() - 1] &= u64::MAX >> (bits.wrapping_neg() % 64);
}

/// The low `N` limbs of `a·b`, or of `a²` if there is no `b`, in registers.
#[inline(always)]
fn short_product<const N: usize>(a: [u64; N], b: Option<[u64; N]>) -> [u64; N] {
    let mut out = [0; N];
    for i in 0..N {
        // A square takes each pair of limbs once.
        let (factor, first, mut carry) = (b.unwrap_or(a)[i], if b.is_some() { 0 } else { i + 1 }, 0);
        for j in first..N - i {
            let sum = u128::from(a[j]) * u128::from(factor) + u128::from(out[i + j]) + carry;
            (out[i + j], carry) = (sum as u64, sum >> 64);
        }
    }
    if b.is_none() {
        let mut carry = 0;
        for (i, out) in out.iter_mut().enumerate() {
            let square = u128::from(a[i / 2]).pow(2) >> (64 * (i % 2));
            let sum = 2 * u128::from(*out) + u128::from(square as u64) + carry;
            (*out, carry) = (sum as u64, sum >> 64);
        }
    }
    out
}

/// The low `N` limbs of `x`, padded with zeros.
#[inline(always)]
fn array<const N: usize>(x: &[u64]) -> [u64; N] {
    x.first_chunk().copied().unwrap_or_else(|| core::array::from_fn(|i| x.get(i).copied().unwrap_or(0)))
}

/// `out` = the low limbs of `a·b`, or of `a²` if there is no `b`. `scratch` is twice as long as `out`.
#[inline]
pub(super) fn mul_low(
    ladder: Ladder,
    out: &mut [u64],
    a: &[u64],
    b: Option<&[u64]>,
    scratch: &mut [u64],
) -> Result<(), Error> {
    let (kernels, n) = (ladder.kernels(), out.len());
    if n <= STRIP {
        with_limbs!(n => 1 2 3 4 5 6 7 8, |N| out.copy_from_slice(&short_product::<N>(array(a), Some(array(b.unwrap_or(a))))));
        return Ok(());
    }
    let (a, b) = (trim(low(a, n)), b.map(|b| trim(low(b, n))));
    let shorter = a.len().min(b.unwrap_or(a).len());
    // A small corner is not worth skipping, least of all a square's, and a transform cannot skip any.
    let corner = if b.is_some() { 3 * STRIP / 2 } else { 2 * STRIP };
    let whole = a.len() + b.unwrap_or(a).len() <= n + corner || kernels.reaches(Threshold::MulFft, shorter);
    // A whole product of the low limbs, and the low ends of two cross terms. A basecase does least on halves. Past
    // it, Mulders' split gives the whole product two thirds.
    let is_basecase = !kernels.reaches(Threshold::MulKaratsuba, n / 2);
    let split = if whole { n } else { n - if is_basecase { n / 2 } else { n / 3 } };
    let (a_low, b_low) = (low(a, split), b.map(|b| low(b, split)));
    let product = &mut scratch[..a_low.len() + b_low.unwrap_or(a_low).len()];
    match b_low {
        Some(b_low) => ladder.try_mul(product, a_low, b_low)?,
        None => ladder.try_sqr(product, a_low)?,
    }
    set(out, low(product, n));
    if !whole {
        let (term, scratch) = scratch.split_at_mut(n - split);
        mul_low(ladder, term, &a[a_low.len()..], Some(b.unwrap_or(a)), scratch)?;
        let _ = kernels.add_assign(&mut out[split..], term);
        if let Some(b) = b {
            mul_low(ladder, term, a, Some(&b[split.min(b.len())..]), scratch)?;
        }
        let _ = kernels.add_assign(&mut out[split..], term);
    }
    Ok(())
}

/// `x = 1/m` to as many limbs as `x` has, for an odd `m`. `scratch` is twice as long.
#[inline]
pub(super) fn invert(ladder: Ladder, x: &mut [u64], m: &[u64], scratch: &mut [u64]) -> Result<(), Error> {
    let known = x.len().div_ceil(2);
    if x.len() <= 2 {
        set_low_two(x, wide_inverse(low_two(m)));
        return Ok(());
    }
    // If m·x = 1 + e·B^known, then x − x·e·B^known is right to twice as many limbs.
    let (m, len, (right, next)) = (low(m, x.len()), x.len(), x.split_at_mut(known));
    invert(ladder, right, m, scratch)?;
    set(&mut scratch[m.len()..len], &[]);
    ladder.try_mul(&mut scratch[..m.len() + known], m, right)?;
    let (e, scratch) = scratch.split_at_mut(len);
    mul_low(ladder, next, &e[known..], Some(right), scratch)?;
    next.iter_mut().for_each(|limb| *limb = !*limb);
    let _ = add_limb(next, 1);
    Ok(())
}

/// Products that keep their low limbs.
struct Truncated<'a> {
    ladder: Ladder<'a>,
    /// Three times as long as a residue.
    scratch: &'a mut [u64],
}

impl Truncated<'_> {
    #[inline(always)]
    fn product(&mut self, x: &mut [u64], y: Option<&[u64]>) -> Result<(), Error> {
        let (out, scratch) = self.scratch.split_at_mut(x.len());
        mul_low(self.ladder, out, x, y, scratch)?;
        set(x, out);
        Ok(())
    }
}

impl Arithmetic<u64> for Truncated<'_> {
    #[inline]
    fn mul(&mut self, x: &mut [u64], y: &[u64]) -> Result<(), Error> {
        self.product(x, Some(y))
    }

    #[inline]
    fn sqr(&mut self, x: &mut [u64], times: usize) -> Result<(), Error> {
        if x.len() > 3 * STRIP / 2 {
            return (0..times).try_for_each(|_| self.product(x, None));
        }
        with_limbs!(x.len() => 1 2 3 4 5 6 7 8 9 10 11 12, |N| {
            let square = (0..times).fold(array::<N>(x), |x, _| short_product(x, None));
            x.copy_from_slice(&square);
        });
        Ok(())
    }
}

/// `x = base^exponent mod 2^twos`, where `x` just holds so many bits. The exponent is not zero.
#[inline]
pub(super) fn pow(ladder: Ladder, x: &mut [u64], base: &[u64], exponent: &[u64], twos: u64) -> Result<(), Error> {
    let (len, base) = (x.len(), low(base, x.len()));
    if len <= 2 {
        set_low_two(x, two_adic_power(low_two(base), exponent, twos as u32));
        return Ok(());
    }
    let zero_limbs = base.iter().take_while(|&&limb| limb == 0).count();
    let base_twos = base.get(zero_limbs).map_or(twos, |limb| 64 * zero_limbs as u64 + u64::from(limb.trailing_zeros()));
    if base_twos > 0 && (exponent.len() > 1 || base_twos.saturating_mul(exponent[0]) >= twos) {
        x.fill(0);
        return Ok(());
    }
    // The order of an odd number divides 2^twos, so the exponent's higher bits do not count.
    let bits = bit_length(low(exponent, len));
    if bits <= 1 {
        set(x, if bits == 0 { &[1] } else { base });
        keep_bits(x, twos);
        return Ok(());
    }
    if len <= STRIP && bits <= u64::from(u8::BITS) {
        // Too short for a table, so it can stay in registers.
        with_limbs!(len => 3 4 5 6 7 8, |N| {
            let base = array::<N>(base);
            let power = (0..bits - 1).rev().fold(base, |power, bit| {
                let square = short_product(power, None);
                if exponent[0] >> bit & 1 == 1 { short_product(square, Some(base)) } else { square }
            });
            x.copy_from_slice(&power);
        });
        keep_bits(x, twos);
        return Ok(());
    }
    let mut windows = Windows::new(exponent, bits, len);
    let lengths = [windows.entries() * len, 3 * len];
    with_temporary(lengths.iter().sum(), |memory| {
        let [table, scratch] = carve(memory, lengths);
        let arithmetic = &mut Truncated { ladder, scratch };
        set(&mut table[..len], base);
        windows.fill(arithmetic, table, x)?;
        windows.start(x, table);
        // If x is right modulo 2^j, then x² is right modulo 2^(j + 1). So each squaring that is still
        // to come lets this step leave out a bit, and a long exponent costs a third as much.
        let limbs = |to_come: u64| twos.saturating_sub(to_come).div_ceil(64).max(1) as usize;
        while let Some((mut squarings, window)) = windows.next() {
            while squarings > 0 {
                let run = squarings.min(64);
                squarings -= run;
                arithmetic.sqr(&mut x[..limbs(windows.bits + squarings as u64)], run)?;
            }
            if window != 0 {
                arithmetic.mul(&mut x[..limbs(windows.bits)], &table[window / 2 * len..][..len])?;
            }
        }
        keep_bits(x, twos);
        Ok(())
    })
}
