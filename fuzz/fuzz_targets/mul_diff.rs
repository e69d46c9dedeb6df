//! Products and squares against GMP.
//!
//! The input picks the back end, the algorithm, the thresholds, and each operand's length and
//! pattern. An operand is expanded from a seed, so a few bytes reach the transforms; what is left
//! of the input overwrites parts of it, so the fuzzer still steers single limbs and runs.

#![no_main]

#[path = "../choices.rs"]
mod choices;
#[path = "../../tests/common/oracle.rs"]
mod oracle;

use arbitrary::{Result, Unstructured};
use choices::{edit, length, multiplier, operand};

fn run(input: &mut Unstructured) -> Result<()> {
    let (multiplier, bits) = multiplier(input)?;
    let square = input.ratio(1, 3)?;
    let n = length(input, bits)?;
    let m = match input.int_in_range(0..=2)? {
        _ if square => 0,
        0 => n,
        1 => input.int_in_range(n / 2..=n)?,
        _ => length(input, bits)?,
    };
    let (mut a, mut b) = (operand(input, n)?, operand(input, m)?);
    for _ in 0..64 {
        if !input.is_empty() {
            let limbs = if square || input.arbitrary()? { &mut a } else { &mut b };
            edit(input, limbs)?;
        }
    }
    if square {
        oracle::check_sqr(&multiplier, &a);
    } else {
        oracle::check_mul(&multiplier, &a, &b);
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    run(&mut Unstructured::new(bytes)).expect("a choice from a list that is not empty cannot fail");
});
