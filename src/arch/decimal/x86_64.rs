//! Decimal digits on SSE2, AVX2 and AVX-512.

use super::DecimalLanes;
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
