//! `NIKHILAM_GMP_STATS=1` prints at exit how many calls came here.

use nikhilam::Backend;
use std::io::{Write, stderr};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

static COUNTING: AtomicBool = AtomicBool::new(false);
static TAKEN: AtomicU64 = AtomicU64::new(0);
static HANDED_BACK: AtomicU64 = AtomicU64::new(0);

/// Starts counting if the user asked for it, and returns whether they did.
pub(crate) fn start() -> bool {
    let wanted = std::env::var_os("NIKHILAM_GMP_STATS").is_some_and(|value| !value.is_empty() && value != "0");
    // Registered this late, the report runs before the handlers with which some programs close standard error.
    if wanted && !COUNTING.swap(true, Relaxed) {
        // SAFETY: a preloaded library is never unloaded.
        unsafe { libc::atexit(report) };
    }
    wanted
}

#[inline]
pub(crate) fn count(taken: bool) {
    if COUNTING.load(Relaxed) {
        if taken { &TAKEN } else { &HANDED_BACK }.fetch_add(1, Relaxed);
    }
}

extern "C" fn report() {
    let (taken, handed_back, backend) = (TAKEN.load(Relaxed), HANDED_BACK.load(Relaxed), Backend::current());
    let line = format!("libnikhilam_gmp: took {taken} calls on {backend}, handed {handed_back} to GMP\n");
    // A closed standard error must not change the host's exit status.
    let _ = stderr().write_all(line.as_bytes());
}
