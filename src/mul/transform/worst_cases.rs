//! The operands with the largest coefficients, at the longest length of each plan, against GMP.

use super::{Digits, Job, NTT_PLANS, Plan};
use crate::kernels::Kernels;
use crate::mul::{Planner, fft};
use crate::{Algorithm, Backend};
use core::iter::successors;
use rug::{Integer, integer::Order};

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
    let width = if let Digits::Balanced { width } = plan.digits() { width as usize } else { 64 };
    // The largest digit, the most negative, the two by turns, and all ones.
    let half = 1 << (width - 1);
    [&[half - 1][..], &[half], &[half - 1, half], &[half - 1 + half]].map(|fields| repeat(fields, width, limbs)).into()
}

fn check(backend: Backend, plan: Plan) {
    let kernels = Kernels::new(backend);
    let planner = Planner::new(&kernels, Algorithm::Auto, false);
    let value = |limbs: &[u64]| Integer::from_digits(limbs, Order::Lsf);
    let (n, job) = (plan.reach() / 2, Job { plan, step: None });
    let mut scratch = vec![u64::MAX; job.mul_scratch(planner, n, n).max(job.sqr_scratch(planner, n))];
    let (operands, mut out) = (extremes(plan, n), vec![0; 2 * n]);
    for (a, b) in operands.iter().zip(operands.iter().cycle().skip(1)) {
        job.sqr(planner, &mut out, a, &mut scratch);
        assert!(value(&out) == value(a).square(), "{backend}: square at {plan:?}");
        job.mul(planner, &mut out, a, b, &mut scratch);
        assert!(value(&out) == value(a) * value(b), "{backend}: product at {plan:?}");
        if plan.digits() == (Digits::Limbs { primes: 3 }) {
            let mut spectrum = vec![0; plan.spectrum_limbs()];
            job.transform(planner, &mut spectrum, b, &mut scratch);
            out.fill(0);
            job.mul_transformed(planner, &mut out, a, b, &spectrum, &mut scratch);
            assert!(value(&out) == value(a) * value(b), "{backend}: stored transform at {plan:?}");
        }
    }
}

fn check_up_to(longest: usize) {
    for backend in Backend::available() {
        for &plan in fft::plans(backend).iter().chain(&NTT_PLANS).filter(|plan| plan.reach() <= longest) {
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
            check(backend, plan.with_primes(3));
            check(backend, plan.with_primes(4));
        }
    }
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
    for n in [8_300_000, 8_300_001, 1 << 27] {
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
