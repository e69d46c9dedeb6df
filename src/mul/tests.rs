//! A comparison with GMP would not notice if one method ran under every name, so these watch what runs.

use super::{Algorithm, Method, Multiplier};
use crate::witness::watch;
use crate::{Backend, Threshold, Thresholds};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use rug::{Integer, integer::Order};

fn dense(limbs: usize) -> Vec<u64> {
    let mut random = StdRng::seed_from_u64(limbs as u64);
    (0..limbs).map(|_| random.random()).collect()
}

fn backends() -> impl Iterator<Item = Backend> {
    Backend::available().chain([Backend::software_model()])
}

/// The first algorithm that `product` starts, given an output of `limbs` limbs.
fn first_to_run(limbs: usize, product: impl FnOnce(&mut [u64])) -> &'static str {
    watch(|| product(&mut vec![0; limbs]))[0]
}

#[test]
fn a_named_algorithm_is_the_one_that_runs() {
    let a = dense(40);
    for (backend, &algorithm) in backends().flat_map(|backend| Algorithm::ALL.iter().map(move |all| (backend, all))) {
        let expected: &[_] = match algorithm {
            Algorithm::Auto => continue,
            Algorithm::Nikhilam => &["bit-serial nikhilam"],
            Algorithm::Schoolbook => &[
                "schoolbook",
                "word-radix nikhilam",
                "radix-52 schoolbook",
                "radix-48 schoolbook",
                "radix-28 schoolbook",
            ],
            other => &[other.name()],
        };
        let multiplier = Multiplier::for_backend(backend).with_algorithm(algorithm);
        let multiplier = multiplier.with_thresholds(multiplier.thresholds().with(Threshold::Hybrid, 8));
        for ran in
            [first_to_run(80, |out| multiplier.mul(out, &a, &a)), first_to_run(80, |out| multiplier.sqr(out, &a))]
        {
            assert!(expected.contains(&ran), "{ran} ran for {multiplier:?}");
        }
    }
}

#[test]
fn explain_names_the_method_that_runs() {
    for multiplier in backends().map(Multiplier::for_backend) {
        for m in [1, 4, 9, 17, 23, 31, 50, 100, 140, 200, 300] {
            for b in [dense(m), vec![u64::MAX; m]] {
                let ran = first_to_run(2 * m, |out| multiplier.sqr(out, &b));
                assert_eq!(ran, multiplier.explain_sqr(&b).to_string(), "{m}² on {multiplier:?}");
                for a in [m, m + 1, 2 * m + 1, 9 * m].map(dense) {
                    let ran = first_to_run(a.len() + m, |out| multiplier.mul(out, &b, &a));
                    assert_eq!(ran, multiplier.explain_mul(&b, &a).to_string(), "{} × {m} on {multiplier:?}", a.len());
                }
            }
        }
    }
}

#[test]
fn a_prepared_factor_takes_the_shortcuts_of_a_plain_product() {
    let (mersenne, factor) = (vec![u64::MAX; 1000], dense(1000));
    for multiplier in backends().map(Multiplier::for_backend) {
        for (prepared, other) in [(&mersenne, &factor), (&factor, &mersenne), (&factor, &dense(3))] {
            let method = multiplier.explain_mul(prepared, other);
            assert!(matches!(method, Method::NearBase | Method::Schoolbook), "{method}");
            let (mut expected, len) = (vec![0; 1000 + other.len()], 1000 + other.len());
            multiplier.mul(&mut expected, prepared, other);
            for other_len in [300, 1000] {
                let prepared = multiplier.prepare(prepared, other_len).unwrap();
                let ran = first_to_run(len, |out| {
                    prepared.mul(out, other);
                    assert_eq!(out, expected);
                });
                assert_eq!(ran, method.to_string());
            }
        }
    }
}

#[test]
fn squares_past_the_fft_split_until_the_ntt_takes_over() {
    let number = |limbs: &[u64]| Integer::from_digits(limbs, Order::Lsf);
    for baked in Backend::available().map(Multiplier::for_backend) {
        // NEON's profile has no Toom-3.
        let with_toom3 = baked.thresholds().with(Threshold::SqrToom3, 400);
        let ntt_from = |limbs| baked.with_thresholds(with_toom3.with(Threshold::SqrNtt, limbs));
        let multiplier = ntt_from(Thresholds::NEVER);
        for (n, split) in [(100_001, "karatsuba"), (170_000, "toom3")] {
            let (a, mut out) = (dense(n), vec![0; 2 * n]);
            let ran = watch(|| multiplier.sqr(&mut out, &a));
            assert!(ran[0] == split && ran.contains(&"fft") && !ran.contains(&"ntt"), "{n} limbs ran {ran:?}");
            assert!(number(&out) == number(&a).square(), "{n} limbs on {multiplier:?}");
            assert_eq!(ntt_from(n).explain_sqr(&a), Method::Ntt);
        }
        for n in (65_536..200_000).step_by(97) {
            assert!(multiplier.sqr_scratch_limbs(n).unwrap() <= 10 * n, "the scratch of {n} limbs");
        }
        assert_eq!(multiplier.explain_sqr(&dense(200_000)), Method::Ntt);
        let without = |key| multiplier.with_thresholds(multiplier.thresholds().with(key, Thresholds::NEVER));
        assert_eq!(without(Threshold::SqrKaratsuba).explain_sqr(&dense(100_001)), Method::Toom3);
        assert_eq!(without(Threshold::SqrToom3).explain_sqr(&dense(170_000)), Method::Ntt);
    }
}
