//! What the benchmarks share: a tuned GMP, interleaved timing, and Markdown tables.

#![allow(dead_code, reason = "each benchmark uses a part")]

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::ffi::{CStr, CString, c_void};
use std::time::Instant;

/// `len` random limbs.
pub fn random(len: usize, seed: u64) -> Vec<u64> {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..len).map(|_| generator.random()).collect()
}

/// The function `name` of the GMP that `NIKHILAM_GMP` names, or else `fallback`, from rug's.
///
/// # Safety
/// `F` is the function's pointer type.
pub unsafe fn gmp_function<F: Copy>(name: &CStr, fallback: F) -> Result<F, String> {
    let Ok(path) = std::env::var("NIKHILAM_GMP") else {
        println!("NIKHILAM_GMP is not set: {name:?} is from rug's GMP, which is not tuned for this CPU.");
        return Ok(fallback);
    };
    let path = CString::new(path).map_err(|error| error.to_string())?;
    // SAFETY: the user vouches that the file is GMP, and the caller for the type.
    unsafe {
        let failure = || format!("NIKHILAM_GMP: {}", CStr::from_ptr(libc::dlerror()).to_string_lossy());
        let found = |pointer: *mut c_void| if pointer.is_null() { Err(failure()) } else { Ok(pointer) };
        let library = found(libc::dlopen(path.as_ptr(), libc::RTLD_NOW | libc::RTLD_LOCAL))?;
        Ok(std::mem::transmute_copy(&found(libc::dlsym(library, name.as_ptr()))?))
    }
}

/// Seconds for each of `count` runs.
fn time(work: &mut impl FnMut(), count: usize) -> f64 {
    let start = Instant::now();
    (0..count).for_each(|_| work());
    start.elapsed().as_secs_f64() / count as f64
}

const TURN_SECONDS: f64 = 2e-4;

/// The seconds of `work` in its best turn of a whole second's.
pub fn least_time(mut work: impl FnMut()) -> f64 {
    work();
    let count = (TURN_SECONDS / time(&mut work, 1).max(1e-8)).ceil() as usize;
    let (start, mut least) = (Instant::now(), f64::INFINITY);
    while start.elapsed().as_secs() < 1 {
        least = least.min(time(&mut work, count));
    }
    least
}

/// The time of `first` over that of `second`: the median over rounds in which they take turns.
pub fn time_ratio(mut first: impl FnMut(), mut second: impl FnMut()) -> f64 {
    first();
    second();
    let once = [time(&mut first, 1), time(&mut second, 1)];
    let counts = once.map(|seconds| (TURN_SECONDS / seconds.max(1e-8)).ceil() as usize);
    let rounds = ((0.015 / once[0].max(once[1])) as usize).clamp(7, 51);
    let mut ratios: Vec<f64> =
        (0..rounds).map(|_| time(&mut first, counts[0]) / time(&mut second, counts[1])).collect();
    ratios.sort_by(f64::total_cmp);
    ratios[rounds / 2]
}

pub fn header(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|{}", columns.join(" | "), "---:|".repeat(columns.len()));
}

pub fn row(label: impl std::fmt::Display, cells: impl IntoIterator<Item = String>) {
    println!("| {label} | {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

/// Whether the command line names the table `name`, or names none.
pub fn is_wanted(name: &str) -> bool {
    let names: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    names.is_empty() || names.iter().any(|wanted| wanted == name)
}
