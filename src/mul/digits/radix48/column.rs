//! The sums of one column, and why they are exact.
//!
//! # Exact halves from a rounded product
//!
//! Between `2^100` and `2^101`, doubles are the multiples of `2^48`. So with `high` starting at `2^100`,
//! `higher = fma(a, b, high)` adds the high half of `a·b`, rounded to nearest, and `higher − high` is
//! exactly what was added. A second `fma(a, b, high − higher)` is then the rest: an integer of at most
//! `2^47` in magnitude, so exact too. It joins `low`, which starts at `1.5·2^52`, where doubles are the integers.
//!
//! After a *run* of 16 terms, each under `2^96 − 2^48`, `high` is under `2^100 + 16·2^96 = 2^101`, and `low` is
//! within `16·2^47 = 2^51` of its start. Neither has left its power of two, so each one's bits, less those
//! of its start, are its sum as an integer. A longer column adds up its runs as such integers. All this needs
//! rounding to nearest, which `DigitRadix::prepare` sets.

use crate::arch::{Fma48, unroll};

pub(super) const LOW: f64 = (3u64 << 51) as f64;
pub(super) const HIGH: f64 = (1u128 << 100) as f64;
/// The bits that one `low` and one `high` start with.
pub(super) const STARTS: u64 = LOW.to_bits().wrapping_add(HIGH.to_bits());
/// The most terms in a run. A square doubles one factor of its cross terms, and so has half as many.
pub(super) const RUN: usize = 16;

/// The bits of the four `low` and the four `high` of [`Fma48::sum_column`], each with its start counted once. A column
/// that may be too long for one `run` names their length.
///
/// # Safety
/// As for that.
#[inline(always)]
pub(super) unsafe fn sum<L: Fma48>(
    l: L,
    x: *const L::F,
    rows: *const [L::F; 4],
    terms: usize,
    run: Option<usize>,
) -> [[L::U; 4]; 2] {
    let (starts, run) = ([l.fsplat(LOW), l.fsplat(HIGH)], run.unwrap_or(terms));
    let (mut sums, mut done) = ([[l.splat(0); 4]; 2], terms.min(run));
    // SAFETY: the caller's contract, and the runs tile the terms.
    unsafe {
        let first = l.sum_column(starts, x, rows, done);
        unroll!(i in 8 => { sums[i / 4][i % 4] = l.to_bits(first[i / 4][i % 4]) });
        while done < terms {
            let more = l.sum_column(starts, x.sub(done), rows.add(done), run.min(terms - done));
            unroll!(i in 8 => {
                let added = l.sub(l.to_bits(more[i / 4][i % 4]), l.to_bits(starts[i / 4]));
                sums[i / 4][i % 4] = l.add(sums[i / 4][i % 4], added);
            });
            done += run;
        }
    }
    sums
}

/// Integers under `2^52` as doubles: set as the mantissa of `2^52`, which is then taken away.
#[inline(always)]
pub(super) fn to_doubles<L: Fma48>(l: L, digits: L::U) -> L::F {
    let base = l.fsplat((1u64 << 52) as f64);
    l.fsub(l.with_bits(l.or(digits, l.to_bits(base))), base)
}
