//! `mul`, `sqr` and `powmod`: signs and printing here, magnitudes in the library.

use crate::args::{InputOptions, ProductOptions, ResultOptions};
use crate::machine::Machine;
use crate::memory::Phase;
use crate::operand::{self, Operand};
use crate::output::{self, Output};
use anyhow::{Result, ensure};
use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign, UBig};
use nikhilam::{Method, Multiplier, Threshold};
use std::f64::consts::LOG10_2;
use std::fmt::Write;

pub fn mul(machine: &Machine, a: &Operand, b: &Operand, options: &ProductOptions) -> Result<()> {
    let output = Output::checked(options.result.output.as_deref())?;
    let [(a_sign, a), (b_sign, b)] = operand::read([("A", a), ("B", b)], options.input.syntax())?.map(split);
    Phase::COMPUTING.enter();
    let mut product = vec![0; a.len() + b.len()];
    let multiplier = multiplier(machine, product.len())?.with_algorithm(options.algorithm);
    if options.explain {
        explain(&multiplier, multiplier.explain_mul(&a, &b), a.len(), b.len());
    }
    multiplier.try_mul(&mut product, &a, &b)?;
    drop((a, b));
    write(&output, join(a_sign * b_sign, product), &options.result)
}

pub fn sqr(machine: &Machine, a: &Operand, options: &ProductOptions) -> Result<()> {
    let output = Output::checked(options.result.output.as_deref())?;
    let [(_, a)] = operand::read([("A", a)], options.input.syntax())?.map(split);
    Phase::COMPUTING.enter();
    let mut square = vec![0; 2 * a.len()];
    let multiplier = multiplier(machine, square.len())?.with_algorithm(options.algorithm);
    if options.explain {
        explain(&multiplier, multiplier.explain_sqr(&a), a.len(), a.len());
    }
    multiplier.try_sqr(&mut square, &a)?;
    drop(a);
    write(&output, join(Sign::Positive, square), &options.result)
}

pub fn powmod(
    machine: &Machine,
    operands: [(&str, &Operand); 3],
    input: &InputOptions,
    result: &ResultOptions,
) -> Result<()> {
    let output = Output::checked(result.output.as_deref())?;
    let [(base_sign, base), (exponent_sign, exponent), (modulus_sign, modulus)] =
        operand::read(operands, input.syntax())?.map(split);
    ensure!(exponent_sign == Sign::Positive, "the exponent is negative; powmod does not take modular inverses");
    ensure!(modulus_sign == Sign::Positive, "the modulus is negative; it must be 1 or more");
    Phase::COMPUTING.enter();
    let mut power = vec![0; modulus.len()];
    multiplier(machine, 2 * modulus.len())?.pow_vartime(&mut power, &base, &exponent, &modulus)?;

    let is_odd = exponent.first().is_some_and(|low| low % 2 == 1);
    let power = join(if is_odd { base_sign } else { Sign::Positive }, power);
    write(&output, if power < IBig::ZERO { power + join(Sign::Positive, modulus) } else { power }, result)
}

/// Starts the threads only if a product of `limbs` limbs can use them.
fn multiplier(machine: &Machine, limbs: usize) -> Result<Multiplier> {
    let large = limbs >= machine.multiplier.thresholds().get(Threshold::Parallel);
    if large { machine.start_threads() } else { Ok(machine.multiplier) }
}

fn explain(multiplier: &Multiplier, method: Method, n: usize, m: usize) {
    output::remark(format_args!("method: {method}\nback end: {}\nlimbs: {n} x {m}", multiplier.backend()));
}

/// The text is sized first, as growing it could take twice the memory.
fn write(output: &Output, value: IBig, options: &ResultOptions) -> Result<()> {
    Phase::PRINTING.enter();
    let digits_per_bit = if options.hex { 0.25 } else { LOG10_2 };
    let digits = (value.bit_len() as f64 * digits_per_bit) as usize + 2;
    let mut text = String::with_capacity(digits + "-0x\n".len());
    if options.hex { writeln!(text, "{value:#x}") } else { writeln!(text, "{value}") }?;
    drop(value);
    output.write_whole(&text)
}

/// The sign and the limbs. Going through bytes suits every word size.
pub fn split(value: IBig) -> (Sign, Vec<u64>) {
    let (sign, magnitude) = value.into_parts();
    let limb = |bytes: &[u8]| bytes.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
    (sign, magnitude.to_le_bytes().chunks(8).map(limb).collect())
}

fn join(sign: Sign, limbs: Vec<u64>) -> IBig {
    let bytes: Vec<_> = limbs.into_iter().map(u64::to_le_bytes).collect();
    IBig::from_parts(sign, UBig::from_le_bytes(bytes.as_flattened()))
}
