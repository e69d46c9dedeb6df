//! Public arithmetic modulo a power of two. Throughout, `B = 2^64`.

use super::memory::with_memory;
use crate::arch::STRIP;
use crate::ct::secret::limb_inverse;
use crate::error::Error;
use crate::limbs::{add_limb, trim};
use crate::modular::arithmetic::{Arithmetic, bit_length, carve, set};
use crate::modular::sliding_windows::Windows;
use crate::mul::Multiplier;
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

/// `out` = the low limbs of `a·b`, or of `a²` if there is no `b`. `scratch` is twice as long as `out`.
#[inline]
pub(super) fn mul_low(
    multiplier: &Multiplier,
    out: &mut [u64],
    a: &[u64],
    b: Option<&[u64]>,
    scratch: &mut [u64],
) -> Result<(), Error> {
    let (kernels, n) = (multiplier.kernels(), out.len());
    let (a, b) = (trim(low(a, n)), b.map(|b| trim(low(b, n))));
    let shorter = a.len().min(b.unwrap_or(a).len());
    // A corner of a strip is not worth skipping, and a transform cannot skip any.
    let whole = a.len() + b.unwrap_or(a).len() <= n + 2 * STRIP || kernels.reaches(Threshold::MulFft, shorter);
    // Mulders' split: a whole product of the low two thirds, and the low thirds of two cross terms.
    let split = if whole { n } else { n - n / 3 };
    let (a_low, b_low) = (low(a, split), b.map(|b| low(b, split)));
    let product = &mut scratch[..a_low.len() + b_low.unwrap_or(a_low).len()];
    match b_low {
        Some(b_low) => multiplier.try_mul(product, a_low, b_low)?,
        None => multiplier.try_sqr(product, a_low)?,
    }
    set(out, low(product, n));
    if !whole {
        let (term, scratch) = scratch.split_at_mut(n - split);
        mul_low(multiplier, term, &a[a_low.len()..], Some(b.unwrap_or(a)), scratch)?;
        let _ = kernels.add_assign(&mut out[split..], term);
        if let Some(b) = b {
            mul_low(multiplier, term, a, Some(&b[split.min(b.len())..]), scratch)?;
        }
        let _ = kernels.add_assign(&mut out[split..], term);
    }
    Ok(())
}

/// `x = 1/m` to as many limbs as `x` has, for an odd `m`. `scratch` is twice as long.
#[inline]
pub(super) fn invert(multiplier: &Multiplier, x: &mut [u64], m: &[u64], scratch: &mut [u64]) -> Result<(), Error> {
    let known = x.len().div_ceil(2);
    if known == x.len() {
        x[0] = limb_inverse(m[0]);
        return Ok(());
    }
    // If m·x = 1 + e·B^known, then x − x·e·B^known is right to twice as many limbs.
    let (m, len, (right, next)) = (low(m, x.len()), x.len(), x.split_at_mut(known));
    invert(multiplier, right, m, scratch)?;
    scratch[m.len()..len].fill(0);
    multiplier.try_mul(&mut scratch[..m.len() + known], m, right)?;
    scratch.copy_within(known..len, 0);
    let (e, scratch) = scratch.split_at_mut(next.len());
    mul_low(multiplier, next, e, Some(right), scratch)?;
    next.iter_mut().for_each(|limb| *limb = !*limb);
    let _ = add_limb(next, 1);
    Ok(())
}

/// Products that keep their low limbs.
struct Truncated<'a> {
    multiplier: &'a Multiplier,
    /// Three times as long as a residue.
    scratch: &'a mut [u64],
}

impl Truncated<'_> {
    #[inline(always)]
    fn product(&mut self, x: &mut [u64], y: Option<&[u64]>) -> Result<(), Error> {
        match x {
            [x] => *x = x.wrapping_mul(y.map_or(*x, |y| y[0])),
            [low, high] => {
                let wide = |low: u64, high: u64| u128::from(high) << 64 | u128::from(low);
                let product = wide(*low, *high).wrapping_mul(y.map_or(wide(*low, *high), |y| wide(y[0], y[1])));
                (*low, *high) = (product as u64, (product >> 64) as u64);
            }
            _ => {
                let (out, scratch) = self.scratch.split_at_mut(x.len());
                mul_low(self.multiplier, out, x, y, scratch)?;
                x.copy_from_slice(out);
            }
        }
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
        (0..times).try_for_each(|_| self.product(x, None))
    }
}

/// `x = base^exponent mod 2^twos`, where `x` just holds so many bits. The exponent is not zero.
#[inline]
pub(super) fn pow(
    multiplier: &Multiplier,
    x: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    twos: u64,
) -> Result<(), Error> {
    let (len, base) = (x.len(), low(base, x.len()));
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
    let mut windows = Windows::new(exponent, bits, len);
    let lengths = [windows.entries() * len, 3 * len];
    with_memory(lengths.iter().sum(), |memory| {
        let [table, scratch] = carve(memory, lengths);
        let arithmetic = &mut Truncated { multiplier, scratch };
        set(&mut table[..len], base);
        windows.fill(arithmetic, table, x)?;
        windows.start(x, table);
        // If x is right modulo 2^j, then x² is right modulo 2^(j + 1). So each squaring that is still
        // to come lets this step leave out a bit, and a long exponent costs a third as much.
        while let Some((squarings, window)) = windows.next() {
            let x = &mut x[..twos.saturating_sub(windows.bits).div_ceil(64).max(1) as usize];
            arithmetic.sqr(x, squarings)?;
            if window != 0 {
                arithmetic.mul(x, &table[window / 2 * len..][..x.len()])?;
            }
        }
        keep_bits(x, twos);
        Ok(())
    })
}
