//! Targets on which only the `scalar` back end runs.

use super::portable::Model;
use super::{Backend, Family, Kind, Words};

pub(super) fn detect() -> [Option<Kind>; 0] {
    []
}

pub(super) fn family() -> Family {
    if cfg!(target_family = "wasm") { Family::Wasm } else { Family::Other }
}

/// There is no assembly here.
pub(super) const WORDS: &Words = &super::portable::WORDS;

pub(crate) fn ifma(_: Backend) -> Option<Model> {
    None
}

macro_rules! try_lanes {
    ($label:lifetime, $backend:ident, |$lanes:ident| $body:expr) => {
        let _ = $backend;
    };
}
pub(crate) use try_lanes;

macro_rules! with_fma48 {
    ($backend:expr, |$lanes:ident| $body:expr, $without:expr) => {
        $without
    };
}
pub(crate) use with_fma48;

/// Makes `limbs` limbs at `memory` safe to read.
///
/// # Safety
/// They are writable.
pub(crate) unsafe fn make_readable(memory: *mut u64, limbs: usize) {
    // SAFETY: the caller's contract.
    unsafe { memory.write_bytes(0, limbs) }
}

/// Whether [`with_default_rounding`] gives doubles that round once, to nearest.
///
/// The mode cannot be set here, so it is observed. The x87 unit rounds twice, and the transforms
/// read limbs as little-endian bytes.
pub(crate) fn transforms_are_exact() -> bool {
    let (one, tiny) = core::hint::black_box((1.0, f64::EPSILON / 4.0));
    let x87 = cfg!(all(target_arch = "x86", not(target_feature = "sse2"))) || cfg!(target_arch = "m68k");
    cfg!(target_endian = "little") && !x87 && one + tiny == one && one - tiny / 2.0 == one
}

pub(crate) fn with_default_rounding<R>(work: impl FnOnce() -> R) -> R {
    work()
}
