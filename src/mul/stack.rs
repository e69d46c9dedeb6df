//! Carries out the rungs that need no scratch from the caller.
//!
//! On short operands, counting Karatsuba's scratch would take a tenth of the time. So it recurses here, in a
//! fixed frame, and its last step is one kernel where the back end has it.

use super::basecase::{self, with_radix};
use super::digits;
use super::ladder::{Basecase, STACK_KARATSUBA_LIMBS, StackRung, Width, stack_mul_rung, stack_sqr_rung};
use crate::arch::{Product, STRIP, try_kernel};
use crate::kernels::Kernels;
use crate::limbs::halves;
use crate::scratch::on_stack;
use crate::thresholds::Threshold;
use crate::witness;

/// A level takes `2⌈n/2⌉` limbs, and the next has at most `⌈n/2⌉`: from a power of two, they sum to under twice it.
const SCRATCH: usize = 2 * STACK_KARATSUBA_LIMBS.next_power_of_two();

/// The kernel among `steps` for one step of Karatsuba on `n` limbs, if its halves are products on words.
#[inline(always)]
fn last_step(steps: &[Product], n: usize, halves: StackRung) -> Option<Product> {
    let step = steps.get(n.wrapping_sub(2 * STRIP + 1)).copied();
    step.filter(|_| halves == StackRung::Basecase(Basecase::Words)).inspect(|_| witness::running("karatsuba"))
}

/// Writes `a·b`, for `a` the longer, if that needs no scratch at all. Returns whether it did.
#[inline(always)]
fn try_last_mul(kernels: &Kernels, rung: StackRung, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    if let StackRung::Basecase(basecase) = rung {
        basecase::run::<false>(kernels, basecase, out, [a, b], false);
        return true;
    }
    let (n, h) = (a.len(), a.len().div_ceil(2));
    let kernel =
        if n == b.len() { last_step(kernels.words().mul_split, n, stack_mul_rung(kernels, h, h)) } else { None };
    // SAFETY: the kernel is the one for these lengths.
    unsafe { try_kernel(kernel, out, a, b) }
}

/// [`try_last_mul`] for a square.
#[inline(always)]
fn try_last_sqr(kernels: &Kernels, rung: StackRung, out: &mut [u64], a: &[u64]) -> bool {
    if let StackRung::Basecase(basecase) = rung {
        basecase::run::<true>(kernels, basecase, out, [a, a], false);
        return true;
    }
    let kernel = last_step(kernels.words().sqr_split, a.len(), stack_sqr_rung(kernels, a.len().div_ceil(2)));
    // SAFETY: the kernel is the one for this length.
    unsafe { try_kernel(kernel, out, a, a) }
}

/// `out = a·b`, for `a` the longer, on the rung for their lengths.
#[inline(always)]
pub(super) fn mul(kernels: &Kernels, rung: StackRung, out: &mut [u64], a: &[u64], b: &[u64]) {
    if let StackRung::DigitKaratsuba(radix) = rung {
        mul_in_digits(kernels, radix, out, a, b)
    } else if !try_last_mul(kernels, rung, out, a, b) {
        on_stack::<SCRATCH, _>(SCRATCH, |scratch| split_mul(kernels, out, a, b, scratch))
    }
}

fn split_mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    halves::mul(
        kernels,
        out,
        a,
        b,
        scratch,
        #[inline(always)]
        |out, a, b, scratch| {
            if !try_last_mul(kernels, stack_mul_rung(kernels, a.len(), b.len()), out, a, b) {
                split_mul(kernels, out, a, b, scratch)
            }
        },
    );
}

/// `out = a²`, on the rung for its length.
#[inline(always)]
pub(super) fn sqr(kernels: &Kernels, rung: StackRung, out: &mut [u64], a: &[u64]) {
    if let StackRung::DigitKaratsuba(radix) = rung {
        sqr_in_digits(kernels, radix, out, a)
    } else if !try_last_sqr(kernels, rung, out, a) {
        on_stack::<SCRATCH, _>(SCRATCH, |scratch| split_sqr(kernels, out, a, scratch))
    }
}

fn split_sqr(kernels: &Kernels, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    halves::sqr(
        kernels,
        out,
        a,
        scratch,
        #[inline(always)]
        |out, a, scratch| {
            if !try_last_sqr(kernels, stack_sqr_rung(kernels, a.len()), out, a) {
                split_sqr(kernels, out, a, scratch)
            }
        },
    );
}

fn mul_in_digits(kernels: &Kernels, radix: Width, out: &mut [u64], a: &[u64], b: &[u64]) {
    let karatsuba = Some(kernels.thresholds.get(Threshold::MulDigitKaratsuba));
    with_radix!(kernels, radix, |radix| digits::on_stack::<_, false>(radix, kernels, out, [a, b], karatsuba, false))
}

fn sqr_in_digits(kernels: &Kernels, radix: Width, out: &mut [u64], a: &[u64]) {
    let karatsuba = Some(kernels.thresholds.get(Threshold::SqrDigitKaratsuba));
    with_radix!(kernels, radix, |radix| digits::on_stack::<_, true>(radix, kernels, out, [a, a], karatsuba, false))
}
