//! Four lanes on AVX2 and FMA.

use super::booth_windows;
use crate::arch::lanes::intrinsics;
use crate::arch::{Backend, Kind, Lanes, MAX_LANES};
use core::arch::x86_64::*;

/// Proof that the CPU has AVX2 and FMA.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    #[inline]
    pub(crate) fn of(backend: Backend) -> Option<Self> {
        matches!(backend.kind(), Kind::Avx2 | Kind::Avx2Adx).then_some(Self(()))
    }

    /// For `avx512` too, which is only detected on top of these instructions.
    #[inline]
    pub(crate) fn within(backend: Backend) -> Option<Self> {
        Self::of(backend).or((backend.kind() == Kind::Avx512).then_some(Self(())))
    }
}

/// `v`, which the compiler will not merge with the shuffles around it. It would choose `vpermq`, which on Zen takes twice
/// as long as a move of a half.
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn apart(mut v: __m256i) -> __m256i {
    // SAFETY: there is no instruction.
    unsafe { core::arch::asm!("/* {} */", inout(ymm_reg) v, options(pure, nomem, nostack, preserves_flags)) };
    v
}

/// Four digits of an odd width end in the middle of a byte, so there are two phases.
#[derive(Clone, Copy)]
pub(crate) struct Splitter {
    phases: [([u32; 8], [u32; 8]); 2],
    down: __m128i,
}

impl Lanes for Avx2 {
    const N: usize = 4;
    const FUSED: bool = true;
    type U = __m256i;
    type F = __m256d;
    type Splitter = Splitter;

    #[inline(always)]
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,fma")]
        #[inline(never)]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` exists only where the CPU has these instructions.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u64) -> __m256i {
        // SAFETY: the caller's contract, and `self` for the instruction.
        unsafe { _mm256_loadu_si256(from.cast()) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u64, v: __m256i) {
        // SAFETY: the caller's contract, and `self` for the instruction.
        unsafe { _mm256_storeu_si256(to.cast(), v) }
    }

    intrinsics! {
        fn splat(x: u64) -> __m256i { _mm256_set1_epi64x(x as i64) }
        fn add(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi64(a, b) }
        fn sub(a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi64(a, b) }
        fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn shl(a: __m256i, bits: __m256i) -> __m256i { _mm256_sllv_epi64(a, bits) }
        fn shr(a: __m256i, bits: __m256i) -> __m256i { _mm256_srlv_epi64(a, bits) }
        fn less(a: __m256i, b: __m256i) -> u32 { _mm256_movemask_pd(_mm256_castsi256_pd(Self(()).less_lanes(a, b))) as u32 }
        fn less_lanes(a: __m256i, b: __m256i) -> __m256i {
            // The only comparison is signed: flip the signs.
            let sign = _mm256_set1_epi64x(i64::MIN);
            _mm256_cmpgt_epi64(_mm256_xor_si256(b, sign), _mm256_xor_si256(a, sign))
        }
        fn move_up(below: __m256i, a: __m256i) -> __m256i {
            _mm256_alignr_epi8::<8>(a, apart(_mm256_permute2x128_si256::<0x21>(below, a)))
        }
        fn equal(a: __m256i, b: __m256i) -> u32 {
            _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(a, b))) as u32
        }
        fn add_where(a: __m256i, step: __m256i, mask: u32, first: usize) -> __m256i {
            let bits = _mm256_setr_epi64x(1 << first, 2 << first, 4 << first, 8 << first);
            let chosen = _mm256_cmpeq_epi64(_mm256_and_si256(_mm256_set1_epi32(mask as i32), bits), bits);
            _mm256_add_epi64(a, _mm256_and_si256(chosen, step))
        }
        fn transpose(rows: &mut [__m256d; MAX_LANES]) -> () {
            let (even01, odd01) = (_mm256_unpacklo_pd(rows[0], rows[1]), _mm256_unpackhi_pd(rows[0], rows[1]));
            let (even23, odd23) = (_mm256_unpacklo_pd(rows[2], rows[3]), _mm256_unpackhi_pd(rows[2], rows[3]));
            rows[0] = _mm256_permute2f128_pd::<0x20>(even01, even23);
            rows[1] = _mm256_permute2f128_pd::<0x20>(odd01, odd23);
            rows[2] = _mm256_permute2f128_pd::<0x31>(even01, even23);
            rows[3] = _mm256_permute2f128_pd::<0x31>(odd01, odd23);
        }
        fn to_bits(a: __m256d) -> __m256i { _mm256_castpd_si256(a) }
        fn with_bits(a: __m256i) -> __m256d { _mm256_castsi256_pd(a) }
        fn fadd(a: __m256d, b: __m256d) -> __m256d { _mm256_add_pd(a, b) }
        fn fsub(a: __m256d, b: __m256d) -> __m256d { _mm256_sub_pd(a, b) }
        fn fmul(a: __m256d, b: __m256d) -> __m256d { _mm256_mul_pd(a, b) }
        fn fmul_add(a: __m256d, b: __m256d, c: __m256d) -> __m256d { _mm256_fmadd_pd(a, b, c) }
        fn fneg_mul_add(a: __m256d, b: __m256d, c: __m256d) -> __m256d { _mm256_fnmadd_pd(a, b, c) }
        fn prefetch(address: *const u64) -> () { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
        fn splitter(width: u32) -> Splitter {
            let phases = [booth_windows(width, 0), booth_windows(width, 4)];
            Splitter { phases, down: _mm_set1_epi32(31 - width as i32) }
        }
    }

    #[inline(always)]
    unsafe fn balanced_digits(self, splitter: &Splitter, from: *const u8, bit: usize) -> __m256d {
        let (bytes, up) = &splitter.phases[bit / 4 % 2];
        // SAFETY: the caller's contract, and `self` for the instructions.
        unsafe {
            let source = _mm_loadu_si128(from.sub(1).cast());
            let windows = _mm_shuffle_epi8(source, _mm_loadu_si128(bytes.as_ptr().cast()));
            let doubled = _mm_srav_epi32(_mm_sllv_epi32(windows, _mm_loadu_si128(up.as_ptr().cast())), splitter.down);
            _mm256_cvtepi32_pd(_mm_sub_epi32(doubled, _mm_srai_epi32::<1>(doubled)))
        }
    }
}
