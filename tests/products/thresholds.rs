//! Thresholds choose the method and never the result.

use crate::common::operands::{Operands, Pattern};
use crate::common::oracle::{check_mul, check_sqr};
use crate::common::{backends, is_bit_serial, multipliers, scaled, thresholds_from};
use nikhilam::{Algorithm, Backend, Method, Multiplier, Threshold, Thresholds};

#[test]
fn each_threshold_and_one_either_side() {
    let mut operands = Operands::new(10);
    for backend in backends() {
        let longest = if backend == Backend::software_model() { scaled(2000, 300) } else { scaled(70_000, 600) };
        for &key in Threshold::ALL {
            // One that is off, or too long to run here, is moved to where it can be crossed.
            let baked = Thresholds::baked(backend);
            let (longest, instead) = if key == Threshold::Hybrid { (20, 20) } else { (longest, 100) };
            let at = if baked.get(key) <= longest { baked.get(key) } else { instead };
            let algorithm = if key == Threshold::Hybrid { Algorithm::Hybrid } else { Algorithm::Auto };
            let multiplier =
                Multiplier::for_backend(backend).with_algorithm(algorithm).with_thresholds(baked.with(key, at));
            let patterns: &[_] =
                if at > 2000 { &[Pattern::Random] } else { &[Pattern::Random, Pattern::Ones, Pattern::NearBase] };
            for (&pattern, m) in patterns.iter().flat_map(|pattern| (at - 1..=at + 1).map(move |m| (pattern, m))) {
                let b = operands.of(pattern, m);
                check_sqr(&multiplier, &b);
                // Twice as long puts the threshold at the halves; far longer meets the thin thresholds.
                for &n in &[m, m + 1, 2 * m + 1, 33 * m][..if at > 300 { 2 } else { 4 }] {
                    check_mul(&multiplier, &operands.of(pattern, n), &b);
                }
                if at <= 300 {
                    check_sqr(&multiplier, &operands.of(pattern, 2 * m + 1));
                }
            }
        }
    }
}

fn check_some_shapes(multiplier: &Multiplier, operands: &mut Operands, count: usize) {
    let longest = if is_bit_serial(multiplier) { 12 } else { 130 };
    for _ in 0..count {
        let n = operands.up_to(longest);
        let m = if operands.up_to(2) == 0 { n } else { operands.up_to(n) };
        let a = operands.any(n);
        check_mul(multiplier, &a, &operands.any(m));
        check_mul(multiplier, &operands.random(m), &operands.random(n));
        check_sqr(multiplier, &a);
    }
}

#[test]
fn each_method_alone_from_its_least_length() {
    let mut operands = Operands::new(11);
    for backend in backends() {
        for &only in Threshold::ALL {
            let thresholds = thresholds_from(|key| if key == only { 0 } else { Thresholds::NEVER });
            check_some_shapes(
                &Multiplier::for_backend(backend).with_thresholds(thresholds),
                &mut operands,
                scaled(20, 3),
            );
        }
    }
}

#[test]
fn thresholds_forced_tiny() {
    let mut operands = Operands::new(12);
    for multiplier in multipliers() {
        for limbs in [0, Thresholds::NEVER] {
            check_some_shapes(&multiplier.with_thresholds(thresholds_from(|_| limbs)), &mut operands, scaled(10, 2));
        }
        for _ in 0..scaled(40, 5) {
            let thresholds =
                thresholds_from(|_| operands.pick(&[0, 2, 3, 5, 8, 17, Thresholds::NEVER, Thresholds::NEVER]));
            check_some_shapes(&multiplier.with_thresholds(thresholds), &mut operands, 1);
        }
    }
}

/// A comparison with GMP would not notice if a method never ran. Scratch shows that the ladder was asked.
#[test]
fn each_method_starts_at_its_threshold() {
    use Threshold::*;
    let a = Operands::new(14).random(200);
    for backend in backends() {
        let has_ifma = backend == Backend::software_model() || backend.name() == "avx512";
        for (keys, method) in [
            ([MulRadix52, SqrRadix52], Method::Radix52),
            ([MulRadix48, SqrRadix48], Method::Radix48),
            ([MulRadix28, SqrRadix28], Method::Radix28),
            ([MulKaratsuba, SqrKaratsuba], Method::Karatsuba),
            ([MulToom3, SqrToom3], Method::Toom3),
            ([MulFft, SqrFft], Method::Fft),
            ([MulNtt, SqrNtt], Method::Ntt),
        ] {
            let thresholds = thresholds_from(|key| if keys.contains(&key) { 200 } else { Thresholds::NEVER });
            let multiplier = Multiplier::for_backend(backend).with_thresholds(thresholds);
            let (has_it, is_basecase) = match method {
                Method::Radix52 => (has_ifma, true),
                Method::Radix48 => (backend.name() == "avx2", true),
                Method::Radix28 => (matches!(backend.name(), "neon" | "model"), true),
                _ => (true, false),
            };
            for (a, reached) in [(&a[..199], false), (&a, has_it)] {
                let (n, methods) = (a.len(), [multiplier.explain_mul(a, a), multiplier.explain_sqr(a)]);
                assert_eq!(methods, if reached { [method; 2] } else { [Method::Schoolbook, Method::WordRadix] });
                for scratch in [multiplier.mul_scratch_limbs(n, n), multiplier.sqr_scratch_limbs(n)] {
                    assert_eq!(scratch.unwrap() > 0, reached && !is_basecase, "{method} on {backend}");
                }
            }
        }
        let forced = Multiplier::for_backend(backend).with_algorithm(Algorithm::Fft);
        assert!(forced.mul_scratch_limbs(3, 3).unwrap() > 0 && forced.sqr_scratch_limbs(3).unwrap() > 0);
    }
}

/// Karatsuba from `limbs` on, and no other method.
fn karatsuba_from(backend: Backend, limbs: usize) -> Multiplier {
    use Threshold::*;
    let splits = |key| matches!(key, MulKaratsuba | SqrKaratsuba | UnequalKaratsuba | ThinKaratsuba);
    let thresholds = thresholds_from(|key| if splits(key) { limbs } else { Thresholds::NEVER });
    Multiplier::for_backend(backend).with_thresholds(thresholds)
}

/// A whole slice works on the stack, but the last one may be cut up again.
#[test]
fn the_last_slice_has_its_scratch() {
    let mut operands = Operands::new(15);
    let (multiplier, b) = (karatsuba_from(Backend::current(), 10), operands.random(50));
    for n in 100..150 {
        let a = operands.random(n);
        assert_eq!(multiplier.explain_mul(&a, &b), Method::Slices);
        check_mul(&multiplier, &a, &b);
    }
}

/// Each length has a kernel of its own, and its rare paths are equal halves and carries that run on.
#[test]
fn one_step_of_karatsuba_at_every_length() {
    let mut operands = Operands::new(16);
    for backend in backends() {
        for n in 2..=50 {
            let multiplier = karatsuba_from(backend, n);
            for round in 0..scaled(200, 10) {
                let [a, b] = [(); 2].map(|()| {
                    let mut x: Vec<_> = (0..n).map(|_| operands.pick(&[0, 0, 1, u64::MAX, u64::MAX])).collect();
                    if round % 2 == 0 {
                        x.copy_within(..n / 2, n.div_ceil(2));
                        x[operands.up_to(n - 1)] = operands.pick(&[0, 1, u64::MAX]);
                    }
                    x
                });
                check_mul(&multiplier, &a, &b);
                check_sqr(&multiplier, &a);
            }
        }
    }
}

/// Up to 128 limbs its scratch is of a fixed size, which the deepest recursion nearly fills.
#[test]
fn karatsuba_down_to_one_limb_either_side_of_the_stack() {
    let (mut operands, multiplier) = (Operands::new(17), karatsuba_from(Backend::current(), 2));
    for n in 127..=130 {
        check_mul(&multiplier, &operands.random(n), &operands.random(n));
        check_sqr(&multiplier, &operands.random(n));
    }
}
