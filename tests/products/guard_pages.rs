//! No load or store passes the end of a slice, whatever its length and alignment.

use crate::common::guarded::{Guarded, Place};
use crate::common::operands::{Operands, Pattern};
use crate::common::oracle::{POISON, assert_product};
use crate::common::{backends, is_bit_serial, multipliers, scaled};
use crate::digits::in_digits;
use crate::passes::{check_add_and_sub, check_shifts, pass_multipliers};
use nikhilam::Multiplier;

/// Runs `work(out, a, b)` with all three against the front guards, against the back guards, and
/// then each at an alignment of its own. Against the back guard, the length sets the alignment.
fn at_each_guard(
    operands: &mut Operands,
    out_len: usize,
    (a, b): (&[u64], &[u64]),
    work: impl Fn(&mut [u64], &[u64], &[u64]),
) {
    let [mut out_room, mut a_room, mut b_room] = [out_len, a.len(), b.len()].map(Guarded::new);
    let scattered = [(); 3].map(|()| operands.pick(&[Place::Front, Place::Back])(operands.up_to(7)));
    for [out_place, a_place, b_place] in [[Place::Front(0); 3], [Place::Back(0); 3], scattered] {
        let (a_copy, b_copy) = (a_room.put(a, a_place), b_room.put(b, b_place));
        work(out_room.put(&vec![POISON; out_len], out_place), a_copy, b_copy);
        assert!(a_copy == a && b_copy == b, "an operand was changed");
        assert!(out_room.is_intact(), "a store beside {out_len} limbs at {out_place:?}");
    }
}

#[test]
fn products_and_squares() {
    let mut operands = Operands::new(30);
    for multiplier in multipliers() {
        let short = 1..=if is_bit_serial(&multiplier) { scaled(17, 5) } else { scaled(72, 18) };
        let long = (250..258).chain(1021..1029).take(if is_bit_serial(&multiplier) { 0 } else { scaled(16, 2) });
        for n in short.chain(long) {
            let some = 1 + operands.up_to(n - 1);
            let (dense, other) = (operands.random(n), operands.any(n));
            for (a, b) in [(&dense, &operands.random(some)), (&dense, &other), (&other, &operands.any(some))] {
                at_each_guard(&mut operands, n + b.len(), (a, b), |out, a, b| {
                    multiplier.mul(out, a, b);
                    assert_product("mul", &multiplier, out, a, b);
                });
            }
            for a in [&dense, &other] {
                at_each_guard(&mut operands, 2 * n, (a, &[]), |out, a, _| {
                    multiplier.sqr(out, a);
                    assert_product("sqr", &multiplier, out, a, a);
                });
            }
        }
    }
}

/// Nearly every one has a kernel of its own.
#[test]
fn every_short_shape() {
    let mut operands = Operands::new(33);
    for multiplier in backends().into_iter().map(Multiplier::for_backend) {
        for (n, m) in (1..=scaled(40, 18)).flat_map(|n| (1..=n).map(move |m| (n, m))) {
            let (a, b) = (operands.random(n), operands.random(m));
            at_each_guard(&mut operands, n + m, (&a, &b), |out, a, b| {
                multiplier.mul(out, a, b);
                assert_product("mul", &multiplier, out, a, b);
            });
        }
    }
}

/// Shorter than the thresholds would let them start, and with pieces that end anywhere.
#[test]
fn every_short_shape_in_digits() {
    let mut operands = Operands::new(34);
    for (multiplier, _) in [in_digits(2), in_digits(usize::MAX)].concat() {
        for (n, m) in (1..=scaled(27, 9)).flat_map(|n| (1..=n).flat_map(move |m| [(n, m), (n + 120, m)])) {
            let (a, b) = (operands.random(n), operands.random(m));
            at_each_guard(&mut operands, n + m, (&a, &b), |out, a, b| {
                multiplier.mul(out, a, b);
                assert_product("mul", &multiplier, out, a, b);
            });
            at_each_guard(&mut operands, 2 * m, (&b, &[]), |out, b, _| {
                multiplier.sqr(out, b);
                assert_product("sqr", &multiplier, out, b, b);
            });
        }
    }
}

/// These have kernels of their own: straight-line ones, then a loop.
#[test]
fn products_by_one_limb() {
    let mut operands = Operands::new(32);
    for multiplier in backends().into_iter().map(Multiplier::for_backend) {
        for (n, pattern) in (1..=scaled(70, 45)).flat_map(|n| Pattern::ALL.map(|pattern| (n, pattern))) {
            let (a, b) = (operands.of(pattern, n), operands.any(1));
            at_each_guard(&mut operands, n + 1, (&a, &b), |out, a, b| {
                multiplier.mul(out, a, b);
                assert_product("mul", &multiplier, out, a, b);
            });
        }
    }
}

#[test]
fn passes() {
    let mut operands = Operands::new(31);
    for multiplier in pass_multipliers() {
        for n in 0..=scaled(140, 45) {
            let (a, b) = (operands.random(n), operands.random(n));
            at_each_guard(&mut operands, n, (&a, &b), |out, a, b| {
                check_add_and_sub(&multiplier, out, a, b);
                check_shifts(&multiplier, out, a, 13);
            });
        }
    }
}
