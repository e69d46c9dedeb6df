//! Powers modulo one limb, in registers.

use super::remainder::by_limb;
use crate::ct::secret::limb_inverse;
use crate::modular::arithmetic::bit_length;
use core::hint::select_unpredictable;

/// `product·x^exponent` from the exponent's lowest bit up, so that the squarings need not wait for the other products.
#[inline(always)]
fn raise(mut x: u64, exponent: &[u64], mut product: u64, mul: impl Fn(u64, u64) -> u64) -> u64 {
    for bit in 0..bit_length(exponent) {
        product = select_unpredictable(exponent[(bit / 64) as usize] >> (bit % 64) & 1 == 1, mul(product, x), product);
        x = mul(x, x);
    }
    product
}

/// `base^exponent mod m`. None of them is zero, or has a zero limb at its top.
#[inline]
pub(super) fn pow(base: &[u64], exponent: &[u64], m: u64) -> u64 {
    if exponent == [1] {
        return by_limb(base, m);
    }
    let (twos, odd) = (m.trailing_zeros(), m >> m.trailing_zeros());
    let (inverse, mut x) = (limb_inverse(odd), 0);
    if odd > 1 {
        // Montgomery's a·b/2^64: the low limbs of a·b and q·odd agree, so only the high ones are subtracted.
        let mul = |a: u64, b: u64| {
            let product = u128::from(a) * u128::from(b);
            let multiple = u128::from((product as u64).wrapping_mul(inverse)) * u128::from(odd);
            let (difference, borrow) = ((product >> 64) as u64).overflowing_sub((multiple >> 64) as u64);
            select_unpredictable(borrow, difference.wrapping_add(odd), difference)
        };
        // A plain number times a form, which is a number times 2^64, is plain.
        let reduced = if let [base] = *base { base } else { by_limb(base, odd) };
        x = raise(((u128::from(reduced) << 64) % u128::from(odd)) as u64, exponent, 1, mul);
    }
    if twos == 0 {
        return x;
    }
    // Modulo 2^twos, an even base has vanished by the power 2^64, and the order of an odd one divides 2^twos.
    let mask = (1 << twos) - 1;
    let y = match (base[0] % 2, exponent) {
        (0, &[exponent]) if exponent < 64 => base[0].wrapping_pow(exponent as u32),
        (0, _) => 0,
        _ => raise(base[0], &[exponent[0] & mask], 1, u64::wrapping_mul),
    };
    x + odd * (y.wrapping_sub(x).wrapping_mul(inverse) & mask)
}
