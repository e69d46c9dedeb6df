//! A quotient whose remainder is not wanted.

use super::Operations;
use crate::error::Error;
use crate::limbs::{add_limb, compare, no_carry, sub_limb, trim, write_padded};
use crate::mul::with_temporary;
use crate::thresholds::Threshold;
use core::cmp::Ordering;

impl Operations<'_> {
    /// Writes `⌊a/d⌋` to all of `quotient`, which has at least `a.len() + 1 − d.len()` limbs, and returns whether `d`
    /// divides `a`. The top limb of `d` is not zero.
    ///
    /// An estimate of `a·B/d` needs only the tops of the numbers, and is within 2. Unless its low limb is that near a
    /// multiple of `B`, the other limbs are the quotient and the division is not exact. Otherwise a product decides.
    #[inline]
    pub fn quotient(self, quotient: &mut [u64], a: &[u64], d: &[u64]) -> Result<bool, Error> {
        const MARGIN: u64 = 2;
        let (ladder, limbs) = (self.ladder(), (a.len() + 1).saturating_sub(d.len()));
        let dropped = d.len().saturating_sub(limbs + 3);
        // The schoolbook method would skip nothing.
        if limbs == 0 || dropped == 0 && !ladder.kernels().reaches(Threshold::DivBlocks, d.len()) {
            return with_temporary(d.len(), |remainder| {
                self.div_rem(quotient, remainder, a, d).map(|()| trim(remainder).is_empty())
            });
        }
        with_temporary(limbs + 2 + if dropped == 0 { a.len() + 1 } else { 0 }, |scratch| {
            let (estimate, raised) = scratch.split_at_mut(limbs + 2);
            let raised = if dropped == 0 {
                raised[0] = 0;
                raised[1..].copy_from_slice(a);
                raised
            } else {
                &a[dropped - 1..]
            };
            ladder.estimate_quotient(&mut estimate[..=limbs], raised, &d[dropped..])?;
            estimate[limbs + 1] = 0;
            no_carry(add_limb(estimate, MARGIN));
            let (doubtful, q) = (estimate[0] <= 2 * MARGIN, &mut estimate[1..]);
            let mut exact = false;
            if doubtful {
                let order = with_temporary(q.len() + d.len(), |product| {
                    ladder.try_mul(product, q, d).map(|()| compare(product, a))
                })?;
                no_carry(sub_limb(q, u64::from(order == Ordering::Greater)));
                exact = order == Ordering::Equal;
            }
            write_padded(quotient, &q[..limbs]);
            Ok(exact)
        })
    }
}
