//! The bounds, against GMP's exact arithmetic, and the rare steps, by count.

use super::fractions::descend;
use super::notation::Notation;
use super::power::Power;
use super::tree::Levels;
use crate::mul::Ladder;
use crate::{Backend, Multiplier, Threshold, witness};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use rug::{Integer, integer::Order, ops::Pow};

fn big(limbs: &[u64]) -> Integer {
    Integer::from_digits(limbs, Order::Lsf)
}

/// Decimal digits in runs of zeros, of nines and of anything, each up to `longest`.
fn runs(rng: &mut StdRng, digits: usize, longest: usize) -> String {
    let mut text = String::from("1");
    while text.len() < digits {
        let choices = ['0'..='0', '9'..='9', '0'..='9'][rng.random_range(0..3)].clone();
        (0..rng.random_range(1..=longest)).for_each(|_| text.push(rng.random_range(choices.clone())));
    }
    text[..digits].into()
}

#[test]
fn lengths_are_enough_and_at_most_one_over() {
    for radix in 2..=62 {
        let notation = Notation::new(radix).unwrap();
        for digits in (1..300).chain([12_345, 200_001]) {
            let power = Integer::from(radix).pow(digits as u32);
            let largest = Integer::from(&power - 1);
            let over = notation.bits(digits) - u128::from(largest.significant_bits());
            assert!(over <= 1, "{digits} digits in radix {radix}");
            assert!(notation.digits(&largest.to_digits(Order::Lsf)) - digits <= 1);
            assert!(notation.digits(&power.to_digits(Order::Lsf)) - (digits + 1) <= 1);
        }
    }
}

#[test]
fn every_offset_stays_within_its_bound() {
    let (ladder, mut rng) = (Ladder::current(), StdRng::seed_from_u64(1));
    for _ in 0..400 {
        let (depth, digits) = (rng.random_range(1..6), 16 * rng.random_range(1..7));
        let nodes = 1 << depth;
        let text = runs(&mut rng, nodes * digits, 3 * digits);
        let a = text.parse::<Integer>().unwrap().to_digits(Order::Lsf);
        let [fractions, spare, room] = &mut [(); 3].map(|()| vec![0; 8 * nodes]);
        let (power, room) = Power::new(ladder.kernels(), Notation::DECIMAL, digits, room);
        let mut levels = Levels { nodes: fractions, spare };
        let len = descend(ladder, &mut levels, &a, nodes, power, room).unwrap();
        for (node, fraction) in levels.nodes.chunks(len).take(nodes).enumerate() {
            let value: Integer = text[node * digits..][..digits].parse().unwrap();
            // In units of 2^−12, of which each level may take one.
            let scaled = (big(fraction) * Integer::from(10).pow(digits as u32)) >> (64 * len - 12);
            let offset = scaled - (value << 12);
            assert!(offset >= 512 - depth && offset < 7 * 512, "{offset} at node {node} of {text}");
        }
    }
}

#[test]
fn the_rare_steps_are_reached() {
    let mut rng = StdRng::seed_from_u64(2);
    for multiplier in Backend::available().map(Multiplier::for_backend) {
        let thresholds = multiplier.thresholds().with(Threshold::PrintTree, 2).with(Threshold::ParseTree, 2);
        let multiplier = multiplier.with_thresholds(thresholds.with(Threshold::PrintFractions, 2));
        let seen = witness::watch(|| {
            for digits in 40..1500 {
                let text = runs(&mut rng, digits, digits / 2);
                let (mut a, mut back) = (vec![0; digits / 19 + 1], vec![0; digits + 1]);
                multiplier.from_digits(&mut a, text.as_bytes(), 10).unwrap();
                assert_eq!(multiplier.to_digits(&mut back, &a, 10), Ok(digits));
                assert_eq!(&back[..digits], text.as_bytes());
            }
        });
        let count = |step| seen.iter().filter(|&&seen| seen == step).count();
        for step in ["parse tree", "tree of fractions", "centring carries", "centring borrows", "block too low"] {
            assert!(count(step) >= 10, "{step}: {} times on {}", count(step), multiplier.backend());
        }
        assert_eq!(count("leaves in lanes") > 0, multiplier.backend().name().starts_with("avx"));
    }
}
