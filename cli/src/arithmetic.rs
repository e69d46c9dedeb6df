//! `mul`, `sqr` and `powmod`: signs and printing here, magnitudes in the library.

use crate::args::{ProductOptions, ResultOptions};
use crate::machine::Machine;
use crate::operand::{self, Operand};
use crate::output::{self, Output};
use anyhow::{Context, Result};
use dashu_int::{IBig, Sign, UBig};
use nikhilam::{Method, Multiplier, Threshold};

pub fn mul(machine: &Machine, a: &Operand, b: &Operand, options: &ProductOptions) -> Result<()> {
    let output = Output::checked(options.result.output.as_deref())?;
    let [(a_sign, a), (b_sign, b)] = operand::read([("A", a), ("B", b)], &options.input)?.map(split);
    let (multiplier, mut product) = prepare(machine, options, a.len() + b.len())?;
    if options.explain {
        explain(&multiplier, multiplier.explain_mul(&a, &b), a.len(), b.len());
    }
    multiplier.try_mul(&mut product, &a, &b)?;
    write(&output, join(a_sign * b_sign, product), &options.result)
}

pub fn sqr(machine: &Machine, a: &Operand, options: &ProductOptions) -> Result<()> {
    let output = Output::checked(options.result.output.as_deref())?;
    let [(_, a)] = operand::read([("A", a)], &options.input)?.map(split);
    let (multiplier, mut square) = prepare(machine, options, 2 * a.len())?;
    if options.explain {
        explain(&multiplier, multiplier.explain_sqr(&a), a.len(), a.len());
    }
    multiplier.try_sqr(&mut square, &a)?;
    write(&output, join(Sign::Positive, square), &options.result)
}

/// The multiplier and the room for a product of `limbs` limbs. Threads start only if it can use them.
fn prepare(machine: &Machine, options: &ProductOptions, limbs: usize) -> Result<(Multiplier, Vec<u64>)> {
    let large = limbs >= machine.multiplier.thresholds().get(Threshold::Parallel);
    let multiplier = if large { machine.start_threads()? } else { machine.multiplier };
    let mut product = Vec::new();
    product.try_reserve_exact(limbs).context("there is no memory for the product")?;
    product.resize(limbs, 0);
    Ok((multiplier.with_algorithm(options.algorithm), product))
}

fn explain(multiplier: &Multiplier, method: Method, n: usize, m: usize) {
    output::remark(format_args!("method: {method}\nback end: {}\nlimbs: {n} x {m}", multiplier.backend()));
}

fn write(output: &Output, value: IBig, options: &ResultOptions) -> Result<()> {
    if options.hex { output.write(format_args!("{value:#x}\n")) } else { output.write(format_args!("{value}\n")) }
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
