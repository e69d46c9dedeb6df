//! Times batches of calls. It uses nothing else of the program, so that the peer benchmark can include it.

use std::time::{Duration, Instant};

/// The times of one candidate, one for each round. Its `run(calls)` makes that many calls.
pub struct Timer {
    calls: u64,
    batch: Duration,
    nanoseconds: Vec<f64>,
}

impl Timer {
    /// Finds how many calls fill `batch`. The first may build tables, so it counts only if it is too long to repeat.
    pub fn new(batch: Duration, mut run: impl FnMut(u64)) -> Self {
        let first = time(|| run(1));
        if first > Duration::from_millis(60) {
            return Self { calls: 1, batch: first, nanoseconds: vec![] };
        }
        let mut calls = 1;
        loop {
            let mut taken = time(|| run(calls));
            if taken >= batch / 4 && taken < 100 * batch {
                // It may have been preempted.
                taken = taken.min(time(|| run(calls)));
            }
            if taken >= batch / 4 {
                let scaled = (calls as f64 * batch.div_duration_f64(taken)).ceil();
                return Self { calls: scaled as u64, batch: taken.mul_f64(scaled / calls as f64), nanoseconds: vec![] };
            }
            calls *= 4;
        }
    }

    /// About how long one [`Timer::sample`] takes.
    pub fn cost(&self) -> Duration {
        self.batch + self.batch.mul_f64(self.warm_up_calls() as f64 / self.calls as f64)
    }

    /// Whatever ran in between has taken the caches and the branch predictor. A long call hardly notices.
    fn warm_up_calls(&self) -> u64 {
        if self.batch > Duration::from_millis(20) { 0 } else { self.calls.div_ceil(8) }
    }

    pub fn sample(&mut self, mut run: impl FnMut(u64)) {
        run(self.warm_up_calls());
        self.nanoseconds.push(time(|| run(self.calls)).as_nanos() as f64 / self.calls as f64);
    }

    /// The time of a call.
    pub fn nanoseconds(&self) -> f64 {
        quiet_median(self.nanoseconds.iter().map(|&time| (time, time)))
    }

    /// This time over `other`'s. It is taken round by round, so that the machine's slow spells cancel.
    pub fn relative_to(&self, other: &Self) -> f64 {
        quiet_median(self.nanoseconds.iter().zip(&other.nanoseconds).map(|(own, other)| (own * other, own / other)))
    }
}

pub fn time(run: impl FnOnce()) -> Duration {
    let start = Instant::now();
    run();
    start.elapsed()
}

/// For rounds of `(time, value)`, the median value of the faster half. Noise only adds time, and
/// on a busy machine it reaches most rounds.
fn quiet_median(rounds: impl Iterator<Item = (f64, f64)>) -> f64 {
    let mut rounds: Vec<_> = rounds.collect();
    rounds.sort_by(|a, b| a.0.total_cmp(&b.0));
    rounds.truncate((rounds.len() / 2) | 1);
    rounds.sort_by(|a, b| a.1.total_cmp(&b.1));
    rounds[rounds.len() / 2].1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn timer(nanoseconds: &[f64]) -> Timer {
        Timer { calls: 1, batch: Duration::ZERO, nanoseconds: nanoseconds.into() }
    }

    #[test]
    fn preempted_rounds_do_not_count_even_when_they_are_most() {
        let (slow, fast) = (timer(&[20.0, 900.0, 22.0, 800.0, 700.0]), timer(&[10.0, 10.0, 11.0, 10.0, 500.0]));
        assert_eq!((slow.nanoseconds(), slow.relative_to(&fast)), (22.0, 2.0));
    }

    #[test]
    fn one_lucky_round_does_not_count() {
        assert_eq!(timer(&[15.0, 15.0, 10.0, 15.0, 15.0]).relative_to(&timer(&[15.0; 5])), 1.0);
    }
}
