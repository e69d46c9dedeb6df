//! Powers modulo one limb or two, in registers. Throughout, `B = 2^64`.

use super::remainder::{by_limb, by_two_limbs};
use crate::ct::secret::limb_inverse;
use crate::div::limb::wide;
use core::hint::select_unpredictable;

/// The low two limbs of `x`.
#[inline(always)]
pub(super) fn low_two(x: &[u64]) -> u128 {
    wide(x.get(1).copied().unwrap_or(0), x.first().copied().unwrap_or(0))
}

/// Writes `value` to the low two limbs of `x`, or to its only one.
#[inline(always)]
pub(super) fn set_low_two(x: &mut [u64], value: u128) {
    x[0] = value as u64;
    if let Some(high) = x.get_mut(1) {
        *high = (value >> 64) as u64;
    }
}

/// `product·x^(exponent/2^from)` from the exponent's low bits up, so that the squarings need not wait for the other products.
#[inline(always)]
fn raise<T: Copy>(mut x: T, exponent: &[u64], from: u64, mut product: T, mul: impl Fn(T, T) -> T) -> T {
    let mut squarings = from;
    for (i, &limb) in exponent.iter().enumerate() {
        let mut limb = if i == 0 { limb >> from << from } else { limb };
        while limb != 0 {
            let bit = 64 * i as u64 + u64::from(limb.trailing_zeros());
            (squarings..bit).for_each(|_| x = mul(x, x));
            (product, squarings, limb) = (mul(product, x), bit, limb & (limb - 1));
        }
    }
    product
}

/// `1/m mod B²` for an odd `m`.
#[inline(always)]
pub(super) fn wide_inverse(m: u128) -> u128 {
    let low = u128::from(limb_inverse(m as u64));
    low.wrapping_mul(2u128.wrapping_sub(m.wrapping_mul(low)))
}

/// The low and the high half of `a·b`.
#[inline(always)]
fn wide_product(a: u128, b: u128) -> (u128, u128) {
    let [first, second, third, top] =
        crate::limbs::two_by_two([a as u64, (a >> 64) as u64], [b as u64, (b >> 64) as u64]);
    (wide(second, first), wide(top, third))
}

/// `base^exponent`, if a glance shows that it fits in a limb.
#[inline(always)]
fn short_power(base: &[u64], exponent: &[u64]) -> Option<u64> {
    let (&[base], &[exponent @ ..64]) = (base, exponent) else { return None };
    (u64::from(base.ilog2() + u32::from(!base.is_power_of_two())) * exponent < 64).then(|| base.pow(exponent as u32))
}

/// `base^exponent mod m` for an odd `m` over 1. The others are not zero, and have no zero limbs at their tops.
///
/// Montgomery's `a·b/R`, where `R` is `B` here and `B²` for two limbs, subtracts from `a·b` the multiple of `m` that
/// has the same low half; so only the high halves are subtracted. The *form* of a number is it times `R`. A plain
/// number times a form is plain.
///
/// A power of 2 is a lone bit times a power of `R`, which saves the first squarings.
#[inline(always)]
pub(super) fn odd_limb_power(base: &[u64], exponent: &[u64], m: u64) -> u64 {
    if let Some(power) = short_power(base, exponent) {
        return power % m;
    }
    let inverse = limb_inverse(m);
    let mul = |a: u64, b: u64| {
        let product = u128::from(a) * u128::from(b);
        let multiple = u128::from((product as u64).wrapping_mul(inverse)) * u128::from(m);
        let (difference, borrow) = ((product >> 64) as u64).overflowing_sub((multiple >> 64) as u64);
        select_unpredictable(borrow, difference.wrapping_add(m), difference)
    };
    let (reduced, from, product) = match *base {
        // The exponent is at least 64 by now, and B − m is congruent to B.
        [2] => (m.wrapping_neg(), 6, 1 << (exponent[0] % 64)),
        [base] => (base, 0, 1),
        _ => (by_limb(base, m), 0, 1),
    };
    raise((wide(reduced, 0) % u128::from(m)) as u64, exponent, from, product, mul)
}

/// [`odd_limb_power`] for up to two limbs.
#[inline(always)]
fn odd_power(base: &[u64], exponent: &[u64], m: u128) -> u128 {
    if let Ok(m) = u64::try_from(m) {
        return odd_limb_power(base, exponent, m).into();
    }
    let inverse = wide_inverse(m);
    let (x, from, product) = match base {
        [2] if low_two(exponent) >= 128 => (by_two_limbs(&[1], 4, m), 7, 1 << (exponent[0] % 128)),
        _ => (by_two_limbs(base, 2, m), 0, 1),
    };
    raise(x, exponent, from, product, |a, b| {
        let (low, high) = wide_product(a, b);
        let (difference, borrow) = high.overflowing_sub(wide_product(low.wrapping_mul(inverse), m).1);
        difference.wrapping_add(m & u128::from(borrow).wrapping_neg())
    })
}

/// `base^exponent mod 2^twos`, for `0 < twos ≤ 128`.
#[inline]
pub(super) fn two_adic_power(base: u128, exponent: &[u64], twos: u32) -> u128 {
    // An even base has vanished by the power 128, and the order of an odd one divides 2^twos.
    let mask = u128::MAX >> (128 - twos);
    if base.is_multiple_of(2) && !matches!(exponent, [..128]) {
        return 0;
    }
    let exponent = if base % 2 == 1 { low_two(exponent) & mask } else { exponent[0].into() };
    let exponent = &[exponent as u64, (exponent >> 64) as u64];
    if twos <= 64 {
        u128::from(raise(base as u64, exponent, 0, 1, u64::wrapping_mul)) & mask
    } else {
        raise(base, exponent, 0, 1, u128::wrapping_mul) & mask
    }
}

/// `base^exponent mod m`. None of them is zero, or has a zero limb at its top.
///
/// For `m = odd·2^t`, it joins the powers modulo the two as [`power`](super::power) does.
#[inline]
pub(super) fn pow(base: &[u64], exponent: &[u64], m: u128) -> u128 {
    let (twos, odd) = (m.trailing_zeros(), m >> m.trailing_zeros());
    if odd == 1 {
        return if twos == 0 { 0 } else { two_adic_power(low_two(base), exponent, twos) };
    }
    // A short power of a short base needs one division at most.
    if let Some(power) = short_power(base, exponent) {
        return u128::from(power) % m;
    }
    let x = odd_power(base, exponent, odd);
    if twos == 0 {
        return x;
    }
    let y = two_adic_power(low_two(base), exponent, twos);
    x + odd * (y.wrapping_sub(x).wrapping_mul(wide_inverse(odd)) & ((1 << twos) - 1))
}
