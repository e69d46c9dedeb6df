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
    // SAFETY: that bit promises that Linux answers a read of the register.
    #[cfg(target_os = "linux")]
    unsafe {
        // Not every C library's bindings name it.
        const HWCAP_CPUID: libc::c_ulong = 1 << 11;
        if libc::getauxval(libc::AT_HWCAP) & HWCAP_CPUID != 0 {
            let identity: u64;
            core::arch::asm!("mrs {}, midr_el1", out(reg) identity, options(nomem, nostack, preserves_flags));
            return family_of(identity);
        }
    }
    if cfg!(target_vendor = "apple") { Family::Wide } else { Family::Other }
}

/// From the maker and the part in the main identity register.
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
fn family_of(identity: u64) -> Family {
    const ARM: u64 = 0x41;
    const APPLE: u64 = 0x61;
    match (identity >> 24 & 0xff, identity >> 4 & 0xfff) {
        (ARM, 0xd0b | 0xd0c) => Family::N1,
        (ARM, 0xd40) | (APPLE, _) => Family::Wide,
        _ => Family::Other,
    }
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

#[test]
fn cores_are_told_apart() {
    use Family::*;
    // Cortex-A76, Neoverse N1 and V1, and Apple's M1; then Neoverse N2 and V2, and another maker's part 0xd0c.
    let identities = [0x414f_d0b1, 0x413f_d0c1, 0x411f_d401, 0x611f_0231, 0x410f_d490, 0x410f_d4f1, 0x481f_d0c0];
    assert_eq!(identities.map(family_of), [N1, N1, Wide, Wide, Other, Other, Other]);
}
