//! The fastest basecase for a shape. Branches and addresses depend on lengths alone.

use super::{basecase, radix52};
use crate::arch::{Kernel, with_ifma};
use crate::kernels::Kernels;

/// Does the product if one kernel can, and the back end is known.
#[inline(always)]
pub(crate) fn mul_short(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    if let ([low, high], &[a], &[b]) = (&mut *out, a, b) {
        let product = u128::from(a) * u128::from(b);
        (*low, *high) = (product as u64, (product >> 64) as u64);
        return true;
    }
    Kernels::current_if_known().is_some_and(|kernels| mul_single(kernels, out, a, b))
}

/// Does the product if one of `kernels` can.
#[inline(always)]
pub(super) fn mul_single(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let kernel = kernels.single_kernel(a.len(), b.len()).filter(|_| out.len() == a.len() + b.len());
    // SAFETY: the kernel is the one for these lengths.
    kernel.map(|kernel| unsafe { kernel(out.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr()) }).is_some()
}

/// The kernel that does all of an `n × m` product, if there is one and the back end is known.
#[inline(always)]
pub(crate) fn short_kernel(n: usize, m: usize) -> Option<Kernel> {
    Kernels::current_if_known()?.single_kernel(n, m)
}

/// [`short_kernel`] for a square.
#[inline(always)]
pub(crate) fn short_square_kernel(n: usize) -> Option<Kernel> {
    Kernels::current_if_known()?.single_square_kernel(n)
}

/// [`mul_short`] for a square.
#[inline(always)]
pub(crate) fn sqr_short(out: &mut [u64], a: &[u64]) -> bool {
    if a.len() == 1 {
        return mul_short(out, a, a);
    }
    Kernels::current_if_known().is_some_and(|kernels| sqr_single(kernels, out, a))
}

/// [`mul_single`] for a square.
#[inline(always)]
pub(super) fn sqr_single(kernels: &Kernels, out: &mut [u64], a: &[u64]) -> bool {
    let kernel = kernels.single_square_kernel(a.len()).filter(|_| out.len() == 2 * a.len());
    // SAFETY: the kernel is the one for this length.
    kernel.map(|kernel| unsafe { kernel(out.as_mut_ptr(), a.as_ptr(), a.len(), a.as_ptr()) }).is_some()
}

/// `out = a·b`, for any lengths in either order.
#[inline]
pub(crate) fn mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if b.is_empty() {
        out.fill(0);
    } else if kernels.mul_uses_radix52(a.len(), b.len()) {
        mul_radix52(kernels, out, a, b);
    } else {
        basecase::mul(kernels, out, a, b);
    }
}

/// `out = a²`, for any length.
#[inline]
pub(crate) fn sqr(kernels: &Kernels, out: &mut [u64], a: &[u64]) {
    if kernels.sqr_uses_radix52(a.len()) {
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
