//! Feature bits, and the operating system's support for the registers; never the CPU model.

use crate::arch::Kind;
use core::arch::x86_64::{__cpuid_count, _xgetbv};

/// The vector back ends that can run, slowest first.
///
/// `std`'s macro does the same, but `no_std` builds need it too.
#[allow(unused_unsafe, reason = "`__cpuid_count` is unsafe in the oldest Rust that we support")]
pub(in crate::arch) fn detect() -> [Option<Kind>; 2] {
    let has = |register: u32, bits: &[u32]| bits.iter().all(|bit| register >> bit & 1 == 1);
    // SAFETY: every x86-64 CPU has `cpuid`.
    let leaf = |number: u32| unsafe { __cpuid_count(number, 0) };
    // FMA, POPCNT, XSAVE, OSXSAVE, AVX.
    if leaf(0).eax < 7 || !has(leaf(1).ecx, &[12, 23, 26, 27, 28]) {
        return [None; 2];
    }
    // SAFETY: OSXSAVE is set, so `xgetbv` is enabled.
    let saved = unsafe { _xgetbv(0) } as u32;
    let extended = leaf(7);
    // The XMM and YMM state; AVX2.
    let avx2 = has(saved, &[1, 2]) && has(extended.ebx, &[5]);
    // BMI1, BMI2, ADX.
    let adx = has(extended.ebx, &[3, 8, 19]);
    // The mask and ZMM state; F, DQ, IFMA, BW, VL; VBMI.
    let avx512 = has(saved, &[5, 6, 7]) && has(extended.ebx, &[16, 17, 21, 30, 31]) && has(extended.ecx, &[1]);
    [avx2.then_some(if adx { Kind::Avx2Adx } else { Kind::Avx2 }), (avx2 && adx && avx512).then_some(Kind::Avx512)]
}
