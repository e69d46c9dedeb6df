//! Carries out the ladder's quadratic rungs. Branches and addresses depend on lengths alone.

use super::ladder::{Basecase, mul_basecase, sqr_basecase};
use super::{radix52, words};
use crate::arch::{Kernel, with_ifma};
use crate::kernels::Kernels;

/// The kernel that does all of an `n × m` product, in that order, if `basecase` has one. It returns the top limb.
pub(super) fn product_kernel(kernels: &Kernels, basecase: Basecase, n: usize, m: usize) -> Option<Kernel> {
    match basecase {
        Basecase::Words => words::product_kernel(kernels.words(), n, m),
        Basecase::Radix52 => with_ifma!(kernels.backend(), |l| radix52::fixed::product_kernel(l, n, m), None),
    }
}

/// [`product_kernel`] for a square, which returns nothing of use.
pub(super) fn square_kernel(kernels: &Kernels, basecase: Basecase, n: usize) -> Option<Kernel> {
    match basecase {
        Basecase::Words => words::square_kernel(kernels.words(), n),
        Basecase::Radix52 => with_ifma!(kernels.backend(), |l| radix52::fixed::square_kernel(l, n), None),
    }
}

/// `out = a·b` by the fastest basecase, for any lengths in either order.
#[inline(always)]
pub(crate) fn mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    mul_on(kernels, mul_basecase(kernels, a.len(), b.len()), out, a, b)
}

/// `out = a²` by the fastest basecase, for any length.
#[inline(always)]
pub(crate) fn sqr(kernels: &Kernels, out: &mut [u64], a: &[u64]) {
    sqr_on(kernels, sqr_basecase(kernels, a.len()), out, a)
}

/// `out = a·b`, for `a` the longer.
#[inline(always)]
pub(super) fn mul_on(kernels: &Kernels, basecase: Basecase, out: &mut [u64], a: &[u64], b: &[u64]) {
    match basecase {
        _ if b.is_empty() => out.fill(0),
        Basecase::Words => words::mul(kernels.words(), out, a, b),
        Basecase::Radix52 => mul_radix52(kernels, out, a, b),
    }
}

/// `out = a²`.
#[inline(always)]
pub(super) fn sqr_on(kernels: &Kernels, basecase: Basecase, out: &mut [u64], a: &[u64]) {
    match basecase {
        Basecase::Words => words::sqr(kernels.words(), out, a),
        Basecase::Radix52 => sqr_radix52(kernels, out, a),
    }
}

// Out of line, so that other crates do not compile the strips again.
#[inline(never)]
fn mul_radix52(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    with_ifma!(kernels.backend(), |l| radix52::mul(l, out, a, b), words::mul(kernels.words(), out, a, b));
}

#[inline(never)]
fn sqr_radix52(kernels: &Kernels, out: &mut [u64], a: &[u64]) {
    with_ifma!(kernels.backend(), |l| radix52::sqr(l, out, a), words::sqr(kernels.words(), out, a));
}
