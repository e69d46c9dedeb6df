//! A modular inverse by Euclid's algorithm, a quotient at a time. It is slow, and is for a host that has no GMP.

use super::Operations;
use crate::error::Error;
use crate::limbs::{no_carry, trim, write_padded};
use crate::mul::with_temporary;
use core::mem::swap;

impl Operations<'_> {
    /// Writes the inverse of `a` modulo `m` to `out`, which is as long as `m`, and returns whether there is one. The top
    /// limb of `m` is not zero.
    ///
    /// Each remainder is `±t·a` modulo `m`. The signs alternate, so each `t` is a sum, and none exceeds `m`.
    #[inline]
    pub fn inverse(self, out: &mut [u64], a: &[u64], m: &[u64]) -> Result<bool, Error> {
        let (ladder, n) = (self.ladder(), m.len());
        with_temporary(6 * n + 1 + a.len().max(n), |scratch| {
            let (mut earlier, scratch) = scratch.split_at_mut(n);
            let (mut later, scratch) = scratch.split_at_mut(n);
            let (mut next, scratch) = scratch.split_at_mut(n);
            let (mut earlier_t, scratch) = scratch.split_at_mut(n);
            let (mut later_t, scratch) = scratch.split_at_mut(n);
            let (product, quotient) = scratch.split_at_mut(n + 1);
            earlier.copy_from_slice(m);
            self.div_rem(quotient, later, a, m)?;
            write_padded(earlier_t, &[]);
            write_padded(later_t, &[1]);
            let mut earlier_is_negative = true;
            while !trim(later).is_empty() {
                self.div_rem(quotient, next, trim(earlier), later)?;
                let (q, t) = (trim(quotient), trim(later_t));
                let product = &mut product[..q.len() + t.len()];
                ladder.try_mul(product, q, t)?;
                no_carry(ladder.kernels().add_assign(earlier_t, trim(product)));
                swap(&mut earlier_t, &mut later_t);
                swap(&mut earlier, &mut later);
                swap(&mut later, &mut next);
                earlier_is_negative = !earlier_is_negative;
            }
            out.copy_from_slice(earlier_t);
            if earlier_is_negative {
                super::complement(out, m);
            }
            Ok(trim(earlier) == [1])
        })
    }
}
