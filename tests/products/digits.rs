//! The digit radices: every kernel and leaf, on the digits that are hardest for them.

use crate::common::operands::Operands;
use crate::common::oracle::{check_mul, check_sqr};
use crate::common::{backends, scaled, thresholds_from};
use nikhilam::{Method, Multiplier, Threshold::*, Thresholds};

/// Each back end in each of its digit radices from one limb on, with Karatsuba from `karatsuba`; and its digits' width.
pub fn in_digits(karatsuba: usize) -> Vec<(Multiplier, usize)> {
    let radices = [
        ([MulRadix52, SqrRadix52], Method::Radix52, 52),
        ([MulRadix48, SqrRadix48], Method::Radix48, 48),
        ([MulRadix28, SqrRadix28], Method::Radix28, 28),
    ];
    let pairs = backends().into_iter().flat_map(|backend| radices.map(|radix| (backend, radix)));
    let if_it_has = |(backend, (keys, method, width)): (_, ([_; 2], _, _))| {
        let multiplier = Multiplier::for_backend(backend).with_thresholds(thresholds_from(|key| match key {
            _ if keys.contains(&key) => 1,
            MulDigitKaratsuba | SqrDigitKaratsuba => karatsuba,
            _ => Thresholds::NEVER,
        }));
        (multiplier.explain_sqr(&[1]) == method).then_some((multiplier, width))
    };
    pairs.filter_map(if_it_has).collect()
}

/// A number whose digits are all drawn from two of the extreme values, so that carries ripple and halves are equal.
fn extreme(operands: &mut Operands, limbs: usize, width: usize) -> Vec<u64> {
    let (ones, half) = ((1 << width) - 1, 1 << (width - 1));
    let values = [(); 2].map(|()| operands.pick(&[0, 1, half - 1, half, ones, ones]));
    let digits: Vec<u64> = (0..(64 * limbs).div_ceil(width)).map(|_| operands.pick(&values)).collect();
    let bit = |at: usize| digits[at / width] >> (at % width) & 1;
    (0..limbs).map(|limb| (0..64).fold(0, |bits, i| bits | bit(64 * limb + i) << i)).collect()
}

fn check(multiplier: &Multiplier, width: usize, operands: &mut Operands, (n, m): (usize, usize)) {
    let (a, b) = (extreme(operands, n, width), extreme(operands, m, width));
    check_mul(multiplier, &a, &b);
    check_mul(multiplier, &operands.random(n), &operands.any(m));
    if n == m {
        check_sqr(multiplier, &a);
        check_sqr(multiplier, &operands.random(n));
    }
}

#[test]
fn every_short_shape_of_the_basecases() {
    let mut operands = Operands::new(52);
    for (multiplier, width) in in_digits(Thresholds::NEVER) {
        for n in 1..=scaled(70, 20) {
            (1..=n).for_each(|m| check(&multiplier, width, &mut operands, (n, m)));
        }
    }
}

/// These go a piece at a time, split to fit the leaves, or outgrow the stack.
#[test]
fn long_shapes_of_the_basecases() {
    let mut operands = Operands::new(48);
    for (multiplier, width) in in_digits(Thresholds::NEVER) {
        for shape in [
            (121, 48),
            (500, 3),
            (500, 39),
            (500, 40),
            (400, 66),
            (140, 110),
            (141, 110),
            (111, 111),
            (130, 130),
            (300, 129),
            (385, 385),
        ] {
            check(&multiplier, width, &mut operands, shape);
            check_mul(&multiplier, &vec![u64::MAX; shape.0], &vec![u64::MAX; shape.1]);
        }
    }
}

#[test]
fn karatsuba_in_digits_from_any_length() {
    let mut operands = Operands::new(50);
    for karatsuba in [2, 14, 40, 70] {
        for (multiplier, width) in in_digits(karatsuba) {
            for round in 0..scaled(90, 6) {
                let m = karatsuba + operands.up_to(if round % 10 == 0 { 400 } else { 100 });
                let n = [m, m + operands.up_to(m), m + operands.up_to(4 * m)][round % 3];
                assert_eq!(multiplier.explain_mul(&vec![1; n], &vec![1; m]), Method::DigitKaratsuba);
                check(&multiplier, width, &mut operands, (n, m));
            }
        }
    }
}
