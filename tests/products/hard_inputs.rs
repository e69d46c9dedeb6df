//! Kinds of operand that have broken other libraries.

use crate::common::operands::{Operands, Pattern, from_digits};
use crate::common::oracle::{check_mul, check_sqr};
use crate::common::{is_bit_serial, multipliers, quick, scaled};
use nikhilam::{Algorithm, Multiplier, Threshold, Thresholds};

/// Every multiplier, and `Auto` again without the near-base shortcut, which would take most of
/// these operands away from the dense methods.
fn with_and_without_shortcut() -> Vec<Multiplier> {
    let mut all = multipliers();
    for auto in all.clone().iter().filter(|multiplier| multiplier.algorithm() == Algorithm::Auto) {
        let off = auto.thresholds().with(Threshold::MulNearBase, Thresholds::NEVER);
        all.push(auto.with_thresholds(off.with(Threshold::SqrNearBase, Thresholds::NEVER)));
    }
    all
}

#[test]
fn zero_empty_and_padded_operands() {
    let mut operands = Operands::new(40);
    for multiplier in with_and_without_shortcut() {
        let n = if is_bit_serial(&multiplier) { scaled(30, 6) } else { 300 };
        let dense = operands.random(n);
        let keeping =
            |kept: std::ops::Range<usize>| (0..n).map(|i| if kept.contains(&i) { dense[i] } else { 0 }).collect();
        let halves = operands.of(Pattern::EqualHalves, n);
        let all = [
            vec![],
            vec![0],
            vec![0; n],
            keeping(0..1),
            keeping(0..n / 2),
            keeping(n / 2..n),
            keeping(n - 1..n),
            halves,
        ];
        for a in &all {
            check_sqr(&multiplier, a);
            check_mul(&multiplier, &dense, a);
            for b in all.iter().step_by(scaled(1, 4)) {
                check_mul(&multiplier, a, b);
            }
        }
    }
}

#[test]
fn a_lone_bit_at_transform_sizes() {
    for multiplier in with_and_without_shortcut() {
        for &k in scaled(&[32_767, 32_768, 100_000][..], &[32_768]) {
            let mut a = vec![0; k / 64 + 1];
            a[k / 64] = 1 << (k % 64);
            check_mul(&multiplier, &a, &a.clone());
            check_sqr(&multiplier, &a);
        }
    }
}

#[test]
fn a_lone_all_ones_limb_with_lengths_one_apart() {
    let lone = |len: usize, at: usize| (0..len).map(|i| if i == at { u64::MAX } else { 0 }).collect::<Vec<_>>();
    for multiplier in with_and_without_shortcut() {
        let one_in = if quick() && is_bit_serial(&multiplier) { 29 } else { scaled(1, 5) };
        for (i, j) in (0..16).flat_map(|i| (0..17).map(move |j| (i, j))).step_by(one_in) {
            check_mul(&multiplier, &lone(16, i), &lone(17, j));
        }
    }
}

#[test]
fn lengths_that_round_up_at_each_halving() {
    let mut operands = Operands::new(41);
    let shapes = [(81, 41), (81, 21), (641, 321), (641, 161), (641, 322), (641, 641), (1025, 513), (1025, 514)];
    for multiplier in with_and_without_shortcut() {
        for &(n, m) in &shapes[..if is_bit_serial(&multiplier) { scaled(2, 1) } else { scaled(8, 4) }] {
            let (a, b) = (operands.random(n), operands.random(m));
            check_mul(&multiplier, &a, &b);
            check_sqr(&multiplier, &b);
        }
    }
}

#[test]
fn squares_of_edge_limbs_and_digits() {
    let mut operands = Operands::new(42);
    for multiplier in multipliers() {
        // Every operand of four limbs from 0, 1, 2^63 and 2^64 − 1.
        for choice in (0..256).step_by(if is_bit_serial(&multiplier) { scaled(1, 7) } else { 1 }) {
            check_sqr(&multiplier, &[0, 2, 4, 6].map(|at| [0, 1, 1 << 63, u64::MAX][choice >> at & 3]));
        }
        for _ in 0..if is_bit_serial(&multiplier) { scaled(20, 1) } else { scaled(300, 20) } {
            let n = 1 + operands.up_to(70);
            check_sqr(&multiplier, &operands.of(Pattern::EdgeLimbs, n));
            check_sqr(&multiplier, &operands.of(Pattern::EdgeDigits, n));
        }
    }
}

/// The longest length of each plan is tested beside the planner of each transform.
#[test]
fn the_largest_coefficients_of_a_transform() {
    let transforms = |multiplier: &&Multiplier| matches!(multiplier.algorithm(), Algorithm::Fft | Algorithm::Ntt);
    for multiplier in multipliers().iter().filter(transforms) {
        for &n in scaled(&[64, 256, 1024][..], &[128]) {
            check_sqr(multiplier, &vec![u64::MAX; n]);
            for width in 12..=24 {
                // As balanced digits, the first is all but the largest, and the second alternates in sign.
                let half = 1 << (width - 1);
                let equal = from_digits(n, width, |_| half - 1);
                let alternating = from_digits(n, width, |index| half - index as u64 % 2);
                check_sqr(multiplier, &equal);
                check_sqr(multiplier, &alternating);
                check_mul(multiplier, &equal, &from_digits(n, width, |_| half));
            }
        }
    }
}
