//! The word kernels in plain Rust. [`Words`] states what each computes and needs.

use super::multiply::mul_add;
use super::squares::{sqr_long, sqr_small};
use crate::arch::words::{Cycle, STRIP, Words, kernel};
use core::slice::{from_raw_parts, from_raw_parts_mut};

macro_rules! each_width {
    ($kernel:ident $(, $first:tt)?) => {
        [
            $kernel::<$($first,)? 1>, $kernel::<$($first,)? 2>, $kernel::<$($first,)? 3>, $kernel::<$($first,)? 4>,
            $kernel::<$($first,)? 5>, $kernel::<$($first,)? 6>, $kernel::<$($first,)? 7>, $kernel::<$($first,)? 8>,
        ]
    };
}

macro_rules! squares {
    ($($limbs:literal)*) => { [$(sqr_small::<$limbs>),*] };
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
    sqr_small: squares!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24),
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
