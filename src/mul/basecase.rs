//! Carries out the ladder's quadratic rungs.

use super::digits::radix::DigitRadix;
use super::digits::{self, short52};
use super::ladder::{Basecase, Width, mul_basecase, sqr_basecase};
use super::words;
use crate::arch::{Product, try_kernel, with_ifma};
use crate::kernels::Kernels;

/// Evaluates `$body` with `$value` bound to the implementation of a [`Width`] that the back end has.
macro_rules! with_radix {
    ($kernels:expr, $radix:expr, |$value:ident| $body:expr) => {
        match $radix {
            $crate::mul::ladder::Width::Bits52 => $crate::arch::with_ifma!(
                $kernels.backend(),
                |lanes| {
                    let $value = $crate::mul::digits::Radix52(lanes);
                    $body
                },
                unreachable!("the ladder chose radix 52 without IFMA")
            ),
            $crate::mul::ladder::Width::Bits48 => $crate::arch::native::with_fma48!(
                $kernels.backend(),
                |lanes| {
                    let $value = $crate::mul::digits::Radix48(lanes);
                    $body
                },
                unreachable!("the ladder chose radix 48 without its lanes")
            ),
            $crate::mul::ladder::Width::Bits28 => $crate::arch::with_mul32!(
                $kernels.backend(),
                |lanes| {
                    let $value = $crate::mul::digits::Radix28(lanes);
                    $body
                },
                unreachable!("the ladder chose radix 28 without its lanes")
            ),
        }
    };
}
pub(super) use with_radix;

/// The kernel that does all of an `n × m` product, in that order, or the `SQUARE` of `n = m` limbs, if
/// `basecase` has one. If `secret`, it does not branch on the operands' values.
#[inline]
pub(super) fn kernel<const SQUARE: bool>(
    kernels: &Kernels,
    basecase: Basecase,
    n: usize,
    m: usize,
    secret: bool,
) -> Option<Product> {
    match basecase {
        Basecase::Words if SQUARE => words::square_kernel(kernels.words(), n),
        Basecase::Words => words::product_kernel(kernels.words(), n, m),
        Basecase::Digits(Width::Bits52) => {
            with_ifma!(kernels.backend(), |l| short52::kernel::<_, SQUARE>(l, n, m, secret), None)
        }
        Basecase::Digits(Width::Bits48 | Width::Bits28) => None,
    }
}

/// `out = a·b` by the fastest basecase that does not branch on values, for any lengths in either order.
#[inline(always)]
pub(crate) fn mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    run::<false>(kernels, mul_basecase(kernels, a.len(), b.len(), true), out, [a, b], true)
}

/// [`mul`] for `a²`.
#[inline(always)]
pub(crate) fn sqr(kernels: &Kernels, out: &mut [u64], a: &[u64]) {
    run::<true>(kernels, sqr_basecase(kernels, a.len(), true), out, [a, a], true)
}

/// `out = a·b`, for `a` the longer. For a `SQUARE`, `b` is `a`.
#[inline(always)]
pub(super) fn run<const SQUARE: bool>(
    kernels: &Kernels,
    basecase: Basecase,
    out: &mut [u64],
    [a, b]: [&[u64]; 2],
    secret: bool,
) {
    match basecase {
        _ if b.is_empty() => out.fill(0),
        Basecase::Words if SQUARE => words::sqr(kernels.words(), out, a),
        Basecase::Words => words::mul(kernels.words(), out, a, b),
        Basecase::Digits(radix) if SQUARE => sqr_in_digits(kernels, radix, out, a, secret),
        Basecase::Digits(radix) => mul_in_digits(kernels, radix, out, a, b, secret),
    }
}

// These two are not generic, so that other crates do not compile the digit kernels again.
#[inline(never)]
fn mul_in_digits(kernels: &Kernels, radix: Width, out: &mut [u64], a: &[u64], b: &[u64], secret: bool) {
    in_digits::<false>(kernels, radix, out, [a, b], secret)
}

#[inline(never)]
fn sqr_in_digits(kernels: &Kernels, radix: Width, out: &mut [u64], a: &[u64], secret: bool) {
    in_digits::<true>(kernels, radix, out, [a, a], secret)
}

#[inline(always)]
fn in_digits<const SQUARE: bool>(kernels: &Kernels, radix: Width, out: &mut [u64], [a, b]: [&[u64]; 2], secret: bool) {
    let kernel = kernel::<SQUARE>(kernels, Basecase::Digits(radix), a.len(), b.len(), secret);
    // SAFETY: the kernel is the one for these lengths.
    if !unsafe { try_kernel(kernel, out, a, b) } {
        with_radix!(kernels, radix, |radix| if !radix.try_short::<SQUARE>(out, [a, b]) {
            digits::on_stack::<_, SQUARE>(radix, kernels, out, [a, b], None, secret)
        })
    }
}
