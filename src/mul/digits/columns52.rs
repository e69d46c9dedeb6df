//! A band of a product in radix 52, column by column.
//!
//! Horner's rule would gain nothing from a band, as its steps wait for the longest column. Here the eight lanes `r` of a
//! vector of `b` sum apart, and are moved `r` lanes up once, at the end of the column: by four lanes, then two, then one.

use crate::arch::{Ifma, unroll};
use core::mem::replace;

/// Writes the sums of the columns from `first` on, as if there were none below. `b` is the lanes of its vectors.
#[inline(always)]
pub(super) fn band<L: Ifma>(l: L, sums: &mut [L::U], a: &[L::U], b: &[[u64; 8]], first: usize) {
    let mut below = [l.splat(0); 8];
    for (k, column) in (first..).zip(sums) {
        // `rows[r]` belongs `r` lanes up, so the last is a whole vector up.
        let mut rows = [l.splat(0); 9];
        rows[0] = below[0];
        let (lowest, top) = ((k + 1).saturating_sub(a.len()), a.len().min(k + 1));
        for (digits, &x) in b.get(lowest..).unwrap_or_default().iter().zip(a[..top].iter().rev()) {
            unroll!(r in 8 => {
                let digit = l.splat(digits[r]);
                (rows[r], rows[r + 1]) = (l.mul_add_low(rows[r], x, digit), l.mul_add_high(rows[r + 1], x, digit));
            });
        }
        below[0] = rows[8];
        unroll!(i in 7 => {
            let (r, lanes) = (7 - i, 1 << usize::ilog2(7 - i));
            rows[r - lanes] = l.add(rows[r - lanes], l.window(replace(&mut below[r], rows[r]), rows[r], 8 - lanes));
        });
        *column = rows[0];
    }
}
