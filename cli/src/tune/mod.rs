//! `tune`: finds the thresholds of one back end on this CPU.

mod axis;
mod contest;
mod crates;
mod crossing;
mod gmp;
mod measure;
mod modular;
mod operations;
mod plot;
mod report;
mod timer;
mod workload;

use crate::args::TuneOptions;
use crate::cpu;
use crate::machine::Machine;
use crate::output::{self, Output};
use anyhow::{Result, ensure};
use contest::Contest;
use crossing::Sample;
use indicatif::{ProgressBar, ProgressStyle};
use nikhilam::{Backend, Profile, Threshold, Thresholds};
use std::path::PathBuf;
use std::time::Duration;

/// What all the contests together may take. Those that are left out give their time to no other.
const FULL_TIME: Duration = Duration::from_secs(75);
const QUICK_TIME: Duration = Duration::from_secs(12);

/// A contest that has been held, or that could not be.
struct Outcome {
    contest: Contest,
    samples: Vec<Sample>,
    threshold: Result<usize, &'static str>,
}

struct Tuning {
    backend: Backend,
    cpu: String,
    before: Thresholds,
    after: Thresholds,
    outcomes: Vec<Outcome>,
}

pub fn run(machine: &Machine, options: &TuneOptions) -> Result<()> {
    let checked = |path: &Option<PathBuf>| path.as_deref().map(|path| Output::checked(Some(path))).transpose();
    let (profile_output, plot_output) = (checked(&options.out)?, checked(&options.plot)?);
    ensure!(options.out.is_none() || options.out != options.plot, "--out and --plot name the same file");
    let printed = [&profile_output, &plot_output].into_iter().any(|output| matches!(output, Some(Output::Standard)));
    ensure!(!(printed && options.json), "--json needs standard output to itself");
    if cfg!(debug_assertions) {
        output::remark("warning: this is a debug build, whose crossovers are not a release build's");
    }

    let tuning = tune(machine, options)?;
    if let Some(output) = profile_output {
        output.write(Profile::new(tuning.backend, &tuning.cpu, tuning.after))?;
    }
    if let Some(output) = plot_output {
        output.write(plot::svg(&tuning)?)?;
    }
    if options.json {
        output::print(format_args!("{:#}\n", report::json(&tuning)))?;
    } else if printed {
        output::remark(report::table(&tuning).trim_end());
    } else {
        output::print(report::table(&tuning))?;
    }
    Ok(())
}

fn tune(machine: &Machine, options: &TuneOptions) -> Result<Tuning> {
    let mut contests = contest::all();
    let shares: u32 = contests.iter().map(|contest| contest.share).sum();
    let time_share = if options.quick { QUICK_TIME } else { FULL_TIME } / shares;
    contests.retain(|contest| options.only.is_empty() || options.only.contains(&contest.key));

    const TICKS: u64 = 1000;
    let ticks = |contest: &Contest| TICKS * u64::from(contest.share);
    let style = ProgressStyle::with_template("{msg:21} {wide_bar} {percent:>3}% {elapsed:>3}")?;
    let bar = ProgressBar::new(contests.iter().map(ticks).sum()).with_style(style);

    let multiplier = machine.start_threads()?;
    let before = multiplier.thresholds();
    let mut tuning =
        Tuning { backend: multiplier.backend(), cpu: cpu::name(), before, after: before, outcomes: vec![] };
    for contest in contests {
        let done = bar.position();
        bar.set_message(contest.key.name());
        let tuned_so_far = multiplier.with_thresholds(tuning.after);
        let outcome = match contest.obstacle(&tuned_so_far, machine.threads) {
            Some(obstacle) => Outcome { contest, samples: vec![], threshold: Err(obstacle) },
            None => {
                let progress = |part: f64| bar.set_position(done + (part * ticks(&contest) as f64) as u64);
                let found = measure::measure(&contest, tuned_so_far, time_share * contest.share, progress);
                let threshold = crossing::least_loss(&found.samples, contest.allowance);
                let threshold = match found.forced_from {
                    Some(limbs) => Ok(threshold.min(limbs)),
                    None if found.samples.is_empty() => Err("the library never takes this method"),
                    None => Ok(threshold),
                };
                Outcome { contest, samples: found.samples, threshold }
            }
        };
        bar.set_position(done + ticks(&outcome.contest));
        tuning.record(outcome);
    }
    bar.finish_and_clear();
    Ok(tuning)
}

impl Tuning {
    fn record(&mut self, outcome: Outcome) {
        let key = outcome.contest.key;
        self.outcomes.push(outcome);
        if let Some(highest) = self.outcomes_of(key).filter_map(|outcome| outcome.threshold.ok()).max() {
            self.after = self.after.with(key, highest);
        }
    }

    fn outcomes_of(&self, key: Threshold) -> impl Iterator<Item = &Outcome> {
        self.outcomes.iter().filter(move |outcome| outcome.contest.key == key)
    }
}
