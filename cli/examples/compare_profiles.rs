//! Races threshold profiles, in turns, and prints how the later ones' times differ from the first's.
//!
//! `cargo run --release -p nikhilam-cli --example compare_profiles -- FIRST.toml OTHER.toml...`

// The tuner uses more of these than this does.
#![allow(dead_code)]

#[path = "../src/tune"]
mod tune {
    mod crates;
    mod gmp;
    mod modular;
    mod operations;
    pub mod timer;
    pub mod workload;
}

use anyhow::{Result, ensure};
use nikhilam::{Backend, Multiplier, Profile};
use std::{env, iter, time::Duration};
use tune::timer::Timer;
use tune::workload::{Side, Work, Workload};

const BATCH: Duration = Duration::from_micros(50);
const ROUNDS: usize = 21;

fn main() -> Result<()> {
    let paths: Vec<_> = env::args().skip(1).collect();
    ensure!(paths.len() >= 2, "usage: compare_profiles FIRST.toml OTHER.toml...");
    let multipliers = paths.iter().map(|path| multiplier(path)).collect::<Result<Vec<_>>>()?;

    println!("| Work | Limbs | Profile | Mean time | Widest gap | At limbs |\n| --- | --- | --- | --: | --: | --: |");
    for (work, shortest, longest) in [
        (Work::Product, 1, 100_000),
        (Work::Square, 1, 100_000),
        (Work::ThinProduct, 1, 2000),
        (Work::NearBaseProduct, 2, 2000),
        (Work::NearBaseSquare, 2, 2000),
    ] {
        let mut workload = Workload::new(work, longest, &multipliers[0]);
        let lengths = iter::successors(Some(shortest), |&limbs: &usize| Some(limbs + limbs.div_ceil(12)));
        let lengths = lengths.take_while(|&limbs| limbs <= longest);
        let results: Vec<_> = lengths.map(|limbs| (limbs, race(&mut workload, &multipliers, limbs))).collect();
        for (index, path) in paths.iter().enumerate().skip(1) {
            let logs = results.iter().map(|(limbs, timers)| (limbs, timers[index].relative_to(&timers[0]).ln()));
            let mean = logs.clone().map(|(_, log)| log).sum::<f64>() / results.len() as f64;
            let (at, widest) = logs.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).expect("there are lengths");
            let [mean, widest] = [mean, widest].map(|log| format!("{:+.1}%", 100.0 * log.exp_m1()));
            println!("| {} | {shortest} to {longest} | {path} | {mean} | {widest} | {at} |", work.description());
        }
    }
    Ok(())
}

fn multiplier(path: &str) -> Result<Multiplier> {
    let profile = Profile::read(path)?;
    let backend = profile.backend().map_or(Ok(Backend::current()), str::parse)?;
    Ok(Multiplier::for_backend(backend).with_thresholds(profile.thresholds(backend)))
}

fn race(workload: &mut Workload, multipliers: &[Multiplier], limbs: usize) -> Vec<Timer> {
    let sides: Vec<_> = multipliers.iter().map(|&multiplier| Side { multiplier, with: true }).collect();
    let timer = |side| Timer::new(BATCH, |calls| workload.run(side, limbs, calls));
    let mut timers: Vec<_> = sides.iter().map(timer).collect();
    for _ in 0..ROUNDS {
        for (timer, side) in timers.iter_mut().zip(&sides) {
            timer.sample(|calls| workload.run(side, limbs, calls));
        }
    }
    timers
}
