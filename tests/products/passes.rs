//! Add, subtract and shift, on both the word and the vector kernels.

use crate::common::operands::{Operands, Pattern};
use crate::common::oracle::{POISON, integer, to_limbs};
use crate::common::{backends, scaled, thresholds_from};
use nikhilam::{Backend, Multiplier, Thresholds, limbs};

/// Each back end with vectors always, never, and as baked.
pub fn pass_multipliers() -> Vec<Multiplier> {
    let forced = |baked: Multiplier, limbs| baked.with_thresholds(thresholds_from(|_| limbs));
    let baked = backends().into_iter().map(Multiplier::for_backend);
    baked.flat_map(|baked| [baked, forced(baked, 0), forced(baked, Thresholds::NEVER)]).collect()
}

pub fn check_add_and_sub(multiplier: &Multiplier, out: &mut [u64], a: &[u64], b: &[u64]) {
    let bits = 64 * a.len() as u32;
    let (sum, difference) = (integer(a) + integer(b), integer(a) - integer(b));
    assert_eq!(multiplier.add(out, a, b), sum.get_bit(bits), "carry of {a:x?} + {b:x?} on {multiplier:?}");
    assert_eq!(out, to_limbs(&sum.keep_bits(bits), a.len()), "{a:x?} + {b:x?} on {multiplier:?}");
    assert_eq!(multiplier.sub(out, a, b), difference < 0, "borrow of {a:x?} - {b:x?} on {multiplier:?}");
    assert_eq!(out, to_limbs(&difference.keep_bits(bits), a.len()), "{a:x?} - {b:x?} on {multiplier:?}");
}

pub fn check_shifts(multiplier: &Multiplier, out: &mut [u64], a: &[u64], bits: u32) {
    let n = a.len();
    let left = to_limbs(&(integer(a) << bits), n + 1);
    assert_eq!((multiplier.shl(out, a, bits), &*out), (left[n], &left[..n]), "{a:x?} << {bits} on {multiplier:?}");
    let right = to_limbs(&(integer(a) << (64 - bits)), n + 1);
    assert_eq!((multiplier.shr(out, a, bits), &*out), (right[0], &right[1..]), "{a:x?} >> {bits} on {multiplier:?}");
}

#[test]
fn add_and_sub_in_every_pattern() {
    let mut operands = Operands::new(20);
    for multiplier in pass_multipliers() {
        for n in (0..=scaled(140, 45)).chain([1024, 1031]) {
            for pattern in Pattern::ALL {
                let (a, shorter, out) = (operands.of(pattern, n), operands.up_to(n), &mut vec![POISON; n]);
                check_add_and_sub(&multiplier, out, &a, &operands.of(pattern, n));
                check_add_and_sub(&multiplier, out, &a, &operands.any(shorter));
            }
        }
    }
}

#[test]
fn a_carry_or_borrow_runs_from_any_limb_to_any_other() {
    let n = scaled(77, 43);
    for multiplier in pass_multipliers() {
        for (start, stop) in (0..n).flat_map(|start| (start..=n).map(move |stop| (start, stop))) {
            let mut one = vec![0; n];
            one[start] = 1;
            for passes_on in [u64::MAX, 0] {
                let a: Vec<_> = (0..n).map(|i| if i == stop { 7 } else { passes_on }).collect();
                check_add_and_sub(&multiplier, &mut vec![POISON; n], &a, &one);
            }
        }
    }
}

/// A vector pass changes method at the first limb that a carry would pass through.
#[test]
fn one_limb_that_passes_a_carry_on_among_random_ones() {
    let (mut operands, n) = (Operands::new(23), scaled(100, 53));
    for multiplier in pass_multipliers() {
        for (at, flip) in (0..n).flat_map(|at| [(at, u64::MAX), (at, 0)]) {
            let (mut a, mut b) = (operands.random(n), operands.random(n));
            b[at] = a[at] ^ flip;
            for below in [(u64::MAX - 1, u64::MAX), (2, 1)] {
                (a[(at + n - 1) % n], b[(at + n - 1) % n]) = below;
                check_add_and_sub(&multiplier, &mut vec![POISON; n], &a, &b);
            }
        }
    }
}

#[test]
fn shifts_by_every_count() {
    let mut operands = Operands::new(21);
    for multiplier in pass_multipliers() {
        for n in (0..=scaled(70, 20)).chain([1031]) {
            let a = operands.random(n);
            for bits in 0..64 {
                check_shifts(&multiplier, &mut vec![POISON; n], &a, bits);
            }
        }
    }
}

#[test]
fn the_free_functions_undo_each_other() {
    let mut operands = Operands::new(22);
    let (a, b) = (operands.random(100), operands.random(70));
    let (mut there, mut back) = ([POISON; 100], [POISON; 100]);
    assert!(!limbs::add(&mut there, &a, &b) && !limbs::sub(&mut back, &there, &b));
    assert_eq!((integer(&there), &back[..]), (integer(&a) + integer(&b), &a[..]));
    assert_eq!((limbs::shl(&mut there, &a, 9), limbs::shr(&mut back, &there, 9)), (a[99] >> 55, 0));
    assert_eq!(back[..99], a[..99]);
}

/// They have a table of their own, with an entry for each short length.
#[test]
fn the_free_functions_agree_with_a_multiplier_at_every_length() {
    let (mut operands, multiplier) = (Operands::new(24), Multiplier::for_backend(Backend::current()));
    for n in 0..140 {
        let (a, b, mut got, mut expected) = (operands.random(n), operands.random(n), vec![POISON; n], vec![0; n]);
        for b in [&b[..], &b[..n / 2]] {
            assert_eq!((limbs::add(&mut got, &a, b), &got), (multiplier.add(&mut expected, &a, b), &expected));
            assert_eq!((limbs::sub(&mut got, &a, b), &got), (multiplier.sub(&mut expected, &a, b), &expected));
        }
        for bits in [0, 1, 37, 63] {
            assert_eq!((limbs::shl(&mut got, &a, bits), &got), (multiplier.shl(&mut expected, &a, bits), &expected));
            assert_eq!((limbs::shr(&mut got, &a, bits), &got), (multiplier.shr(&mut expected, &a, bits), &expected));
        }
    }
}

#[test]
fn the_free_functions_check_their_arguments_once_the_table_is_filled() {
    assert!(!limbs::add(&mut [0; 4], &[1; 4], &[1; 4]));
    let bad_calls: [fn(); 6] = [
        || _ = limbs::add(&mut [0; 3], &[1; 4], &[1; 4]),
        || _ = limbs::sub(&mut [0; 4], &[1; 4], &[1; 5]),
        || _ = limbs::shl(&mut [0; 3], &[1; 4], 1),
        || _ = limbs::shr(&mut [0; 5], &[1; 4], 1),
        || _ = limbs::shl(&mut [0; 4], &[1; 4], 64),
        || _ = limbs::shr(&mut [0; 4], &[1; 4], 65),
    ];
    for (i, call) in bad_calls.into_iter().enumerate() {
        assert!(std::panic::catch_unwind(call).is_err(), "call {i} did not panic");
    }
}
