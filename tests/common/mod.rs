//! What the test binaries share: the back ends to run on, operands, and the comparison with GMP.

#![allow(dead_code, reason = "each test binary uses a part")]

#[cfg(unix)]
pub mod guarded;
pub mod operands;
pub mod oracle;
pub mod vectors;

use nikhilam::{Algorithm, Backend, Multiplier, Threshold, Thresholds};
use std::io::Write;

/// Whether `NIKHILAM_TEST_QUICK` asks for a run short enough for an emulator.
pub fn quick() -> bool {
    std::env::var_os("NIKHILAM_TEST_QUICK").is_some_and(|value| value != "0")
}

/// `full`, or `short` in a quick run.
pub fn scaled<T>(full: T, short: T) -> T {
    if quick() { short } else { full }
}

/// Prints past the harness's capture, so that a passing run shows it too.
pub fn announce(message: &str) {
    let line = format!("[{}] {message}\n", std::thread::current().name().unwrap_or("test"));
    std::io::stderr().write_all(line.as_bytes()).expect("standard error is open");
}

/// Every back end of this CPU, and the software model of AVX-512. It announces them.
pub fn backends() -> Vec<Backend> {
    let all: Vec<_> = Backend::available().chain([Backend::software_model()]).collect();
    let label = |backend: &Backend| format!("{backend}{}", if backend.uses_adx() { "+adx" } else { "" });
    let ran: Vec<_> = all.iter().map(label).collect();
    let absent: Vec<_> =
        ["avx2", "avx512", "neon", "simd128"].into_iter().filter(|name| name.parse::<Backend>().is_err()).collect();
    announce(&format!("back ends: {}; not on this CPU: {}", ran.join(", "), absent.join(", ")));
    all
}

/// Every back end with every algorithm, on the baked thresholds.
pub fn multipliers() -> Vec<Multiplier> {
    let on = |backend| Algorithm::ALL.iter().map(move |&with| Multiplier::for_backend(backend).with_algorithm(with));
    backends().into_iter().flat_map(on).collect()
}

/// Whether it is one of the paper's algorithms, which make three passes for each set bit.
pub fn is_bit_serial(multiplier: &Multiplier) -> bool {
    matches!(multiplier.algorithm(), Algorithm::Nikhilam | Algorithm::Hybrid)
}

/// Sets every threshold.
pub fn thresholds_from(mut limbs: impl FnMut(Threshold) -> usize) -> Thresholds {
    let any = Thresholds::baked(Backend::software_model());
    Threshold::ALL.iter().fold(any, |thresholds, &key| thresholds.with(key, limbs(key)))
}
