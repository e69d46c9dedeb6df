//! A floating FFT in place of the third prime, at under half the cost.
//!
//! Two primes give a coefficient modulo `p0·p1`, about `2^100`. The FFT of the same digits, rounded
//! to doubles, gives it to within `‖a‖·‖b‖·error`, by the bound in `fft/bound.rs`. While that is
//! under half of `p0·p1`, the two together name one integer.

use super::field::ROUNDER;
use super::primes::PRIMES;
use crate::arch::Lanes;
use crate::mul::fft::{Precision, serves};
use crate::mul::tree::Shape;

/// Roundings beyond the FFT's, each relative to a coefficient, which is at most `‖a‖·‖b‖`: one for
/// each operand's digits, four in the scale of [`top_digit`] and two in applying it.
const EXTRA_ROUNDINGS: f64 = 8.0;
/// Under 1/2 by far more than the second-order terms, and than what [`top_digit`] ignores.
const MAX_ERROR: f64 = 0.49;
/// No back end has a greater error than both of these: two lanes can need one more layer of roots than
/// one lane does, and four and eight are as those.
const LEAST_PRECISE: [Precision; 2] = [Precision { lanes: 1, fused: false }, Precision { lanes: 2, fused: false }];

/// The shape of the FFT that goes with an NTT of this shape, if there is one.
pub(super) const fn shape_for(shape: Shape) -> Option<Shape> {
    match shape.half() {
        Some(half) if serves(half) => Some(half),
        _ => None,
    }
}

/// The greatest `‖a‖·‖b‖` for which it is exact; zero where there is no FFT.
pub(super) const fn max_norms(shape: Shape, precision: Precision) -> f64 {
    let Some(half) = shape_for(shape) else { return 0.0 };
    MAX_ERROR * modulus() / (precision.relative_error(half) + EXTRA_ROUNDINGS * f64::EPSILON / 2.0)
}

/// The most limbs that two operands may have together for it to be exact whatever they are, on any back end.
/// With `D` digits between them, `‖a‖·‖b‖ ≤ (D/2)·2^126`.
pub(in crate::mul) const fn exact_limbs(shape: Shape) -> usize {
    let limit = max_norms(shape, LEAST_PRECISE[0]).min(max_norms(shape, LEAST_PRECISE[1]));
    ((limit / (1u128 << 125) as f64) as usize).saturating_sub(2)
}

const fn modulus() -> f64 {
    PRIMES[0].modulus as f64 * PRIMES[1].modulus as f64
}

/// The `v2` of `v0 + p0·(v1 + p1·v2)`, from an estimate of it all that is `2^(levels − 1)` times too
/// large. `v0` is too small to matter.
#[inline(always)]
pub(super) fn top_digit<L: Lanes>(l: L, estimate: L::F, v1: L::F, levels: u32) -> L::F {
    let (scale, rounder) = (1.0 / (modulus() * (1u64 << (levels - 1)) as f64), l.fsplat(ROUNDER));
    let fraction = l.fmul(v1, l.fsplat(-1.0 / PRIMES[1].modulus as f64));
    l.fsub(l.fadd(l.fmul_add(estimate, l.fsplat(scale), fraction), rounder), rounder)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Backend;
    use crate::arch::with_lanes;
    use crate::mul::ntt::{Ntt, spectrum_limbs};
    use crate::mul::threads::Threads;
    use crate::mul::tree::Factor;
    use rug::{Integer, integer::Order};

    fn shapes() -> impl Iterator<Item = Shape> {
        core::iter::successors(Some(Shape::with_levels(7)), |shape| Some(shape.next()))
            .take_while(|&shape| shape_for(shape).is_some())
    }

    #[test]
    fn every_estimate_has_an_error_under_half_the_product_of_the_primes() {
        assert!(shapes().last().unwrap().len() > 1 << 21);
        for (shape, precision) in shapes().flat_map(|shape| Precision::all().map(move |precision| (shape, precision))) {
            let (error, scale) = precision.exact_error(shape.half().unwrap(), EXTRA_ROUNDINGS as usize);
            let norms = Integer::from_f64(max_norms(shape, precision)).unwrap();
            let modulus = Integer::from(PRIMES[0].modulus) * PRIMES[1].modulus;
            assert!(Integer::from(&norms / &modulus) < 1u64 << 50, "{shape:?} overflows the rounding constant");
            // The first length that is too long for the worst operands on this back end.
            let too_long = Integer::from(&norms >> 125).to_usize().unwrap() - 1;
            assert!((too_long * 4 / 5..too_long).contains(&exact_limbs(shape)), "{shape:?}");
            let thousandths = norms * error * 1000u32 / (modulus * scale);
            assert!((489..499).contains(&thousandths), "{shape:?} has an error of {thousandths} thousandths");
        }
    }

    /// Equal digits give the largest coefficients that a norm allows.
    #[test]
    fn operands_either_side_of_the_limit_are_exact() {
        fn limit<L: Lanes>(_: L, shape: Shape) -> f64 {
            max_norms(shape, Precision::of::<L>())
        }
        let (backend, longest) = (Backend::current(), |shape: Shape| shape.len() / 2 - 1);
        let digit_at_limit = |shape| (with_lanes!(backend, |l| limit(l, shape)) / longest(shape) as f64).sqrt();
        // No balanced digit is over 2^63, so a short shape's limit cannot be passed.
        let shape = shapes().find(|&shape| digit_at_limit(shape) < 0.99 * (1u64 << 63) as f64).unwrap();
        let (n, at_limit, ntt) =
            (longest(shape), digit_at_limit(shape), Ntt { backend, shape, primes: 3, threads: Threads::ONE });
        for (factor, primes) in [(0.999, 2), (1.001, 3)] {
            let (a, mut out) = (vec![(at_limit * factor) as u64 | 0x555; n], vec![0; 2 * n]);
            assert_eq!(ntt.for_operands(&a, Factor::Itself, true).primes, primes);
            assert_eq!(ntt.for_operands(&a, Factor::Limbs(&a), true).primes, primes);
            ntt.multiply(&mut out, &a, Factor::Itself, &mut vec![0; spectrum_limbs(shape, 3)]);
            assert!(Integer::from_digits(&out, Order::Lsf) == Integer::from_digits(&a, Order::Lsf).square());
        }
    }
}
