//! A floating FFT in place of the third prime, at under half the cost.
//!
//! Two primes give a coefficient modulo `p0·p1`, about `2^100`. The FFT of the same digits, rounded
//! to doubles, gives it to within `‖a‖·‖b‖·error`, by the bound in `fft/bound.rs`. While that is
//! under half of `p0·p1`, the two together name one integer.

use super::channel::{Channel, Sink, Source, halves};
use super::field::{ROUNDER, to_integer};
use super::primes::PRIMES;
use crate::arch::Lanes;
use crate::mul::fft::{Complex, Complexes, relative_error, serves};
use crate::mul::threads::Threads;
use crate::mul::tree::Shape;

/// Roundings beyond the FFT's, each relative to a coefficient, which is at most `‖a‖·‖b‖`: one for
/// each operand's digits, four in the scale of [`top_digit`] and two in applying it.
const EXTRA_ROUNDINGS: f64 = 8.0;
/// Under 1/2 by far more than the second-order terms, and than what [`top_digit`] ignores.
const MAX_ERROR: f64 = 0.49;

/// The greatest `‖a‖·‖b‖` for which it is exact on any back end; zero where the FFT has no roots.
const fn max_norms(shape: Shape) -> f64 {
    let half = match shape.half() {
        Some(half) if serves(half) => half,
        _ => return 0.0,
    };
    // Two lanes can need one more layer of roots than one lane does; four and eight are as these.
    let error = relative_error(half, 1, false).max(relative_error(half, 2, false));
    MAX_ERROR * modulus() / (error + EXTRA_ROUNDINGS * f64::EPSILON / 2.0)
}

/// Whether it is exact for all operands of `limbs` limbs together.
pub(in crate::mul) const fn is_exact(shape: Shape, limbs: usize) -> bool {
    (limbs + 2) as f64 / 2.0 * (1u128 << 126) as f64 <= max_norms(shape)
}

/// Whether it is exact for `a·b`, or `a²`. Random operands have a third of the worst norms.
pub(super) fn is_exact_for<L: Lanes>(l: L, shape: Shape, threads: Threads, a: &[u64], b: Option<&[u64]>) -> bool {
    let limit = max_norms(shape) / (1u128 << 96) as f64;
    if limit == 0.0 {
        return false;
    }
    let norm = |limbs| {
        l.vectorize(
            #[inline(always)]
            || squared_norm(limbs),
        ) as f64
    };
    let (a, b) = threads.join(|| norm(a), || b.map(norm));
    a * b.unwrap_or(a) <= limit * limit
}

/// An upper bound on `‖a‖²`, in units of `2^96`. Each digit is rounded away from zero at bit 48.
#[inline(always)]
fn squared_norm(a: &[u64]) -> u64 {
    let rounded = a.iter().map(|&limb| u64::from(((limb >> 48) as i16).unsigned_abs()) + 1);
    rounded.fold(1, |sum, digit| sum + digit * digit)
}

const fn modulus() -> f64 {
    PRIMES[0].modulus as f64 * PRIMES[1].modulus as f64
}

/// The `v2` of `v0 + p0·(v1 + p1·v2)`, from an estimate of it all that is `2^(levels − 1)` times too
/// large. `v0` is too small to matter.
#[inline(always)]
pub(super) fn top_digit<L: Lanes>(l: L, estimate: L::U, v1: L::U, levels: u32) -> L::U {
    let scale = 1.0 / (modulus() * (1u64 << (levels - 1)) as f64);
    let v1 = l.fsub(l.with_bits(l.add(v1, l.splat(ROUNDER.to_bits()))), l.fsplat(ROUNDER));
    let fraction = l.fmul(v1, l.fsplat(-1.0 / PRIMES[1].modulus as f64));
    to_integer(l, l.fmul_add(l.with_bits(estimate), l.fsplat(scale), fraction))
}

#[inline(always)]
fn rounded<L: Lanes>(l: L, digits: &Source, index: usize) -> L::F {
    let Some(digits) = digits.load(l, index) else { return l.fsplat(0.0) };
    let (high, low) = halves(l, digits);
    l.fadd(high, low)
}

/// The right-angle convolution: the upper half of the digits are the imaginary parts.
impl<L: Lanes> Channel for Complexes<L> {
    #[inline(always)]
    fn read(&self, digits: &Source, index: usize, len: usize) -> Complex<L> {
        Complex { re: rounded(self.0, digits, index), im: rounded(self.0, digits, len + index) }
    }

    #[inline(always)]
    fn write(&self, digits: &Sink, index: usize, len: usize, v: Complex<L>) {
        digits.store(self.0, index, self.0.to_bits(v.re));
        digits.store(self.0, len + index, self.0.to_bits(v.im));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arch::portable::Scalar;
    use crate::mul::fft::exact_error;
    use crate::mul::transform::{Digits, NTT_PLANS};
    use rug::{Integer, integer::Order};

    #[test]
    fn every_plan_with_two_primes_has_an_error_under_half_their_product() {
        let plans: Vec<_> = NTT_PLANS.iter().filter(|plan| max_norms(plan.shape()) > 0.0).collect();
        assert!(plans.last().unwrap().reach() > 1 << 21);
        assert!(plans.iter().all(|plan| serves(plan.shape().half().unwrap())));
        for (plan, lanes) in plans.iter().flat_map(|plan| [1, 2, 4, 8].map(|lanes| (plan, lanes))) {
            let (error, scale) = exact_error(plan.shape().half().unwrap(), lanes, false, EXTRA_ROUNDINGS as usize);
            let norms = Integer::from_f64(max_norms(plan.shape())).unwrap();
            assert!(plan.digits() != Digits::Limbs { primes: 2 } || Integer::from(plan.reach() + 2) << 125 <= norms);
            let modulus = Integer::from(PRIMES[0].modulus) * PRIMES[1].modulus;
            assert!(Integer::from(&norms / &modulus) < 1u64 << 50, "{plan:?} overflows the rounding constant");
            let thousandths = norms * error * 1000 / (modulus * scale);
            assert!(thousandths < 499, "{plan:?} is not proved exact");
            assert!(thousandths > 400, "{plan:?} takes a third prime too soon");
        }
    }

    #[test]
    fn both_tests_of_the_operands_change_at_the_limit() {
        let n = 450_000;
        let shape = NTT_PLANS.iter().find(|plan| plan.reach() >= 2 * n).unwrap().shape();
        let longest = (max_norms(shape) / 2f64.powi(125)) as usize - 2;
        assert!(is_exact(shape, longest) && !is_exact(shape, longest + 1));

        let a = vec![u64::MAX >> 1; n];
        let at_limit = max_norms(shape) / n as f64 / a[0] as f64;
        for (factor, estimated) in [(0.999, true), (1.001, false)] {
            let b = vec![(at_limit * factor) as u64; n];
            assert_eq!(is_exact_for(Scalar::default(), shape, Threads::ONE, &a, Some(&b)), estimated);
        }
    }

    #[test]
    fn the_norm_is_never_underestimated() {
        let edges = [0, 1, (1 << 48) - 1, 1 << 48, (1 << 63) - 1, 1 << 63, (1 << 63) + 1, !0 << 48, (!0 << 48) - 1, !0];
        for (below, limb) in edges.iter().flat_map(|&below| edges.map(|limb| (below, limb))) {
            let digits =
                [i128::from(below as i64), i128::from(limb as i64) + i128::from(below >> 63), i128::from(limb >> 63)];
            let exact: Integer = digits.iter().map(|&digit| Integer::from(digit).square()).sum();
            assert!(exact <= Integer::from(squared_norm(&[below, limb])) << 96, "{below:#x} {limb:#x}");
        }
    }

    /// Equal digits give the largest coefficients that a norm allows.
    #[test]
    fn operands_either_side_of_the_limit_are_exact() {
        let n = 450_000;
        let shape = NTT_PLANS.iter().find(|plan| plan.reach() >= 2 * n).unwrap().shape();
        let at_limit = (max_norms(shape) / n as f64).sqrt();
        for (factor, estimated) in [(0.999, true), (1.001, false)] {
            let a = vec![(at_limit * factor) as u64 | 0x555; n];
            assert_eq!(is_exact_for(Scalar::default(), shape, Threads::ONE, &a, None), estimated);
            let mut out = vec![0; 2 * n];
            crate::Multiplier::new().with_algorithm(crate::Algorithm::Ntt).sqr(&mut out, &a);
            assert!(Integer::from_digits(&out, Order::Lsf) == Integer::from_digits(&a, Order::Lsf).square());
        }
    }
}
