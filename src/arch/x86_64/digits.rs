//! The instructions of the digit radices: 48 bits on AVX2, and 52 on AVX-512.

use super::avx2::{Avx2, apart};
use super::avx512::Avx512;
use crate::arch::backend::Backend;
use crate::arch::digit_lanes::{Fma48, IfmaBody, IfmaKernels};
use crate::arch::kind::Kind;
use crate::arch::lanes::intrinsics;
use crate::arch::words::Product;
use core::arch::x86_64::*;

impl IfmaKernels for Avx512 {
    #[inline(always)]
    fn product_kernel<K: IfmaBody>(self, secret: bool) -> Product {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512ifma,bmi1,bmi2,adx")]
        #[inline(never)]
        unsafe extern "sysv64" fn enabled<K: IfmaBody>(
            out: *mut u64,
            x: *const u64,
            n: usize,
            y: *const u64,
            m: usize,
            secret: bool,
        ) -> u64 {
            // SAFETY: the caller's contract. Only a value of `Avx512` gives out a way here.
            unsafe { K::run(Avx512::of(Backend::assume(Kind::Avx512)).unwrap_unchecked(), out, (x, n), (y, m), secret) }
        }
        unsafe extern "sysv64" fn entry<K: IfmaBody, const SECRET: bool>(
            out: *mut u64,
            x: *const u64,
            n: usize,
            y: *const u64,
            m: usize,
        ) -> u64 {
            // SAFETY: as above.
            unsafe { enabled::<K>(out, x, n, y, m, SECRET) }
        }
        if secret { entry::<K, true> } else { entry::<K, false> }
    }
}

impl Fma48 for Avx2 {
    #[inline(always)]
    unsafe fn load_48(self, from: *const u64, limbs: usize) -> __m256i {
        // SAFETY: the caller's contract, and `self` for the instructions.
        unsafe {
            // The low half takes limbs 0 and 1, and the high half limbs 1 and 2.
            let halves = match limbs {
                3.. => _mm256_loadu2_m128i(from.add(1).cast(), from.cast()),
                2 => _mm256_set_m128i(_mm_loadl_epi64(from.add(1).cast()), _mm_loadu_si128(from.cast())),
                _ => _mm256_zextsi128_si256(_mm_loadl_epi64(from.cast())),
            };
            let low = _mm_setr_epi8(0, 1, 2, 3, 4, 5, -1, -1, 6, 7, 8, 9, 10, 11, -1, -1);
            let high = _mm_setr_epi8(4, 5, 6, 7, 8, 9, -1, -1, 10, 11, 12, 13, 14, 15, -1, -1);
            _mm256_shuffle_epi8(halves, _mm256_set_m128i(high, low))
        }
    }

    #[inline(always)]
    unsafe fn store_48(self, to: *mut u64, limbs: usize, digits: __m256i) {
        // SAFETY: the caller's contract, and `self` for the instructions.
        unsafe {
            // Each half then starts with the 12 bytes of its two digits.
            let order = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13, -1, -1, -1, -1);
            let halves = _mm256_shuffle_epi8(digits, _mm256_set_m128i(order, order));
            let (low, high) = (_mm256_castsi256_si128(halves), _mm256_extracti128_si256::<1>(halves));
            match limbs {
                4.. => {
                    _mm_storeu_si128(to.cast(), low);
                    _mm_storeu_si128(to.byte_add(12).cast(), high);
                }
                3 => {
                    _mm_storeu_si128(to.cast(), low);
                    _mm_storeu_si32(to.byte_add(12).cast(), high);
                    _mm_storel_epi64(to.add(2).cast(), _mm_srli_si128::<4>(high));
                }
                2 => _mm_storeu_si128(to.cast(), _mm_or_si128(low, _mm_slli_si128::<12>(high))),
                _ => _mm_storel_epi64(to.cast(), low),
            }
        }
    }

    intrinsics! {
        fn move_up_two(below: __m256i, a: __m256i) -> __m256i { _mm256_permute2x128_si256::<0x21>(below, a) }
        fn splat_each(a: __m256d) -> [__m256d; 4] {
            let copy = _mm256_castsi256_pd(apart(_mm256_castpd_si256(a)));
            let (low, high) = (_mm256_permute2f128_pd::<0x20>(a, copy), _mm256_permute2f128_pd::<0x31>(a, copy));
            [_mm256_movedup_pd(low), _mm256_permute_pd::<15>(low), _mm256_movedup_pd(high), _mm256_permute_pd::<15>(high)]
        }
    }

    #[inline(always)]
    unsafe fn sum_column(
        self,
        starts: [__m256d; 2],
        x: *const __m256d,
        rows: *const [__m256d; 4],
        terms: usize,
    ) -> [[__m256d; 4]; 2] {
        // SAFETY: the caller's contract, and `self` for the instructions.
        unsafe { sum_column(starts, x, rows, terms) }
    }
}

/// # Safety
/// That of [`Fma48::sum_column`].
#[target_feature(enable = "avx2,fma")]
#[inline]
unsafe fn sum_column(
    starts: [__m256d; 2],
    x: *const __m256d,
    rows: *const [__m256d; 4],
    terms: usize,
) -> [[__m256d; 4]; 2] {
    macro_rules! row {
        ($r:literal) => {
            concat!(
                concat!("vmovapd {rest}, {high", $r, "};"),
                concat!("vfmadd231pd {high", $r, "}, {x}, [{rows} + 32*", $r, "];"),
                concat!("vsubpd {rest}, {rest}, {high", $r, "};"),
                concat!("vfmadd231pd {rest}, {x}, [{rows} + 32*", $r, "];"),
                concat!("vaddpd {low", $r, "}, {low", $r, "}, {rest}"),
            )
        };
    }
    let (mut low, mut high) = ([starts[0]; 4], [starts[1]; 4]);
    // SAFETY: each of the `terms` rounds reads one entry of `rows`, and one vector from `x` down.
    unsafe {
        core::arch::asm!(
            "2: vmovupd {x}, [{at}]",
            row!(0), row!(1), row!(2), row!(3),
            "sub {at}, 32; sub {rows}, -128; dec {terms}; jnz 2b",
            at = inout(reg) x => _,
            rows = inout(reg) rows => _,
            terms = inout(reg) terms => _,
            x = out(ymm_reg) _,
            rest = out(ymm_reg) _,
            low0 = inout(ymm_reg) low[0],
            low1 = inout(ymm_reg) low[1],
            low2 = inout(ymm_reg) low[2],
            low3 = inout(ymm_reg) low[3],
            high0 = inout(ymm_reg) high[0],
            high1 = inout(ymm_reg) high[1],
            high2 = inout(ymm_reg) high[2],
            high3 = inout(ymm_reg) high[3],
            options(nostack, readonly),
        );
    }
    [low, high]
}
