//! Tells whether the library is at work. `NIKHILAM_GMP_STATS=1` prints at exit how many calls came here.

use crate::policy::is_asked_for;
use crate::signals::deferred;
use nikhilam::Backend;
use std::ffi::c_char;
use std::io::{Write, stderr};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

static COUNTING: AtomicBool = AtomicBool::new(false);
static TAKEN: AtomicU64 = AtomicU64::new(0);
static HANDED_BACK: AtomicU64 = AtomicU64::new(0);

/// Starts counting if the user asked for it, and returns whether they did.
pub(crate) fn start() -> bool {
    let wanted = is_asked_for(c"NIKHILAM_GMP_STATS");
    // Registered this late, the report runs before the handlers with which some programs close standard error.
    if wanted && !COUNTING.swap(true, Relaxed) {
        // SAFETY: a preloaded library is never unloaded.
        unsafe { libc::atexit(report) };
    }
    wanted
}

/// The name of the back end, as a C string that lasts. The Python package finds this library by it.
#[unsafe(no_mangle)]
extern "C" fn nikhilam_gmp_backend() -> *const c_char {
    let name = deferred(|| Backend::current().name());
    [c"avx512", c"avx2", c"neon"]
        .into_iter()
        .find(|known| known.to_bytes() == name.as_bytes())
        .unwrap_or(c"scalar")
        .as_ptr()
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
