//! The tables of powers. Every result is checked against each peer's.

use crate::gmp::Gmp;
use crate::openssl::OpenSsl;
use crate::race::{Work, head, race, random, row};
use crypto_bigint::modular::{BoxedMontyForm, BoxedMontyParams};
use crypto_bigint::{BoxedUint, Odd};
use nikhilam::modular::Montgomery;
use nikhilam::{Backend, Multiplier};

/// A base, a full-length exponent and a modulus.
fn numbers(bits: usize) -> [Vec<u64>; 3] {
    [random(bits - 1), random(bits), random(bits)]
}

fn slices(numbers: &[Vec<u64>; 3]) -> [&[u64]; 3] {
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

/// The exponent is full length up to 2048 bits, and then shrinks to keep the run short.
pub fn public(gmp: &Gmp, backends: &[Backend], sizes: &[usize]) {
    head(&["Bits", "Exponent bits", "Modulus", "Back end", "Time", "× GMP"]);
    for (&bits, parity) in sizes.iter().flat_map(|bits| [(bits, "odd"), (bits, "even")]) {
        let exponent_bits = bits.min((1 << 22) / bits).max(16);
        let mut numbers = [random(bits - 1), random(exponent_bits), random(bits)];
        numbers[2][0] -= u64::from(parity == "even");
        let all @ [base, exponent, m] = slices(&numbers);
        let expected = &gmp.pow(false, all);
        let mut contenders: Vec<Work> = vec![Box::new(|| drop(gmp.pow(false, all)))];
        for &backend in backends {
            let (multiplier, mut out) = (Multiplier::for_backend(backend), vec![0; m.len()]);
            contenders.push(Box::new(move || {
                multiplier.pow_vartime(&mut out, base, exponent, m).unwrap();
                assert_eq!(&out, expected);
            }));
        }
        let times = race(&mut contenders);
        for (backend, &ours) in backends.iter().zip(&times[1..]) {
            row(&format!("{bits} | {exponent_bits} | {parity} | {backend}"), ours, &times[..1]);
        }
    }
}
