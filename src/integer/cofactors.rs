//! The gcd with its cofactors, and the modular inverse.

use super::{Operations, complement};
use crate::error::Error;
use crate::limbs::{no_carry, trim, write_padded};
use crate::mul::with_temporary;

impl Operations<'_> {
    /// Writes `g = gcd(a, b)` and the magnitude of the `s` nearest to zero with `s·a + t·b = g`, and returns whether that
    /// is negative. `g` is as for [`gcd`](crate::gcd()), and `s` has at least one limb and as many as `b`.
    #[inline]
    pub fn gcd_and_cofactor(self, g: &mut [u64], s: &mut [u64], a: &[u64], b: &[u64]) -> Result<bool, Error> {
        self.ladder().gcd(g, Some(s), a, b)
    }

    /// From those results, writes the magnitude of `t`, and returns whether that is negative. `t` has at least one limb
    /// and as many as `a`.
    #[inline]
    pub fn other_cofactor(self, t: &mut [u64], [g, s, a, b]: [&[u64]; 4], s_is_negative: bool) -> Result<bool, Error> {
        let (ladder, [g, s, a, b]) = (self.ladder(), [g, s, a, b].map(trim));
        if s.is_empty() || b.is_empty() {
            write_padded(t, &[u64::from(!b.is_empty())]);
            return Ok(false);
        }
        let limbs = a.len() + s.len();
        with_temporary(2 * (limbs + 1), |scratch| {
            let (multiple, quotient) = scratch.split_at_mut(limbs + 1);
            ladder.try_mul(&mut multiple[..limbs], a, s)?;
            multiple[limbs] = 0;
            no_carry(super::accumulate(multiple, g, !s_is_negative));
            self.div_exact(quotient, multiple, b)?;
            write_padded(t, trim(quotient));
            Ok(!s_is_negative)
        })
    }

    /// Writes the inverse of `±a` modulo `m` to `out`, if there is one, and returns whether there is. `out` is as long
    /// as `m`, whose top limb is not zero.
    #[inline]
    pub fn inverse(self, out: &mut [u64], a: &[u64], a_is_negative: bool, m: &[u64]) -> Result<bool, Error> {
        with_temporary(2 * m.len(), |scratch| {
            let (g, s) = scratch.split_at_mut(m.len());
            if self.gcd_and_cofactor(g, s, a, m)? != a_is_negative {
                complement(s, m);
            }
            let exists = trim(g) == [1];
            if exists {
                out.copy_from_slice(s);
            }
            Ok(exists)
        })
    }
}
