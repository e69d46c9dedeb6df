//! Karatsuba: the step in [`halves`], with the planner for its three products.
//!
//! On short operands, planning would take a tenth of the time. Those recurse by themselves, on the stack,
//! and their last step is one kernel where the back end has it.

use super::table::try_kernel;
use super::{Planner, fixed_time};
use crate::arch::{Kernel, STRIP};
use crate::kernels::{Kernels, SHORT_SPLIT};
use crate::limbs::halves;
use crate::scratch::on_stack;
use crate::thresholds::Threshold;

/// A level takes `2⌈n/2⌉` limbs, and the next has at most `⌈n/2⌉`: from a power of two, they sum to under twice it.
const SHORT_SCRATCH: usize = 2 * SHORT_SPLIT.next_power_of_two();

#[inline(always)]
fn last_step(steps: &[Kernel], n: usize) -> Option<Kernel> {
    steps.get(n.wrapping_sub(2 * STRIP + 1)).copied()
}

/// Writes `a·b`, for `a.len() ≥ b.len()`, if that needs no scratch. Returns whether it did.
#[inline(always)]
fn try_last_mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (n, h) = (a.len(), a.len().div_ceil(2));
    if !kernels.takes_karatsuba(n, b.len()) {
        fixed_time::mul(kernels, out, a, b);
        return true;
    }
    let on_words = !kernels.reaches(Threshold::MulKaratsuba, h) && !kernels.mul_uses_radix52(h, h);
    // SAFETY: the kernel is the one for these lengths.
    on_words && n == b.len() && unsafe { try_kernel(last_step(kernels.words().mul_split, n), out, a, b) }
}

/// [`try_last_mul`] for a square.
#[inline(always)]
fn try_last_sqr(kernels: &Kernels, out: &mut [u64], a: &[u64]) -> bool {
    let (n, h) = (a.len(), a.len().div_ceil(2));
    if !kernels.reaches(Threshold::SqrKaratsuba, n) {
        fixed_time::sqr(kernels, out, a);
        return true;
    }
    let on_words = !kernels.reaches(Threshold::SqrKaratsuba, h) && !kernels.sqr_uses_radix52(h);
    // SAFETY: the kernel is the one for this length.
    on_words && unsafe { try_kernel(last_step(kernels.words().sqr_split, n), out, a, a) }
}

/// `out = a·b`, for lengths that [`Kernels::is_plain_product`] accepts.
#[inline(always)]
pub(super) fn plain_mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if !try_last_mul(kernels, out, a, b) {
        on_stack::<SHORT_SCRATCH, _>(SHORT_SCRATCH, |scratch| short_mul(kernels, out, a, b, scratch))
    }
}

fn short_mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    halves::mul(
        kernels,
        out,
        a,
        b,
        scratch,
        #[inline(always)]
        |out, a, b, scratch| {
            if !try_last_mul(kernels, out, a, b) {
                short_mul(kernels, out, a, b, scratch)
            }
        },
    );
}

/// `out = a²`, for a length that [`Kernels::is_plain_square`] accepts.
#[inline(always)]
pub(super) fn plain_sqr(kernels: &Kernels, out: &mut [u64], a: &[u64]) {
    if !try_last_sqr(kernels, out, a) {
        on_stack::<SHORT_SCRATCH, _>(SHORT_SCRATCH, |scratch| short_sqr(kernels, out, a, scratch))
    }
}

fn short_sqr(kernels: &Kernels, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    halves::sqr(
        kernels,
        out,
        a,
        scratch,
        #[inline(always)]
        |out, a, scratch| {
            if !try_last_sqr(kernels, out, a) {
                short_sqr(kernels, out, a, scratch)
            }
        },
    );
}

pub(super) fn mul_scratch(planner: Planner, n: usize, m: usize) -> usize {
    let h = n.div_ceil(2);
    let low = planner.mul_scratch(h, h);
    2 * h + if m == 2 * h { low } else { low.max(planner.mul_scratch(n - h, m - h)) }
}

pub(super) fn mul(planner: Planner, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    halves::mul(planner.kernels, out, a, b, scratch, |out, a, b, scratch| planner.mul(out, a, b, scratch));
}

pub(super) fn sqr_scratch(planner: Planner, n: usize) -> usize {
    let h = n.div_ceil(2);
    let low = planner.sqr_scratch(h);
    2 * h + if n == 2 * h { low } else { low.max(planner.sqr_scratch(n - h)) }
}

pub(super) fn sqr(planner: Planner, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    halves::sqr(planner.kernels, out, a, scratch, |out, a, scratch| planner.sqr(out, a, scratch));
}
