//! The worst-case error of the FFT, and the plans that it proves exact.
//!
//! The argument is Percival's (Math. Comp. 72, 2003), redone for our passes and leaves. Let `a` and
//! `b` be the digit vectors, `‖·‖` the Euclidean norm, `S` the number of leaves and `u = 2^-53`.
//!
//! 1. A complex sum has a relative error of at most `u`. A complex product has `2u` with fused
//!    multiply-adds and `√5·u` without, and a stored root is off by at most [`ROOT_ERROR`]`·u`.
//! 2. A level of sums is `√2` times a unitary map, and a layer of roots is unitary. So with `1 + δ`
//!    the product of `1 + error` over them all, a forward transform is within `δ·√S·‖a‖` of the true
//!    one, whose norm is `√S·‖a‖`.
//! 3. A coefficient of a leaf's product is an inner product of the two leaves, one of them turned by
//!    the leaf's constant. Each part is a chain of `2·leaf` multiply-adds, so it adds a relative
//!    error `λ`, against the product of the leaves' norms, of one root product and `√2` chains.
//! 4. Each output is `1/S` times a sum of one coefficient from every leaf, each by its own path up
//!    the tree, which scales it by a unit and by at most `1 + δ`.
//! 5. By Cauchy–Schwarz, the products of the leaves' norms sum to at most that of the whole norms.
//!
//! Together, every output is within `‖a‖·‖b‖·((1 + δ)³·(1 + λ) − 1)` of its true value. Under 1/2,
//! rounding recovers it. The division by `S`, a power of two, is exact, and an underflow errs by
//! `2^-1074`, which [`MAX_ERROR`] leaves room for.

use crate::arch::Lanes;
use crate::mul::transform::Plan;
use crate::mul::tree::Shape;
use core::marker::PhantomData;

pub(super) const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;
/// `√2·(1/2 + 1/32)`: half a unit in the last place and the fixed-point error, in both parts.
pub(super) const ROOT_ERROR: f64 = 0.752;
/// Under 1/2 by far more than the rounding of this file's own arithmetic.
const MAX_ERROR: f64 = 0.499;
/// Past this length the digits are too narrow, and the buffers too large, to beat the NTT.
const MAX_LEN: usize = 5 << 16;

/// An upper bound on `(1 + δ)³·(1 + λ) − 1`.
pub(in crate::mul) const fn relative_error(shape: Shape, lanes: usize, fused: bool) -> f64 {
    // A pass of one or two levels has one layer of roots.
    let layers = lanes.ilog2().div_ceil(2) + (shape.levels() - lanes.ilog2()).div_ceil(2);
    let by_root = ROOT_ERROR + if fused { 2.0 } else { 2.2361 };
    let transform = shape.levels() as f64 + layers as f64 * by_root;
    let leaf = by_root + 1.4143 * (2 * shape.leaf()) as f64;
    // The product of the 1 + x is under e^Σx, and e^s − 1 < s + s² for s < 1.
    let sum = (3.0 * transform + leaf) * UNIT_ROUNDOFF;
    sum + sum * sum
}

/// The most limbs that two operands may have together.
///
/// With `D` digits between them, `‖a‖·‖b‖ ≤ (D/2)·4^(width − 1)`. An operand of `n` limbs has
/// `⌊64n/width⌋ + 1` digits.
const fn exact_limbs(shape: Shape, width: u32, lanes: usize, fused: bool) -> usize {
    let per_digit = relative_error(shape, lanes, fused) * (1u64 << (2 * width - 3)) as f64;
    (((MAX_ERROR / per_digit) as u64).saturating_sub(2) * width as u64 / 64) as usize
}

/// The plans of a back end, in order of reach.
pub(super) struct Plans<L>(PhantomData<L>);

impl<L: Lanes> Plans<L> {
    pub(super) const ALL: &'static [Plan] = Self::PADDED.0.split_at(Self::PADDED.1).0;

    /// For each length, from the widest digits down, every width that reaches further than the last.
    const PADDED: &'static ([Plan; 96], usize) = &{
        let mut shape = Shape::SHORTEST;
        let (mut plans, mut count, mut reach) = ([Plan::fft(shape, 0, 0); 96], 0, 0);
        while shape.len() <= MAX_LEN {
            let mut width = 24;
            while width > 8 {
                let plan = Plan::fft(shape, width, exact_limbs(shape, width, L::N, L::FUSED));
                // Half-empty buffers of wide digits would do no better than the next width.
                if plan.reach() > reach && 8 * plan.reach() > 7 * plan.period() {
                    (plans[count], reach) = (plan, plan.reach());
                    count += 1;
                }
                width -= 1;
            }
            shape = shape.next();
        }
        (plans, count)
    };
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::arch::portable::Model;
    use crate::arch::with_lanes;
    use crate::mul::fft::serves;
    use crate::{Backend, mul::transform::Digits};
    use rug::{Integer, ops::Pow};

    /// [`relative_error`] with `extra` roundings, as an exact fraction, walking the passes as the tree does.
    pub(in crate::mul) fn exact_error(shape: Shape, lanes: usize, fused: bool, extra: usize) -> (Integer, Integer) {
        // Errors in thousandths of the unit roundoff, rounded up.
        let (sum, product, root) = (1000, if fused { 2000 } else { 2237 }, 752);
        let mut transform = Vec::new();
        for mut levels in [lanes.ilog2(), shape.levels() - lanes.ilog2()] {
            while levels > 0 {
                let pass = 2 - levels % 2;
                transform.extend([product, root]);
                transform.extend((0..pass).map(|_| sum));
                levels -= pass;
            }
        }
        let errors =
            [transform.repeat(3), vec![product, root], vec![1415; 2 * shape.leaf()], vec![sum; extra]].concat();
        let one = Integer::from(1000) << 53u32;
        let grown: Integer = errors.iter().map(|&error| Integer::from(&one + error)).product();
        let scale = one.pow(errors.len() as u32);
        (grown - &scale, scale)
    }

    fn check<L: Lanes>(_: L) {
        assert!(Plans::<L>::ALL.is_sorted_by_key(|plan| plan.reach()));
        assert!(Plans::<L>::ALL.last().unwrap().reach() > 1 << 17);
        for plan in Plans::<L>::ALL {
            let (Digits::Balanced { width }, shape) = (plan.digits(), plan.shape()) else { panic!("{plan:?}") };
            assert!(serves(shape) && width <= 24 && shape.len() / L::N % 8 == 0);

            let (error, scale) = exact_error(shape, L::N, L::FUSED, 0);
            let closed_form = relative_error(shape, L::N, L::FUSED) * 2f64.powi(64);
            let walked = (Integer::from(&error << 64) / &scale).to_f64();
            assert!((closed_form / walked - 1.0).abs() < 1e-3, "{plan:?}: {closed_form} for {walked}");

            // However the limbs are shared out, (‖a‖·‖b‖·error)² < 1/4.
            let digits = |limbs: usize| 64 * limbs as u64 / u64::from(width) + 1;
            let most = (1..plan.reach()).map(|n| digits(n) * digits(plan.reach() - n)).max().unwrap();
            let norms = Integer::from(most) << (4 * (width - 1));
            assert!(norms.significant_bits() <= 2 * 50, "{plan:?} overflows the rounding constant");
            assert!(4 * norms * error.square() < scale.square(), "{plan:?} is not proved exact");
        }
    }

    #[test]
    fn every_plan_has_an_error_under_one_half() {
        check(Model::default());
        Backend::available().for_each(|backend| with_lanes!(backend, |l| check(l)));
    }
}
