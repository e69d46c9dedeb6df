//! Decimal digits on SSE2, AVX2 and AVX-512.

use super::{DecimalLanes, Narrow, portable};
use crate::arch::Backend;
use crate::arch::lanes::intrinsics;
use crate::arch::x86_64::{Avx2, Avx512};
use core::arch::x86_64::*;
use core::mem::transmute;

/// The body of [`DecimalLanes::spell_eight`], from the intrinsics of one width. Each step splits every field in two.
///
/// `⌊x·109951163/2^40⌋` is `⌊x/10⁴⌋` under 10⁸, `⌊x·5243/2^19⌋` is `⌊x/100⌋` under 10⁴, and `⌊x·6554/2^16⌋` is `⌊x/10⌋`
/// under 100. With that quotient `q` by `d`, the fields `q` and `x − q·d` are `x·2^w − q·(d·2^w − 1)` for a width `w`.
macro_rules! spell_eight {
    ($values:expr, $splat:ident $mul:ident $high:ident $low:ident $sub:ident $or:ident,
     $shr64:ident $shr16:ident $shl64:ident $shl32:ident $shl16:ident) => {{
        const EACH: i64 = 0x0001_0001_0001_0001;
        let upper = $shr64::<40>($mul($values, $splat(109_951_163)));
        let fours = $or(upper, $shl64::<32>($sub($values, $mul(upper, $splat(10_000)))));
        let hundreds = $shr16::<3>($high(fours, $splat(5243 * EACH)));
        let pairs = $or(hundreds, $shl32::<16>($sub(fours, $low(hundreds, $splat(100 * EACH)))));
        let tens = $high(pairs, $splat(6554 * EACH));
        $or($sub($shl16::<8>(pairs), $low(tens, $splat(2559 * EACH))), $splat(0x3030 * EACH))
    }};
}

/// The value of sixteen ASCII digits, of which a zero byte is one. Each step joins neighbouring fields into one of twice the width.
#[inline(always)]
pub(crate) fn read_sixteen(text: &[u8; 16]) -> u64 {
    // SAFETY: this module is compiled only with SSE2, and any 16 bytes are a vector.
    let eights = unsafe {
        let digits = _mm_and_si128(transmute::<[u8; 16], __m128i>(*text), _mm_set1_epi8(15));
        let pairs = _mm_srli_epi16::<8>(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)));
        let fours = _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
        _mm_cvtsi128_si64(_mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10_000))) as u64
    };
    (eights & 0xffff_ffff) * 100_000_000 + (eights >> 32)
}

/// The ASCII digits of a value under 10¹⁶.
#[inline(always)]
pub(crate) fn spell_sixteen(value: u64) -> [u8; 16] {
    // SAFETY: this module is compiled only with SSE2, and a vector is 16 bytes.
    unsafe {
        let values = _mm_set_epi64x((value % 100_000_000) as i64, (value / 100_000_000) as i64);
        transmute::<__m128i, [u8; 16]>(spell_eight!(values,
            _mm_set1_epi64x _mm_mul_epu32 _mm_mulhi_epu16 _mm_mullo_epi16 _mm_sub_epi16 _mm_or_si128,
            _mm_srli_epi64 _mm_srli_epi16 _mm_slli_epi64 _mm_slli_epi32 _mm_slli_epi16))
    }
}

/// [`portable::sum_rows`], in vectors where the back end has them.
#[inline(always)]
pub(crate) fn sum_rows(backend: Backend, factors: &[u64], rows: &[[u64; 4]], narrow: Narrow) -> [u128; 4] {
    if Avx2::of(backend).is_none() && Avx512::of(backend).is_none() {
        return portable::sum_rows(backend, factors, rows, narrow);
    }
    // SAFETY: both back ends have AVX2.
    unsafe {
        match narrow {
            Narrow::Factors => sum_rows_avx2::<true>(factors, rows),
            Narrow::Rows => sum_rows_avx2::<false>(factors, rows),
        }
    }
}

/// The wide number of a term is cut at bit 32 and the narrow one at bit 27, so four products of under `2^59` make it.
/// Thirty of each fit in a lane, with room for the joins.
#[inline]
#[target_feature(enable = "avx2")]
fn sum_rows_avx2<const NARROW_FACTORS: bool>(factors: &[u64], rows: &[[u64; 4]]) -> [u128; 4] {
    let (add, splat, mut sums) = (_mm256_add_epi64, _mm256_set1_epi64x, [0; 4]);
    for (factors, rows) in factors.chunks(30).zip(rows.chunks(30)) {
        let mut parts = [[_mm256_setzero_si256(); 2]; 2];
        for (&factor, &row) in factors.iter().zip(rows) {
            // SAFETY: any 32 bytes are a vector.
            let (factor, row) = (splat(factor as i64), unsafe { transmute::<[u64; 4], __m256i>(row) });
            let (narrow, wide) = if NARROW_FACTORS { (factor, row) } else { (row, factor) };
            let narrow = [_mm256_and_si256(narrow, splat((1 << 27) - 1)), _mm256_srli_epi64::<27>(narrow)];
            // A multiplication takes the low half of a lane.
            for (parts, wide) in parts.iter_mut().zip([wide, _mm256_shuffle_epi32::<0xf5>(wide)]) {
                *parts = [
                    add(parts[0], _mm256_mul_epu32(wide, narrow[0])),
                    add(parts[1], _mm256_mul_epu32(wide, narrow[1])),
                ];
            }
        }
        // A part at bit 27 gives its low five bits to the one at bit 0, and the rest are then at bit 32.
        let joined = |[low, high]: [__m256i; 2]| {
            (add(low, _mm256_srli_epi64::<32>(_mm256_slli_epi64::<59>(high))), _mm256_srli_epi64::<5>(high))
        };
        let ((at_0, at_32), (also_at_32, at_64)) = (joined(parts[0]), joined(parts[1]));
        let middle = add(add(_mm256_srli_epi64::<32>(at_0), at_32), also_at_32);
        let low = _mm256_blend_epi32::<0xaa>(at_0, _mm256_slli_epi64::<32>(middle));
        let high = add(at_64, _mm256_srli_epi64::<32>(middle));
        // SAFETY: a vector is four lanes of any bits.
        let [low, high] = unsafe { transmute::<[__m256i; 2], [[u64; 4]; 2]>([low, high]) };
        (0..4).for_each(|lane| sums[lane] += u128::from(high[lane]) << 64 | u128::from(low[lane]));
    }
    sums
}

impl DecimalLanes for Avx2 {
    intrinsics! {
        fn mul_halves(a: __m256i, b: __m256i) -> __m256i { _mm256_mul_epu32(a, b) }
        fn spell_eight(values: __m256i) -> __m256i {
            spell_eight!(values,
                _mm256_set1_epi64x _mm256_mul_epu32 _mm256_mulhi_epu16 _mm256_mullo_epi16 _mm256_sub_epi16 _mm256_or_si256,
                _mm256_srli_epi64 _mm256_srli_epi16 _mm256_slli_epi64 _mm256_slli_epi32 _mm256_slli_epi16)
        }
    }
}

impl DecimalLanes for Avx512 {
    intrinsics! {
        fn mul_halves(a: __m512i, b: __m512i) -> __m512i { _mm512_mul_epu32(a, b) }
        fn spell_eight(values: __m512i) -> __m512i {
            spell_eight!(values,
                _mm512_set1_epi64 _mm512_mul_epu32 _mm512_mulhi_epu16 _mm512_mullo_epi16 _mm512_sub_epi16 _mm512_or_si512,
                _mm512_srli_epi64 _mm512_srli_epi16 _mm512_slli_epi64 _mm512_slli_epi32 _mm512_slli_epi16)
        }
    }
}

/// Evaluates `$body` with `$lanes` bound to the [`DecimalLanes`] value of a back end, or else `$without`.
macro_rules! with_decimal_lanes {
    ($backend:expr, |$lanes:ident| $body:expr, $without:expr) => {
        if let Some($lanes) = $crate::arch::x86_64::Avx512::of($backend) {
            $body
        } else if let Some($lanes) = $crate::arch::x86_64::Avx2::of($backend) {
            $body
        } else {
            $without
        }
    };
}
pub(crate) use with_decimal_lanes;
