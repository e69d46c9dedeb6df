//! The word kernels in plain Rust. [`Words`] states what each computes and needs.

use crate::arch::words::{Cycle, Product, STRIP, Words, kernel};
use core::slice::{from_raw_parts, from_raw_parts_mut};

macro_rules! each_width {
    ($kernel:ident $(, $first:tt)?) => {
        [
            $kernel::<$($first,)? 1>, $kernel::<$($first,)? 2>, $kernel::<$($first,)? 3>, $kernel::<$($first,)? 4>,
            $kernel::<$($first,)? 5>, $kernel::<$($first,)? 6>, $kernel::<$($first,)? 7>, $kernel::<$($first,)? 8>,
        ]
    };
}

pub(crate) static WORDS: Words = Words {
    mul_small: [
        each_width!(mul_small, 1),
        each_width!(mul_small, 2),
        each_width!(mul_small, 3),
        each_width!(mul_small, 4),
        each_width!(mul_small, 5),
        each_width!(mul_small, 6),
        each_width!(mul_small, 7),
        each_width!(mul_small, 8),
    ],
    mul_medium: &[],
    sqr_small: {
        let mut all = [sqr_long as Product; _];
        *all.first_chunk_mut().unwrap() = each_width!(sqr_small);
        all
    },
    mul_split: &[],
    sqr_split: &[],
    mul_strip: each_width!(strip, false),
    add_mul_strip: strip::<true, STRIP>,
    mul_long,
    sqr_long,
    add: Cycle([add_or_sub::<false>; _]),
    sub: Cycle([add_or_sub::<true>; _]),
    mul_limb: Cycle([by_limb::<false, false>; _]),
    add_mul_limb: Cycle([by_limb::<true, false>; _]),
    sub_mul_limb: Cycle([by_limb::<true, true>; _]),
    shl: [None; _],
    shr: [None; _],
};

/// `x·y + a + b ≤ (2^64 − 1)² + 2(2^64 − 1) = 2^128 − 1`, as `(low, high)`.
#[inline(always)]
pub(crate) fn mul_add(x: u64, y: u64, a: u64, b: u64) -> (u64, u64) {
    let sum = u128::from(x) * u128::from(y) + u128::from(a) + u128::from(b);
    (sum as u64, (sum >> 64) as u64)
}

/// `out = x·y`, plus `out[..x.len()]` if `ADD`. The `W` limbs in progress stay in registers.
#[inline(always)]
fn rows<const ADD: bool, const W: usize>(out: &mut [u64], x: &[u64], y: &[u64; W]) -> u64 {
    let mut window = [0; W];
    let (low, high) = out.split_at_mut(x.len());
    for (out, &x) in low.iter_mut().zip(x) {
        let mut carry;
        (*out, carry) = mul_add(x, y[0], window[0], if ADD { *out } else { 0 });
        for j in 1..W {
            (window[j - 1], carry) = mul_add(x, y[j], window[j], carry);
        }
        window[W - 1] = carry;
    }
    high.copy_from_slice(&window);
    window[W - 1]
}

/// Turns the sum of the cross products `x[i]·x[j]`, `i < j`, into the square.
#[inline(always)]
fn double_and_add_squares(out: &mut [u64], x: &[u64]) {
    let (mut shifted_out, mut carry) = (0, 0);
    for ([low, high], &x) in out.as_chunks_mut().0.iter_mut().zip(x) {
        let doubled = (*low << 1 | shifted_out, *high << 1 | *low >> 63);
        shifted_out = *high >> 63;
        (*low, carry) = mul_add(x, x, doubled.0, carry);
        (*high, carry) = mul_add(0, 0, doubled.1, carry);
    }
}

/// Word-radix Nikhilam: a top limb `d` adds `d·(2a′ + d·B^j)·B^j` to `a′²`, the square below it.
#[inline(always)]
fn square(out: &mut [u64], x: &[u64]) {
    out.fill(0);
    for (j, &top) in x.iter().enumerate() {
        let mut carry = 0;
        for (out, &below) in out[j..].iter_mut().zip(&x[..j]) {
            (*out, carry) = mul_add(top, below, *out, carry);
        }
        out[2 * j] = carry;
    }
    double_and_add_squares(out, x);
}

kernel! {
    fn mul_small<const N: usize, const M: usize>(out: *mut u64, x: *const u64, _: usize, y: *const u64, _: usize) -> u64 {
        // SAFETY: the contract of `Words::mul_small`.
        unsafe { rows::<false, M>(from_raw_parts_mut(out, N + M), from_raw_parts(x, N), &*y.cast()) }
    }
}

kernel! {
    fn strip<const ADD: bool, const W: usize>(out: *mut u64, x: *const u64, len: usize, y: *const u64, _: usize) -> u64 {
        // SAFETY: the contract of the strips in `Words`.
        unsafe { rows::<ADD, W>(from_raw_parts_mut(out, len + W), from_raw_parts(x, len), &*y.cast()) }
    }
}

kernel! {
    fn mul_long(out: *mut u64, x: *const u64, n: usize, y: *const u64, m: usize) -> u64 {
        // SAFETY: the contract of `Words::mul_long`.
        unsafe { WORDS.by_strips(out, x, n, y, m) }
    }
}

kernel! {
    fn sqr_small<const N: usize>(out: *mut u64, x: *const u64, _: usize, _: *const u64, _: usize) -> u64 {
        // SAFETY: the contract of `Words::sqr_small`.
        unsafe { square(from_raw_parts_mut(out, 2 * N), from_raw_parts(x, N)) };
        0
    }
}

kernel! {
    fn sqr_long(out: *mut u64, x: *const u64, len: usize, _: *const u64, _: usize) -> u64 {
        debug_assert!(len > STRIP);
        // SAFETY: the contract of `Words::sqr_long`.
        unsafe { square(from_raw_parts_mut(out, 2 * len), from_raw_parts(x, len)) };
        0
    }
}

kernel! {
    fn add_or_sub<const SUB: bool>(out: *mut u64, x: *const u64, len: usize, y: *const u64) -> u64 {
        // x − y is x + !y + 1, and it borrows when that does not carry.
        let mut carry = u64::from(SUB);
        for i in 0..len {
            // SAFETY: the contract of `Words::add`; pointers, since `out` may be an input.
            unsafe {
                let y = if SUB { !*y.add(i) } else { *y.add(i) };
                (*out.add(i), carry) = mul_add(*x.add(i), 1, y, carry);
            }
        }
        carry ^ u64::from(SUB)
    }
}

kernel! {
    /// `out = ±x·y`, plus `out` if `KEEP`.
    fn by_limb<const KEEP: bool, const SUB: bool>(out: *mut u64, x: *const u64, len: usize, y: u64) -> u64 {
        // out − p is !(!out + p), and it borrows what that sum carries.
        let (flip, mut carry) = (if SUB { u64::MAX } else { 0 }, 0);
        for i in 0..len {
            // SAFETY: the contract of `Words::mul_limb`; pointers, since `out` may be `x`.
            unsafe {
                let (low, high) = mul_add(*x.add(i), y, if KEEP { *out.add(i) ^ flip } else { 0 }, carry);
                (*out.add(i), carry) = (low ^ flip, high);
            }
        }
        carry
    }
}
