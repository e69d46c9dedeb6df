//! The linear passes on each back end.

mod common;

use criterion::{BenchmarkId, Criterion, Throughput};
use nikhilam::{Backend, Multiplier};

type Pass = fn(&Multiplier, &mut [u64], &[u64], &[u64]) -> u64;

const PASSES: [(&str, Pass); 4] = [
    ("add", |multiplier, out, a, b| multiplier.add(out, a, b).into()),
    ("sub", |multiplier, out, a, b| multiplier.sub(out, a, b).into()),
    ("shl", |multiplier, out, a, _| multiplier.shl(out, a, 13)),
    ("shr", |multiplier, out, a, _| multiplier.shr(out, a, 13)),
];

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for (name, pass) in PASSES {
        let mut group = criterion.benchmark_group(name);
        for len in [2, 8, 17, 64, 1024, 65536] {
            let (a, b, mut out) = (common::random(len, 1), common::random(len, 2), vec![0; len]);
            group.throughput(Throughput::Elements(len as u64));
            for multiplier in Backend::available().map(Multiplier::for_backend) {
                let id = BenchmarkId::new(multiplier.backend().name(), len);
                group.bench_function(id, |bencher| bencher.iter(|| pass(&multiplier, &mut out, &a, &b)));
            }
        }
    }
    criterion.final_summary();
}
