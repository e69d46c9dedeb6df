//! Each operation beside GMP's answer. The fuzz target shares this file.

use crate::common::oracle::{POISON, gmp_product, integer, to_limbs};
use nikhilam::modular::{Batch, Error, FixedBase, Montgomery, NearBase, Residue};
use nikhilam::{Backend, Multiplier, Threshold, Thresholds, ct};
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
    case.expect(x.clone() - &y, &[a, b], |out| context.sub(out, &plain_a, &plain_b));
    let [residue_a, residue_b] = &[a, b].map(|number| Residue::new(&context, number).unwrap());
    let mut residue = residue_a * residue_b - residue_a;
    residue.square();
    case.expect((x.clone() * &y - x).square() + y, &[a, b], |out| (residue + residue_b).retrieve(out));
    case.expect_power(a, exponent, |out| residue_a.pow(exponent).map(|power| power.retrieve(out)));
    case.expect_power(a, exponent, |out| context.pow(out, a, exponent));
    case.expect_power(b, exponent, |out| context.clone().pow_vartime(out, b, exponent));
}

pub fn pair(backend: Backend, moduli: [&[u64]; 2], bases: [&[u64]; 2], exponents: [&[u64]; 2]) {
    pair_with(&Multiplier::for_backend(backend), moduli, bases, exponents);
}

pub fn pair_with(multiplier: &Multiplier, moduli: [&[u64]; 2], bases: [&[u64]; 2], exponents: [&[u64]; 2]) {
    let (backend, contexts) =
        (multiplier.backend(), moduli.map(|m| Montgomery::__for_multiplier(m, multiplier).unwrap()));
    let [mut first, mut second] = moduli.map(|m| vec![POISON; m.len()]);
    Montgomery::pow_pair(contexts.each_ref(), [&mut first, &mut second], bases, exponents).unwrap();
    for (i, result) in [first, second].iter().enumerate() {
        Case { backend, m: moduli[i] }.expect_power(bases[i], exponents[i], |out| {
            out.copy_from_slice(result);
            Ok(())
        });
    }
}

/// Each kind of power with every kernel on digits turned on, whatever the profile says. The moduli are odd.
pub fn on_digits(backend: Backend, moduli: [&[u64]; 2], bases: [&[u64]; 2], exponents: [&[u64]; 2]) {
    let keys = [Threshold::PowDigits, Threshold::PowRadix48, Threshold::PowTabled, Threshold::PairTabled];
    let thresholds = keys.into_iter().fold(Thresholds::baked(backend), |all, key| all.with(key, 0));
    let multiplier =
        Multiplier::for_backend(backend).with_thresholds(thresholds.with(Threshold::PowFold, Thresholds::NEVER));
    let (m, base, exponent) = (moduli[0], bases[0], exponents[0]);
    let context = Montgomery::__for_multiplier(m, &multiplier).unwrap();
    Case { backend, m }.expect_power(base, exponent, |out| context.pow(out, base, exponent));
    vartime_with(&multiplier, m, base, exponent);
    pair_with(&multiplier, moduli, bases, exponents);
}

/// Powers and products, with one odd modulus for all or one for each.
pub fn batch(backend: Backend, moduli: &[Vec<u64>], a: &[Vec<u64>], b: &[Vec<u64>], exponents: &[Vec<u64>]) {
    let batch = Batch::for_backend(moduli, backend).unwrap();
    let [mut powers, mut products] = [(); 2].map(|()| vec![vec![POISON; moduli[0].len()]; a.len()]);
    batch.pow(&mut powers, a, exponents).unwrap();
    batch.clone().mul(&mut products, a, b).unwrap();
    for (i, m) in moduli.iter().cycle().take(a.len()).enumerate() {
        let (case, [a, b, exponent]) = (Case { backend, m }, [&a[i][..], &b[i], &exponents[i]]);
        case.expect(integer(a) * integer(b), &[a, b], |out| out.copy_from_slice(&products[i]));
        case.expect_power(a, exponent, |out| {
            out.copy_from_slice(&powers[i]);
            Ok(())
        });
    }
}

/// Powers from tables that are made for exponents of `len` limbs.
pub fn fixed_base(backend: Backend, m: &[u64], base: &[u64], len: usize, exponents: &[Vec<u64>]) {
    let fixed = FixedBase::new(&Montgomery::for_backend(m, backend).unwrap(), base, len).unwrap();
    for exponent in exponents {
        Case { backend, m }.expect_power(base, exponent, |out| fixed.pow(out, exponent));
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
