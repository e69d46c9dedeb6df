//! Holds one contest within a budget of time.

use super::contest::Contest;
use super::crossing::Sample;
use super::timer::Timer;
use super::workload::{Side, Workload};
use nikhilam::Multiplier;
use std::time::{Duration, Instant};

/// Far above the clock's resolution, and short enough that few batches are preempted.
const BATCH: Duration = Duration::from_micros(40);
/// Transform times rise in steps; lengths this close together see each one.
const FINEST_STEP: f64 = 0.04;
/// However slow the CPU, each length gets a few chances of an undisturbed round.
const FEWEST_ROUNDS: usize = 3;

pub struct Measurement {
    /// By rising length.
    pub samples: Vec<Sample>,
    /// The length from which the library takes the method whatever the threshold says.
    pub forced_from: Option<usize>,
}

struct Trial {
    limbs: usize,
    sides: [(Side, Timer); 2],
}

/// `progress` hears what part of the budget is spent.
pub fn measure(contest: &Contest, multiplier: Multiplier, budget: Duration, progress: impl Fn(f64)) -> Measurement {
    let start = Instant::now();
    let mut workload = Workload::new(contest.work, *contest.lengths.end(), &multiplier);
    let (mut trials, forced_from) = plan(contest, multiplier, &mut workload, budget);

    // Every round visits every length, so a burst of noise spoils few samples of any one.
    let mut rounds = 0;
    let mut round_time = Duration::ZERO;
    while !trials.is_empty() && (rounds < FEWEST_ROUNDS || start.elapsed() + round_time < budget) {
        let round_start = Instant::now();
        for trial in &mut trials {
            for side in [rounds % 2, 1 - rounds % 2] {
                let (side, timer) = &mut trial.sides[side];
                timer.sample(|calls| workload.run(side, trial.limbs, calls));
            }
        }
        (rounds, round_time) = (rounds + 1, round_start.elapsed());
        progress(start.elapsed().div_duration_f64(budget).min(1.0));
    }

    let sample = |Trial { limbs, sides: [(_, without), (_, with)] }| {
        let nanoseconds = without.nanoseconds();
        Sample { limbs, without: nanoseconds, with: nanoseconds * with.relative_to(&without) }
    };
    Measurement { samples: trials.into_iter().map(sample).collect(), forced_from }
}

/// Lays out the lengths. They grow sparser as they grow dearer, so any CPU keeps to the budget.
fn plan(
    contest: &Contest,
    multiplier: Multiplier,
    workload: &mut Workload,
    budget: Duration,
) -> (Vec<Trial>, Option<usize>) {
    // A round may spend this much on each e-fold of length.
    let round_budget = budget / 30;
    let mut trials = Vec::new();
    let mut limbs = *contest.lengths.start();
    let mut step = FINEST_STEP;
    while limbs <= *contest.lengths.end() && step < 1.5 {
        let sides = contest.sides(multiplier, limbs);
        match contest.method.map(|method| sides.map(|side| workload.method(&side.multiplier, limbs) == method)) {
            Some([true, _]) => {
                let mut since = trials.last().map_or(limbs, |trial: &Trial| trial.limbs)..=limbs;
                return (
                    trials,
                    since.find(|&limbs| Some(workload.method(&sides[0].multiplier, limbs)) == contest.method),
                );
            }
            // The library cannot use the method at this length, so there is nothing to choose.
            Some([_, false]) => {}
            _ => {
                let sides = sides.map(|side| (side, Timer::new(BATCH, |calls| workload.run(&side, limbs, calls))));
                let cost: Duration = sides.iter().map(|(_, timer)| timer.cost()).sum();
                // One slow spell must not skip a range.
                step = cost.div_duration_f64(round_budget).clamp(FINEST_STEP, 2.0 * step);
                trials.push(Trial { limbs, sides });
            }
        }
        limbs += (limbs as f64 * step).ceil() as usize;
    }
    (trials, None)
}
