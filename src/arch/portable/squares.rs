//! The squares on words, in plain Rust.
//!
//! This is word-radix Nikhilam: with `B = 2^64`, a top limb `d` at place `j` adds `2d·a′·B^j + d²·B^2j` to `a′²`, the
//! square of the limbs below it. The terms are gathered by *column*, the limb of the square that they start in. So a
//! column's sum stays in registers, is doubled once, and has one chain of carries, which is all that Rust can express.

use super::multiply::Column;
use crate::arch::unroll;
use crate::arch::words::kernel;
use core::slice::{from_raw_parts, from_raw_parts_mut};

/// Up to this many limbs, each length has straight-line code.
const LONGEST_STRAIGHT: usize = 24;

/// Limb `k` of `x²`, given the sum of its `cross` products and the `carry` from below, which it replaces.
#[inline(always)]
fn finish(x: &[u64], k: usize, cross: Column, carry: &mut u128) -> u64 {
    let mut sum = cross.doubled();
    if k.is_multiple_of(2) {
        sum.add_product(x[k / 2], x[k / 2]);
    }
    sum.shift_out(carry)
}

#[inline(always)]
fn straight_column<const N: usize>(out: &mut [u64], x: &[u64; N], k: usize, carry: &mut u128) {
    if k < 2 * N - 1 {
        let (mut cross, first) = (Column::default(), (k + 1).saturating_sub(N));
        unroll!(i in LONGEST_STRAIGHT / 2 => {
            if 2 * (first + i) < k {
                cross.add_product(x[first + i], x[k - first - i]);
                if i > 0 {
                    cross.count_carries();
                }
            }
        });
        out[k] = finish(x, k, cross, carry);
    }
}

#[inline(always)]
fn four_columns<const N: usize>(out: &mut [u64], x: &[u64; N], first: usize, carry: &mut u128) {
    unroll!(k in 4 => { straight_column(out, x, first + k, carry) });
}

kernel! {
    pub(super) fn sqr_small<const N: usize>(out: *mut u64, x: *const u64, _: usize, _: *const u64, _: usize) -> u64 {
        const { assert!(N <= LONGEST_STRAIGHT) };
        // SAFETY: the contract of `Words::sqr_small`.
        let (out, x, mut carry) = unsafe { (from_raw_parts_mut(out, 2 * N), &*x.cast::<[u64; N]>(), 0) };
        unroll!(four in N.div_ceil(2) => { four_columns(out, x, 4 * four, &mut carry) });
        out[2 * N - 1] = carry as u64;
        0
    }
}

kernel! {
    pub(super) fn sqr_long(out: *mut u64, x: *const u64, len: usize, _: *const u64, _: usize) -> u64 {
        // SAFETY: the contract of `Words::sqr_long`.
        let (out, x, mut carry) = unsafe { (from_raw_parts_mut(out, 2 * len), from_raw_parts(x, len), 0) };
        // Two columns at a time: 2h and 2h + 1 have the same low limbs, those under h, but for one at each end.
        for (h, out) in out.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            let (mut even, mut odd) = (Column::default(), Column::default());
            let (below, above) = (&x[..h], &x[h + 1..]);
            for (&low, high) in below.iter().rev().zip(above.windows(2)) {
                even.add_product(low, high[0]);
                odd.add_product(low, high[1]);
            }
            if let Some(&top) = above.last() {
                odd.add_product(x[h], above[0]);
                if let Some(i) = h.checked_sub(above.len()) {
                    even.add_product(x[i], top);
                }
            }
            *out = [finish(x, 2 * h, even, &mut carry), finish(x, 2 * h + 1, odd, &mut carry)];
        }
        0
    }
}
