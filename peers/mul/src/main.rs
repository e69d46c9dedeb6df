//! Races nikhilam's products, and what is built on them, against other libraries. `../run` is the way to start it.

#[path = "../../../cli/src/tune/axis.rs"]
mod axis;
#[path = "../../../cli/src/cpu.rs"]
mod cpu;
mod library;
mod native;
mod operations;
mod plot;
mod race;
mod record;
mod suite;
mod table;
#[path = "../../../cli/src/tune/timer.rs"]
mod timer;

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};
use library::Library;
use nikhilam::Backend;
use record::Record;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};
use suite::Suite;

/// Races nikhilam against other libraries, in turns and with every result checked against GMP's.
#[derive(Parser)]
#[command(
    name = "peers/mul/run",
    bin_name = "peers/mul/run",
    after_help = "\
NIKHILAM_PEER_GMP and NIKHILAM_PEER_FLINT name shared libraries to use in place of building them.

Examples:
  peers/mul/run
  peers/mul/run --suites mul,sqr --peers flint --max-limbs 4096
  peers/mul/run --suites mul --backends avx2 --limbs 100,1000 --out /tmp/race"
)]
struct Options {
    /// The kinds of work [default: all]
    #[arg(long, value_delimiter = ',')]
    suites: Vec<Suite>,
    /// The libraries, besides nikhilam and tuned GMP [default: all]
    #[arg(long, value_delimiter = ',')]
    peers: Vec<Library>,
    /// nikhilam's back ends [default: every vector one that this CPU can run]
    #[arg(long, value_delimiter = ',')]
    backends: Vec<Backend>,
    /// These lengths of the shorter operand, in place of the sweep
    #[arg(long, value_delimiter = ',', value_parser = clap::value_parser!(u32).range(1..))]
    limbs: Vec<u32>,
    /// Leave out longer operands
    #[arg(long, default_value_t = 10_000_000)]
    max_limbs: usize,
    /// The folder for results.csv, tables.md and the plots
    #[arg(long, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/target/results"))]
    out: PathBuf,
    /// Race the current back end and print CSV: with the peers if true, otherwise with GMP alone.
    #[arg(long, hide = true)]
    heat: Option<bool>,
}

fn main() -> Result<()> {
    let mut options = Options::parse();
    if options.suites.is_empty() {
        options.suites = Suite::value_variants().into();
    }
    if let Some(with_peers) = options.heat {
        return race::heat(&options, with_peers);
    }
    fs::create_dir_all(&options.out).with_context(|| format!("cannot make {}", options.out.display()))?;
    let write = |name: &str, text: &str| {
        fs::write(options.out.join(name), text).with_context(|| format!("cannot write {name}"))
    };

    let csv = run_heats(&options)?;
    let records: Vec<Record> = csv.lines().map(str::parse).collect::<Result<_>>()?;
    ensure!(!records.is_empty(), "the options leave nothing to race");
    write("results.csv", &format!("{}\n{csv}", Record::HEADER))?;

    let cpu = cpu::name();
    let mut tables = format!("Speed as a multiple of tuned GMP's, on one core of {cpu}.\n");
    for &suite in &options.suites {
        let records: Vec<_> = records.iter().filter(|record| record.suite == suite).collect();
        if !records.is_empty() {
            tables += &table::markdown(suite, &records, !options.limbs.is_empty());
            write(&format!("{suite}.svg"), &plot::svg(suite, &records, &cpu)?)?;
        }
    }
    write("tables.md", &tables)?;
    print!("{tables}");
    eprintln!("\nThe CSV, the tables and the plots are in {}", options.out.display());
    Ok(())
}

/// `nikhilam::mul` keeps one back end for the life of a process, so each has a process of its own.
/// GMP runs in all of them, and the other peers in the first.
fn run_heats(options: &Options) -> Result<String> {
    let mut backends = options.backends.clone();
    if backends.is_empty() {
        backends = Backend::available().collect();
        backends.reverse();
        backends.truncate((backends.len() - 1).max(1));
    }
    let mut csv = String::new();
    for (index, backend) in backends.iter().enumerate() {
        let mut heat = Command::new(env::current_exe()?);
        heat.args(env::args_os().skip(1)).arg(format!("--heat={}", index == 0));
        let output = heat.env("NIKHILAM_BACKEND", backend.name()).stderr(Stdio::inherit()).output()?;
        ensure!(output.status.success(), "the race on {backend} failed ({})", output.status);
        csv += str::from_utf8(&output.stdout)?;
    }
    Ok(csv)
}
