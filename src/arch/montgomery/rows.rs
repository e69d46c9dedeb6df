//! What a Montgomery product in radix 52 needs beyond [`Ifma`].

use crate::arch::Ifma;
use crate::arch::portable::model::Model;

/// Lanes on which a Montgomery product can run a row at a time.
pub(crate) trait RowLanes: Ifma {
    /// Whether vectors live in registers, so that a kernel for each length is worth its code.
    const IN_REGISTERS: bool;
    /// Lane 0 in every lane.
    fn splat_first(self, a: Self::U) -> Self::U;
    /// `a`, hidden from the optimiser, which would reorder a sum with no regard for latency.
    fn fence(self, a: Self::U) -> Self::U;
}

impl RowLanes for Model {
    const IN_REGISTERS: bool = false;

    #[inline]
    fn splat_first(self, a: [u64; 8]) -> [u64; 8] {
        [a[0]; 8]
    }

    #[inline]
    fn fence(self, a: [u64; 8]) -> [u64; 8] {
        a
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64"))]
impl RowLanes for crate::arch::x86_64::Avx512 {
    const IN_REGISTERS: bool = true;

    #[inline(always)]
    fn splat_first(self, a: Self::U) -> Self::U {
        use core::arch::x86_64::{_mm512_broadcastq_epi64, _mm512_castsi512_si128};
        // SAFETY: `self` exists only where the CPU has these instructions.
        unsafe { _mm512_broadcastq_epi64(_mm512_castsi512_si128(a)) }
    }

    #[inline(always)]
    fn fence(self, a: Self::U) -> Self::U {
        use core::arch::x86_64::__m512i;
        #[inline]
        #[target_feature(enable = "avx512f")]
        fn hide(mut a: __m512i) -> __m512i {
            // SAFETY: there is no instruction.
            unsafe { core::arch::asm!("/* {} */", inout(zmm_reg) a, options(pure, nomem, nostack, preserves_flags)) };
            a
        }
        // SAFETY: `self` exists only where the CPU has these registers.
        unsafe { hide(a) }
    }
}
