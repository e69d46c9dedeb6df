//! The work that `race.mjs` times. It fills three operands, asks for some runs, and reads the result.

use crypto_bigint::modular::{BoxedMontyForm, BoxedMontyParams, FixedMontyForm, FixedMontyParams};
use crypto_bigint::{BoxedUint, Odd, U2048};
use nikhilam::modular::Montgomery;
use nikhilam::{Backend, Multiplier};
use std::{hint::black_box, sync::Mutex};

/// Three operands, and the result.
static NUMBERS: Mutex<[Vec<u64>; 4]> = Mutex::new([const { Vec::new() }; 4]);

/// Gives one of the numbers this many limbs, and returns their address.
#[unsafe(no_mangle)]
extern "C" fn number(index: usize, limbs: usize) -> *mut u64 {
    let number = &mut NUMBERS.lock().unwrap()[index];
    number.resize(limbs, 0);
    number.as_mut_ptr()
}

fn repeat(runs: u32, mut work: impl FnMut(&mut [u64], [&[u64]; 3])) {
    let [a, b, c, out] = &mut *NUMBERS.lock().unwrap();
    (0..runs).for_each(|_| work(out, black_box([a, b, c])));
}

fn operand(index: usize) -> Vec<u64> {
    NUMBERS.lock().unwrap()[index].clone()
}

fn scalar() -> Backend {
    "scalar".parse().unwrap()
}

#[unsafe(no_mangle)]
extern "C" fn mul(runs: u32) {
    repeat(runs, |out, [a, b, _]| nikhilam::mul(out, a, b));
}

#[unsafe(no_mangle)]
extern "C" fn sqr(runs: u32) {
    repeat(runs, |out, [a, ..]| nikhilam::sqr(out, a));
}

#[unsafe(no_mangle)]
extern "C" fn scalar_mul(runs: u32) {
    let multiplier = Multiplier::for_backend(scalar());
    repeat(runs, |out, [a, b, _]| multiplier.mul(out, a, b));
}

fn pow_on(backend: Backend, runs: u32) {
    let context = Montgomery::for_backend(&operand(2), backend).unwrap();
    repeat(runs, |out, [base, exponent, _]| context.pow(out, base, exponent).unwrap());
}

#[unsafe(no_mangle)]
extern "C" fn secret_pow(runs: u32) {
    pow_on(Backend::current(), runs);
}

#[unsafe(no_mangle)]
extern "C" fn scalar_pow(runs: u32) {
    pow_on(scalar(), runs);
}

fn bytes(limbs: &[u64]) -> Vec<u8> {
    limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect()
}

fn write(out: &mut [u64], bytes: &[u8]) {
    out.iter_mut().zip(bytes.as_chunks().0).for_each(|(limb, &bytes)| *limb = u64::from_le_bytes(bytes));
}

#[unsafe(no_mangle)]
extern "C" fn boxed_pow(runs: u32) {
    let boxed = |limbs: &[u64]| BoxedUint::from_le_slice(&bytes(limbs), 64 * limbs.len() as u32).unwrap();
    let params = BoxedMontyParams::new(Odd::new(boxed(&operand(2))).unwrap());
    repeat(runs, |out, [base, exponent, _]| {
        write(out, &BoxedMontyForm::new(boxed(base), &params).pow(&boxed(exponent)).retrieve().to_le_bytes())
    });
}

/// For 2048 bits alone.
#[unsafe(no_mangle)]
extern "C" fn fixed_pow(runs: u32) {
    let fixed = |limbs: &[u64]| U2048::from_le_slice(&bytes(limbs));
    let params = FixedMontyParams::new(Odd::new(fixed(&operand(2))).unwrap());
    repeat(runs, |out, [base, exponent, _]| {
        write(out, &FixedMontyForm::new(&fixed(base), &params).pow(&fixed(exponent)).retrieve().to_le_bytes())
    });
}
