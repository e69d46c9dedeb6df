//! How a fuzzer's input picks the settings and the operands.

#[allow(dead_code, reason = "shared with the tests")]
#[path = "../tests/common/operands.rs"]
mod operands;

use arbitrary::{Result, Unstructured};
use nikhilam::{Algorithm, Backend, Multiplier, Threshold, Thresholds};
use operands::{Operands, Pattern};
use std::sync::LazyLock;

static BACKENDS: LazyLock<Vec<Backend>> =
    LazyLock::new(|| Backend::available().chain([Backend::software_model()]).collect());

/// A length whose logarithm is about uniform, up to `2^bits`.
pub fn length(input: &mut Unstructured, bits: u32) -> Result<usize> {
    let most = 1 << input.int_in_range(1..=bits)?;
    input.int_in_range(0..=most)
}

/// The multiplier, and the logarithm of the longest operand that it finishes quickly.
pub fn multiplier(input: &mut Unstructured) -> Result<(Multiplier, u32)> {
    let backend = *input.choose(&BACKENDS)?;
    let algorithm = if input.arbitrary()? { Algorithm::Auto } else { *input.choose(Algorithm::ALL)? };
    let mut thresholds = Thresholds::baked(backend);
    let forced = input.ratio(3, 4)?;
    if forced {
        for &key in Threshold::ALL {
            thresholds = match input.int_in_range(0..=3)? {
                0 => thresholds,
                1 => thresholds.with(key, Thresholds::NEVER),
                _ => thresholds.with(key, length(input, 6)?),
            };
        }
    }
    let bits = match algorithm {
        Algorithm::Nikhilam | Algorithm::Hybrid => 4,
        _ if backend == Backend::software_model() || input.ratio(15, 16)? => 8,
        Algorithm::Auto if !forced && input.ratio(1, 8)? => 15,
        Algorithm::Fft | Algorithm::Ntt => 12,
        _ => 10,
    };
    Ok((Multiplier::for_backend(backend).with_algorithm(algorithm).with_thresholds(thresholds), bits))
}

pub fn operand(input: &mut Unstructured, len: usize) -> Result<Vec<u64>> {
    let mut operands = Operands::new(input.arbitrary::<u32>()?.into());
    Ok(match *input.choose(&Pattern::ALL)? {
        // With the deficit's length in its hands, the fuzzer finds the edge of the cost model.
        Pattern::NearBase if len > 0 => operands.near_base(len, input.int_in_range(0..=len)?, input.arbitrary()?),
        pattern => operands.of(pattern, len),
    })
}

/// Overwrites one limb, or a run of them, with a value from the input.
pub fn edit(input: &mut Unstructured, limbs: &mut [u64]) -> Result<()> {
    let start = input.int_in_range(0..=limbs.len())?;
    let rest = limbs.len() - start;
    let (count, value) = match input.int_in_range(0..=2)? {
        0 => (rest.min(1), input.arbitrary()?),
        1 => (input.int_in_range(0..=rest)?, 0),
        _ => (input.int_in_range(0..=rest)?, u64::MAX),
    };
    limbs[start..][..count].fill(value);
    Ok(())
}
