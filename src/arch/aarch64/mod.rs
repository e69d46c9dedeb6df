//! The `neon` back end.

mod neon;
mod rounding;

pub(crate) use neon::Neon;
pub(super) use neon::{raw, wrap};
pub(crate) use rounding::{transforms_are_exact, with_default_rounding};

use super::portable::Model;
use super::{Backend, Family, Kind, Words};

/// This module is compiled only for targets that guarantee NEON.
pub(super) fn detect() -> [Option<Kind>; 1] {
    [Some(Kind::Neon)]
}

pub(super) fn family() -> Family {
    Family::Other
}

pub(super) const WORDS: &Words = &super::assembly::WORDS;

#[inline]
pub(crate) fn ifma(_: Backend) -> Option<Model> {
    None
}

#[inline]
pub(crate) fn mul32(backend: Backend) -> Option<Neon> {
    Neon::of(backend)
}

/// Breaks out of `$label` with `$body` if the back end is this architecture's.
macro_rules! try_lanes {
    ($label:lifetime, $backend:ident, |$lanes:ident| $body:expr) => {
        if let Some($lanes) = $crate::arch::aarch64::Neon::of($backend) {
            break $label $body;
        }
    };
}
pub(crate) use try_lanes;

macro_rules! with_fma48 {
    ($backend:expr, |$lanes:ident| $body:expr, $without:expr) => {
        $without
    };
}
pub(crate) use with_fma48;

/// Makes the limbs at `memory` safe to read, at no cost: for all the compiler knows, they have
/// been written.
///
/// # Safety
/// They are writable.
#[inline(always)]
pub(crate) unsafe fn make_readable(memory: *mut u64, _limbs: usize) {
    // SAFETY: there is no instruction.
    unsafe { core::arch::asm!("/* {} */", in(reg) memory, options(nostack, preserves_flags)) }
}
