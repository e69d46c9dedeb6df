//! The fastest basecase for a shape. Branches and addresses depend on lengths alone.

use super::{basecase, radix52};
use crate::arch::{Kernel, with_ifma};
use crate::kernels::Kernels;

/// The kernel that does all of an `n × m` product, if the thresholds leave it to one. It returns the top limb.
#[inline]
pub(super) fn product_kernel(kernels: &Kernels, n: usize, m: usize) -> Option<Kernel> {
    let (long, short) = (n.max(m), n.min(m));
    if !kernels.is_bare_product(long, short) {
        None
    } else if kernels.mul_uses_radix52(long, short) {
        with_ifma!(kernels.backend(), |l| radix52::fixed::product_kernel(l, n, m), None)
    } else {
        basecase::product_kernel(kernels.words(), n, m)
    }
}

/// [`product_kernel`] for a square, which returns nothing of use.
#[inline]
pub(super) fn square_kernel(kernels: &Kernels, n: usize) -> Option<Kernel> {
    if !kernels.is_bare_square(n) {
        None
    } else if kernels.sqr_uses_radix52(n) {
        with_ifma!(kernels.backend(), |l| radix52::fixed::square_kernel(l, n), None)
    } else {
        basecase::square_kernel(kernels.words(), n)
    }
}

/// `out = a·b`, for any lengths in either order.
#[inline(always)]
pub(crate) fn mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if b.is_empty() {
        out.fill(0);
    } else if kernels.mul_uses_radix52(a.len(), b.len()) {
        mul_radix52(kernels, out, a, b);
    } else {
        basecase::mul(kernels.words(), out, a, b);
    }
}

/// `out = a²`, for any length.
#[inline(always)]
pub(crate) fn sqr(kernels: &Kernels, out: &mut [u64], a: &[u64]) {
    if kernels.sqr_uses_radix52(a.len()) {
        sqr_radix52(kernels, out, a);
    } else {
        basecase::sqr(kernels.words(), out, a);
    }
}

// Out of line, so that other crates do not compile the strips again.
#[inline(never)]
fn mul_radix52(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    with_ifma!(kernels.backend(), |l| radix52::mul(l, out, a, b), basecase::mul(kernels.words(), out, a, b));
}

#[inline(never)]
fn sqr_radix52(kernels: &Kernels, out: &mut [u64], a: &[u64]) {
    with_ifma!(kernels.backend(), |l| radix52::sqr(l, out, a), basecase::sqr(kernels.words(), out, a));
}
