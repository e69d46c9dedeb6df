//! Two lanes on WebAssembly's vectors. Each operation is one safe intrinsic or a few, so `wide` would add nothing.

#![allow(unused_unsafe, reason = "`intrinsics!` wraps each body, but these are safe")]

use crate::arch::lanes::intrinsics;
use crate::arch::{Backend, Kind, Lanes, MAX_LANES, Mul32};
use core::arch::wasm32::*;

/// Proof that the back end is `simd128`.
#[derive(Clone, Copy)]
pub(crate) struct Simd128(());

impl Simd128 {
    #[inline]
    pub(crate) fn of(backend: Backend) -> Option<Self> {
        (backend.kind() == Kind::Simd128).then_some(Self(()))
    }
}

/// A shift has one count for both lanes. Where the compiler sees that the two are equal, one of these goes.
#[inline(always)]
fn by_lane(shift: impl Fn(v128, u32) -> v128, a: v128, bits: v128) -> v128 {
    u64x2_shuffle::<0, 3>(
        shift(a, u64x2_extract_lane::<0>(bits) as u32),
        shift(a, u64x2_extract_lane::<1>(bits) as u32),
    )
}

/// Each digit is made a double where it lies, so that no lane needs a shift of its own.
#[derive(Clone, Copy)]
pub(crate) struct Splitter {
    /// A digit's bits, and the one under them.
    fields: v128,
    /// Its sign bit, and an exponent. As a double, this is what the two add to its value.
    flips: v128,
}

impl Lanes for Simd128 {
    const N: usize = 2;
    /// The "relaxed" multiply-add may round once or twice, as the host likes, which no exact sum could rely on.
    const FUSED: bool = false;
    type U = v128;
    type F = v128;
    type Splitter = Splitter;

    #[inline(never)]
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u64) -> v128 {
        // SAFETY: the caller's contract.
        unsafe { v128_load(from.cast()) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u64, v: v128) {
        // SAFETY: the caller's contract.
        unsafe { v128_store(to.cast(), v) }
    }

    intrinsics! {
        fn splat(x: u64) -> v128 { u64x2_splat(x) }
        fn add(a: v128, b: v128) -> v128 { u64x2_add(a, b) }
        fn sub(a: v128, b: v128) -> v128 { u64x2_sub(a, b) }
        fn and(a: v128, b: v128) -> v128 { v128_and(a, b) }
        fn or(a: v128, b: v128) -> v128 { v128_or(a, b) }
        fn shl(a: v128, bits: v128) -> v128 { by_lane(|a, bits| u64x2_shl(a, bits), a, bits) }
        fn shr(a: v128, bits: v128) -> v128 { by_lane(|a, bits| u64x2_shr(a, bits), a, bits) }
        fn less(a: v128, b: v128) -> u32 { u64x2_bitmask(Self(()).less_lanes(a, b)).into() }
        fn equal(a: v128, b: v128) -> u32 { u64x2_bitmask(u64x2_eq(a, b)).into() }
        fn less_lanes(a: v128, b: v128) -> v128 {
            // Only signed lanes can be compared.
            let top = u64x2_splat(1 << 63);
            i64x2_lt(v128_xor(a, top), v128_xor(b, top))
        }
        fn move_up(below: v128, a: v128) -> v128 { u64x2_shuffle::<1, 2>(below, a) }
        fn add_where(a: v128, step: v128, mask: u32, first: usize) -> v128 {
            let bits = u64x2(1 << first, 2 << first);
            u64x2_add(a, v128_and(step, u64x2_eq(v128_and(u64x2_splat(mask.into()), bits), bits)))
        }
        fn transpose(rows: &mut [v128; MAX_LANES]) -> () {
            (rows[0], rows[1]) = (u64x2_shuffle::<0, 2>(rows[0], rows[1]), u64x2_shuffle::<1, 3>(rows[0], rows[1]));
        }
        fn to_bits(a: v128) -> v128 { a }
        fn with_bits(a: v128) -> v128 { a }
        fn fadd(a: v128, b: v128) -> v128 { f64x2_add(a, b) }
        fn fsub(a: v128, b: v128) -> v128 { f64x2_sub(a, b) }
        fn fmul(a: v128, b: v128) -> v128 { f64x2_mul(a, b) }
        fn fmul_add(a: v128, b: v128, c: v128) -> v128 { f64x2_add(f64x2_mul(a, b), c) }
        fn fneg_mul_add(a: v128, b: v128, c: v128) -> v128 { f64x2_sub(c, f64x2_mul(a, b)) }
        fn splitter(width: u32) -> Splitter {
            let places = [0, width];
            // With this exponent, bit `place + 1` of a double counts 1.
            let large = places.map(|place| (1u64 << (51 - place)) as f64);
            let flips = [0, 1].map(|i| large[i].to_bits() | 1 << (places[i] + width));
            let field = (2 << width) - 1;
            Splitter { fields: u64x2(field, field << width), flips: u64x2(flips[0], flips[1]) }
        }
    }

    #[inline(always)]
    unsafe fn balanced_digits(self, splitter: &Splitter, from: *const u8, bit: usize) -> v128 {
        // One word holds both digits and the bit under them: 8 + 6 + 2·24 < 64.
        // SAFETY: the caller's contract.
        let window = u64x2_splat(unsafe { from.sub(1).cast::<u64>().read_unaligned() } >> (bit + 7));
        let raised = v128_xor(v128_and(window, splitter.fields), splitter.flips);
        // The difference is the signed field, plus a half if the bit under it is set.
        f64x2_ceil(f64x2_sub(raised, splitter.flips))
    }
}

impl Mul32 for Simd128 {
    #[inline(always)]
    unsafe fn splat_32(self, from: *const u32) -> v128 {
        // SAFETY: the caller's contract.
        unsafe { v128_load32_splat(from) }
    }

    intrinsics! {
        fn narrow(lanes: [v128; 2]) -> v128 { u32x4_shuffle::<0, 2, 4, 6>(lanes[0], lanes[1]) }
        fn move_up_32(below: v128, a: v128) -> v128 { u32x4_shuffle::<3, 4, 5, 6>(below, a) }
        fn add_products(sums: [v128; 2], a: v128, b: v128) -> [v128; 2] {
            [u64x2_add(sums[0], u64x2_extmul_low_u32x4(a, b)), u64x2_add(sums[1], u64x2_extmul_high_u32x4(a, b))]
        }
    }
}
