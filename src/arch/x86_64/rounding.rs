//! A C host may have changed the rounding mode or unmasked exceptions; the transforms need neither.

use core::arch::asm;

/// MXCSR at reset: round to nearest, every exception masked.
const DEFAULT: u32 = 0x1f80;
/// The sticky exception flags, which affect no result.
const FLAGS: u32 = 0x3f;

/// Whether [`with_default_rounding`] gives doubles that round once, to nearest.
#[inline]
pub(crate) fn transforms_are_exact() -> bool {
    true
}

/// Runs `work` in the default floating-point environment, then puts the caller's back.
///
/// `work` must take its doubles from memory and leave them there, which pins them between the two.
#[inline]
pub(crate) fn with_default_rounding<R>(work: impl FnOnce() -> R) -> R {
    let mut saved = 0u32;
    // SAFETY: it stores four bytes to `saved`.
    unsafe { asm!("stmxcsr [{}]", in(reg) &mut saved, options(nostack, preserves_flags)) };
    let changed = saved & !FLAGS != DEFAULT;
    if changed {
        // SAFETY: this is the environment that Rust assumes.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &DEFAULT, options(nostack)) };
    }
    let result = work();
    if changed {
        // SAFETY: this is the environment that the caller ran in.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &saved, options(nostack)) };
    }
    result
}
