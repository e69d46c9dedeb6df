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

/// The least `n` for which an `n × m` product is done in radix 52.
///
/// Under the threshold for equal lengths, this follows [`Kernels::shape_reaches`]. But unequal
/// lengths have no straight-line kernel, and need thrice the limb pairs to repay the loop's set-up.
#[inline]
const fn radix52_from(thresholds: &Thresholds, m: usize) -> usize {
    let (square, thin) = (thresholds.get(MulRadix52), thresholds.get(ThinRadix52));
    if m >= square {
        return 0;
    }
    if m < thin || square >= PLAIN_LIMBS {
        return usize::MAX;
    }
    let (by_shape, by_area) = ((square - thin) * m / (m - thin + 1) + 1, 3 * square * square / m);
    if by_shape > by_area { by_shape } else { by_area }
}

impl Shortcuts {
    pub(super) const fn new(backend: Backend, thresholds: &Thresholds) -> Self {
        let plain_product = least(thresholds, &[MulKaratsuba, MulToom3, MulFft, MulNtt], PLAIN_LIMBS);
        let plain_square = least(thresholds, &[SqrKaratsuba, SqrToom3, SqrFft, SqrNtt], PLAIN_LIMBS);
        let unprobed = least(thresholds, &[MulNearBase, ThinFft], plain_product);
        let ifma = backend.has_ifma();

        let (mut strip, mut m) = ([0; STRIP], 1);
        while m <= STRIP && m < unprobed {
            let radix52 = if ifma { radix52_from(thresholds, m) } else { usize::MAX };
            strip[m - 1] = if radix52 < PLAIN_LIMBS { radix52 } else { PLAIN_LIMBS };
            m += 1;
        }
        let balanced = least(thresholds, if ifma { &[MulRadix52] } else { &[] }, unprobed);
        let square = least(thresholds, if ifma { &[SqrNearBase, SqrRadix52] } else { &[SqrNearBase] }, plain_square);
        Self { plain_product, plain_square, balanced, square, strip }
    }
}

impl Kernels {
    /// Whether the basecase of an `n × m` product, `n ≥ m`, is in radix 52.
    #[inline]
    pub(crate) fn mul_uses_radix52(&self, n: usize, m: usize) -> bool {
        self.backend.has_ifma() && n >= radix52_from(&self.thresholds, m)
    }

    /// [`Kernels::mul_uses_radix52`] for a square.
    #[inline]
    pub(crate) fn sqr_uses_radix52(&self, n: usize) -> bool {
        self.backend.has_ifma() && self.reaches(SqrRadix52, n)
    }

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
