//! The `avx2` and `avx512` back ends.

mod avx2;
mod avx512;
mod detect;
mod digits;
mod division;
#[cfg(any(target_os = "macos", test))]
mod macos;
mod rounding;

pub(crate) use avx2::Avx2;
pub(crate) use avx512::Avx512;
pub(super) use detect::{detect, family};
pub(crate) use division::Adx;
pub(crate) use rounding::{transforms_are_exact, with_default_rounding};

use super::{Backend, Words};

pub(super) const WORDS: &Words = &super::assembly::WORDS;

#[inline]
pub(crate) fn ifma(backend: Backend) -> Option<Avx512> {
    Avx512::of(backend)
}

/// Breaks out of `$label` with `$body` if the back end is one of this architecture's.
macro_rules! try_lanes {
    ($label:lifetime, $backend:ident, |$lanes:ident| $body:expr) => {
        if let Some($lanes) = $crate::arch::x86_64::Avx512::of($backend) {
            break $label $body;
        }
        if let Some($lanes) = $crate::arch::x86_64::Avx2::of($backend) {
            break $label $body;
        }
    };
}
pub(crate) use try_lanes;

/// Evaluates `$body` with `$lanes` bound to the `Fma48` value of a back end, or else `$without`.
macro_rules! with_fma48 {
    ($backend:expr, |$lanes:ident| $body:expr, $without:expr) => {
        if let Some($lanes) = $crate::arch::x86_64::Avx2::within($backend) { $body } else { $without }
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

/// The bytes to gather, and the left shifts, that put the `width + 1` bits of each of eight Booth
/// digits at the top of a 32-bit lane. Bytes count from the one before the first digit.
#[inline(always)]
fn booth_windows(width: u32, first_bit: u32) -> ([u32; 8], [u32; 8]) {
    let bit = |i: usize| first_bit + i as u32 * width + 7;
    (
        core::array::from_fn(|i| bit(i) / 8 * 0x0101_0101 + 0x0302_0100),
        core::array::from_fn(|i| 31 - width - bit(i) % 8),
    )
}
