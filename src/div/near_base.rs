//! Nikhilam's division, by a divisor near a power of two.
//!
//! To divide by `98 = 100 − 2`, the hundreds of the dividend are the quotient, and each of them leaves 2 over:
//! `1234 = 12·100 + 34 = 12·98 + (12·2 + 34)`. Nothing is divided, and the only product is by the short *deficit*.
//!
//! Normalised, such a divisor of `m` limbs is `B^m − c` or `B^m/2 + c`. With a *gap* of `g` limbs between the top and
//! `c`, it is within a part in `B^g/2` of its base. So dividing by the base gives a block of `g − 1` limbs that is
//! at most one off.

use crate::error::Error;
use crate::limbs::sub_limb;
use crate::mul::{Ladder, with_temporary};
use crate::witness;

#[derive(Clone, Copy)]
pub(crate) struct NearDivisor {
    /// Whether the divisor is under its base.
    under: bool,
    /// The limbs below the run. If `under`, they are those of `B^low − c`, and if not, those of `c`.
    low: usize,
}

impl NearDivisor {
    /// If at least the top half of the normalised `d` is its base's. A dense divisor fails at its top limb.
    #[inline]
    pub(super) fn detect(d: &[u64]) -> Option<Self> {
        let (&top, rest) = d.split_last()?;
        let under = top == u64::MAX;
        if !under && top != 1 << 63 {
            return None;
        }
        let low = rest.iter().rposition(|&limb| limb != u64::from(under).wrapping_neg()).map_or(0, |last| last + 1);
        (2 * low + 4 <= d.len()).then_some(Self { under, low })
    }

    /// The most limbs in a block, for a divisor of `m`.
    #[inline]
    pub(super) fn block_limbs(self, m: usize) -> usize {
        m - self.low - 1
    }

    /// Writes a limb of fraction and then the block, for the remainder `x`. Returns whether that overflows.
    #[inline]
    pub(super) fn estimate(self, ladder: Ladder, out: &mut [u64], x: &[u64]) -> bool {
        witness::running("near-base division");
        ladder.kernels().shl(out, &x[x.len() - out.len()..], u32::from(!self.under)) != 0
    }

    /// Takes `block·d` from `x`, and leaves the difference in one limb more than `d` has. All of this is modulo
    /// that power of `B`, so only the block's lowest limbs meet the base.
    #[inline]
    pub(super) fn subtract(self, ladder: Ladder, x: &mut [u64], block: &[u64], d: &[u64]) -> Result<(), Error> {
        let (kernels, m) = (ladder.kernels(), d.len());
        let x = &mut x[..=m];
        with_temporary(block.len() + self.low, |product| {
            ladder.try_mul(product, block, &d[..self.low])?;
            let _ = kernels.sub_assign(x, product);
            Ok(())
        })?;
        if self.under {
            // The run of ones is B^m − B^low.
            let _ = (kernels.add_assign(&mut x[self.low..], block), sub_limb(&mut x[m..], block[0]));
        } else {
            let _ = kernels.sub_assign(
                &mut x[m - 1..],
                &[block[0] << 63, block[0] >> 1 | block.get(1).map_or(0, |next| next << 63)],
            );
        }
        Ok(())
    }
}
