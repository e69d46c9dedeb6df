//! The near-base shortcut: that it is exact, and that it is taken where it pays and nowhere else.

use crate::common::operands::{Operands, Pattern};
use crate::common::oracle::{check_mul, check_sqr, to_limbs};
use crate::common::{backends, scaled, thresholds_from};
use nikhilam::{Algorithm, Backend, Method, Multiplier, Threshold, Thresholds};
use rug::Integer;

const ONES: u64 = u64::MAX;

fn automatic() -> impl Iterator<Item = Multiplier> {
    backends().into_iter().map(Multiplier::for_backend)
}

#[track_caller]
fn check_shortcut(multiplier: &Multiplier, a: &[u64], b: &[u64]) {
    assert_eq!(multiplier.explain_mul(a, b), Method::NearBase, "{} x {} limbs on {multiplier:?}", a.len(), b.len());
    check_mul(multiplier, a, b);
}

#[track_caller]
fn check_square_shortcut(multiplier: &Multiplier, a: &[u64]) {
    assert_eq!(multiplier.explain_sqr(a), Method::NearBase, "{} limbs on {multiplier:?}", a.len());
    check_sqr(multiplier, a);
}

/// Each `(limb, count)` in turn, lowest first.
fn runs(parts: &[(u64, usize)]) -> Vec<u64> {
    parts.iter().flat_map(|&(limb, count)| std::iter::repeat_n(limb, count)).collect()
}

#[test]
fn the_named_families_at_any_bit_position() {
    let mut operands = Operands::new(80);
    let power = |k: u32| Integer::from(1) << k;
    for multiplier in automatic() {
        for k in (12_800..12_800 + 64).step_by(scaled(3, 31)) {
            let families = [
                power(k),
                power(k) - 1,
                power(k) + 1,
                power(k) * 13_579 + 1,
                power(k) * 3 - power(100) - 19,
                power(k) - power(k / 2) - 1,
                power(k) - power(k / 8 * 7) + power(k / 4) - 1,
                Integer::from(u128::MAX / 7) << k,
            ];
            let families = families.map(|value: Integer| to_limbs(&value, value.significant_digits::<u64>()));
            for a in &families {
                check_square_shortcut(&multiplier, a);
                check_shortcut(&multiplier, a, &operands.random(200));
                check_shortcut(&multiplier, &operands.random(300), a);
                for b in &families {
                    check_shortcut(&multiplier, a, b);
                }
            }
        }
    }
}

#[test]
fn above_and_below_the_same_or_different_bases() {
    let mut operands = Operands::new(81);
    for multiplier in automatic() {
        for &(n, m) in &[(64, 64), (65, 200), (1000, 999), (4096, 70), (4096, 4096)][..scaled(5, 3)] {
            for (deficit, sides) in [0, 1, 2].into_iter().flat_map(|deficit| (0..4).map(move |sides| (deficit, sides)))
            {
                let (a, b) =
                    (operands.near_base(n, deficit, sides & 1 == 0), operands.near_base(m, deficit, sides < 2));
                check_shortcut(&multiplier, &a, &b);
                check_shortcut(&multiplier, &a, &operands.random(m));
                check_square_shortcut(&multiplier, &a);
            }
        }
    }
}

/// Touching runs, islands that are one limb of a run, and borrows through the whole output.
#[test]
fn every_arrangement_of_three_runs_and_edge_islands() {
    let mut operands = Operands::new(82);
    let islands = [(0, 0), (0, 1), (1, 1), (ONES, 1), (ONES - 1, 2)];
    let mut all = Vec::new();
    for choice in 0..8 * 5 * 5 * 5 * 5 {
        let fill = |i: usize| ([0, ONES][choice >> i & 1], 70);
        let island = |i: u32| islands[choice / 8 / 5usize.pow(i) % 5];
        all.push(runs(&[island(0), fill(0), island(1), fill(1), island(2), fill(2), island(3)]));
    }
    for multiplier in automatic() {
        for a in all.iter().step_by(scaled(3, 101)) {
            check_square_shortcut(&multiplier, a);
            check_shortcut(&multiplier, a, &all[operands.up_to(all.len() - 1)]);
            check_mul(&multiplier, a, &operands.of(Pattern::EdgeLimbs, 100));
        }
    }
}

#[test]
fn more_islands_than_a_plan_holds() {
    let mut operands = Operands::new(83);
    for multiplier in automatic() {
        for count in [15, 16, 17, 18, 24] {
            let mut a = Vec::new();
            for _ in 0..count {
                let (island, fill, run) = (1 + operands.up_to(1), operands.pick(&[0, ONES]), 80 + operands.up_to(80));
                a.extend(operands.random(island).into_iter().chain(runs(&[(fill, run)])));
            }
            check_shortcut(&multiplier, &a, &operands.near_base(500, 1, true));
            check_sqr(&multiplier, &a);
        }
    }
}

/// Every length of deficit, so both sides of the cost model's edge.
#[test]
fn a_deficit_of_a_third_pays_and_one_of_the_whole_length_does_not() {
    let mut operands = Operands::new(84);
    for multiplier in automatic() {
        for &n in
            &[96, 150, 700, 3000][..if multiplier.backend() == Backend::software_model() { 2 } else { scaled(4, 2) }]
        {
            let dense = operands.random(n);
            for deficit in (0..=n).step_by(scaled(1 + n / 100, n / 6)).chain([n / 3, n - 3]) {
                let a = operands.near_base(n, deficit, deficit % 2 == 0);
                let methods =
                    [multiplier.explain_mul(&a, &a), multiplier.explain_mul(&a, &dense), multiplier.explain_sqr(&a)];
                let taken = methods.map(|method| method == Method::NearBase);
                // Against a dense operand, a deficit too short for the FFT can cost as much as a whole transform.
                let pays = [deficit <= n / 3, deficit <= 8 || n >= 700 && deficit == n / 3, deficit <= n / 3];
                assert!((0..3).all(|i| taken[i] || !pays[i]), "{deficit} of {n}: {methods:?} on {multiplier:?}");
                assert!(deficit < n - 3 || taken == [false; 3], "{deficit} of {n}: {methods:?} on {multiplier:?}");
                check_mul(&multiplier, &a, &operands.near_base(n, deficit, true));
                check_mul(&multiplier, &a, &dense);
                check_sqr(&multiplier, &a);
            }
        }
    }
}

#[test]
fn the_decision_holds_wherever_the_fft_starts() {
    let mut operands = Operands::new(87);
    for baked in automatic() {
        for (from, n) in [50, 64, 96, 128, 150, 256, 512].into_iter().flat_map(|from| [(from, from), (from, 2 * from)])
        {
            let thresholds = baked.thresholds().with(Threshold::MulFft, from).with(Threshold::SqrFft, from);
            let multiplier = baked.with_thresholds(thresholds);
            for (deficit, pays) in [(n / 6, true), (n - 3, false)].into_iter().filter(|_| n >= 96) {
                let a = operands.near_base(n, deficit, true);
                for method in [multiplier.explain_mul(&a, &a), multiplier.explain_sqr(&a)] {
                    assert_eq!(method == Method::NearBase, pays, "{deficit} of {n} on {multiplier:?}");
                }
            }
        }
    }
}

#[test]
fn operands_that_only_look_sparse_stay_dense() {
    let mut operands = Operands::new(85);
    for multiplier in automatic() {
        for n in [64, 300, 2000] {
            let dense = operands.random(n);
            let holed = |period: usize, hole: usize| {
                (0..n).map(|i| if i % period < hole && i != n - 1 { 0 } else { dense[i] }).collect()
            };
            for a in [dense.clone(), holed(2, 1), holed(7, 6), holed(n / 2, n / 50)] {
                assert_ne!(multiplier.explain_mul(&a, &dense), Method::NearBase, "{n} limbs on {multiplier:?}");
                assert_ne!(multiplier.explain_sqr(&a), Method::NearBase, "{n} limbs on {multiplier:?}");
            }
        }
    }
}

#[test]
fn only_auto_probes_and_only_from_its_thresholds() {
    let (a, auto) = (vec![ONES; 500], Multiplier::new());
    let taken = |multiplier: Multiplier| {
        [multiplier.explain_mul(&a, &a), multiplier.explain_sqr(&a)].map(|method| method == Method::NearBase)
    };
    for &algorithm in Algorithm::ALL {
        assert_eq!(taken(auto.with_algorithm(algorithm)), [algorithm == Algorithm::Auto; 2]);
    }
    let from = |mul, sqr| auto.thresholds().with(Threshold::MulNearBase, mul).with(Threshold::SqrNearBase, sqr);
    assert_eq!(taken(auto.with_thresholds(from(500, 501))), [true, false]);
    assert_eq!(taken(auto.with_thresholds(from(501, 500))), [false, true]);
}

#[test]
fn random_islands_under_random_thresholds() {
    let mut operands = Operands::new(86);
    for baked in automatic() {
        let (rounds, mut taken) = (scaled(1500, 100), 0);
        for round in 0..rounds {
            let thresholds = thresholds_from(|key| match key {
                Threshold::MulNearBase | Threshold::SqrNearBase => 1,
                _ if round % 4 == 0 => operands.pick(&[2, 9, 30, Thresholds::NEVER]),
                _ => baked.thresholds().get(key),
            });
            let multiplier = baked.with_thresholds(thresholds);
            let [a, b] = [Pattern::Islands, operands.pick(&Pattern::ALL)].map(|pattern| {
                let len = operands.up_to(300);
                operands.of(pattern, len)
            });
            taken += usize::from(multiplier.explain_mul(&a, &b) == Method::NearBase);
            check_mul(&multiplier, &a, &b);
            check_sqr(&multiplier, &a);
        }
        assert!(taken > rounds / 4, "the shortcut ran only {taken} times in {rounds}");
    }
}
