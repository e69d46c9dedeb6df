//! A C host may have changed the rounding mode or enabled traps; the transforms need neither.

use core::arch::asm;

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
    let saved: u64;
    // SAFETY: it only reads the control register.
    unsafe { asm!("mrs {}, fpcr", out(reg) saved, options(nostack, preserves_flags)) };
    if saved != 0 {
        // SAFETY: zero is the environment that Rust assumes.
        unsafe { asm!("msr fpcr, xzr", options(nostack, preserves_flags)) };
    }
    let result = work();
    if saved != 0 {
        // SAFETY: this is the environment that the caller ran in.
        unsafe { asm!("msr fpcr, {}", in(reg) saved, options(nostack, preserves_flags)) };
    }
    result
}
