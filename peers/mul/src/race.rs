//! Times the libraries in turns, and checks their products.

use crate::Options;
use crate::library::Library;
use crate::native::Native;
use crate::record::Record;
use crate::suite::{HUGE, Shape, Suite};
use crate::timer::Timer;
use anyhow::{Result, ensure};
use clap::ValueEnum;
use nikhilam::Backend;
use std::time::Duration;

const BATCH: Duration = Duration::from_micros(500);
/// What the rounds of one shape may take, unless the fewest take more.
const SHAPE_TIME: Duration = Duration::from_millis(150);
const FEWEST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 15;
/// A peer leaves a sweep when one product takes over `PATIENCE_NS`, and `FAR_BEHIND` times GMP's time.
const PATIENCE_NS: f64 = 1e8;
const FAR_BEHIND: f64 = 4.0;

/// Runs every sweep on the current back end, and prints the records.
pub fn heat(options: &Options, with_peers: bool) -> Result<()> {
    let native = Native::load()?;
    let is_wanted = |peer: &Library| with_peers && (options.peers.is_empty() || options.peers.contains(peer));
    let peers = Library::value_variants().iter().copied().filter(|&peer| peer != Library::Gmp && is_wanted(&peer));
    let field: Vec<_> = [Library::Gmp, Library::Nikhilam].into_iter().chain(peers).collect();

    for &suite in &options.suites {
        eprintln!("{}: {suite}", Backend::current());
        if field.contains(&Library::Flint) && !Library::Flint.takes_part(&native, suite) {
            eprintln!("FLINT is left out: NIKHILAM_PEER_FLINT is not set, or lacks the functions");
        }
        for sweep in suite.sweeps(&options.limbs) {
            let mut field = field.clone();
            field.retain(|library| library.takes_part(&native, suite));
            for shape in sweep.into_iter().filter(|&(n, _)| n <= options.max_limbs) {
                field.retain(|library| shape.0 <= library.longest_operand());
                field.retain(|library| {
                    shape.0 < HUGE[0] || matches!(library, Library::Gmp | Library::Nikhilam | Library::Flint)
                });
                let records = race(&native, &field, suite, shape)?;
                records.iter().for_each(|record| println!("{record}"));
                let keeps_up = |record: &Record| record.nanoseconds < PATIENCE_NS || record.speed > 1.0 / FAR_BEHIND;
                let mut staying = records.iter().map(keeps_up);
                field.retain(|&library| staying.next() == Some(true) || library == Library::Nikhilam);
            }
        }
    }
    Ok(())
}

/// One record for each library, of which the first is GMP.
fn race(native: &Native, field: &[Library], suite: Suite, shape: Shape) -> Result<Vec<Record>> {
    let operands = suite.operands(shape);
    let mut entrants: Vec<_> = field.iter().filter_map(|library| library.enter(native, suite, &operands)).collect();
    let mut timers: Vec<_> = entrants.iter_mut().map(|entrant| Timer::new(BATCH, |calls| entrant.run(calls))).collect();

    let round_time: Duration = timers.iter().map(Timer::cost).sum();
    for round in 0..(SHAPE_TIME.div_duration_f64(round_time) as usize).clamp(FEWEST_ROUNDS, MOST_ROUNDS) {
        for turn in 0..entrants.len() {
            let index = (round + turn) % entrants.len();
            timers[index].sample(|calls| entrants[index].run(calls));
        }
    }

    let product = |index: usize| {
        let mut limbs = entrants[index].product();
        limbs.truncate(limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1));
        limbs
    };
    let expected = product(0);
    let record = |(index, library): (usize, &Library)| {
        ensure!(product(index) == expected, "{} and GMP disagree on {suite} {shape:?}", library.name());
        let (nanoseconds, speed) = (timers[index].nanoseconds(), timers[0].relative_to(&timers[index]));
        let (heat, library) = (Backend::current().name().into(), library.name().into());
        Ok(Record { heat, suite, shape, library, nanoseconds, speed })
    };
    field.iter().enumerate().map(record).collect()
}
