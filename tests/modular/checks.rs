//! Each operation beside GMP's answer. The fuzz target shares this file.

use crate::common::oracle::{POISON, gmp_product, integer, to_limbs};
use nikhilam::modular::{Error, Montgomery, NearBase};
use nikhilam::{Backend, Multiplier, ct};
use rug::{Integer, ops::RemRounding};

/// A modulus, and the back end to blame.
struct Case<'a> {
    backend: Backend,
    m: &'a [u64],
}

impl Case<'_> {
    /// Checks that `operation` writes `expected mod m`, and returns that.
    #[track_caller]
    fn expect(&self, expected: Integer, inputs: &[&[u64]], operation: impl FnOnce(&mut [u64])) -> Vec<u64> {
        let Self { backend, m } = *self;
        let mut out = vec![POISON; m.len()];
        operation(&mut out);
        let right = out == to_limbs(&expected.rem_euc(integer(m)), m.len());
        assert!(right, "{} limbs on {backend}\nm = {m:x?}\ninputs = {inputs:x?}\nout = {out:x?}", m.len());
        out
    }

    #[track_caller]
    fn expect_power(&self, base: &[u64], exponent: &[u64], power: impl FnOnce(&mut [u64]) -> Result<(), Error>) {
        let expected = integer(base).pow_mod(&integer(exponent), &integer(self.m)).unwrap();
        self.expect(expected, &[base, exponent], |out| power(out).unwrap());
    }
}

pub fn ct_products(backend: Backend, a: &[u64], b: &[u64]) {
    let mut out = vec![POISON; a.len() + b.len()];
    ct::mul_on(backend, &mut out, a, b);
    assert_eq!(out, gmp_product(a, b), "{a:x?} times {b:x?} on {backend}");
    let mut out = vec![POISON; 2 * a.len()];
    ct::sqr_on(backend, &mut out, a);
    assert_eq!(out, gmp_product(a, a), "{a:x?} squared on {backend}");
}

/// Every method of the context for the odd `m`. The other numbers may have any lengths.
pub fn montgomery(backend: Backend, m: &[u64], a: &[u64], b: &[u64], exponent: &[u64]) {
    let (case, context) = (Case { backend, m }, Montgomery::for_backend(m, backend).unwrap());
    let (x, y, shift) = (integer(a), integer(b), 64 * m.len());
    let form_a = case.expect(x.clone() << shift, &[a], |out| context.to_montgomery(out, a));
    let form_b = case.expect(y.clone() << shift, &[b], |out| context.to_montgomery(out, b));
    let plain_a = case.expect(x.clone(), &[a], |out| context.from_montgomery(out, &form_a));
    let plain_b = case.expect(y.clone(), &[b], |out| context.from_montgomery(out, &form_b));
    case.expect((x.clone() * &y) << shift, &[a, b], |out| context.mul(out, &form_a, &form_b));
    case.expect(x.clone().square() << shift, &[a], |out| context.sqr(out, &form_a));
    // Forms look random, so the operands' patterns reach the kernels only as they are.
    let unshift = (Integer::from(1) << shift).invert(&integer(m)).unwrap();
    case.expect(x.clone() * &y * &unshift, &[a, b], |out| context.mul(out, &plain_a, &plain_b));
    case.expect(x.clone().square() * unshift, &[a], |out| context.sqr(out, &plain_a));
    case.expect(x.clone() + &y, &[a, b], |out| context.add(out, &plain_a, &plain_b));
    case.expect(x - y, &[a, b], |out| context.sub(out, &plain_a, &plain_b));
    case.expect_power(a, exponent, |out| context.pow(out, a, exponent));
    case.expect_power(b, exponent, |out| context.clone().pow_vartime(out, b, exponent));
}

pub fn pair(backend: Backend, moduli: [&[u64]; 2], bases: [&[u64]; 2], exponents: [&[u64]; 2]) {
    let contexts = moduli.map(|m| Montgomery::for_backend(m, backend).unwrap());
    let [mut first, mut second] = moduli.map(|m| vec![POISON; m.len()]);
    Montgomery::pow_pair(contexts.each_ref(), [&mut first, &mut second], bases, exponents).unwrap();
    for (i, result) in [first, second].iter().enumerate() {
        Case { backend, m: moduli[i] }.expect_power(bases[i], exponents[i], |out| {
            out.copy_from_slice(result);
            Ok(())
        });
    }
}

/// Every method of the context for `m`, if it is near a base. Returns whether it is.
pub fn near_base(backend: Backend, m: &[u64], a: &[u64], b: &[u64], exponent: &[u64]) -> bool {
    let context = match NearBase::for_backend(m, backend) {
        Err(Error::NotNearBase | Error::ZeroModulus) => return false,
        other => other.unwrap(),
    };
    let case = Case { backend, m };
    case.expect(integer(a), &[a], |out| context.reduce(out, a));
    case.expect_power(a, exponent, |out| context.pow(out, a, exponent));
    let [a, b] = &[a, b].map(|x| to_limbs(&integer(x).keep_bits(64 * m.len() as u32), m.len()));
    case.expect(integer(a) * integer(b), &[a, b], |out| context.mul(out, a, b));
    case.expect(integer(a) * integer(b), &[a, b], |out| context.mul_vartime(out, a, b));
    case.expect(integer(a).square(), &[a], |out| context.sqr(out, a));
    case.expect(integer(b).square(), &[b], |out| context.sqr_vartime(out, b));
    true
}

/// The public power, for any `m` but zero.
pub fn vartime(backend: Backend, m: &[u64], base: &[u64], exponent: &[u64]) {
    vartime_with(&Multiplier::for_backend(backend), m, base, exponent);
}

pub fn vartime_with(multiplier: &Multiplier, m: &[u64], base: &[u64], exponent: &[u64]) {
    let case = Case { backend: multiplier.backend(), m };
    case.expect_power(base, exponent, |out| multiplier.pow_vartime(out, base, exponent, m));
}

/// Everything that takes this modulus.
pub fn all(backend: Backend, m: &[u64], a: &[u64], b: &[u64], exponent: &[u64]) {
    vartime(backend, m, a, exponent);
    near_base(backend, m, a, b, exponent);
    if m[0] % 2 == 1 {
        montgomery(backend, m, a, b, exponent);
    }
}
