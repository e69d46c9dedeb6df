//! Constant-time products, every context and every power against GMP.
//!
//! The input picks the back end, the kind of modulus, and each number's length and pattern. A
//! number is expanded from a seed, and the input then overwrites single limbs of it.

#![no_main]

#[path = "../../tests/modular/checks.rs"]
mod checks;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/common"]
mod common {
    pub mod operands;
    pub mod oracle;
}

use arbitrary::{Result, Unstructured};
use common::operands::{Operands, Pattern};
use common::oracle::{integer, to_limbs};
use nikhilam::Backend;
use rug::Integer;
use std::sync::LazyLock;

static BACKENDS: LazyLock<Vec<Backend>> =
    LazyLock::new(|| Backend::available().chain([Backend::software_model()]).collect());

fn number(input: &mut Unstructured, len: usize) -> Result<Vec<u64>> {
    let mut limbs = Operands::new(input.arbitrary::<u16>()?.into()).of(*input.choose(&Pattern::ALL)?, len);
    for _ in 0..input.int_in_range(0..=len.min(3))? {
        limbs[input.choose_index(len)?] = input.arbitrary()?;
    }
    Ok(limbs)
}

/// Any modulus but zero, an odd one, or `2^k ± c`.
fn modulus(input: &mut Unstructured, len: usize) -> Result<Vec<u64>> {
    let mut m = number(input, len)?;
    match input.int_in_range(0..=3)? {
        0 => m[input.choose_index(len)?] |= 1 << input.int_in_range(0..=63)?,
        1 => {
            let k = 64 * len as u32 - input.int_in_range(0..=63)?;
            let c: Integer = integer(&m).keep_bits(input.int_in_range(0..=k - 1)?) | 1;
            let below = k == 64 * len as u32 || input.arbitrary()?;
            m = to_limbs(&((Integer::from(1) << k) + if below { -c } else { c }), len);
        }
        _ => m[0] |= 1,
    }
    Ok(m)
}

/// A number of up to twice the modulus's length, or one beside the modulus.
fn operand(input: &mut Unstructured, m: &[u64]) -> Result<Vec<u64>> {
    match input.int_in_range(0..=3)? {
        0 => Ok(to_limbs(&(integer(m) + input.int_in_range(-2..=2)?), m.len() + 1)),
        1 => input.int_in_range(0..=2 * m.len() + 1).and_then(|len| number(input, len)),
        _ => number(input, m.len()),
    }
}

fn list(count: usize, mut number: impl FnMut() -> Result<Vec<u64>>) -> Result<Vec<Vec<u64>>> {
    (0..count).map(|_| number()).collect()
}

fn run(input: &mut Unstructured) -> Result<()> {
    let backend = *input.choose(&BACKENDS)?;
    let long = backend != Backend::software_model() && input.ratio(1, 32)?;
    let most = 1 << input.int_in_range(2..=if long { 9 } else { 6 })?;
    let len = input.int_in_range(1..=most)?;
    let m = modulus(input, len)?;
    let (a, b) = (operand(input, &m)?, operand(input, &m)?);
    let exponent_len = input.int_in_range(0..=(24 / len).clamp(1, 12))?;
    let exponent = number(input, exponent_len)?;
    match input.int_in_range(0..=7)? {
        0 => checks::ct_products(backend, &a, &b),
        1 => {
            let [mut first, mut second] = [m, modulus(input, len)?];
            (first[0], second[0]) = (first[0] | 1, second[0] | 1);
            let check = if input.arbitrary()? { checks::pair } else { checks::on_digits };
            check(backend, [&first, &second], [&a, &b], [&exponent, &number(input, 1)?]);
        }
        2 => {
            let count = input.int_in_range(1..=if len <= 16 { 11 } else { 2 })?;
            let shared = input.ratio(1, 4)?;
            let mut moduli = list(if shared { 1 } else { count }, || modulus(input, len))?;
            moduli.iter_mut().for_each(|m| m[0] |= 1);
            let [a, b, exponents] = [len, len, exponent_len].map(|len| list(count, || number(input, len)));
            checks::batch(backend, &moduli, &a?, &b?, &exponents?);
        }
        3 if len <= 64 => {
            let (odd, room) = ([&[m[0] | 1], &m[1..]].concat(), input.int_in_range(0..=2)?);
            checks::fixed_base(backend, &odd, &a, exponent_len + room, &[exponent]);
        }
        _ => checks::all(backend, &m, &a, &b, &exponent),
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // An input that runs out is no failure.
    let _ = run(&mut Unstructured::new(data));
});
