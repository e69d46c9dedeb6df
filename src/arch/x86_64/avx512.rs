//! Eight lanes on AVX-512 with IFMA and VBMI.

use super::booth_windows;
use crate::arch::lanes::intrinsics;
use crate::arch::{Backend, Ifma, Kind, Lanes, MAX_LANES, RADIX52_MASK, unroll};
use core::arch::x86_64::*;

/// Proof that the CPU has all that [`Kind::Avx512`] lists.
#[derive(Clone, Copy)]
pub(crate) struct Avx512(());

impl Avx512 {
    #[inline]
    pub(crate) fn of(backend: Backend) -> Option<Self> {
        (backend.kind() == Kind::Avx512).then_some(Self(()))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Splitter {
    bytes: __m256i,
    up: __m256i,
    down: __m256i,
}

/// A byte permutation whose byte `$i` comes from byte `$source`.
macro_rules! permutation {
    (|$i:ident| $source:expr) => {
        const {
            let (mut bytes, mut $i) = ([0u8; 64], 0);
            while $i < 64 {
                bytes[$i] = $source as u8;
                $i += 1;
            }
            // SAFETY: any 64 bytes are a vector.
            unsafe { core::mem::transmute::<[u8; 64], __m512i>(bytes) }
        }
    };
}

const IDENTITY: __m512i = permutation!(|i| i);
/// Digit `d` starts in byte `⌊6.5·d⌋`.
const SPREAD: __m512i = permutation!(|i| i / 8 * 13 / 2 + i % 8);
/// A pair of digits fills the first 13 bytes of its 16.
const GATHER: __m512i = permutation!(|i| i / 13 * 16 + i % 13);

impl Lanes for Avx512 {
    const N: usize = 8;
    const FUSED: bool = true;
    type U = __m512i;
    type F = __m512d;
    type Splitter = Splitter;

    #[inline(always)]
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512ifma,bmi1,bmi2,adx")]
        #[inline(never)]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` exists only where the CPU has these instructions.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u64) -> __m512i {
        // SAFETY: the caller's contract, and `self` for the instruction.
        unsafe { _mm512_loadu_si512(from.cast()) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u64, v: __m512i) {
        // SAFETY: the caller's contract, and `self` for the instruction.
        unsafe { _mm512_storeu_si512(to.cast(), v) }
    }

    intrinsics! {
        fn splat(x: u64) -> __m512i { _mm512_set1_epi64(x as i64) }
        fn add(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi64(a, b) }
        fn sub(a: __m512i, b: __m512i) -> __m512i { _mm512_sub_epi64(a, b) }
        fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn shl(a: __m512i, bits: __m512i) -> __m512i { _mm512_sllv_epi64(a, bits) }
        fn shr(a: __m512i, bits: __m512i) -> __m512i { _mm512_srlv_epi64(a, bits) }
        fn less(a: __m512i, b: __m512i) -> u32 { _mm512_cmplt_epu64_mask(a, b).into() }
        fn equal(a: __m512i, b: __m512i) -> u32 { _mm512_cmpeq_epu64_mask(a, b).into() }
        fn less_lanes(a: __m512i, b: __m512i) -> __m512i { _mm512_movm_epi64(_mm512_cmplt_epu64_mask(a, b)) }
        fn move_up(below: __m512i, a: __m512i) -> __m512i { _mm512_alignr_epi64::<7>(a, below) }
        fn add_where(a: __m512i, step: __m512i, mask: u32, first: usize) -> __m512i {
            _mm512_mask_add_epi64(a, (mask >> first) as u8, a, step)
        }
        fn transpose(rows: &mut [__m512d; MAX_LANES]) -> () {
            // Three perfect shuffles: of lanes within pairs, then twice of 128-bit blocks.
            let old = *rows;
            unroll!(i in 4 => {
                rows[i] = _mm512_unpacklo_pd(old[2 * i], old[2 * i + 1]);
                rows[i + 4] = _mm512_unpackhi_pd(old[2 * i], old[2 * i + 1]);
            });
            unroll!(_round in 2 => {
                let old = *rows;
                unroll!(i in 4 => {
                    rows[i] = _mm512_shuffle_f64x2::<0x88>(old[2 * i], old[2 * i + 1]);
                    rows[i + 4] = _mm512_shuffle_f64x2::<0xdd>(old[2 * i], old[2 * i + 1]);
                });
            });
        }
        fn to_bits(a: __m512d) -> __m512i { _mm512_castpd_si512(a) }
        fn with_bits(a: __m512i) -> __m512d { _mm512_castsi512_pd(a) }
        fn fadd(a: __m512d, b: __m512d) -> __m512d { _mm512_add_pd(a, b) }
        fn fsub(a: __m512d, b: __m512d) -> __m512d { _mm512_sub_pd(a, b) }
        fn fmul(a: __m512d, b: __m512d) -> __m512d { _mm512_mul_pd(a, b) }
        fn fmul_add(a: __m512d, b: __m512d, c: __m512d) -> __m512d { _mm512_fmadd_pd(a, b, c) }
        fn fneg_mul_add(a: __m512d, b: __m512d, c: __m512d) -> __m512d { _mm512_fnmadd_pd(a, b, c) }
        fn prefetch(address: *const u64) -> () { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
        fn splitter(width: u32) -> Splitter {
            let (bytes, up) = booth_windows(width, 0);
            Splitter {
                bytes: core::mem::transmute::<[u32; 8], __m256i>(bytes),
                up: core::mem::transmute::<[u32; 8], __m256i>(up),
                down: _mm256_set1_epi32(31 - width as i32),
            }
        }
    }

    #[inline(always)]
    unsafe fn balanced_digits(self, splitter: &Splitter, from: *const u8, _: usize) -> __m512d {
        // SAFETY: the caller's contract, and `self` for the instructions.
        unsafe {
            let source = _mm256_loadu_si256(from.sub(1).cast());
            let windows = _mm256_permutexvar_epi8(splitter.bytes, source);
            let doubled = _mm256_srav_epi32(_mm256_sllv_epi32(windows, splitter.up), splitter.down);
            _mm512_cvtepi32_pd(_mm256_sub_epi32(doubled, _mm256_srai_epi32::<1>(doubled)))
        }
    }
}

#[target_feature(enable = "avx512f,avx512ifma")]
#[inline]
fn mul_add_in_order((mut low, mut high): (__m512i, __m512i), a: (__m512i, __m512i), b: __m512i) -> (__m512i, __m512i) {
    // SAFETY: registers only, and the instructions are enabled here. Not `pure`, so that it stays put.
    unsafe {
        core::arch::asm!(
            "vpmadd52luq {low}, {a_low}, {b}",
            "vpmadd52huq {high}, {a_high}, {b}",
            low = inout(zmm_reg) low,
            high = inout(zmm_reg) high,
            a_low = in(zmm_reg) a.0,
            a_high = in(zmm_reg) a.1,
            b = in(zmm_reg) b,
            options(nomem, nostack, preserves_flags),
        );
    }
    (low, high)
}

impl Ifma for Avx512 {
    intrinsics! {
        fn mul_add_low(sum: __m512i, a: __m512i, b: __m512i) -> __m512i { _mm512_madd52lo_epu64(sum, a, b) }
        fn mul_add_high(sum: __m512i, a: __m512i, b: __m512i) -> __m512i { _mm512_madd52hi_epu64(sum, a, b) }
        fn mul_add_both(sums: (__m512i, __m512i), a: (__m512i, __m512i), b: __m512i) -> (__m512i, __m512i) {
            mul_add_in_order(sums, a, b)
        }
        fn window(low: __m512i, high: __m512i, from: usize) -> __m512i {
            match from {
                0 => low,
                1 => _mm512_alignr_epi64::<1>(high, low),
                2 => _mm512_alignr_epi64::<2>(high, low),
                3 => _mm512_alignr_epi64::<3>(high, low),
                4 => _mm512_alignr_epi64::<4>(high, low),
                5 => _mm512_alignr_epi64::<5>(high, low),
                6 => _mm512_alignr_epi64::<6>(high, low),
                7 => _mm512_alignr_epi64::<7>(high, low),
                _ => high,
            }
        }
        fn stutter(a: __m512i, half: usize) -> __m512i {
            let lanes = if half == 0 { _mm512_setr_epi64(0, 0, 1, 1, 2, 2, 3, 3) } else { _mm512_setr_epi64(4, 4, 5, 5, 6, 6, 7, 7) };
            _mm512_permutexvar_epi64(lanes, a)
        }
        fn keep(a: __m512i, mask: u8) -> __m512i { _mm512_maskz_mov_epi64(mask, a) }
        fn bytes_to_digits(bytes: __m512i) -> __m512i {
            _mm512_srlv_epi64(_mm512_permutexvar_epi8(SPREAD, bytes), _mm512_setr_epi64(0, 4, 0, 4, 0, 4, 0, 4))
        }
        fn digits_to_bytes(digits: __m512i) -> __m512i {
            // In each pair, the low 12 bits of the odd digit top up the even lane.
            let top_up = _mm512_slli_epi64::<52>(_mm512_unpackhi_epi64(digits, digits));
            let even = _mm512_ternarylogic_epi64::<0xea>(digits, _mm512_set1_epi64(RADIX52_MASK as i64), top_up);
            _mm512_permutexvar_epi8(GATHER, _mm512_mask_srli_epi64::<12>(even, 0xaa, digits))
        }
    }

    #[inline(always)]
    unsafe fn load_bytes(self, from: *const u8, count: usize) -> __m512i {
        let count = count.min(64);
        // SAFETY: masked bytes are not touched; the caller vouches for the rest.
        unsafe {
            if nears_page_start(from) {
                return _mm512_maskz_loadu_epi8(_bzhi_u64(u64::MAX, count as u32), from.cast());
            }
            let bytes =
                _mm512_maskz_loadu_epi8(!_bzhi_u64(u64::MAX, 64 - count as u32), from.wrapping_sub(64 - count).cast());
            _mm512_permutexvar_epi8(_mm512_sub_epi8(IDENTITY, _mm512_set1_epi8(count as i8)), bytes)
        }
    }

    #[inline(always)]
    unsafe fn load_last_bytes(self, from: *const u8, count: usize) -> __m512i {
        // SAFETY: the caller's contract, and `self` for the instructions.
        unsafe {
            let (bytes, order) =
                (self.load(from.add(count).sub(64).cast()), _mm512_sub_epi8(IDENTITY, _mm512_set1_epi8(count as i8)));
            _mm512_maskz_permutexvar_epi8((1 << count) - 1, order, bytes)
        }
    }

    #[inline(always)]
    unsafe fn store_bytes(self, to: *mut u8, count: usize, v: __m512i) {
        let count = count.min(64);
        // SAFETY: masked bytes are not touched; the caller vouches for the rest.
        unsafe {
            if nears_page_start(to) {
                return _mm512_mask_storeu_epi8(to.cast(), _bzhi_u64(u64::MAX, count as u32), v);
            }
            let bytes = _mm512_permutexvar_epi8(_mm512_add_epi8(IDENTITY, _mm512_set1_epi8(count as i8)), v);
            _mm512_mask_storeu_epi8(to.wrapping_sub(64 - count).cast(), !_bzhi_u64(u64::MAX, 64 - count as u32), bytes)
        }
    }
}

/// Masked bytes still wait for a store to them, so a partial vector is rotated to end where its live
/// bytes do: the others then lie in the same number, not in its neighbour. The exception is where
/// they might fall on a page that is not present, which costs hundreds of cycles.
#[inline(always)]
fn nears_page_start(address: *const u8) -> bool {
    #[cold]
    fn rarely() {}
    let nears = address.addr() % 4096 < 64;
    if nears {
        rarely();
    }
    nears
}
