//! What is built on products, against GMP: partial products, division and square roots.

#[path = "../common/mod.rs"]
mod common;
mod division;
mod forms;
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

/// Each back end with its own thresholds, with the later methods from their least lengths, and with none of them.
fn settings() -> Vec<Multiplier> {
    use Threshold::*;
    let keys = [DivBlocks, ThinDivBlocks, DivNearBase, NewtonReciprocal, DigitWindow, Wraparound];
    let moved = |multiplier: Multiplier, limbs| {
        multiplier.with_thresholds(keys.iter().fold(multiplier.thresholds(), |all, &key| all.with(key, limbs)))
    };
    let baked = common::backends().into_iter().map(Multiplier::for_backend);
    baked.flat_map(|multiplier| [multiplier, moved(multiplier, 0), moved(multiplier, Thresholds::NEVER)]).collect()
}
