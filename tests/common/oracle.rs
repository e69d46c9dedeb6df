//! The comparison with GMP. The fuzz targets share this file.

use nikhilam::Multiplier;
use rug::{Integer, integer::Order};

/// Fills an output beforehand, so that a limb left unwritten shows.
pub const POISON: u64 = 0xdead_beef_0bad_f00d;

pub fn integer(limbs: &[u64]) -> Integer {
    Integer::from_digits(limbs, Order::Lsf)
}

/// The magnitude of `value` in exactly `len` limbs.
pub fn to_limbs(value: &Integer, len: usize) -> Vec<u64> {
    let mut limbs = vec![0; len];
    value.write_digits(&mut limbs, Order::Lsf);
    limbs
}

pub fn gmp_product(a: &[u64], b: &[u64]) -> Vec<u64> {
    to_limbs(&(integer(a) * integer(b)), a.len() + b.len())
}

/// Panics unless `out` is `a·b`, and then shows the first wrong limb and any short operand.
#[track_caller]
pub fn assert_product(what: &str, multiplier: &Multiplier, out: &[u64], a: &[u64], b: &[u64]) {
    let expected = gmp_product(a, b);
    assert_eq!(out.len(), expected.len());
    if let Some(at) = out.iter().zip(&expected).position(|(got, expected)| got != expected) {
        let show = |x: &[u64]| if x.len() <= 64 { format!("{x:x?}") } else { format!("{:x?}...", &x[..4]) };
        let (n, m, got, expected, a, b) = (a.len(), b.len(), out[at], expected[at], show(a), show(b));
        panic!("{what} of {n} x {m} limbs: limb {at} is {got:#x}, not {expected:#x}\n{multiplier:?}\na = {a}\nb = {b}");
    }
}

#[track_caller]
pub fn check_mul(multiplier: &Multiplier, a: &[u64], b: &[u64]) {
    let mut out = vec![POISON; a.len() + b.len()];
    multiplier.mul(&mut out, a, b);
    assert_product("mul", multiplier, &out, a, b);
}

#[track_caller]
pub fn check_sqr(multiplier: &Multiplier, a: &[u64]) {
    let mut out = vec![POISON; 2 * a.len()];
    multiplier.sqr(&mut out, a);
    assert_product("sqr", multiplier, &out, a, a);
}
