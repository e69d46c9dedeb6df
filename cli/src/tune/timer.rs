//! Times batches of calls. It uses nothing else of the program, so that the peer benchmark can include it.

use std::time::{Duration, Instant};

/// The times of one candidate, one for each round. Its `run(calls)` makes that many calls.
pub struct Timer {
    calls: u64,
    batch: Duration,
    nanoseconds: Vec<f64>,
}

impl Timer {
    /// Finds how many calls fill `batch`. The first, which may build tables, does not count.
    pub fn new(batch: Duration, mut run: impl FnMut(u64)) -> Self {
        run(1);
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

    /// The median time of a call.
    pub fn nanoseconds(&self) -> f64 {
        median(self.nanoseconds.clone())
    }

    /// This time over `other`'s: the median of each round's ratio, in which slow spells of the machine cancel.
    pub fn relative_to(&self, other: &Self) -> f64 {
        median(self.nanoseconds.iter().zip(&other.nanoseconds).map(|(own, other)| own / other).collect())
    }
}

fn time(run: impl FnOnce()) -> Duration {
    let start = Instant::now();
    run();
    start.elapsed()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}
