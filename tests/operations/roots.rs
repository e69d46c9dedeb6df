use crate::common::operands::Operands;
use crate::common::oracle::POISON;
use crate::common::{backends, scaled};
use crate::{big, limbs, settings};
use nikhilam::{Backend, Multiplier};
use rug::Integer;

fn check(multiplier: &Multiplier, a: &[u64]) {
    let (mut root, mut remainder) = (vec![POISON; a.len().div_ceil(2)], vec![POISON; a.len() / 2 + 1]);
    multiplier.sqrt_rem(&mut root, &mut remainder, a).unwrap();
    assert!((big(&root), big(&remainder)) == big(a).sqrt_rem(Integer::new()), "{} limbs on {multiplier:?}", a.len());
}

/// A number of any kind, and those on either side of a square.
fn check_length(multiplier: &Multiplier, operands: &mut Operands, len: usize) {
    check(multiplier, &operands.any(len));
    let s = (big(&operands.any(len.div_ceil(2))) >> operands.up_to(63)) + 1u32;
    for a in [s.clone().square() - 1, s.clone().square(), s.clone().square() + 2 * s] {
        check(multiplier, &limbs(&a));
    }
}

#[test]
fn every_short_length() {
    let mut operands = Operands::new(10);
    for multiplier in settings() {
        for len in 0..=scaled(90, 20) {
            (0..1 + scaled(200, 20) / (1 + len)).for_each(|_| check_length(&multiplier, &mut operands, len));
        }
    }
}

#[test]
fn long_numbers() {
    let mut operands = Operands::new(11);
    for multiplier in backends().into_iter().map(Multiplier::for_backend) {
        let longest = if multiplier.backend() == Backend::software_model() { 800 } else { scaled(20_000, 1500) };
        for len in
            std::iter::successors(Some(91), |len| Some(len + len / scaled(4, 1))).take_while(|&len| len < longest)
        {
            check_length(&multiplier, &mut operands, len);
        }
    }
}

#[test]
fn a_short_output_is_an_error() {
    let (mut root, mut remainder) = ([POISON; 2], [POISON; 2]);
    let mut message = |a: &[u64]| nikhilam::sqrt_rem(&mut root, &mut remainder, a).unwrap_err().to_string();
    assert_eq!(message(&[1; 5]), "the root has 2 limbs, but needs 3");
    assert_eq!(message(&[1; 4]), "the remainder has 2 limbs, but needs 3");
    assert_eq!((root, remainder), ([POISON; 2], [POISON; 2]));
}
