//! Interleaved timing.

use std::time::{Duration, Instant};

/// A contender: it does the work once.
pub type Work<'a> = Box<dyn FnMut() + 'a>;

const SAMPLE: Duration = Duration::from_micros(500);
const BUDGET: Duration = Duration::from_millis(400);
const LEAST_ROUNDS: usize = 5;

/// The best time of each contender in seconds, over rounds in which they take turns.
pub fn race(contenders: &mut [Work]) -> Vec<f64> {
    race_for(contenders, SAMPLE, BUDGET)
}

/// [`race`] in turns of at least `sample`, for about `budget` in all.
pub fn race_for(contenders: &mut [Work], sample: Duration, budget: Duration) -> Vec<f64> {
    let time = |work: &mut Work, calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| work());
        start.elapsed()
    };
    let calibrate = |work: &mut Work| (0..31).map(|log| 1 << log).find(|&calls| time(work, calls) >= sample);
    // The first call may be slow, and must not decide the count.
    contenders.iter_mut().for_each(|work| work());
    let calls: Vec<u32> = contenders.iter_mut().map(|work| calibrate(work).expect("work takes time")).collect();
    let (mut best, mut rounds, start) = (vec![f64::INFINITY; calls.len()], 0, Instant::now());
    while rounds < LEAST_ROUNDS || start.elapsed() < budget {
        for ((work, &calls), best) in contenders.iter_mut().zip(&calls).zip(&mut best) {
            *best = best.min(time(work, calls).as_secs_f64() / f64::from(calls));
        }
        rounds += 1;
    }
    best
}

/// Prints the head of a Markdown table.
pub fn head(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// Prints a row: the labels, our time, and each peer's as a multiple of it, or a blank for NaN.
pub fn row(labels: &str, ours: f64, peers: &[f64]) {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (unit, name) = units.into_iter().find(|&(unit, _)| ours >= unit).unwrap_or((1e-9, "ns"));
    let decimals = 2 - (ours / unit).log10().clamp(0.0, 2.0) as usize;
    let ratio = |peer: &f64| if peer.is_nan() { " |".into() } else { format!(" {:.2} |", peer / ours) };
    let ratios: String = peers.iter().map(ratio).collect();
    println!("| {labels} | {:.decimals$} {name} |{ratios}", ours / unit);
}

/// A random odd number of exactly `bits` bits.
pub fn random(bits: usize) -> Vec<u64> {
    let mut limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| fastrand::u64(..)).collect();
    let top = limbs.last_mut().expect("a size is positive");
    *top = (*top | 1 << 63) >> (bits.wrapping_neg() % 64);
    limbs[0] |= 1;
    limbs
}
