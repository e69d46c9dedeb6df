//! What the thresholds imply for short operands, worked out once, so that a call can skip the
//! planner with a comparison or two.

use super::Kernels;
use crate::thresholds::Threshold::{self, *};
use crate::thresholds::Thresholds;

/// An operand this long is always planned: it may deserve threads, or be over the limit.
const PLAIN_LIMBS: usize = 4096;

/// Up to this length, Karatsuba needs no planner and brings its own scratch.
pub(crate) const SHORT_SPLIT: usize = 128;

/// Each is a bound that the shorter length must be under.
#[derive(Clone, Copy)]
pub(super) struct Shortcuts {
    /// For a basecase or a short Karatsuba.
    plain_product: usize,
    plain_square: usize,
    /// For a basecase, with no probe.
    bare_product: usize,
    bare_square: usize,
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
/// Under the threshold for equal lengths, a shape has no kernel of its own. The loop's set-up costs
/// about two products of that length, and only the limbs from the thin threshold up repay it.
#[inline]
const fn radix52_from(thresholds: &Thresholds, m: usize) -> usize {
    let (square, thin) = (thresholds.get(MulRadix52), thresholds.get(ThinRadix52));
    if m >= square {
        return 0;
    }
    if m < thin || square >= PLAIN_LIMBS {
        return usize::MAX;
    }
    2 * square * square / (m - thin + 1)
}

impl Shortcuts {
    pub(super) const fn new(thresholds: &Thresholds) -> Self {
        let plain_product = least(thresholds, &[MulToom3, MulFft, MulNtt], PLAIN_LIMBS);
        let unsplit = least(thresholds, &[SqrKaratsuba], PLAIN_LIMBS);
        let unplanned = if unsplit > SHORT_SPLIT { unsplit } else { SHORT_SPLIT + 1 };
        let plain_square = least(thresholds, &[SqrToom3, SqrFft, SqrNtt], unplanned);
        Self {
            plain_product,
            plain_square,
            bare_product: least(thresholds, &[MulKaratsuba, MulNearBase, ThinFft], plain_product),
            bare_square: least(thresholds, &[SqrKaratsuba, SqrNearBase], plain_square),
        }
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

    /// Whether a product of these lengths is a basecase or a short Karatsuba.
    #[inline]
    pub(crate) fn is_plain_product(&self, n: usize, m: usize) -> bool {
        let (n, m) = (n.max(m), n.min(m));
        let unplanned =
            if self.takes_karatsuba(n, m) { n <= SHORT_SPLIT } else { n < PLAIN_LIMBS && !self.repays_slices(m) };
        m < self.shortcuts.plain_product && unplanned && !self.shape_reaches(MulFft, ThinFft, n, m)
    }

    /// Whether an `n × m` product, `n ≥ m`, is long enough for Karatsuba, and leaves both operands a high half.
    ///
    /// Unequal lengths save fewer limb pairs and have no kernel of their own, so they start later.
    #[inline]
    pub(crate) fn takes_karatsuba(&self, n: usize, m: usize) -> bool {
        self.reaches(MulKaratsuba, if n == m { m } else { m * 3 / 4 }) && m > n.div_ceil(2)
    }

    /// Whether Karatsuba gains enough at `m` limbs to pay for cutting a long operand into slices.
    #[inline]
    pub(crate) fn repays_slices(&self, m: usize) -> bool {
        self.reaches(MulKaratsuba, m * 3 / 5)
    }

    /// [`Kernels::is_plain_product`] for a square.
    #[inline]
    pub(crate) fn is_plain_square(&self, n: usize) -> bool {
        n < self.shortcuts.plain_square
    }

    /// Whether an `n × m` product, `n ≥ m`, is a basecase whatever its operands.
    #[inline]
    pub(crate) fn is_bare_product(&self, n: usize, m: usize) -> bool {
        m < self.shortcuts.bare_product && n < PLAIN_LIMBS
    }

    /// [`Kernels::is_bare_product`] for a square.
    #[inline]
    pub(crate) fn is_bare_square(&self, n: usize) -> bool {
        n < self.shortcuts.bare_square
    }

    /// The least `n` for which an `n × m` product is not a bare one on words.
    pub(crate) fn strip_bound(&self, m: usize) -> usize {
        let radix52 = if self.backend.has_ifma() { radix52_from(&self.thresholds, m) } else { usize::MAX };
        if self.is_bare_product(m, m) { radix52.min(PLAIN_LIMBS) } else { 0 }
    }
}
