//! `trace`: the working of a short product or division.

use crate::args::InputOptions;
use crate::machine::Machine;
use crate::number::Integer;
use crate::operand::{self, Operand};
use crate::output;
use anyhow::{Result, ensure};
use nikhilam::trace::{Radix, Trace};

pub fn run(
    machine: &Machine,
    a: &Operand,
    b: Option<&Operand>,
    divide: bool,
    radix: u32,
    input: &InputOptions,
) -> Result<()> {
    let radix = if radix == 2 { Radix::Binary } else { Radix::Decimal };
    let trace = match b {
        Some(b) => {
            let [a, b] = operand::read(machine, [("A", a), ("B", b)], input.syntax())?.map(magnitude);
            if divide { Trace::div(&a?, &b?, radix)? } else { Trace::mul(&a?, &b?, radix)? }
        }
        None => {
            let [a] = operand::read(machine, [("A", a)], input.syntax())?.map(magnitude);
            Trace::sqr(&a?, radix)?
        }
    };
    output::print(trace)
}

fn magnitude(value: Integer) -> Result<Vec<u64>> {
    let (negative, limbs) = value.into_parts();
    ensure!(!negative, "an operand is negative; the working is that of the magnitudes, so drop the sign");
    Ok(limbs)
}
