//! `mul`, `sqr`, `div`, `sqrt` and `powmod`: signs here, magnitudes in the library.

use crate::args::{InputOptions, ProductOptions, ResultOptions};
use crate::machine::Machine;
use crate::memory;
use crate::number::Integer;
use crate::operand::{self, Operand};
use crate::output::{self, Output};
use crate::progress::{self, Phase};
use anyhow::{Result, ensure};
use nikhilam::{Method, Multiplier};

pub fn mul(machine: &Machine, a: &Operand, b: &Operand, options: &ProductOptions) -> Result<()> {
    run(machine, [("A", a), ("B", b)], &options.input, &options.result, |[(a_negative, a), (b_negative, b)]| {
        let mut product = vec![0; a.len() + b.len()];
        let multiplier = machine.multiplier_for(product.len())?.with_algorithm(options.algorithm);
        if options.explain {
            explain(&multiplier, multiplier.explain_mul(&a, &b), a.len(), b.len());
        }
        multiplier.try_mul(&mut product, &a, &b)?;
        Ok([Integer::new(a_negative != b_negative, product)])
    })
}

pub fn sqr(machine: &Machine, a: &Operand, options: &ProductOptions) -> Result<()> {
    run(machine, [("A", a)], &options.input, &options.result, |[(_, a)]| {
        let mut square = vec![0; 2 * a.len()];
        let multiplier = machine.multiplier_for(square.len())?.with_algorithm(options.algorithm);
        if options.explain {
            explain(&multiplier, multiplier.explain_sqr(&a), a.len(), a.len());
        }
        multiplier.try_sqr(&mut square, &a)?;
        Ok([Integer::new(false, square)])
    })
}

pub fn div(machine: &Machine, a: &Operand, b: &Operand, input: &InputOptions, result: &ResultOptions) -> Result<()> {
    run(machine, [("A", a), ("B", b)], input, result, |[(a_negative, a), (b_negative, b)]| {
        let (mut quotient, mut remainder) = (vec![0; (a.len() + 1).saturating_sub(b.len())], vec![0; b.len()]);
        machine.multiplier_for(a.len())?.div_rem(&mut quotient, &mut remainder, &a, &b)?;
        Ok([Integer::new(a_negative != b_negative, quotient), Integer::new(a_negative, remainder)])
    })
}

pub fn sqrt(machine: &Machine, a: &Operand, input: &InputOptions, result: &ResultOptions) -> Result<()> {
    run(machine, [("A", a)], input, result, |[(negative, a)]| {
        ensure!(!negative, "the operand is negative, so it has no square root");
        let (mut root, mut remainder) = (vec![0; a.len().div_ceil(2)], vec![0; a.len() / 2 + 1]);
        machine.multiplier_for(a.len())?.sqrt_rem(&mut root, &mut remainder, &a)?;
        Ok([Integer::new(false, root), Integer::new(false, remainder)])
    })
}

pub fn powmod(
    machine: &Machine,
    operands: [(&str, &Operand); 3],
    input: &InputOptions,
    result: &ResultOptions,
) -> Result<()> {
    run(machine, operands, input, result, |operands| {
        let [(base_negative, base), (exponent_negative, exponent), (modulus_negative, modulus)] = operands;
        ensure!(!exponent_negative, "the exponent is negative; powmod does not take modular inverses");
        ensure!(!modulus_negative, "the modulus is negative; it must be 1 or more");
        let mut power = vec![0; modulus.len()];
        machine.multiplier_for(2 * modulus.len())?.pow_vartime(&mut power, &base, &exponent, &modulus)?;

        let is_odd = exponent.first().is_some_and(|low| low % 2 == 1);
        let negative = base_negative && is_odd && power.iter().any(|&limb| limb != 0);
        let power = Integer::new(negative, power);
        Ok([if negative { power.plus(Integer::new(false, modulus)) } else { power }])
    })
}

/// Reads the operands, gives `compute` whether each is negative and its limbs, and writes a line for each result.
fn run<const N: usize, const M: usize>(
    machine: &Machine,
    operands: [(&str, &Operand); N],
    input: &InputOptions,
    options: &ResultOptions,
    compute: impl FnOnce([(bool, Vec<u64>); N]) -> Result<[Integer; M]>,
) -> Result<()> {
    let output = Output::checked(options.output.as_deref())?;
    // The line would run into an operand that is being typed.
    let is_typed = operands.iter().any(|(_, operand)| operand.is_typed());
    if progress::is_wanted() && !is_typed && memory::make_room_for_threads(1, progress::STACK_BYTES) {
        progress::show();
    }
    let operands = operand::read(machine, operands, input.syntax())?;
    Phase::Computing.enter();
    let results = compute(operands.map(Integer::into_parts))?;
    Phase::Printing.enter();
    let multiplier = machine.multiplier_for(results.iter().map(Integer::size).sum())?;
    let text = Integer::lines(&multiplier, &results, options.hex)?;
    drop(results);
    progress::finish();
    output.write_whole(&text)
}

fn explain(multiplier: &Multiplier, method: Method, n: usize, m: usize) {
    output::remark(format_args!("method: {method}\nback end: {}\nlimbs: {n} x {m}", multiplier.backend()));
}
