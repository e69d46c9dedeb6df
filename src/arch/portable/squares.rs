//! The squares on words, in plain Rust.
//!
//! This is word-radix Nikhilam: with `B = 2^64`, a top limb `d` at place `j` adds `2d·a′·B^j + d²·B^2j` to `a′²`, the
//! square of the limbs below it. The *cross products* `d·a′` are summed first, and then doubled at once.

use super::multiply::mul_add;
use crate::arch::unroll;
use crate::arch::words::{STRIP, kernel};
use core::slice::{from_raw_parts, from_raw_parts_mut};

/// Adds `limb·factors` and `addend` to as much of the window, which then moves up. Returns the limb that leaves it.
#[inline(always)]
fn row(window: &mut [u64; STRIP], limb: u64, factors: &[u64], addend: u64) -> u64 {
    let (done, mut carry) = mul_add(limb, factors[0], window[0], addend);
    for j in 1..factors.len() {
        (window[j - 1], carry) = mul_add(limb, factors[j], window[j], carry);
    }
    window[factors.len() - 1] = carry;
    done
}

/// Writes the sum of the `x[i]·x[j]` with `j < i` and `j < STRIP` to `out[1..]`, plus `out[1..x.len()]` if `ADD`.
///
/// # Safety
/// `out` has twice the limbs of `x`.
#[inline(always)]
unsafe fn triangle<const ADD: bool>(out: &mut [u64], x: &[u64]) {
    let (mut window, len) = ([0; STRIP], x.len());
    // SAFETY: the caller's contract.
    unsafe { core::hint::assert_unchecked(out.len() == 2 * len && len < usize::MAX / 16) };
    let (low, high) = out.split_at_mut(len);
    unroll!(i in STRIP => {
        if i + 1 >= len {
            return high[..i].copy_from_slice(&window[..i]);
        }
        low[i + 1] = row(&mut window, x[i + 1], &x[..=i], if ADD { low[i + 1] } else { 0 });
    });
    for (out, &limb) in low[STRIP + 1..].iter_mut().zip(&x[STRIP + 1..]) {
        *out = row(&mut window, limb, &x[..STRIP], if ADD { *out } else { 0 });
    }
    high[..STRIP].copy_from_slice(&window);
}

/// Turns the sum of the cross products into the square.
#[inline(always)]
fn double_and_add_squares(out: &mut [u64], x: &[u64]) {
    let (mut shifted_out, mut carry) = (0, 0);
    for ([low, high], &x) in out.as_chunks_mut().0.iter_mut().zip(x) {
        let doubled = (*low << 1 | shifted_out, *high << 1 | *low >> 63);
        shifted_out = *high >> 63;
        (*low, carry) = mul_add(x, x, doubled.0, carry);
        let (sum, overflowed) = doubled.1.overflowing_add(carry);
        (*high, carry) = (sum, overflowed.into());
    }
}

kernel! {
    pub(super) fn sqr_small<const N: usize>(out: *mut u64, x: *const u64, _: usize, _: *const u64, _: usize) -> u64 {
        let mut sum = [[0; N]; 2];
        // SAFETY: the contract of `Words::sqr_small`.
        unsafe {
            let x = &*x.cast::<[u64; N]>();
            triangle::<false>(sum.as_flattened_mut(), x);
            double_and_add_squares(sum.as_flattened_mut(), x);
            *out.cast() = sum;
        }
        0
    }
}

kernel! {
    pub(super) fn sqr_long(out: *mut u64, x: *const u64, len: usize, _: *const u64, _: usize) -> u64 {
        // SAFETY: the contract of `Words::sqr_long`. Each strip adds to limbs that the one before it wrote.
        unsafe {
            let (out, x) = (from_raw_parts_mut(out, 2 * len), from_raw_parts(x, len));
            triangle::<false>(out, x);
            for done in (STRIP..len - 1).step_by(STRIP) {
                triangle::<true>(&mut out[2 * done..], &x[done..]);
            }
            (out[0], out[2 * len - 1]) = (0, 0);
            double_and_add_squares(out, x);
        }
        0
    }
}
