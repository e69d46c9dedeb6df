//! Products and squares by each algorithm, on the back end that `NIKHILAM_BACKEND` picks.

mod common;

use criterion::{BenchmarkId, Criterion};
use nikhilam::{Algorithm, Multiplier};

/// Past this, one product would take seconds.
fn longest(algorithm: Algorithm) -> usize {
    match algorithm {
        Algorithm::Nikhilam | Algorithm::Hybrid => 256,
        Algorithm::Schoolbook | Algorithm::Karatsuba | Algorithm::Toom3 => 4096,
        _ => usize::MAX,
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for &algorithm in Algorithm::ALL {
        let multiplier = Multiplier::new().with_algorithm(algorithm);
        let mut group = criterion.benchmark_group(algorithm.name());
        for len in [4, 32, 256, 4096, 100_000].into_iter().filter(|&len| len <= longest(algorithm)) {
            let (a, b, mut out) = (common::random(len, 1), common::random(len, 2), vec![0; 2 * len]);
            group.bench_function(BenchmarkId::new("mul", len), |bencher| {
                bencher.iter(|| multiplier.mul(&mut out, &a, &b))
            });
            group.bench_function(BenchmarkId::new("sqr", len), |bencher| bencher.iter(|| multiplier.sqr(&mut out, &a)));
        }
    }
    criterion.final_summary();
}
