//! A block of quotient limbs from two partial products, so that the work falls on the vector kernels.
//!
//! For a block of `k` limbs, take the top `k + 1` limbs of the remainder and of the [`reciprocal`]. Four times the
//! high half of their product is the true quotient of this step, with one limb of *fraction*. In units of that
//! limb, the cut remainder is worth under 2, the reciprocal's error and its cut under `4·(3 + 1)`, and the dropped low
//! half under 4: in all, under [`ERROR`]. So the block is right, unless the fraction is that close to a whole
//! number, and then it is one off.

use super::reciprocal;
use crate::error::Error;
use crate::mul::{Ladder, Reused};

/// In units of the fraction.
pub(super) const ERROR: u64 = 22;

/// What the steps of a division keep of their divisor, besides its reciprocal.
pub(crate) struct Transforms {
    reciprocal: Reused,
    divisor: Reused,
}

impl Transforms {
    /// Writes the reciprocal for about `blocks` blocks, each a limb shorter than it.
    #[inline]
    pub(crate) fn new(ladder: Ladder, v: &mut [u64], d: &[u64], blocks: usize) -> Result<Self, Error> {
        reciprocal::compute(ladder, v, d)?;
        let p = v.len();
        let reciprocal = Reused::for_window(ladder, p, v, p..2 * p, blocks)?;
        Ok(Self { reciprocal, divisor: Reused::for_difference(ladder, p - 1, d, d.len() + 1, blocks)? })
    }

    /// Writes the fraction and then the block, for the remainder `x`. Returns whether that overflows.
    #[inline]
    pub(crate) fn estimate(&self, ladder: Ladder, out: &mut [u64], x: &[u64], v: &[u64]) -> Result<bool, Error> {
        let (len, top) = (out.len(), &x[x.len() - out.len()..]);
        // A block a little short still gains more from the reciprocal's transform than from cutting it.
        if 4 * len > 3 * v.len() {
            self.reciprocal.window(ladder, out, top, v, v.len())?;
        } else {
            ladder.try_window(out, top, &v[v.len() - len..], len)?;
        }
        Ok(ladder.kernels().shl_assign(out, 2) != 0)
    }

    /// Takes `block·d` from `x`, and leaves the difference in one limb more than `d` has.
    #[inline]
    pub(super) fn subtract(&self, ladder: Ladder, x: &mut [u64], block: &[u64], d: &[u64]) -> Result<(), Error> {
        self.divisor.sub_product(ladder, x, d.len() + 1, block, d)
    }
}
