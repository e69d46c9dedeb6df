//! Eight digits at a time, as fields of one 64-bit register.

use super::Narrow;
use crate::arch::Backend;

const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// Each step joins neighbouring fields into one of twice the width.
#[inline(always)]
fn read_eight(text: u64) -> u64 {
    let join = |fields: u64, bits: u32, scale: u64| fields.wrapping_mul(scale << bits | 1) >> bits;
    let pairs = join(text & 0x0f0f_0f0f_0f0f_0f0f, 8, 10) & 0x00ff_00ff_00ff_00ff;
    join(join(pairs, 16, 100) & 0x0000_ffff_0000_ffff, 32, 10_000)
}

/// Each step splits every field in two. `⌊x·5243/2^19⌋` is `⌊x/100⌋` under 10⁴, and `⌊x·103/2^10⌋` is `⌊x/10⌋` under 100.
#[inline(always)]
fn spell_eight(value: u64) -> u64 {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = (fours * 5243) >> 19 & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - hundreds * 100) << 16;
    let tens = (pairs * 103) >> 10 & 0x000f_000f_000f_000f;
    tens | (pairs - tens * 10) << 8 | ZEROS
}

/// The value of sixteen ASCII digits, of which a zero byte is one.
#[inline(always)]
pub(crate) fn read_sixteen(text: &[u8; 16]) -> u64 {
    let text = u128::from_le_bytes(*text);
    read_eight(text as u64) * 100_000_000 + read_eight((text >> 64) as u64)
}

/// The ASCII digits of a value under 10¹⁶.
#[inline(always)]
pub(crate) fn spell_sixteen(value: u64) -> [u8; 16] {
    (u128::from(spell_eight(value / 100_000_000)) | u128::from(spell_eight(value % 100_000_000)) << 64).to_le_bytes()
}

/// The sum of each row times its factor, as far as there are both, and for under 1000 rows.
#[inline(always)]
pub(crate) fn sum_rows(_: Backend, factors: &[u64], rows: &[[u64; 4]], _: Narrow) -> [u128; 4] {
    let mut sums = [0; 4];
    for (&factor, row) in factors.iter().zip(rows) {
        sums.iter_mut().zip(row).for_each(|(sum, &entry)| *sum += u128::from(factor) * u128::from(entry));
    }
    sums
}

/// No back end here has `DecimalLanes`.
#[allow(unused_macros, reason = "x86-64 has its own")]
macro_rules! with_decimal_lanes {
    ($backend:expr, |$lanes:ident| $body:expr, $without:expr) => {{
        let _ = $backend;
        $without
    }};
}
#[allow(unused_imports, reason = "x86-64 has its own")]
pub(crate) use with_decimal_lanes;
