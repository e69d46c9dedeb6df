//! What the thresholds imply for short operands, worked out once, so that a call can skip the
//! planner with a comparison or two.

use super::Kernels;
use crate::arch::{Backend, Kernel, STRIP};
use crate::thresholds::Threshold::{self, *};
use crate::thresholds::Thresholds;

/// An operand this long is always planned: it may deserve threads, or be over the limit.
const PLAIN_LIMBS: usize = 4096;

/// Each is a bound that a length must be under.
#[derive(Clone, Copy)]
pub(super) struct Shortcuts {
    /// For a basecase, of either radix.
    plain_product: usize,
    plain_square: usize,
    /// For one call of a word kernel, with no probe.
    balanced: usize,
    square: usize,
    /// `[m − 1]`: the same for `n` in an `n × m` product.
    strip: [usize; STRIP],
}

const fn least(thresholds: &Thresholds, keys: &[Threshold], mut bound: usize) -> usize {
    let mut i = 0;
    while i < keys.len() {
        if thresholds.get(keys[i]) < bound {
            bound = thresholds.get(keys[i]);
        }
        i += 1;
    }
    bound
}

impl Shortcuts {
    pub(super) const fn new(backend: Backend, thresholds: &Thresholds) -> Self {
        let plain_product = least(thresholds, &[MulKaratsuba, MulToom3, MulFft, MulNtt], PLAIN_LIMBS);
        let plain_square = least(thresholds, &[SqrKaratsuba, SqrToom3, SqrFft, SqrNtt], PLAIN_LIMBS);
        let unprobed = least(thresholds, &[MulNearBase, ThinFft], plain_product);
        let ifma = backend.has_ifma();

        let (radix52, thin) = (thresholds.get(MulRadix52), thresholds.get(ThinRadix52));
        let (mut strip, mut m) = ([0; STRIP], 1);
        while m <= STRIP && m < unprobed && !(ifma && m >= radix52) {
            // Where `Kernels::shape_reaches` turns true.
            let reached = ifma && m >= thin && radix52 < PLAIN_LIMBS;
            strip[m - 1] = if reached { (radix52 - thin) * m / (m - thin + 1) + 1 } else { PLAIN_LIMBS };
            m += 1;
        }
        let balanced = least(thresholds, if ifma { &[MulRadix52] } else { &[] }, unprobed);
        let square = least(thresholds, if ifma { &[SqrNearBase, SqrRadix52] } else { &[SqrNearBase] }, plain_square);
        Self { plain_product, plain_square, balanced, square, strip }
    }
}

impl Kernels {
    /// Whether a product of these lengths is under every threshold above the basecases.
    #[inline]
    pub(crate) fn is_plain_product(&self, n: usize, m: usize) -> bool {
        let (n, m) = (n.max(m), n.min(m));
        m < self.shortcuts.plain_product && n < PLAIN_LIMBS && !self.shape_reaches(MulFft, ThinFft, n, m)
    }

    /// [`Kernels::is_plain_product`] for a square.
    #[inline]
    pub(crate) fn is_plain_square(&self, n: usize) -> bool {
        n < self.shortcuts.plain_square
    }

    /// The word kernel that does all of an `n × m` product, if that is the way to do it. Up to
    /// [`STRIP`] limbs it always is, whatever the thresholds.
    #[inline(always)]
    pub(crate) fn single_kernel(&self, n: usize, m: usize) -> Option<Kernel> {
        let (row, column) = (n.wrapping_sub(1), m.wrapping_sub(1));
        if (row | column) < STRIP {
            Some(self.words.mul_small[row][column])
        } else if column < STRIP {
            (m <= n && n < self.shortcuts.strip[column]).then(|| self.words.mul_strip[column])
        } else if n == m && n < self.shortcuts.balanced {
            self.words.mul_balanced.get(row - STRIP).copied()
        } else {
            None
        }
    }

    /// [`Kernels::single_kernel`] for a square.
    #[inline(always)]
    pub(crate) fn single_square_kernel(&self, n: usize) -> Option<Kernel> {
        let index = n.wrapping_sub(1);
        if index < STRIP || n < self.shortcuts.square { self.words.sqr_small.get(index).copied() } else { None }
    }
}
