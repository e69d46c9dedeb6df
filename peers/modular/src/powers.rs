//! The tables of secret powers. Every result is checked against each peer's.

use crate::gmp::Gmp;
use crate::openssl::OpenSsl;
use crate::race::{Work, head, race, random, row};
use crypto_bigint::modular::{BoxedMontyForm, BoxedMontyParams};
use crypto_bigint::{BoxedUint, Odd};
use nikhilam::Backend;
use nikhilam::modular::{FixedBase, Montgomery};

/// A base, a full-length exponent and a modulus.
pub fn numbers(bits: usize) -> [Vec<u64>; 3] {
    [random(bits - 1), random(bits), random(bits)]
}

pub fn slices(numbers: &[Vec<u64>; 3]) -> [&[u64]; 3] {
    numbers.each_ref().map(Vec::as_slice)
}

pub fn secret(gmp: &Gmp, openssl: &OpenSsl, backends: &[Backend], sizes: &[usize]) {
    head(&["Bits", "Back end", "Time", "× OpenSSL", "× GMP", "× crypto-bigint"]);
    for &bits in sizes {
        let numbers = numbers(bits);
        let all @ [base, exponent, m] = slices(&numbers);
        let (expected, theirs) = (&gmp.pow(true, all), openssl.prepare(all));
        let boxed = |limbs: &[u64]| BoxedUint::from_words_with_precision(limbs.iter().copied(), 64 * m.len() as u32);
        let params = BoxedMontyParams::new(Odd::new(boxed(m)).unwrap());
        let pure_rust = || BoxedMontyForm::new(boxed(base), &params).pow(&boxed(exponent)).retrieve();
        let mut contenders: Vec<Work> = vec![
            Box::new(|| theirs.run()),
            Box::new(|| drop(gmp.pow(true, all))),
            Box::new(|| assert_eq!(pure_rust().as_words(), expected)),
        ];
        for &backend in backends {
            let (context, mut out) = (Montgomery::for_backend(m, backend).unwrap(), vec![0; m.len()]);
            contenders.push(Box::new(move || {
                context.pow(&mut out, base, exponent).unwrap();
                assert_eq!(&out, expected);
            }));
        }
        let times = race(&mut contenders);
        assert_eq!(&theirs.result(), expected);
        for (backend, &ours) in backends.iter().zip(&times[3..]) {
            row(&format!("{bits} | {backend}"), ours, &times[..3]);
        }
    }
}

pub fn paired(openssl: &OpenSsl, backend: Backend, sizes: &[usize]) {
    head(&["Bits", "Back end", "Time for two", "× OpenSSL `_x2`", "× two single powers"]);
    for &bits in sizes {
        let numbers = [numbers(bits), numbers(bits)];
        let [bases, exponents, moduli] = [0, 1, 2].map(|i| numbers.each_ref().map(|numbers| &numbers[i][..]));
        let theirs = numbers.each_ref().map(|numbers| openssl.prepare(slices(numbers)));
        let contexts = moduli.map(|m| Montgomery::for_backend(m, backend).unwrap());
        let [mut first, mut second, mut single] = [(); 3].map(|()| vec![0; moduli[0].len()]);
        let times = race(&mut [
            Box::new(|| {
                Montgomery::pow_pair(contexts.each_ref(), [&mut first, &mut second], bases, exponents).unwrap()
            }),
            Box::new(|| theirs[0].run_with(&theirs[1])),
            Box::new(|| (0..2).for_each(|i| contexts[i].pow(&mut single, bases[i], exponents[i]).unwrap())),
        ]);
        assert_eq!([first, second], theirs.map(|power| power.result()));
        row(&format!("{bits} | {backend}"), times[0], &times[1..]);
    }
}

pub fn fixed_base(backends: &[Backend], sizes: &[usize]) {
    head(&["Bits", "Back end", "Time", "× one power", "Making the tables, in such times"]);
    for (&bits, &backend) in sizes.iter().flat_map(|bits| backends.iter().map(move |backend| (bits, backend))) {
        let [base, exponent, m] = &numbers(bits);
        let context = Montgomery::for_backend(m, backend).unwrap();
        let tables = || FixedBase::new(&context, base, exponent.len()).unwrap();
        let (fixed, mut first, mut second) = (tables(), vec![0; m.len()], vec![0; m.len()]);
        let times = race(&mut [
            Box::new(|| fixed.pow(&mut first, exponent).unwrap()),
            Box::new(|| context.pow(&mut second, base, exponent).unwrap()),
            Box::new(|| drop(tables())),
        ]);
        assert_eq!(first, second);
        row(&format!("{bits} | {backend}"), times[0], &times[1..]);
    }
}
