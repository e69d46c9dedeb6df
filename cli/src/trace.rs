//! `trace`: the working of a short product.

use crate::args::InputOptions;
use crate::arithmetic::split;
use crate::operand::{self, Operand};
use crate::output;
use anyhow::{Result, ensure};
use dashu_int::{IBig, Sign};
use nikhilam::trace::{Radix, Trace};

pub fn run(a: &Operand, b: Option<&Operand>, radix: u32, input: &InputOptions) -> Result<()> {
    let radix = if radix == 2 { Radix::Binary } else { Radix::Decimal };
    let trace = match b {
        Some(b) => {
            let [a, b] = operand::read([("A", a), ("B", b)], input.syntax())?.map(magnitude);
            Trace::mul(&a?, &b?, radix)?
        }
        None => {
            let [a] = operand::read([("A", a)], input.syntax())?.map(magnitude);
            Trace::sqr(&a?, radix)?
        }
    };
    output::print(trace)
}

fn magnitude(value: IBig) -> Result<Vec<u64>> {
    let (sign, limbs) = split(value);
    ensure!(sign == Sign::Positive, "an operand is negative; the working is that of the magnitudes, so drop the sign");
    Ok(limbs)
}
