//! A timing test in the manner of dudect (Reparaz, Balasch and Verbauwhede), for the current back end.
//!
//! Each call gets, at random, either fixed secrets or fresh random ones. Welch's t compares the two
//! sets of times, whole and with their slow tails cut off.
//!
//! The fixed secrets are dense in one run and zero in another. Only the first decides the exit
//! status: zeros draw less current, which changes the speed of some CPUs whatever the code does.

use nikhilam::Backend;
use nikhilam_constant_time::{CASES, Case, Secrets};
use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

/// A |t| over this is a leak beyond doubt, as in dudect.
const LIMIT: f64 = 10.0;
const LENGTHS: [usize; 3] = [4, 16, 32];

/// Whether the secrets were random, and the time in nanoseconds.
type Sample = (bool, f64);

fn measure(case: &Case, fixed: &Secrets, limbs: usize, budget: Duration) -> Vec<Sample> {
    let (mut secrets, mut out, mut samples) = (Secrets::zeros(limbs), vec![0; 2 * limbs], vec![]);
    let start = Instant::now();
    while start.elapsed() < budget {
        // Both classes are made by the same instructions, so that they leave the CPU in the same state.
        let mask = black_box(u64::from(fastrand::bool()).wrapping_neg());
        secrets.randomize();
        secrets.0.iter_mut().zip(&fixed.0).for_each(|(limb, fixed)| *limb = *limb & mask | fixed & !mask);
        secrets.make_moduli_odd();
        let mut operation = case.set_up(Backend::current(), &secrets, 2);
        let call = Instant::now();
        operation(black_box(&mut out));
        let time = call.elapsed();
        samples.push((mask != 0, time.as_nanos() as f64));
    }
    samples
}

/// |t|, and the gap between the means as a share of them.
fn welch_t(samples: &[Sample]) -> (f64, f64) {
    let [(mean_0, error_0), (mean_1, error_1)] = [false, true].map(|class| {
        let times = || samples.iter().filter(move |sample| sample.0 == class).map(|sample| sample.1);
        let count = times().count() as f64;
        let mean = times().sum::<f64>() / count;
        (mean, times().map(|time| (time - mean).powi(2)).sum::<f64>() / (count - 1.0) / count)
    });
    let gap = (mean_0 - mean_1).abs();
    (gap / (error_0 + error_1).sqrt(), gap / mean_1)
}

/// The largest |t| over several cuts. A cut that leaves one class alone has none, and is skipped.
fn largest_t(mut samples: Vec<Sample>) -> (f64, f64) {
    samples.sort_by(|a, b| a.1.total_cmp(&b.1));
    let cut = |percent: usize| {
        let slowest = samples[(samples.len() - 1) * percent / 100].1;
        welch_t(&samples[..samples.partition_point(|sample| sample.1 <= slowest)])
    };
    [50, 75, 90, 99, 100].map(cut).into_iter().fold((0.0, 0.0), |best, next| if next.0 > best.0 { next } else { best })
}

fn main() -> ExitCode {
    let seconds = std::env::args().nth(1).map_or(Some(0.5), |text| text.parse().ok());
    let Some(budget) = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).filter(|d| !d.is_zero())
    else {
        eprintln!("usage: timing [SECONDS_FOR_EACH_CELL]");
        return ExitCode::FAILURE;
    };
    let heads = ["dense", "zero"].map(|kind| LENGTHS.map(|limbs| format!("{kind}, {}", 64 * limbs)).join(" | "));
    println!("| On {} | {} | Fewest calls |\n|{}", Backend::current(), heads.join(" | "), "---|".repeat(8));
    let mut cases: Vec<_> = CASES.iter().collect();
    #[cfg(target_arch = "x86_64")]
    cases.extend((Backend::current().name() == "avx512").then_some(&nikhilam_constant_time::BARE_IFMA));
    let mut wrong = false;
    for case in cases {
        let mut fewest = usize::MAX;
        let cells = [true, false].map(|dense| {
            LENGTHS.map(|limbs| {
                let mut fixed = Secrets::zeros(limbs);
                if dense {
                    fixed.randomize();
                }
                let samples = measure(case, &fixed, limbs, budget);
                fewest = fewest.min(samples.len());
                let (t, gap) = largest_t(samples);
                wrong |= dense && (t > LIMIT) != case.leaks;
                if t > LIMIT { format!("**{t:.0}** ({:.2}%)", 100.0 * gap) } else { format!("{t:.1}") }
            })
        });
        println!("| {} | {} | {fewest} |", case.name, cells.concat().join(" | "));
    }
    if wrong {
        eprintln!("error: a constant-time case is over {LIMIT}, or a control is under it");
    }
    ExitCode::from(u8::from(wrong))
}
