//! The digit multipliers of WebAssembly. They take their factors side by side, so each lane's low half moves first.

use super::multipliers::DigitLanes;
use crate::arch::lanes::intrinsics;
use crate::arch::wasm32::Simd128;
use core::arch::wasm32::*;

#[allow(unused_unsafe, reason = "`intrinsics!` wraps each body, but these are safe")]
impl DigitLanes for Simd128 {
    const HALVES: bool = false;
    /// The host has 16 registers if it is an x86-64.
    const STRIP: usize = 5;

    intrinsics! {
        fn add_low(sum: v128, a: v128, b: v128) -> v128 {
            u64x2_add(sum, u64x2_extmul_low_u32x4(u32x4_shuffle::<0, 2, 0, 2>(a, a), u32x4_shuffle::<0, 2, 0, 2>(b, b)))
        }
        fn add_high(sum: v128, _a: v128, _b: v128) -> v128 { sum }
        fn fence(a: v128) -> v128 { core::hint::black_box(a) }
    }
}
