//! The digit multipliers of NEON. They take their factors side by side, so each lane's low half moves first.

use super::multipliers::DigitLanes;
use crate::arch::aarch64::{Neon, raw, wrap};
use crate::arch::lanes::intrinsics;
use core::arch::{aarch64::*, asm};
use wide::u64x2;

impl DigitLanes for Neon {
    const HALVES: bool = false;
    const STRIP: usize = 10;

    intrinsics! {
        fn add_low(sum: u64x2, a: u64x2, b: u64x2) -> u64x2 { wrap(vmlal_u32(raw(sum), vmovn_u64(raw(a)), vmovn_u64(raw(b)))) }
        fn fence(a: u64x2) -> u64x2 {
            let mut a = raw(a);
            asm!("/* {:v} */", inout(vreg) a, options(pure, nomem, nostack, preserves_flags));
            wrap(a)
        }
    }

    #[inline(always)]
    fn add_high(self, sum: u64x2, _: u64x2, _: u64x2) -> u64x2 {
        sum
    }
}
