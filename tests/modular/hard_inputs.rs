//! Inputs of the kinds that have broken other libraries.

use crate::checks;
use crate::common::operands::{Operands, from_digits};
use crate::common::oracle::{integer, to_limbs};
use crate::common::{backends, scaled};
use crate::shapes::odd;
use rug::Integer;

#[test]
fn every_tiny_modulus() {
    for backend in backends() {
        for m in 1..scaled(140, 20) {
            for (a, exponent) in [(0, 0), (5, 0), (0, 1), (m, 1), (m - 1, 2), (m + 1, 3), (u64::MAX, 77)] {
                checks::all(backend, &[m], &[a], &[u64::MAX], &[exponent]);
            }
        }
    }
}

#[test]
fn tiny_moduli_in_many_limbs() {
    for backend in backends() {
        for (m, n) in [1, 2, 3, 7].into_iter().flat_map(|m| [2, 7, 16].map(|n| (m, n))) {
            checks::all(backend, &to_limbs(&m.into(), n), &vec![u64::MAX; n], &[], &[0]);
            checks::all(backend, &to_limbs(&m.into(), n), &[5], &[1], &[]);
        }
    }
}

/// Results of 0, 1 and m − 1, with a modulus just under its length.
#[test]
fn the_last_subtraction() {
    let mut operands = Operands::new(10);
    for backend in backends() {
        for n in scaled(vec![1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 13, 16, 17, 25, 32, 64], vec![4, 6, 9, 16]) {
            for low in [0, 1, n / 2] {
                let m = odd([operands.random(low), vec![u64::MAX; n - low]].concat());
                let less_one = to_limbs(&(integer(&m) - 1), n);
                checks::all(backend, &m, &m, &less_one, &m[..1]);
                checks::all(backend, &m, &less_one, &[1], &[2]);
                checks::pair(backend, [&m, &m], [&m, &less_one], [&[3], &[3]]);
            }
            // A square that is a multiple of the modulus, of a base that is not.
            let root = odd(operands.random(n.div_ceil(2)));
            let m = to_limbs(&integer(&root).square(), 2 * root.len());
            checks::all(backend, &m, &root, &root, &[2]);
        }
    }
}

/// The bases are chosen so that their radix-52 forms, or those of their squares, have long runs
/// of full and empty digits: only then does a carry ripple from lane to lane.
#[test]
fn carries_through_full_digits() {
    let mut operands = Operands::new(11);
    for backend in backends() {
        for n in scaled(vec![8, 13, 16, 24, 32, 48, 64, 70], vec![16]) {
            for _ in 0..scaled(12, 3) {
                let m = odd(if operands.up_to(1) == 0 { operands.any(n) } else { operands.random(n) });
                let radix = Integer::from(1) << (64 * n + 8).next_multiple_of(52);
                let form = integer(&from_digits(n, 52, |_| operands.pick(&[0, 0, 1, (1 << 52) - 1, (1 << 52) - 1])));
                let base = to_limbs(&(form * radix.invert(&integer(&m)).unwrap() % integer(&m)), n);
                checks::montgomery(backend, &m, &base, &base, &[operands.pick(&[1, 2, 3])]);
            }
        }
    }
}

#[test]
fn the_moduli_of_the_standards() {
    let two_to = |k: u32| Integer::from(1) << k;
    let moduli: [Integer; 7] = [
        two_to(255) - 19,
        two_to(521) - 1,
        two_to(256) - two_to(32) - 977,
        two_to(130) - 5,
        two_to(448) - two_to(224) - 1,
        two_to(384) - two_to(128) - two_to(96) + two_to(32) - 1,
        two_to(1024) + 1,
    ];
    for backend in backends() {
        for m in &moduli {
            let n = m.significant_digits::<u64>();
            let near = |offset: i32| to_limbs(&(m.clone() + offset), n);
            for a in [near(-1), near(0), near(1), vec![u64::MAX; n], to_limbs(&(m.clone().sqrt() + 1), n)] {
                for b in [&a, &to_limbs(&1.into(), n)] {
                    assert!(checks::near_base(backend, &near(0), &a, b, &[3]));
                }
            }
        }
    }
}
