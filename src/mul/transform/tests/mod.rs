//! That every plan and every job is within its bounds. Most are too long to multiply in a test.

mod worst_cases;

use super::catalogue::fft_plans_on;
use super::plan::Coefficients;
use super::{Job, NTT_PLANS, Plan, fft_plans, wrap};
use crate::arch::portable::Model;
use crate::arch::{Lanes, with_lanes};
use crate::mul::fft::{self, Precision};
use crate::mul::ntt;
use crate::{Backend, MAX_PRODUCT_LIMBS};

/// A plan that may refuse has a fallback, and one that may not passes with the largest digits.
fn check_fft_plans<L: Lanes>(l: L) {
    let plans = fft_plans_on(l);
    assert!(plans.is_sorted_by_key(|plan| plan.reach()));
    assert!(plans.last().unwrap().reach() > 1 << 17);
    for &plan in plans {
        let last = plan.fallback().unwrap_or(plan);
        let Coefficients::Fft { width, may_refuse: false } = last.coefficients else { panic!("{last:?}") };
        assert!(fft::serves(last.shape) && last.reach() == plan.reach() && last.period() >= plan.period());
        let worst = |limbs: usize| (64 * limbs as u64 / u64::from(width) + 1) << (2 * (width - 1));
        for n in 1..plan.reach() {
            assert!(Precision::of::<L>().is_exact(last.shape, [worst(n), worst(plan.reach() - n)]), "{plan:?}");
        }
    }
}

#[test]
fn every_fft_plan_ends_in_one_that_takes_all_operands() {
    check_fft_plans(Model::default());
    Backend::available().for_each(|backend| with_lanes!(backend, |l| check_fft_plans(l)));
}

#[test]
fn the_ntt_reaches_the_longest_product() {
    assert!(NTT_PLANS.is_sorted_by_key(|plan| plan.reach()));
    assert!(NTT_PLANS.last().unwrap().shape == ntt::LONGEST && ntt::LONGEST.len() >= MAX_PRODUCT_LIMBS);
}

/// What exactness asks of a job, whatever its cost.
fn check(job: Job, n: usize, m: usize) {
    let fits = match job.slice {
        None => Job::fits_whole(job.plan, n, m),
        Some(slice) => slice > 0 && slice + m <= job.plan.reach() && wrap::low_limbs(job.plan, slice + m).is_none(),
    };
    assert!(fits, "{n} × {m} limbs do not fit {job:?}");
    if let Coefficients::Ntt { primes: primes @ 3.. } = job.plan.coefficients {
        let terms = job.slice.unwrap_or(n).min(m) + 1;
        assert!(usize::from(primes) >= ntt::primes_for(terms), "{n} × {m} limbs overflow {job:?}");
    }
}

#[test]
fn every_job_holds_its_product() {
    let lengths = || core::iter::successors(Some(1), |n| Some(n + 1 + n / 4)).take_while(|&n| n < 1 << 28);
    for plans in [fft_plans(Backend::current()), &NTT_PLANS as &[Plan]] {
        for m in lengths() {
            Job::choose_square(plans, m).into_iter().for_each(|job| check(job, m, m));
            for n in lengths() {
                let Some(job) = Job::choose(plans, n, m) else { continue };
                check(job, n, m);
                let room = job.plan.capacity().saturating_sub(m);
                for other in [0, 1, n / 2, n + n / 8, 3 * n, 5 * room] {
                    let Some(fresh) = Job::choose(plans, other.max(m), other.min(m).max(1)) else { continue };
                    job.reused_for(other, m, fresh).into_iter().for_each(|job| check(job, other, m));
                }
            }
        }
    }
}

#[test]
fn no_folded_coefficient_has_more_terms_than_are_allowed_for() {
    let len = 6;
    for (n, m) in (1..2 * len).flat_map(|n| (1..2 * len).map(move |m| (n, m))) {
        let mut terms = vec![0; len];
        (0..=n).for_each(|i| (0..=m).for_each(|j| terms[(i + j) % len] += 1));
        assert!(terms.iter().all(|&count| count <= ntt::terms(len, n, m)), "{n} × {m} limbs");
    }
}
