//! What is built on products, against GMP: partial products, division and square roots.

#[path = "../common/mod.rs"]
mod common;
mod division;
mod forms;
mod gcd;
mod radix;
mod roots;

use nikhilam::{Multiplier, Threshold, Thresholds};
use rug::{Integer, integer::Order};

fn big(limbs: &[u64]) -> Integer {
    Integer::from_digits(limbs, Order::Lsf)
}

fn limbs(number: &Integer) -> Vec<u64> {
    number.to_digits(Order::Lsf)
}

/// Each back end with its own thresholds, with each of two sets of methods from their least lengths, and with none.
fn settings() -> Vec<Multiplier> {
    use Threshold::*;
    let blocks = [DivBlocks, ThinDivBlocks, PreparedDivBlocks, DivNearBase, NewtonReciprocal, DigitWindow, Wraparound];
    let direct = [DivHalves, ThinDivHalves, DivFourier, ThinDivFourier, SqrtHalves];
    let moved = |multiplier: Multiplier, keys: &[Threshold], limbs| {
        multiplier.with_thresholds(keys.iter().fold(multiplier.thresholds(), |all, &key| all.with(key, limbs)))
    };
    let variants = |baked: Multiplier| {
        let no_blocks = moved(baked, &blocks, Thresholds::NEVER);
        [baked, moved(baked, &blocks, 0), moved(no_blocks, &direct, 0), moved(no_blocks, &direct, Thresholds::NEVER)]
    };
    common::backends().into_iter().map(Multiplier::for_backend).flat_map(variants).collect()
}
