//! The reduction kernels in plain Rust. [`Redc`] states what each computes and needs.

use super::Redc;
use crate::arch::opaque;
use crate::arch::portable::mul_add;
use crate::arch::words::kernel;
use core::slice::{from_raw_parts, from_raw_parts_mut};

/// A constant, since a static would have its kernels compiled into every program.
pub(super) const REDC: Redc = Redc {
    product: [product::<1>, product::<2>, product::<3>, product::<4>, product::<5>, product::<6>],
    short: [short::<7>, short::<8>],
    strip: [strip::<1>, strip::<2>, strip::<3>, strip::<4>, strip::<5>, strip::<6>, strip::<7>, strip::<8>],
    settle,
};

/// Adds `x·y + addend` to the window, which then moves up. Returns the limb that leaves it.
#[inline(always)]
fn row<const W: usize>(window: &mut [u64; W], x: u64, y: &[u64; W], addend: u64) -> u64 {
    let (mut done, mut carry) = (0, addend);
    for j in 0..W {
        (*(if j == 0 { &mut done } else { &mut window[j - 1] }), carry) = mul_add(x, y[j], window[j], carry);
    }
    window[W - 1] = carry;
    done
}

/// Clears the window with rows of `m`. Returns their multipliers.
#[inline(always)]
fn quotient<const W: usize>(window: &mut [u64; W], m: &[u64; W], inverse: u64) -> [u64; W] {
    let mut quotient = [0; W];
    for limb in &mut quotient {
        *limb = window[0].wrapping_mul(inverse);
        row(window, *limb, m, 0);
    }
    quotient
}

#[inline(always)]
fn add(sum: &mut [u64], addend: &[u64], mut carry: bool) -> u64 {
    for (sum, &addend) in sum.iter_mut().zip(addend) {
        let (partial, first) = sum.overflowing_add(addend);
        let (total, second) = partial.overflowing_add(carry.into());
        (*sum, carry) = (total, first | second);
    }
    carry.into()
}

#[inline(always)]
fn subtract_if_over(out: &mut [u64], x: &[u64], carry: u64, m: &[u64]) {
    let mut borrow = false;
    for ((out, &x), &m) in out.iter_mut().zip(x).zip(m) {
        let (partial, first) = x.overflowing_sub(m);
        let (total, second) = partial.overflowing_sub(borrow.into());
        (*out, borrow) = (total, first | second);
    }
    let negative = opaque((u64::from(borrow) & !carry).wrapping_neg());
    for (out, &x) in out.iter_mut().zip(x) {
        *out ^= (*out ^ x) & negative;
    }
}

#[inline(always)]
fn reduce<const N: usize>(out: &mut [u64], [mut low, mut high]: [[u64; N]; 2], m: &[u64; N], inverse: u64) {
    quotient(&mut low, m, inverse);
    let carry = add(&mut high, &low, false);
    subtract_if_over(out, &high, carry, m);
}

kernel! {
    fn product<const N: usize>(out: *mut u64, a: *const u64, b: *const u64, m: *const u64, inverse: u64) -> u64 {
        // SAFETY: the contract of `Redc::product`; the inputs are copied before `out` is borrowed.
        let (a, b, m, out): ([u64; N], [u64; N], &[u64; N], _) =
            unsafe { (*a.cast(), *b.cast(), &*m.cast(), from_raw_parts_mut(out, N)) };
        let (mut low, mut high) = ([0; N], [0; N]);
        for i in 0..N {
            low[i] = row(&mut high, b[i], &a, 0);
        }
        reduce(out, [low, high], m, inverse);
        0
    }
}

kernel! {
    fn short<const N: usize>(out: *mut u64, t: *const u64, _: usize, m: *const u64, inverse: u64) -> u64 {
        // SAFETY: the contract of `Redc::short`.
        unsafe { reduce::<N>(from_raw_parts_mut(out, N), *t.cast(), &*m.cast(), inverse) };
        0
    }
}

kernel! {
    fn strip<const W: usize>(t: *mut u64, inverse: *const u64, n: usize, m: *const u64, carry: u64) -> u64 {
        // SAFETY: the contract of `Redc::strip`.
        let (mut window, low_m, inverse, t, m) = unsafe {
            (*t.cast::<[u64; W]>(), &*m.cast(), *inverse, from_raw_parts_mut(t, n + W), from_raw_parts(m, n))
        };
        let quotient = quotient(&mut window, low_m, inverse);
        for (t, &m) in t.iter_mut().zip(m).skip(W) {
            *t = row(&mut window, m, &quotient, *t);
        }
        add(&mut t[n..], &window, carry != 0)
    }
}

kernel! {
    #[inline]
    fn settle(out: *mut u64, x: *const u64, n: usize, m: *const u64, carry: u64) -> u64 {
        // SAFETY: the contract of `Redc::settle`.
        unsafe { subtract_if_over(from_raw_parts_mut(out, n), from_raw_parts(x, n), carry, from_raw_parts(m, n)) };
        0
    }
}
