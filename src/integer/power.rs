//! Powers with no modulus: square and multiply on the base's odd part, then one shift.

use super::Operations;
use crate::error::Error;
use crate::limbs::{trim, write_padded};
use crate::mul::{Ladder, with_temporary};
use core::mem::swap;

/// Enough limbs for `base^exponent`, where the top limb of `base` is not zero. Saturates.
#[inline]
pub fn power_limbs(base: &[u64], exponent: u64) -> usize {
    const PLACES: u32 = 24;
    let Some(&top) = base.last() else { return 1 };
    if base == [1] {
        return 1;
    }
    // Each squaring of a number in 1..2 gives a bit of its logarithm. It has 30 bits of fraction, and is rounded up.
    let next = base.len().checked_sub(2).map_or(0, |index| base[index]);
    let mut x = ((u128::from(top) << 64 | u128::from(next)) << top.leading_zeros() >> 97) as u64 + 1;
    let mut log = 64 * (base.len() as u128 - 1) + u128::from(top.ilog2());
    for _ in 0..PLACES {
        x = (x * x).div_ceil(1 << 30);
        let bit = u64::from(x >= 2 << 30);
        (x, log) = ((x + bit) >> bit, 2 * log + u128::from(bit));
    }
    let limbs = (log + 1).saturating_mul(exponent.into()) >> (PLACES + 6);
    usize::try_from(limbs + 1).unwrap_or(usize::MAX)
}

impl Operations<'_> {
    /// Writes `base^exponent` to all of `out`, which has at least [`power_limbs`] limbs. `0^0` is 1.
    #[inline]
    pub fn power(self, out: &mut [u64], base: &[u64], exponent: u64) -> Result<(), Error> {
        let Some(zero_limbs) = base.iter().position(|&limb| limb != 0).filter(|_| exponent != 0) else {
            write_padded(out, &[u64::from(exponent == 0)]);
            return Ok(());
        };
        let (ladder, zero_bits, base) = (self.ladder(), base[zero_limbs].trailing_zeros(), &base[zero_limbs..]);
        let twos = (64 * zero_limbs as u64 + u64::from(zero_bits)) * exponent;
        let (zeros, out) = out.split_at_mut((twos / 64) as usize);
        // A product may have a zero limb at its top.
        let room = out.len() + 1;
        with_temporary(base.len() + 2 * room, |scratch| {
            let (odd, scratch) = scratch.split_at_mut(base.len());
            let (mut x, mut spare) = scratch.split_at_mut(room);
            ladder.kernels().shr(odd, base, zero_bits);
            let odd = trim(odd);
            let mut len = odd.len();
            x[..len].copy_from_slice(odd);
            for bit in (0..exponent.ilog2()).rev() {
                ladder.try_sqr(&mut spare[..2 * len], &x[..len])?;
                len = trim(&spare[..2 * len]).len();
                if exponent >> bit & 1 == 0 {
                    swap(&mut x, &mut spare);
                } else {
                    ladder.try_mul(&mut x[..len + odd.len()], &spare[..len], odd)?;
                    len = trim(&x[..len + odd.len()]).len();
                }
            }
            write_shifted(ladder, [zeros, out], &x[..len], twos);
            Ok(())
        })
    }
}

/// Writes `x·2^twos`, whose low `twos / 64` limbs are the `zeros`.
#[inline]
pub(super) fn write_shifted(ladder: Ladder, [zeros, rest]: [&mut [u64]; 2], x: &[u64], twos: u64) {
    zeros.fill(0);
    let (low, high) = rest.split_at_mut(x.len());
    write_padded(high, trim(&[ladder.kernels().shl(low, x, (twos % 64) as u32)]));
}
