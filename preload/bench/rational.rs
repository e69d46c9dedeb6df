//! Jobs for num-rational: `rational NAME` prints the microseconds that one took, and a digest of its result.

use num_bigint::BigInt;
use num_rational::BigRational;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::time::Instant;

/// The sum of `1/k` for `k` from `from` up to `to`, by halves.
fn harmonic(from: u32, to: u32) -> BigRational {
    let middle = from.midpoint(to);
    if from == middle { BigRational::new(1.into(), from.into()) } else { harmonic(from, middle) + harmonic(middle, to) }
}

fn main() {
    let fraction = |over: u32, under: u32| BigRational::new(over.into(), under.into());
    let start = Instant::now();
    let result = match std::env::args().nth(1).as_deref() {
        Some("harmonic") => harmonic(1, 30_001).to_string(),
        Some("digits") => (fraction(22, 7).pow(30_000).numer() * BigInt::from(10).pow(100_000)
            / BigInt::from(7).pow(30_000))
        .to_string(),
        Some("small") => {
            (1..200_000).filter(|&k| fraction(k, k + 6) * fraction(3, k) < fraction(1, 9)).count().to_string()
        }
        _ => panic!("name a job: harmonic, digits or small"),
    };
    println!("{} {}", start.elapsed().as_micros(), BuildHasherDefault::<DefaultHasher>::default().hash_one(result));
}
