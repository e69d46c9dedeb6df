//! The worst-case error of the FFT, and so which products it may be trusted with.
//!
//! Each coefficient of a product is an integer, so rounding recovers it if the computed value is off by
//! under 1/2. The argument is Percival's (Math. Comp. 72, 2003), redone for our passes and leaves.
//!
//! | Symbol | Meaning |
//! |---|---|
//! | `a`, `b` | The digits of the two operands, as vectors |
//! | `‖a‖` | The Euclidean norm: the square root of the sum of the squares of the digits |
//! | `u` | `2^-53`: one rounding changes a double by at most `u` times its magnitude |
//! | `S` | The number of leaves, `2^levels` |
//! | `δ`, `λ` | The relative errors of one transform, and of one product of leaves |
//!
//! 1. **One operation.** A complex sum has a relative error of at most `u`. A complex product has `2u`
//!    with fused multiply-adds and `(1 + √2)·u` without. A stored root is off by [`ROOT_ERROR`]`·u`.
//! 2. **Down the tree.** A pass is a *layer* of products by roots, and one or two levels of sums and
//!    differences. A layer keeps the norm of any vector, and a level multiplies it by exactly `√2`. So
//!    an error, once made, grows just as the values do, and relative errors in norm simply compound. Let
//!    `1 + δ` be the product of `1 + error` over all layers and levels. The true transform has the norm
//!    `√S·‖a‖`, and the computed one is within `δ·√S·‖a‖` of it.
//! 3. **The leaves.** A coefficient of the product of two leaves is the inner product of one with a
//!    rearrangement of the other, some of whose entries have been multiplied by a root. So it is at most
//!    the product of the leaves' norms. Against that, its error `λ` is that of one product by a root, and
//!    of two chains of `2·leaf` multiply-adds, one for each part: `√2·2·leaf·u` together.
//! 4. **Up the tree.** An output is `1/S` times a sum of one coefficient from every leaf. Each comes by a
//!    path of its own through every layer and level, which turns it and perturbs it by at most `δ`.
//! 5. **The sum.** By Cauchy–Schwarz, the products of the leaves' norms sum to at most the product of the
//!    norms of the whole transforms, `S·‖a‖·‖b‖`. The `S` cancels the `1/S`.
//!
//! Together, every output is within `‖a‖·‖b‖·((1 + δ)³·(1 + λ) − 1)` of its true value. The division by
//! `S`, a power of two, is exact, and an underflow errs by `2^-1074`, which [`MAX_ERROR`] leaves room for.
//!
//! # An example
//!
//! Take 8 fused lanes and 4096 coefficients: 10 levels in 6 passes, and leaves of 4. Then `δ` is about
//! `(10 + 6·2.752)·u = 26.5u`, `λ` is `(2.752 + 11.3)·u = 14.1u`, and the whole error is `93.6u·‖a‖·‖b‖`.
//! That is under 1/2 while `‖a‖·‖b‖ < 2^45.45`. Each operand has up to 4096 digits. At 17 bits no digit
//! is over `2^16`, so `‖a‖·‖b‖ ≤ 2^44`: any operands are safe. At 18 bits the worst have `2^46`, but
//! random ones have a third of that, `2^44.4`. So the norms are summed as the digits are cut, and
//! [`Precision::is_exact`] decides. If it refuses, the product starts again with narrower digits.

#[cfg(test)]
mod roundings;
#[cfg(test)]
mod tests;

use crate::arch::Lanes;
use crate::mul::tree::Shape;

pub(super) const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;
/// `√2·(1/2 + 1/32)`: half a unit in the last place and the fixed-point error, in both parts.
pub(super) const ROOT_ERROR: f64 = 0.752;
/// Under 1/2 by far more than the rounding of this file's own arithmetic.
const MAX_ERROR: f64 = 0.499;
/// What to expect of the mean square of the digits, as a share of the greatest square. Random digits
/// have 1/3, and the margin is three standard deviations for the shortest operands that rely on it.
pub(in crate::mul) const TYPICAL_SQUARE: f64 = 0.36;

/// What the error depends on in a back end.
#[derive(Clone, Copy)]
pub(in crate::mul) struct Precision {
    pub(in crate::mul) lanes: usize,
    pub(in crate::mul) fused: bool,
}

impl Precision {
    pub(in crate::mul) const fn of<L: Lanes>() -> Self {
        Self { lanes: L::N, fused: L::FUSED }
    }

    /// The passes of a transform. The top and the rest each have one for every two levels or odd level.
    const fn layers(self, shape: Shape) -> u32 {
        self.lanes.ilog2().div_ceil(2) + (shape.levels() - self.lanes.ilog2()).div_ceil(2)
    }

    /// The error of a complex product, in units of `u`.
    const fn product_error(self) -> f64 {
        if self.fused { 2.0 } else { 2.4143 }
    }

    /// `λ`, in units of `u`, with an exact root.
    const fn leaf_error(self, leaf: usize) -> f64 {
        self.product_error() + 1.4143 * (2 * leaf) as f64
    }

    /// An upper bound on `(1 + δ)³·(1 + λ) − 1`.
    pub(in crate::mul) const fn relative_error(self, shape: Shape) -> f64 {
        let transform = shape.levels() as f64 + self.layers(shape) as f64 * (ROOT_ERROR + self.product_error());
        // The product of the 1 + x is under e^Σx, and e^s − 1 < s + s² for s < 1.
        let sum = (3.0 * transform + ROOT_ERROR + self.leaf_error(shape.leaf())) * UNIT_ROUNDOFF;
        sum + sum * sum
    }

    /// Whether a product is exact, given `‖a‖²` and `‖b‖²`.
    #[inline]
    pub(in crate::mul) fn is_exact(self, shape: Shape, squared_norms: [u64; 2]) -> bool {
        let error = self.relative_error(shape);
        squared_norms[0] as f64 * squared_norms[1] as f64 * (error * error) <= MAX_ERROR * MAX_ERROR
    }

    /// The most limbs that two operands may have together and pass [`Precision::is_exact`], if the mean
    /// square of their digits is `share` of the greatest, `4^(width − 1)`.
    ///
    /// With `D` digits between them, `‖a‖·‖b‖ ≤ (D/2)·share·4^(width − 1)`. An operand of `n` limbs has
    /// `⌊64n/width⌋ + 1` digits, and one more digit is left spare for the rounding of this arithmetic.
    pub(in crate::mul) const fn exact_limbs(self, shape: Shape, width: u32, share: f64) -> usize {
        let per_digit = self.relative_error(shape) * share * (1u64 << (2 * width - 3)) as f64;
        (((MAX_ERROR / per_digit) as u64).saturating_sub(3) * width as u64 / 64) as usize
    }
}
