//! Lehmer's step: the quotients of the top 128 bits, which shorten the numbers by nearly a limb in one pass.
//!
//! Let tops of under `2^w` be reduced to no less than `2^(w/2 + 1)`. The matrix's entries are then under `2^(w/2 − 1)`.
//! So whatever bits lay below the tops change the results by less than that, and leave them over `2^(w/2)` times the
//! place of the tops: positive, which is all that a step needs. This serves twice, for `w = 128` and within it for 64.

use super::matrix::{Rows, Short};
use super::pair::Pair;

const IDENTITY: Short = [[1, 0], [0, 1]];

/// Takes such a step if it can, and returns whether it did. Both numbers keep more than `floor` limbs.
#[inline]
pub(super) fn step(pair: &mut Pair, rows: &mut Rows, floor: usize) -> bool {
    let [a, b] = &mut pair.0;
    let bits = 64 * a.len() - (a[a.len() - 1] | b[a.len() - 1]).leading_zeros() as usize;
    let place = bits.saturating_sub(128).max(64 * floor.saturating_sub(1));
    let matrix @ [[m00, m01], [m10, m11]] = reduce_two_limbs(top(a, place), top(b, place));
    if m01 | m10 == 0 {
        return false;
    }
    let mut carries = [0_i128; 2];
    let times = |entry: u64, limb: u64| (u128::from(entry) * u128::from(limb)) as i128;
    for (a, b) in a.iter_mut().zip(b.iter_mut()) {
        let sums = [carries[0] + times(m11, *a) - times(m01, *b), carries[1] + times(m00, *b) - times(m10, *a)];
        ([*a, *b], carries) = (sums.map(|sum| sum as u64), sums.map(|sum| sum >> 64));
    }
    debug_assert_eq!(carries, [0; 2]);
    rows.times_short(matrix);
    pair.shorten();
    true
}

/// `x >> place`, which fits.
#[inline]
fn top(x: &[u64], place: usize) -> u128 {
    let limb = |i: usize| u128::from(x.get(place / 64 + i).copied().unwrap_or(0));
    limb(0) >> (place % 64) | (limb(2) << 64 | limb(1)) << (63 - place % 64) << 1
}

/// The steps that leave both numbers over `2^65`, or most of them.
#[inline]
fn reduce_two_limbs(a: u128, b: u128) -> Short {
    let by_tops = |a: u128, b: u128| {
        let place = 64_u32.saturating_sub((a | b).leading_zeros()).max(33);
        reduce_limbs((a >> place) as u64, (b >> place) as u64)
    };
    let first @ [[m00, m01], [m10, m11]] = by_tops(a, b);
    let times = |entry: u64, x: u128| x.wrapping_mul(entry.into());
    let second = by_tops(times(m11, a).wrapping_sub(times(m01, b)), times(m00, b).wrapping_sub(times(m10, a)));
    first.map(|[u, v]| [u * second[0][0] + v * second[1][0], u * second[0][1] + v * second[1][1]])
}

/// All the steps that leave both numbers at `2^33` or over.
#[inline]
fn reduce_limbs(a: u64, b: u64) -> Short {
    const FLOOR: u64 = 1 << 33;
    if a.min(b) < FLOOR {
        return IDENTITY;
    }
    let ([[mut m00, mut m01], [mut m10, mut m11]], mut a, mut b) = (IDENTITY, a, b);
    // Only the first quotient can be zero while there are steps left.
    loop {
        let (q, rest) = ((a - FLOOR) / b, (a - FLOOR) % b);
        (a, m01, m11) = (rest + FLOOR, m01 + q * m00, m11 + q * m10);
        let (q, rest) = ((b - FLOOR) / a, (b - FLOOR) % a);
        (b, m00, m10) = (rest + FLOOR, m00 + q * m01, m10 + q * m11);
        if q == 0 {
            return [[m00, m01], [m10, m11]];
        }
    }
}
