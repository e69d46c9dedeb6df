//! Every small shape, and a sample of the large ones.

use crate::common::operands::{Operands, Pattern};
use crate::common::oracle::{POISON, assert_product, check_mul, check_sqr};
use crate::common::{is_bit_serial, multipliers, quick, scaled};
use nikhilam::{Algorithm, Multiplier};

#[test]
fn every_product_to_40_by_40() {
    let mut operands = Operands::new(1);
    for multiplier in multipliers() {
        // The word kernels differ from shape to shape, so even a quick run gives them every one.
        let one_in = match multiplier.algorithm() {
            Algorithm::Auto | Algorithm::Schoolbook => 1,
            _ => scaled(1, if is_bit_serial(&multiplier) { 47 } else { 7 }),
        };
        for (n, m) in (0..=40).flat_map(|n| (0..=40).map(move |m| (n, m))).step_by(one_in) {
            check_mul(&multiplier, &operands.any(n), &operands.any(m));
            if !is_bit_serial(&multiplier) {
                for pattern in [Pattern::Random, Pattern::Ones] {
                    check_mul(&multiplier, &operands.of(pattern, n), &operands.of(pattern, m));
                }
            }
        }
    }
}

#[test]
fn every_square_to_40_in_every_pattern() {
    let mut operands = Operands::new(2);
    for multiplier in multipliers() {
        for n in (0..=40).step_by(if quick() && is_bit_serial(&multiplier) { 13 } else { 1 }) {
            for pattern in Pattern::ALL {
                check_sqr(&multiplier, &operands.of(pattern, n));
            }
        }
    }
}

#[test]
fn every_length_to_300() {
    let mut operands = Operands::new(3);
    for multiplier in multipliers().iter().filter(|multiplier| !is_bit_serial(multiplier)) {
        for n in (41..=300).step_by(scaled(1, 23)) {
            let pattern = operands.pick(&[Pattern::Random, Pattern::Ones, Pattern::EdgeDigits]);
            let m = 1 + operands.up_to(n - 1);
            let a = operands.of(pattern, n);
            check_mul(multiplier, &a, &operands.of(pattern, m));
            check_sqr(multiplier, &a);
        }
    }
}

#[test]
fn long_and_thin_shapes() {
    let mut operands = Operands::new(4);
    let shapes = [(1000, 1), (1000, 10), (3, 2049), (513, 512), (777, 389), (2500, 97), (1500, 1499), (9000, 700)];
    for multiplier in multipliers().iter().filter(|multiplier| !is_bit_serial(multiplier)) {
        for &(n, m) in &shapes[..scaled(8, 5)] {
            for pattern in [Pattern::Random, Pattern::Ones] {
                check_mul(multiplier, &operands.of(pattern, n), &operands.of(pattern, m));
            }
        }
    }
}

#[test]
fn operands_may_be_the_same_or_overlap() {
    let a = Operands::new(5).random(300);
    for multiplier in multipliers() {
        for &n in if is_bit_serial(&multiplier) { &[2, 9][..] } else { &[2, 9, 64, 300] } {
            check_mul(&multiplier, &a[..n], &a[..n]);
            check_mul(&multiplier, &a[..n], &a[..n - 1]);
            check_mul(&multiplier, &a[1..n], &a[..n - 1]);
        }
    }
}

/// They have a path of their own for short operands.
#[test]
fn the_free_functions() {
    let (mut operands, settings) = (Operands::new(6), Multiplier::new());
    let lengths = || (0..=40).chain([63, 64, 128, 257, 1000]);
    for n in lengths() {
        let a = operands.any(n);
        for m in lengths() {
            let (b, mut out) = (operands.any(m), vec![POISON; n + m]);
            nikhilam::mul(&mut out, &a, &b);
            assert_product("mul", &settings, &out, &a, &b);
            out.fill(POISON);
            assert_eq!(nikhilam::try_mul(&mut out, &a, &b), Ok(()));
            assert_product("try_mul", &settings, &out, &a, &b);
        }
        for a in Pattern::ALL.map(|pattern| operands.of(pattern, n)) {
            let mut out = vec![POISON; 2 * n];
            nikhilam::sqr(&mut out, &a);
            assert_product("sqr", &settings, &out, &a, &a);
            out.fill(POISON);
            assert_eq!(nikhilam::try_sqr(&mut out, &a), Ok(()));
            assert_product("try_sqr", &settings, &out, &a, &a);
        }
    }
}

#[test]
#[ignore = "takes about 4 GiB; run it with --release"]
fn product_of_2_to_the_24_limbs() {
    let mut operands = Operands::new(7);
    crate::common::announce(&format!("back end: {}", nikhilam::Backend::current()));
    check_mul(&Multiplier::new(), &operands.random(1 << 24), &operands.random(1 << 24));
}
