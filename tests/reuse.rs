//! What is kept between products or shared between threads: workspaces, prepared factors, tables.

mod common;

use common::operands::{Operands, Pattern};
use common::oracle::{POISON, assert_product, check_mul, check_sqr};
use common::{backends, scaled};
use nikhilam::{Algorithm, Error, MAX_PRODUCT_LIMBS, Multiplier, Threshold, Workspace};

fn transforming() -> Vec<Multiplier> {
    let algorithms = [Algorithm::Auto, Algorithm::Fft, Algorithm::Ntt];
    backends()
        .into_iter()
        .flat_map(|backend| algorithms.map(|algorithm| Multiplier::for_backend(backend).with_algorithm(algorithm)))
        .collect()
}

#[test]
fn a_reserved_workspace_does_not_grow() {
    let mut operands = Operands::new(1);
    for multiplier in transforming() {
        for (n, m) in [(0, 0), (5, 3), (700, 700), (1100, 1000), (5000, 300)] {
            let (a, b, mut workspace) = (operands.any(n), operands.any(m), Workspace::new());
            let limbs = multiplier.mul_scratch_limbs(n, m).unwrap().max(multiplier.sqr_scratch_limbs(m).unwrap());
            workspace.reserve(limbs).unwrap();
            let mut out = vec![POISON; n + m];
            multiplier.try_mul_in(&mut workspace, &mut out, &a, &b).unwrap();
            assert_product("in a workspace", &multiplier, &out, &a, &b);
            multiplier.try_sqr_in(&mut workspace, &mut out[..2 * m], &b).unwrap();
            assert_product("square in a workspace", &multiplier, &out[..2 * m], &b, &b);
            assert_eq!(workspace.limbs(), limbs);
        }
    }
}

#[test]
fn a_workspace_grows_on_demand_and_survives_a_refusal() {
    let (multiplier, mut workspace, a) = (Multiplier::new(), Workspace::new(), Operands::new(2).random(3000));
    assert!(matches!(workspace.reserve(usize::MAX / 2), Err(Error::Alloc { .. })));
    let mut out = vec![POISON; 6000];
    multiplier.try_sqr_in(&mut workspace, &mut out, &a).unwrap();
    assert_product("square", &multiplier, &out, &a, &a);
    assert!((1..=multiplier.sqr_scratch_limbs(3000).unwrap()).contains(&workspace.limbs()));
}

#[test]
fn a_prepared_factor_takes_operands_of_any_length() {
    let (mut operands, mut workspace) = (Operands::new(3), Workspace::new());
    for multiplier in transforming() {
        for (m, expected) in [(0, 10), (1, 1), (7, 0), (300, 300), (290, 20), (200, 3000), (530, 500)] {
            let b = operands.of(if m == 300 { Pattern::Ones } else { Pattern::Random }, m);
            let prepared = multiplier.prepare(&b, expected).unwrap();
            let near = (0..scaled(12, 2)).map(|i| expected * (90 + 4 * i) / 100);
            for n in [0, 1, m, expected, 2 * expected + 1, 2500].into_iter().chain(near) {
                let (a, mut out) = (operands.any(n), vec![POISON; n + m]);
                if n % 2 == 0 {
                    prepared.mul(&mut out, &a)
                } else {
                    prepared.try_mul_in(&mut workspace, &mut out, &a).unwrap()
                }
                assert_product("prepared", &multiplier, &out, &a, &b);
            }
        }
    }
}

#[test]
fn a_prepared_factor_refuses_bad_lengths() {
    let prepared = Multiplier::new().prepare(&[3; 1000], 1000).unwrap();
    let mut out = vec![POISON; 1999];
    assert!(matches!(prepared.try_mul(&mut out, &[5; 1000]), Err(Error::OutputLength { out: 1999, .. })));
    assert!(out.iter().all(|&limb| limb == POISON));
    assert!(matches!(Multiplier::new().prepare(&[3], MAX_PRODUCT_LIMBS), Err(Error::TooLong { .. })));
}

/// Every total from under one transform's period to the end of its wrap, and on into the next.
#[test]
fn products_that_wrap_round_their_transform() {
    let mut operands = Operands::new(4);
    for multiplier in transforming().into_iter().filter(|multiplier| multiplier.algorithm() != Algorithm::Auto) {
        for total in (150..400).step_by(scaled(1, 13)) {
            for m in [total / 2, total / 7] {
                check_mul(&multiplier, &operands.any(total - m), &operands.any(m));
            }
            check_sqr(&multiplier, &operands.any(total / 2));
        }
    }
}

/// The short product that corrects a wrap can need more scratch than the transform did.
#[test]
fn a_wrap_corrected_by_another_transform() {
    let (mut operands, ntt) = (Operands::new(6), Multiplier::new().with_algorithm(Algorithm::Ntt));
    let multiplier = ntt.with_thresholds(ntt.thresholds().with(Threshold::MulFft, 1).with(Threshold::SqrFft, 1));
    for n in 128..160 {
        let a = operands.random(n);
        check_mul(&multiplier, &a, &operands.random(n));
        check_sqr(&multiplier, &a);
    }
}

#[test]
fn threads_race_for_the_tables_and_the_kept_buffer() {
    let (backends, start) = (backends(), std::sync::Barrier::new(4));
    std::thread::scope(|scope| {
        for seed in 0..4 {
            let (backends, start) = (&backends, &start);
            scope.spawn(move || {
                let mut operands = Operands::new(seed);
                start.wait();
                for multiplier in backends.iter().copied().map(Multiplier::for_backend) {
                    for n in [600, 1500, scaled(7000, 2500)] {
                        check_mul(&multiplier, &operands.random(n), &operands.random(n));
                    }
                }
            });
        }
    });
}

#[test]
#[cfg_attr(not(feature = "parallel"), ignore = "needs the `parallel` feature")]
fn products_on_several_threads() {
    let mut operands = Operands::new(5);
    for multiplier in transforming() {
        let multiplier = multiplier.with_thresholds(multiplier.thresholds().with(Threshold::Parallel, 2));
        #[cfg(feature = "parallel")]
        let multiplier = multiplier.with_parallel(true);
        for (n, m) in [(30, 1), (130, 130), (1000, 3), (1030, 1030), (3001, 200), (scaled(9000, 2000), 2000)] {
            let (a, b) = (operands.any(n), operands.any(m));
            let check = || {
                check_mul(&multiplier, &a, &b);
                check_mul(&multiplier, &vec![u64::MAX - 1; n], &vec![u64::MAX - 2; m]);
                check_sqr(&multiplier, &b);
            };
            for _threads in [1, 2, 3, 8] {
                #[cfg(feature = "parallel")]
                rayon::ThreadPoolBuilder::new().num_threads(_threads).build().unwrap().install(check);
            }
            check();
        }
    }
}

/// The square of all ones has three coefficients, so a borrow crosses the whole share of a thread.
#[test]
#[cfg(feature = "parallel")]
fn a_borrow_passes_from_thread_to_thread() {
    let ntt = Multiplier::new().with_algorithm(Algorithm::Ntt).with_parallel(true);
    let multiplier = ntt.with_thresholds(ntt.thresholds().with(Threshold::Parallel, 2));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(8).build().unwrap();
    pool.install(|| check_sqr(&multiplier, &[u64::MAX; 2000]));
}
