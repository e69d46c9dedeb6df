//! The profile that `NIKHILAM_PROFILE` names at run time.
//!
//! This runs inside someone else's program, so nothing about the file is more than a warning.

use super::profile::Profile;
use crate::arch::Backend;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::io::Write;

/// Far more than reading a profile takes. The parser would abort if it ran short.
const ROOM: usize = 1 << 18;

/// The profile, if one is named and is for `backend`.
pub(super) fn named(backend: Backend) -> Option<Profile> {
    if is_privileged() || !is_set() {
        return None;
    }
    uncancellable(|| read(backend))
}

fn read(backend: Backend) -> Option<Profile> {
    if Vec::<u8>::new().try_reserve_exact(ROOM).is_err() {
        return warn(format_args!("there is no memory to read it"));
    }
    let path = std::env::var_os("NIKHILAM_PROFILE")?;
    match Profile::read(&path) {
        Err(error) => warn(format_args!("{error}")),
        Ok(profile) => match profile.backend().filter(|&name| name != backend.name()) {
            Some(other) => warn(format_args!("{}: `backend` is {other}, but {backend} is in use", path.display())),
            None => Some(profile),
        },
    }
}

/// Threads that race to their first product each read the file, but only one speaks.
fn warn(cause: core::fmt::Arguments) -> Option<Profile> {
    static WARNED: AtomicBool = AtomicBool::new(false);
    if !WARNED.swap(true, Relaxed) {
        let _ = writeln!(std::io::stderr(), "nikhilam: NIKHILAM_PROFILE is ignored: {cause}");
    }
    None
}

/// Runs `work` with `pthread_cancel` switched off. A file's `open`, `read` and `write` would act on it by unwinding,
/// which through Rust's frames aborts the process.
fn uncancellable<R>(work: impl FnOnce() -> R) -> R {
    cfg_if::cfg_if! {
        if #[cfg(target_os = "linux")] {
            use core::ffi::c_int;
            const CANCEL_DISABLE: c_int = 1;
            unsafe extern "C" {
                fn pthread_setcancelstate(state: c_int, before: &mut c_int) -> c_int;
            }
            let mut before = CANCEL_DISABLE;
            // SAFETY: both states are valid. Neither call unwinds unless cancellation is asynchronous.
            unsafe { pthread_setcancelstate(CANCEL_DISABLE, &mut before) };
            let result = work();
            // SAFETY: as above.
            unsafe { pthread_setcancelstate(before, &mut before) };
            result
        } else {
            work()
        }
    }
}

/// Whether the variable is set and not empty. On Linux, the preload's home, this allocates nothing.
fn is_set() -> bool {
    #[cfg(target_os = "linux")]
    // SAFETY: the name is a C string, and so is any value. Whoever changes the environment must keep other threads off it.
    return unsafe { libc::getenv(c"NIKHILAM_PROFILE".as_ptr()).as_ref() }.is_some_and(|&first| first != 0);
    #[cfg(not(target_os = "linux"))]
    std::env::var_os("NIKHILAM_PROFILE").is_some_and(|path| !path.is_empty())
}

/// Whether the program has rights that whoever set its environment lacks. An error would quote any file to them.
fn is_privileged() -> bool {
    cfg_if::cfg_if! {
        if #[cfg(target_os = "linux")] {
            // SAFETY: it only reads what the kernel gave the process.
            unsafe { libc::getauxval(libc::AT_SECURE) != 0 }
        } else if #[cfg(unix)] {
            unsafe extern "C" {
                safe fn getuid() -> u32;
                safe fn geteuid() -> u32;
                safe fn getgid() -> u32;
                safe fn getegid() -> u32;
            }
            getuid() != geteuid() || getgid() != getegid()
        } else {
            false
        }
    }
}
