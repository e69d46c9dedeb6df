//! The fastest basecase for a shape. Branches and addresses depend on lengths alone.

use super::{basecase, radix52};
use crate::arch::with_ifma;
use crate::kernels::Kernels;
use crate::thresholds::Threshold;

/// Whether an `n × m` product, `n ≥ m`, is done in radix 52.
#[inline]
pub(super) fn mul_uses_radix52(kernels: &Kernels, n: usize, m: usize) -> bool {
    kernels.backend().has_ifma() && kernels.shape_reaches(Threshold::MulRadix52, Threshold::ThinRadix52, n, m)
}

/// Whether a square is done in radix 52.
#[inline]
pub(super) fn sqr_uses_radix52(kernels: &Kernels, n: usize) -> bool {
    kernels.backend().has_ifma() && kernels.reaches(Threshold::SqrRadix52, n)
}

/// `out = a·b`, for any lengths in either order.
#[inline]
pub(crate) fn mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if b.is_empty() {
        out.fill(0);
    } else if mul_uses_radix52(kernels, a.len(), b.len()) {
        mul_radix52(kernels, out, a, b);
    } else {
        basecase::mul(kernels, out, a, b);
    }
}

/// `out = a²`, for any length.
#[inline]
pub(crate) fn sqr(kernels: &Kernels, out: &mut [u64], a: &[u64]) {
    if sqr_uses_radix52(kernels, a.len()) {
        sqr_radix52(kernels, out, a);
    } else if !a.is_empty() {
        basecase::sqr(kernels, out, a);
    }
}

// Out of line, so that other crates do not compile the strips again.
#[inline(never)]
fn mul_radix52(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    with_ifma!(kernels.backend(), |l| radix52::mul(l, out, a, b), basecase::mul(kernels, out, a, b));
}

#[inline(never)]
fn sqr_radix52(kernels: &Kernels, out: &mut [u64], a: &[u64]) {
    with_ifma!(kernels.backend(), |l| radix52::sqr(l, out, a), basecase::sqr(kernels, out, a));
}
