//! Feature bits, and the operating system's support for the registers; never the CPU model, which only picks a profile.

use crate::arch::{Family, Kind};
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
    // The mask and ZMM state.
    #[cfg(not(target_os = "macos"))]
    let saves_avx512 = has(saved, &[5, 6, 7]);
    #[cfg(target_os = "macos")]
    let saves_avx512 = super::macos::offers_avx512();
    let extended = leaf(7);
    // The XMM and YMM state; AVX2.
    let avx2 = has(saved, &[1, 2]) && has(extended.ebx, &[5]);
    // BMI1, BMI2, ADX.
    let adx = has(extended.ebx, &[3, 8, 19]);
    // F, DQ, IFMA, BW, VL; VBMI.
    let avx512 = saves_avx512 && has(extended.ebx, &[16, 17, 21, 30, 31]) && has(extended.ecx, &[1]);
    [avx2.then_some(if adx { Kind::Avx2Adx } else { Kind::Avx2 }), (avx2 && adx && avx512).then_some(Kind::Avx512)]
}

#[allow(unused_unsafe, reason = "as above")]
pub(in crate::arch) fn family() -> Family {
    // SAFETY: every x86-64 CPU has these two leaves.
    let (vendor, signature) = unsafe { (__cpuid_count(0, 0).ebx, __cpuid_count(1, 0).eax) };
    family_of(vendor.to_le_bytes(), signature)
}

/// From the first four bytes of the vendor's name, and the signature in leaf 1.
fn family_of(vendor: [u8; 4], signature: u32) -> Family {
    let (family, model) =
        ((signature >> 8 & 15) + (signature >> 20 & 255), signature >> 4 & 15 | signature >> 12 & 0xf0);
    match (&vendor, family, model) {
        // The other models of this family are Zen 3.
        (b"Auth", 25, 0x10..=0x1f | 0x60..=0x7f | 0xa0..=0xaf) => Family::Zen4,
        _ => Family::Other,
    }
}

#[test]
fn only_zen_4_is_taken_for_it() {
    // Genoa, Raphael, Phoenix and Bergamo; then Milan, Vermeer, Rome and Turin.
    assert_eq!([0xa1_0f11, 0xa6_0f12, 0xa7_0f41, 0xaa_0f02].map(|cpu| family_of(*b"Auth", cpu)), [Family::Zen4; 4]);
    assert_eq!([0xa0_0f11, 0xa2_0f10, 0x83_0f10, 0xb0_0f21].map(|cpu| family_of(*b"Auth", cpu)), [Family::Other; 4]);
    assert_eq!(family_of(*b"Genu", 0xa1_0f11), Family::Other);
}
