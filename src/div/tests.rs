//! The stated errors of the estimates, and that the hard inputs reach every rare step.

use super::block::{self, Transforms};
use super::wanted::Wanted;
use super::{fourier, reciprocal};
use crate::mul::Ladder;
use crate::mul::descending::MOST_VECTORS;
use crate::witness::watch;
use crate::{Multiplier, Threshold, Thresholds};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use rug::{Integer, integer::Order::Lsf};
use std::collections::BTreeMap;

fn big(limbs: &[u64]) -> Integer {
    Integer::from_digits(limbs, Lsf)
}

/// Random limbs, or runs of the extreme ones.
fn hard(random: &mut StdRng, len: usize) -> Vec<u64> {
    let (kind, mut limb) = (random.random_range(0..3), 0);
    let next = |_| {
        if kind == 0 || random.random_range(0..4 * kind) == 0 {
            limb = if kind == 0 {
                random.random()
            } else {
                [0, 1, 1 << 63, u64::MAX, u64::MAX, random.random()][random.random_range(0..6)]
            };
        }
        limb
    };
    (0..len).map(next).collect()
}

fn normalised(random: &mut StdRng, len: usize) -> Vec<u64> {
    let mut d = hard(random, len);
    if random.random_ratio(1, 4) {
        // Cut short, this is the least divisor, so its reciprocal is too high.
        let ones = random.random_range(0..len);
        d[..ones].fill(u64::MAX);
        d[ones..].fill(0);
    }
    d[len - 1] |= 1 << 63;
    d
}

fn with(settings: &[(Threshold, usize)]) -> Multiplier {
    let thresholds = settings.iter().fold(Multiplier::new().thresholds(), |all, &(key, limbs)| all.with(key, limbs));
    Multiplier::new().with_thresholds(thresholds)
}

#[test]
fn a_reciprocal_keeps_its_error() {
    let (random, multiplier) = (&mut StdRng::seed_from_u64(1), with(&[(Threshold::NewtonReciprocal, 0)]));
    for _ in 0..3000 {
        let (p, m) = (random.random_range(2..50), random.random_range(2..60));
        let (mut v, d) = (vec![0; p], normalised(random, m));
        reciprocal::compute(multiplier.ladder(), &mut v, &d).unwrap();
        let miss = big(&v) * big(&d) - (Integer::from(1) << (64 * (p + m) - 2));
        assert!(miss.abs() < big(&d) * reciprocal::ERROR, "{p} limbs of {d:x?}");
    }
}

#[test]
fn a_block_keeps_its_error() {
    let (random, ladder) = (&mut StdRng::seed_from_u64(2), Ladder::current());
    for _ in 0..3000 {
        let (m, most) = (random.random_range(2..40), random.random_range(1..40));
        let (d, k, mut v) = (normalised(random, m), random.random_range(1..=most), vec![0; most + 1]);
        let mut x = (big(&hard(random, m + k)) % (big(&d) << (64 * k))).to_digits(Lsf);
        x.resize(m + k, 0);
        let (transforms, mut estimate) = (Transforms::new(ladder, &mut v, &d, 2).unwrap(), vec![0; k + 1]);
        let overflows = transforms.estimate(ladder, &mut estimate, &x, &v).unwrap();
        estimate.push(overflows.into());
        assert!((big(&estimate) * big(&d) - (big(&x) << 64u32)).abs() < big(&d) * block::ERROR);
    }
}

#[test]
fn hard_inputs_reach_every_correction() {
    use Threshold::*;
    let random = &mut StdRng::seed_from_u64(3);
    let all = [DivBlocks, ThinDivBlocks, DivNearBase, DivHalves, ThinDivHalves, DivFourier, ThinDivFourier, SqrtHalves];
    let long =
        ["add back", "add back in registers", "equal top limbs", "limb estimate too low", "short quotient too high"];
    let mut settings: Vec<(&[_], &[_])> = vec![
        (&[], &long),
        (&[SqrtHalves], &["root too high", "root's half overflows"]),
        (&[DivHalves, ThinDivHalves], &["half overflows", "half too high"]),
        (&[DivBlocks, ThinDivBlocks], &["block overflows", "block too high", "block too low"]),
        (&[DivNearBase], &["near-base division", "block overflows", "block too high", "block too low"]),
    ];
    if has_fourier() {
        settings.push((&[DivFourier, ThinDivFourier], &["step in doubt", "last step too high"]));
    }
    for (keys, steps) in settings {
        let multiplier = with(&all.map(|key| (key, if keys.contains(&key) { 0 } else { Thresholds::NEVER })));
        let mut counts = BTreeMap::<_, usize>::new();
        for _ in 0..6000 {
            let (m, k) = (random.random_range(1..22), random.random_range(1..14));
            let (d, q) = (big(&normalised(random, m)), big(&hard(random, k)));
            let r = [Integer::new(), Integer::from(1), d.clone() - 1][random.random_range(0..3)].clone();
            let a = (q.clone() * &d + &r).to_digits(Lsf);
            let (mut quotient, mut remainder) = (vec![0; a.len() + 1], vec![0; a.len() + m + 1]);
            let seen = watch(|| {
                multiplier.div_rem(&mut quotient, &mut remainder, &a, &d.to_digits(Lsf)).unwrap();
                assert_eq!((big(&quotient), big(&remainder)), (q, r));
                multiplier.sqrt_rem(&mut quotient, &mut remainder, &a).unwrap();
                assert_eq!((big(&quotient), big(&remainder)), big(&a).sqrt_rem(Integer::new()));
            });
            seen.into_iter().for_each(|step| *counts.entry(step).or_default() += 1);
        }
        println!("{counts:?}");
        for step in steps {
            assert!(counts.contains_key(step), "no input reached `{step}`");
        }
    }
}

fn has_fourier() -> bool {
    let multiplier = with(&[(Threshold::DivFourier, 0), (Threshold::ThinDivFourier, 0)]);
    let seen = watch(|| multiplier.div_rem(&mut [0; 11], &mut [0; 10], &[7; 20], &[5; 10]).unwrap());
    let has = seen.contains(&"Fourier's division");
    println!("Fourier's division: {}", if has { "ran" } else { "NOT ON THIS CPU" });
    has
}

/// What the vectors have yet to subtract is largest for the longest divisor, with all ones under the least top, and a
/// quotient of nearly all ones. Each remainder puts the last step's fraction at another distance from a whole number.
#[test]
fn fouriers_estimate_keeps_its_error() {
    if !has_fourier() {
        return;
    }
    let (random, m, k) = (&mut StdRng::seed_from_u64(4), 7 + 3 * MOST_VECTORS, 3 * MOST_VECTORS + 9);
    let mut d = vec![u64::MAX; m];
    d[m - 7..].fill(0);
    d[m - 1] = 1 << 63;
    let q: Vec<_> = (0..k).map(|_| u64::MAX - random.random_range(1 << 20..1 << 21)).collect();
    for units in (0..15).flat_map(|bit| [1i64 << bit, -1 << bit]) {
        let r = (big(&d) * (units as u64)) >> 64u32;
        let mut x = (big(&q) * big(&d) + &r).to_digits(Lsf);
        let (mut quotient, kernels) = (vec![0; k], Ladder::current().kernels());
        let outcome = fourier::divide(kernels, &mut quotient, &mut x, &d, Wanted::QuotientAndRemainder);
        assert!(outcome == Ok(Some(true)) && quotient == q && big(&x[..m]) == r, "{units} units");
    }
}
