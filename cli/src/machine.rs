//! The back end, thresholds and threads that the options ask for.

use crate::memory;
use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueHint};
use nikhilam::{Backend, Multiplier, Profile, Threshold};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, thread};

#[derive(Args)]
#[command(next_help_heading = "Machine")]
pub struct MachineOptions {
    /// scalar, avx2, avx512, neon or simd128 [default: $NIKHILAM_BACKEND, or else the fastest]
    #[arg(long, global = true, value_name = "NAME")]
    pub backend: Option<String>,
    /// Use a profile from `nikhilam tune` in place of the built-in one
    #[arg(long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub thresholds: Option<PathBuf>,
    /// Threads for large products and decimal conversion [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

pub struct Machine {
    pub multiplier: Multiplier,
    pub threads: usize,
    /// Where the thresholds came from.
    pub profile: Profile,
    /// The profile's file, unless it is the built-in one.
    pub profile_path: Option<PathBuf>,
}

impl Machine {
    pub fn new(options: MachineOptions) -> Result<Self> {
        let backend = backend(options.backend.as_deref())?;
        let profile = match &options.thresholds {
            Some(path) => {
                let profile = Profile::read(path)?;
                if let Some(other) = profile.backend().filter(|&name| name != backend.name()) {
                    let path = path.display();
                    bail!("{path}: `backend` is {other}, but {backend} is in use; pass --backend {other}");
                }
                profile
            }
            None => Profile::baked(backend),
        };
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let threads = options.threads.map_or_else(cores, usize::from);
        let multiplier = Multiplier::for_backend(backend).with_thresholds(profile.thresholds(backend));
        Ok(Self { multiplier, threads, profile, profile_path: options.thresholds })
    }

    /// The multiplier for work on so many limbs. The threads start only if that can use them.
    pub fn multiplier_for(&self, limbs: usize) -> Result<Multiplier> {
        let large = limbs >= self.multiplier.thresholds().get(Threshold::Parallel);
        if large { self.start_threads() } else { Ok(self.multiplier) }
    }

    /// The multiplier, free to use the threads. The first call starts them.
    pub fn start_threads(&self) -> Result<Multiplier> {
        static STARTED: AtomicBool = AtomicBool::new(false);
        if self.threads > 1 && !STARTED.swap(true, Ordering::Relaxed) {
            let (threads, stack_bytes) = (self.threads, stack_bytes());
            let has_room = memory::make_room_for_threads(threads, stack_bytes);
            ensure!(has_room, "out of memory while starting {threads} threads; try --threads 1");
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(stack_bytes);
            pool.build_global().context("cannot start the threads; try --threads 1")?;
            // Each must be running before the product takes the room that is left.
            rayon::broadcast(|_| ());
        }
        Ok(self.multiplier.with_parallel(self.threads > 1))
    }
}

/// The size of a thread's stack, as the standard library would choose it.
fn stack_bytes() -> usize {
    env::var("RUST_MIN_STACK").ok().and_then(|bytes| bytes.parse().ok()).unwrap_or(2 << 20)
}

/// The library ignores a bad `NIKHILAM_BACKEND`; someone at a prompt wants to hear of it.
fn backend(option: Option<&str>) -> Result<Backend> {
    let variable = env::var_os("NIKHILAM_BACKEND").filter(|name| !name.is_empty());
    let (origin, name) = match (option, &variable) {
        (Some(name), _) => ("--backend", name.into()),
        (None, Some(name)) => ("NIKHILAM_BACKEND", name.to_string_lossy()),
        (None, None) => return Ok(Backend::current()),
    };
    name.parse().or_else(|error| bail!("{origin}: {error} (available here: {})", available_backends()))
}

pub fn available_backends() -> String {
    Backend::available().map(Backend::name).collect::<Vec<_>>().join(", ")
}
