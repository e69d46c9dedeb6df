use crate::common::guarded::{Guarded, Place};
use crate::common::operands::{Operands, Pattern};
use crate::common::oracle::POISON;
use crate::common::{backends, scaled};
use crate::{big, limbs, settings};
use nikhilam::{Backend, Error, Multiplier};
use rug::Integer;

/// Plain, prepared and exact division, into outputs of the least length.
fn check(multiplier: &Multiplier, a: &[u64], d: &[u64]) {
    let (m, want) = (limbs(&big(d)).len(), big(a).div_rem(big(d)));
    let outputs = || (vec![POISON; (a.len() + 1).saturating_sub(m)], vec![POISON; m]);
    let context = || format!("{} by {m} limbs on {multiplier:?}", a.len());
    let (mut q, mut r) = outputs();
    multiplier.div_rem(&mut q, &mut r, a, d).unwrap();
    assert!((big(&q), big(&r)) == want, "{}", context());
    let (mut q, mut r) = outputs();
    multiplier
        .prepare_divisor(d, [a.len(), 2 * m, a.len() / 2][a.len() % 3])
        .unwrap()
        .div_rem(&mut q, &mut r, a)
        .unwrap();
    assert!((big(&q), big(&r)) == want, "prepared: {}", context());
    let (mut q, _) = outputs();
    multiplier.div_exact(&mut q, &limbs(&(big(a) - &want.1)), d).unwrap();
    assert!(big(&q) == want.0, "exact: {}", context());
}

/// A dividend of any kind, and those just at a multiple, where an estimate is most often off.
fn check_shape(multiplier: &Multiplier, operands: &mut Operands, k: usize, mut d: Vec<u64>) {
    d[0] |= u64::from(big(&d) == 0);
    check(multiplier, &operands.any(k + d.len() - 1), &d);
    let r = [Integer::new(), Integer::from(1), big(&d) - 1][operands.up_to(2)].clone();
    check(multiplier, &limbs(&(big(&operands.any(k)) * big(&d) + r)), &d);
}

#[test]
fn every_short_shape() {
    let mut operands = Operands::new(1);
    for multiplier in settings() {
        let longest = if multiplier.backend() == Backend::software_model() { 12 } else { scaled(45, 12) };
        for (m, k) in (1..=longest).flat_map(|m| (0..=longest).map(move |k| (m, k))) {
            let d = if k % 2 == 0 { operands.random(m) } else { operands.any(m) };
            check_shape(&multiplier, &mut operands, k, d);
        }
    }
}

#[test]
fn long_shapes_through_every_kind_of_product() {
    let mut operands = Operands::new(2);
    for multiplier in backends().into_iter().map(Multiplier::for_backend) {
        let longest = if multiplier.backend() == Backend::software_model() { 400 } else { scaled(9000, 700) };
        for m in std::iter::successors(Some(40), |m| Some(m + m / scaled(6, 1))).take_while(|&m| m < longest) {
            for k in [m + 1, 1 + operands.up_to(m), m + operands.up_to(3 * m)] {
                let d = if k == m + 1 { operands.random(m) } else { operands.any(m) };
                check_shape(&multiplier, &mut operands, k, d);
            }
        }
    }
}

#[test]
fn divisors_near_a_power_of_two() {
    let mut operands = Operands::new(3);
    for multiplier in settings() {
        for _ in 0..scaled(150, 10) {
            let m = 4 + operands.up_to(80);
            let (base, c) = (Integer::from(1) << (64 * m - operands.up_to(64)), operands.up_to(m / 2));
            let (c, k) = (big(&operands.any(c)), operands.up_to(3 * m));
            for d in [base.clone() - &c, base + c] {
                check_shape(&multiplier, &mut operands, k, limbs(&d));
            }
        }
    }
}

#[test]
fn every_pair_of_patterns() {
    let mut operands = Operands::new(4);
    for multiplier in backends().into_iter().map(Multiplier::for_backend) {
        for (x, y) in Pattern::ALL.into_iter().flat_map(|x| Pattern::ALL.map(|y| (x, y))) {
            let (m, d) = (scaled(130, 30), operands.of(y, scaled(130, 30)));
            if big(&d) != 0 {
                check(&multiplier, &operands.of(x, 2 * m), &d);
            }
        }
    }
}

#[test]
fn nothing_is_touched_past_an_end() {
    let mut operands = Operands::new(5);
    for (m, place) in (1..scaled(70, 20)).flat_map(|m| [(m, Place::Front(0)), (m, Place::Back(0))]) {
        let (a, d) = (operands.random(2 * m), operands.random(m));
        let [mut q_room, mut r_room, mut a_room, mut d_room] = [m + 1, m, 2 * m, m].map(Guarded::new);
        let (q, r) = (q_room.put(&vec![POISON; m + 1], place), r_room.put(&vec![POISON; m], place));
        nikhilam::div_rem(q, r, a_room.put(&a, place), d_room.put(&d, place)).unwrap();
        assert_eq!((big(q), big(r)), big(&a).div_rem(big(&d)));
        assert!(q_room.is_intact() && r_room.is_intact());
    }
}

#[test]
fn long_outputs_are_padded_with_zeros() {
    for (a, d, want) in [(&[7][..], &[0, 1, 0][..], (0, 7)), (&[7, 0], &[2, 0], (3, 1)), (&[7, 6, 0], &[1, 2], (3, 4))]
    {
        let (mut q, mut r) = ([POISON; 4], [POISON; 4]);
        nikhilam::div_rem(&mut q, &mut r, a, d).unwrap();
        assert_eq!((q, r), ([want.0, 0, 0, 0], [want.1, 0, 0, 0]));
    }
}

#[test]
fn errors_name_their_cause_and_write_nothing() {
    let (mut q, mut r) = ([POISON; 2], [POISON; 2]);
    for zero in [&[][..], &[0, 0]] {
        assert_eq!(nikhilam::div_rem(&mut q, &mut r, &[5], zero), Err(Error::ZeroDivisor));
        assert_eq!(nikhilam::div_exact(&mut q, &[5], zero), Err(Error::ZeroDivisor));
        assert_eq!(Multiplier::new().prepare_divisor(zero, 1).unwrap_err(), Error::ZeroDivisor);
    }
    let message = |result: Result<(), Error>| result.unwrap_err().to_string();
    assert_eq!(
        message(nikhilam::div_rem(&mut q, &mut r, &[1, 2, 3], &[5, 0])),
        "the quotient has 2 limbs, but needs 3"
    );
    assert_eq!(
        message(nikhilam::div_rem(&mut q, &mut r, &[1, 2, 3], &[5, 6, 7])),
        "the remainder has 2 limbs, but needs 3"
    );
    assert_eq!((q, r), ([POISON; 2], [POISON; 2]));

    let mut operands = Operands::new(6);
    for (multiplier, m) in settings().into_iter().flat_map(|multiplier| [1, 2, 9, 60].map(|m| (multiplier, m))) {
        let (d, mut q) = (big(&operands.random(m)), vec![POISON; 42]);
        let multiple = big(&operands.random(40)) * &d;
        for a in [multiple.clone() + 1, multiple.clone() - 1, multiple + (d.clone() >> 1)] {
            assert_eq!(multiplier.div_exact(&mut q, &limbs(&a), &limbs(&d)), Err(Error::Inexact));
            assert_eq!(q, [POISON; 42]);
        }
    }
}

#[test]
fn the_working_of_a_division_ends_in_its_result() {
    use nikhilam::trace::{Error, Radix, Trace};
    let cells = |line: &str| line.split('|').map(|cell| cell.trim().to_owned()).collect::<Vec<_>>();
    let working = Trace::div(&[1234], &[98], Radix::Decimal).unwrap().to_string();
    assert_eq!(cells(working.lines().nth(2).unwrap()), ["1234=12*100+34", "12", "12*2+34=58"]);
    let mut operands = Operands::new(7);
    for _ in 0..3000 {
        let [a, d] = [(); 2].map(|()| operands.any(1)[0] >> operands.up_to(63));
        let [decimal, binary] = [Radix::Decimal, Radix::Binary].map(|radix| Trace::div(&[a], &[d], radix));
        if d == 0 {
            assert_eq!(decimal, Err(Error::ZeroDivisor));
            continue;
        }
        let last = |trace: Result<Trace, _>| cells(trace.unwrap().to_string().lines().last().unwrap())[1..].join(" ");
        assert_eq!(last(decimal), format!("{} {}", a / d, a % d));
        assert_eq!(last(binary), format!("{:b} {:b}", a / d, a % d));
    }
}
