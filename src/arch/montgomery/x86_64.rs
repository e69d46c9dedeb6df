//! The multipliers of AVX-512 and AVX2.

use super::multipliers::{DigitLanes, DoubleLanes, NarrowLanes, WideLanes};
use crate::arch::Ifma;
use crate::arch::lanes::intrinsics;
use crate::arch::x86_64::{Avx2, Avx512};
use core::arch::asm;
use core::arch::x86_64::*;

#[inline]
#[target_feature(enable = "avx512f")]
fn hide_512(mut a: __m512i) -> __m512i {
    // SAFETY: there is no instruction.
    unsafe { asm!("/* {} */", inout(zmm_reg) a, options(pure, nomem, nostack, preserves_flags)) };
    a
}

#[inline]
#[target_feature(enable = "avx")]
fn hide_256(mut a: __m256i) -> __m256i {
    // SAFETY: there is no instruction.
    unsafe { asm!("/* {} */", inout(ymm_reg) a, options(pure, nomem, nostack, preserves_flags)) };
    a
}

/// The intrinsic is a masked 64-bit product, which becomes three multiplications if the compiler
/// moves a mask out of a loop.
#[inline]
#[target_feature(enable = "avx2")]
fn multiply_32(a: __m256i, b: __m256i) -> __m256i {
    let product;
    // SAFETY: registers only, and the instruction is enabled here.
    unsafe {
        asm!(
            "vpmuludq {}, {}, {}",
            lateout(ymm_reg) product, in(ymm_reg) a, in(ymm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    product
}

impl DigitLanes for Avx512 {
    const HALVES: bool = true;
    const STRIP: usize = 10;

    #[inline(always)]
    fn add_low(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        self.mul_add_low(sum, a, b)
    }

    #[inline(always)]
    fn add_high(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        self.mul_add_high(sum, a, b)
    }

    intrinsics! {
        fn fence(a: __m512i) -> __m512i { hide_512(a) }
    }
}

impl WideLanes for Avx512 {
    const IN_REGISTERS: bool = true;

    #[inline(always)]
    unsafe fn splat_digit<const P: usize>(self, from: *const u64) -> __m512i {
        // SAFETY: the caller's contract, and `self` for the instructions.
        unsafe {
            if P == 1 { _mm512_set1_epi64(*from as i64) } else { _mm512_broadcast_i64x2(_mm_loadu_si128(from.cast())) }
        }
    }

    #[inline(always)]
    fn splat_lowest<const P: usize>(self, a: __m512i) -> __m512i {
        // SAFETY: `self` exists only where the CPU has these instructions.
        unsafe {
            let lowest = _mm512_castsi512_si128(a);
            if P == 1 { _mm512_broadcastq_epi64(lowest) } else { _mm512_broadcast_i64x2(lowest) }
        }
    }

    #[inline(always)]
    fn interleave<const P: usize>(self, [a, b]: [__m512i; 2], half: usize) -> __m512i {
        // SAFETY: `self` exists only where the CPU has these instructions.
        unsafe {
            let lanes = if P == 1 {
                _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11)
            } else {
                _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11)
            };
            _mm512_permutex2var_epi64(a, _mm512_add_epi64(lanes, _mm512_set1_epi64(4 * half as i64)), b)
        }
    }

    intrinsics! {
        fn window_at(low: __m512i, high: __m512i, from: usize) -> __m512i {
            let lanes = _mm512_add_epi64(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), _mm512_set1_epi64(from as i64));
            _mm512_permutex2var_epi64(low, lanes, high)
        }
    }
}

impl DigitLanes for Avx2 {
    const HALVES: bool = false;
    const STRIP: usize = 7;

    #[inline(always)]
    fn add_high(self, sum: __m256i, _: __m256i, _: __m256i) -> __m256i {
        sum
    }

    intrinsics! {
        fn add_low(sum: __m256i, a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi64(sum, multiply_32(a, b)) }
        fn fence(a: __m256i) -> __m256i { hide_256(a) }
    }
}

/// # Safety
/// `b` covers a vector.
#[inline]
#[target_feature(enable = "avx2")]
unsafe fn add_loaded(mut sum: __m256i, a: __m256i, b: *const u64) -> __m256i {
    // SAFETY: the caller's contract, and the instructions are enabled here.
    unsafe {
        asm!(
            "vpmuludq {product}, {a}, [{b}]",
            "vpaddq {sum}, {sum}, {product}",
            sum = inout(ymm_reg) sum, a = in(ymm_reg) a, b = in(reg) b, product = out(ymm_reg) _,
            options(readonly, nostack, preserves_flags),
        );
    }
    sum
}

impl NarrowLanes for Avx2 {
    #[inline(always)]
    unsafe fn add_loaded(self, sum: __m256i, a: __m256i, b: *const u64) -> __m256i {
        // SAFETY: the caller's contract, and `self` for the instructions.
        unsafe { add_loaded(sum, a, b) }
    }

    intrinsics! {
        fn add_halves(sum: __m256i, halves: __m256i) -> __m256i {
            _mm256_add_epi64(sum, multiply_32(halves, _mm256_shuffle_epi32::<0b10_11_00_01>(halves)))
        }
        fn spread(a: __m256i) -> [__m256i; 2] {
            let (crossed, zero) = (_mm256_permute4x64_epi64::<0b11_01_10_00>(a), _mm256_setzero_si256());
            [_mm256_unpacklo_epi64(crossed, zero), _mm256_unpackhi_epi64(crossed, zero)]
        }
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn add_split([mut low, mut high]: [__m256d; 2], a: __m256d, b: __m256d) -> [__m256d; 2] {
    // SAFETY: registers only, and the instructions are enabled here.
    unsafe {
        asm!(
            "vmovapd {rest}, {high}",
            "vfmadd231pd {high}, {a}, {b}",
            "vsubpd {rest}, {rest}, {high}",
            "vfmadd231pd {rest}, {a}, {b}",
            "vaddpd {low}, {low}, {rest}",
            low = inout(ymm_reg) low, high = inout(ymm_reg) high, a = in(ymm_reg) a, b = in(ymm_reg) b,
            rest = out(ymm_reg) _,
            options(nomem, nostack, preserves_flags),
        );
    }
    [low, high]
}

impl DoubleLanes for Avx2 {
    intrinsics! {
        fn add_split(sums: [__m256d; 2], a: __m256d, b: __m256d) -> [__m256d; 2] { add_split(sums, a, b) }
    }
}
