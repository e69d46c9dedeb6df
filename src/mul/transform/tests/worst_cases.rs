//! The operands with the largest coefficients, at the longest length of each plan, against GMP.

use crate::kernels::Kernels;
use crate::limbs::Products;
use crate::mul::ladder::Ladder;
use crate::mul::transform::plan::Coefficients;
use crate::mul::transform::{Cyclic, Job, NTT_PLANS, Plan, fft_plans};
use crate::mul::tree::Factor;
use crate::witness;
use crate::{Algorithm, Backend};
use core::iter::successors;
use rand::{Rng, SeedableRng, rngs::StdRng};
use rug::{Integer, integer::Order};

fn value(limbs: &[u64]) -> Integer {
    Integer::from_digits(limbs, Order::Lsf)
}

/// `limbs` limbs whose `width`-bit fields cycle through `fields`.
fn repeat(fields: &[u64], width: usize, limbs: usize) -> Vec<u64> {
    let mut number = vec![0; limbs + 2];
    for (bit, &field) in (0..64 * limbs).step_by(width).zip(fields.iter().cycle()) {
        let placed = u128::from(field) << (bit % 64);
        number[bit / 64] |= placed as u64;
        number[bit / 64 + 1] |= (placed >> 64) as u64;
    }
    number.truncate(limbs);
    number
}

fn extremes(plan: Plan, limbs: usize) -> Vec<Vec<u64>> {
    let width = if let Coefficients::Fft { width, .. } = plan.coefficients { width.into() } else { 64 };
    // The largest digit, the most negative, the two by turns, and all ones.
    let half = 1 << (width - 1);
    [&[half - 1][..], &[half], &[half - 1, half], &[half - 1 + half]].map(|fields| repeat(fields, width, limbs)).into()
}

fn check(backend: Backend, plan: Plan) {
    let kernels = Kernels::new(backend);
    let ladder = Ladder::new(&kernels, Algorithm::Auto, false);
    let (n, job) = (plan.reach() / 2, Job { plan, slice: None });
    let needs = [job.mul_scratch(ladder, n, n), job.sqr_scratch(ladder, n), job.transformed_scratch(ladder, n, n)];
    let mut scratch = vec![u64::MAX; needs.into_iter().max().unwrap()];
    let (operands, mut out) = (extremes(plan, n), vec![0; 2 * n]);
    for (a, b) in operands.iter().zip(operands.iter().cycle().skip(1)) {
        job.sqr(ladder, &mut out, a, &mut scratch);
        assert!(value(&out) == value(a).square(), "{backend}: square at {plan:?}");
        job.mul(ladder, &mut out, a, b, &mut scratch);
        assert!(value(&out) == value(a) * value(b), "{backend}: product at {plan:?}");
        if !matches!(plan.coefficients, Coefficients::Ntt { primes: 2 }) {
            let mut spectrum = vec![0; plan.spectrum_limbs()];
            job.transform(ladder, &mut spectrum, b);
            out.fill(0);
            job.mul_transformed(ladder, &mut out, a, b, &spectrum, &mut scratch);
            assert!(value(&out) == value(a) * value(b), "{backend}: stored transform at {plan:?}");
        }
    }
}

fn check_up_to(longest: usize) {
    for backend in Backend::available() {
        for &plan in fft_plans(backend).iter().chain(&NTT_PLANS).filter(|plan| plan.reach() <= longest) {
            check(backend, plan);
        }
    }
}

/// Every plan of the FFT, and those of the NTT that are as short.
#[test]
fn the_largest_coefficients_are_exact() {
    check_up_to(if std::env::var_os("NIKHILAM_TEST_QUICK").is_some() { 4_000 } else { 170_000 });
}

/// Only long products need them, but they are as exact on short ones. A stored transform keeps its
/// three primes, where a plain product this short would go down to two.
#[test]
fn three_and_four_primes_are_exact() {
    for backend in Backend::available() {
        for plan in &NTT_PLANS[..12] {
            for primes in [3, 4] {
                check(backend, Plan::new(plan.shape, Coefficients::Ntt { primes }, usize::MAX));
            }
        }
    }
}

/// Checks one convolution of `plan` and its correction, and returns how many transforms it tried.
fn check_whole(backend: Backend, plan: Plan, a: &[u64], b: &[u64]) -> usize {
    let kernels = Kernels::new(backend);
    let ladder = Ladder::new(&kernels, Algorithm::Schoolbook, false);
    let mut out = vec![u64::MAX; a.len() + b.len()];
    let mut scratch = vec![u64::MAX; Job::whole_scratch(ladder, plan, out.len(), true, false)];
    let ran = witness::watch(|| Job::whole(ladder, plan, &mut out, a, Some(b), Factor::Limbs(b), &mut scratch));
    assert!(value(&out) == value(a) * value(b), "{backend}: {} × {} limbs at {plan:?}", a.len(), b.len());
    ran.iter().filter(|name| ["fft", "ntt"].contains(name)).count()
}

/// Equal digits give the largest coefficients that a norm allows.
#[test]
fn digits_either_side_of_the_measured_limit_are_exact() {
    for backend in Backend::available() {
        let plans = fft_plans(backend).iter().filter(|plan| plan.fallback().is_some() && plan.reach() < 3000);
        for &plan in plans.step_by(2) {
            let Coefficients::Fft { width, .. } = plan.coefficients else { unreachable!() };
            let tries = |digit| {
                let a = repeat(&[digit], width.into(), plan.reach() / 2);
                check_whole(backend, plan, &a, &a)
            };
            // Digits of 0.58 of the greatest have the mean square of random ones. The search ends on the limit.
            let (mut taken, mut refused) = ((58 << (width - 1)) / 100, 1 << (width - 1));
            assert_eq!(tries(taken), 1, "{plan:?}");
            for _ in 0..7 {
                let middle = (taken + refused) / 2;
                *(if tries(middle) == 1 { &mut taken } else { &mut refused }) = middle;
            }
        }
        let plan = *fft_plans(backend).iter().find(|plan| plan.fallback().is_some() && plan.reach() > 2000).unwrap();
        let worst = &extremes(plan, plan.reach() / 2)[0];
        assert_eq!(check_whole(backend, plan, worst, worst), 2, "{plan:?} took the largest digits");
    }
}

/// Operands whose top digits make the wrapped part `H` as small as it can be: see `wrap.rs`.
#[test]
fn the_least_wraps_are_exact() {
    for backend in Backend::available() {
        let wrapping = fft_plans(backend).iter().filter(|plan| plan.reach() > plan.period() + 2);
        for &plan in wrapping.take(2).chain(&NTT_PLANS[..1]) {
            for total in plan.period()..plan.period() + 3 {
                // A lone top bit is a digit of 1 over the most negative one; ones below it make that 0.
                let operands = |limbs| {
                    let tops = (40..64).step_by(5).flat_map(|bit| [(1 << bit, 0), ((1 << bit) - 1, u64::MAX)]);
                    let tops = tops.chain([(1 << 63, 0), (0, 1 << 63), (0, 0)]);
                    tops.map(move |(top, rest)| [vec![rest; limbs - 1], vec![top]].concat())
                };
                for a in operands(total / 2) {
                    operands(total - total / 2).for_each(|b| _ = check_whole(backend, plan, &a, &b));
                }
            }
        }
    }
}

/// Only the longest products are folded, but short ones take the same code. The totals lie either side of
/// each length at which it changes, and an operand is folded in itself where it is over half the period.
#[test]
fn folded_products_are_exact() {
    let mut rng = StdRng::seed_from_u64(13);
    for backend in Backend::available() {
        for &plan in &NTT_PLANS[4..8] {
            let (half, period) = (plan.shape.half().unwrap(), plan.period());
            for total in
                [half.len() + 1, half.len() + 2, period * 7 / 8, plan.reach()].into_iter().chain(period - 3..period + 2)
            {
                for m in [total / 2, total / 2 - 1, total / 5] {
                    let mut operands =
                        |limbs| [extremes(plan, limbs), vec![(0..limbs).map(|_| rng.next_u64()).collect()]].concat();
                    let (long, short) = (operands(total - m), operands(m));
                    for (a, b) in long.iter().zip(&short).chain(long.iter().zip(short.iter().cycle().skip(1))) {
                        check_whole(backend, plan.folded(half, total - m, m), a, b);
                    }
                }
            }
        }
    }
}

/// Both operands are as long as is allowed, or one is much shorter.
#[test]
fn wrap_around_products_are_exact_or_refused() {
    let (mut rng, mut refusals) = (StdRng::seed_from_u64(14), 0);
    for backend in Backend::available() {
        let kernels = Kernels::new(backend);
        let ladder = Ladder::new(&kernels, Algorithm::Auto, false);
        for plans in [fft_plans(backend), &NTT_PLANS] {
            for wanted in successors(Some(10), |n| Some(n * 5 / 3)).take_while(|&n| n < 9000) {
                let at_least = Cyclic::choose(plans, wanted, wanted - 1, wanted - 1).unwrap().period();
                for (n, m) in [(at_least - 1, at_least - 1), (at_least - 1, at_least / 3)] {
                    let cyclic = Cyclic::choose(plans, at_least, n, m).unwrap();
                    assert!((at_least..at_least * 4 / 3).contains(&cyclic.period()), "{cyclic:?} for {at_least}");
                    let mut operands = |limbs| {
                        [vec![(0..limbs).map(|_| rng.next_u64()).collect()], extremes(cyclic.plan, limbs)].concat()
                    };
                    let modulus = (Integer::from(1) << (64 * cyclic.period())) + 1u32;
                    for (i, (a, b)) in operands(n).iter().zip(&operands(m)).enumerate() {
                        let mut spectrum = vec![u64::MAX; cyclic.spectrum_limbs()];
                        cyclic.transform(ladder, &mut spectrum, b);
                        for spectrum in [None, Some(&spectrum[..])] {
                            let (mut out, mut scratch) =
                                (vec![7; cyclic.period()], vec![u64::MAX; cyclic.scratch(spectrum.is_some())]);
                            let Some(carry) = cyclic.multiply(ladder, &mut out, a, b, spectrum, &mut scratch) else {
                                assert!(
                                    i > 0 && cyclic.plan.is_fft() && out.iter().all(|&limb| limb == 7),
                                    "{cyclic:?}"
                                );
                                refusals += 1;
                                continue;
                            };
                            assert!(
                                (value(&out) - carry - value(a) * value(b)).is_divisible(&modulus),
                                "{backend}: {cyclic:?}"
                            );
                        }
                    }
                }
            }
        }
    }
    assert!(refusals > 0);
}

#[test]
#[ignore = "takes minutes and 10 GiB"]
fn the_largest_coefficients_are_exact_in_long_plans() {
    let backend = Backend::current();
    NTT_PLANS
        .iter()
        .filter(|plan| plan.reach() <= 1 << 24)
        .for_each(|plan| check(backend, plan.for_factor(plan.reach() / 2)));
}

/// The first length fills the range of three primes. GMP would take long over the last, so the
/// square of the largest digits is checked by its residues modulo two primes.
#[test]
#[ignore = "takes a minute and 12 GiB"]
fn the_largest_coefficients_are_exact_at_the_limits() {
    for n in [8_300_000, 8_330_000, 1 << 27] {
        let (a, mut out) = (vec![u64::MAX >> 1; n], vec![0; 2 * n]);
        crate::Multiplier::new().with_algorithm(Algorithm::Ntt).sqr(&mut out, &a);
        for p in [(1u128 << 61) - 1, (1 << 64) - 59] {
            let residue = |limbs: &[u64]| limbs.iter().rev().fold(0, |high, &limb| (high << 64 | u128::from(limb)) % p);
            assert_eq!(residue(&out), residue(&a).pow(2) % p, "{n} limbs");
        }
    }
}

#[test]
fn long_operands_take_at_most_five_times_their_product() {
    for auto in Backend::available().map(crate::Multiplier::for_backend) {
        for multiplier in [auto, auto.with_algorithm(Algorithm::Fft), auto.with_algorithm(Algorithm::Ntt)] {
            for n in successors(Some(1 << 16), |n| Some(n + n / 37)).take_while(|&n| 2 * n <= crate::MAX_PRODUCT_LIMBS)
            {
                assert!(multiplier.sqr_scratch_limbs(n).unwrap() <= 10 * n, "the square of {n} limbs");
                for m in successors(Some(n), |m| Some(m * 2 / 3)).take_while(|&m| m > 0) {
                    assert!(multiplier.mul_scratch_limbs(n, m).unwrap() <= 5 * (n + m), "{n} × {m} limbs");
                }
            }
        }
    }
}

/// GMP 6.3.0 takes 2.6 times at ten million limbs.
#[test]
fn the_longest_products_take_at_most_two_and_a_half_times_their_length() {
    let kernels = Kernels::new(Backend::current());
    let ladder = Ladder::new(&kernels, Algorithm::Auto, false);
    for n in successors(Some(2_000_000), |n| Some(n + n / 37)).take_while(|&n| 2 * n <= crate::MAX_PRODUCT_LIMBS) {
        let scratch = ladder.mul_scratch(n, n).max(ladder.sqr_scratch(n));
        assert!(scratch <= 5 * n, "{n} limbs take {scratch}");
    }
}
