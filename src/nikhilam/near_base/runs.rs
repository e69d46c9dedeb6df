//! Finds the long runs of equal limbs in an operand.
//!
//! One vector comparison of the operand with itself, a limb along, gives a bit for each limb that
//! equals the next. Runs are then found in the bits, so no pattern of short runs can slow the scan.

use crate::arch::{Lanes, opaque};
use core::ops::Range;

/// A shorter run saves less than the extra terms cost.
const MIN_RUN: usize = 17;

/// Bit `i` is set where `a[i] == a[i + 1]`.
#[inline(always)]
fn repeats<L: Lanes>(l: L, a: &[u64]) -> u64 {
    let Some(last) = a.len().checked_sub(L::N + 1) else {
        return a.windows(2).rev().fold(0, |bits, pair| 2 * bits + u64::from(pair[0] == pair[1]));
    };
    let mut bits = 0;
    // The same loop twice: the first has constant shifts, and the second stays within a short tail.
    // Without the barrier, the compiler takes the masks back into a vector to join them.
    if a.len() > 64 {
        for vector in 0..64 / L::N {
            // SAFETY: the index is at most `64 − N`.
            bits = opaque(bits | unsafe { vector_of_repeats(l, a, vector * L::N) });
        }
    } else {
        for vector in 0..64 / L::N {
            // SAFETY: the index is at most `last`.
            bits |= unsafe { vector_of_repeats(l, a, last.min(vector * L::N)) };
        }
    }
    bits
}

/// Bits `i..i + N` of [`repeats`].
///
/// # Safety
/// `i + N < a.len()`.
#[inline(always)]
unsafe fn vector_of_repeats<L: Lanes>(l: L, a: &[u64], i: usize) -> u64 {
    // SAFETY: the caller's contract.
    u64::from(unsafe { l.equal(l.load(a.as_ptr().add(i)), l.load(a.as_ptr().add(i + 1))) }) << i
}

/// The first whole run of at least [`MIN_RUN`] limbs that starts at `at` or later. The limbs on
/// either side of `at` must not be part of one run.
#[inline(always)]
pub(super) fn next_run<L: Lanes>(l: L, a: &[u64], mut at: usize) -> Option<Range<usize>> {
    while at + MIN_RUN <= a.len() {
        let bits = repeats(l, &a[at..]);
        // A run of `MIN_RUN` limbs is 16 set bits in a row. Each shift doubles the row that a surviving bit starts.
        let starts = [1, 2, 4, 8].iter().fold(bits, |bits, shift| bits & bits >> shift);
        if starts == 0 {
            // A run may yet start in the last 15 bits, so they are looked at again.
            at += 64 - (MIN_RUN - 2);
            continue;
        }
        let skipped = starts.trailing_zeros() as usize;
        let low = at + skipped;
        let mut last = low + (bits >> skipped).trailing_ones() as usize;
        while last == at + 64 {
            at += 64;
            last += repeats(l, &a[at..]).trailing_ones() as usize;
        }
        return Some(low..last + 1);
    }
    None
}
