//! The kernels of the lower layers that may be given secrets: their branches and addresses depend on
//! lengths alone. A function belongs here only if that is so.

use super::Secret;
use crate::arch::montgomery::Redc;
use crate::arch::opaque;
use crate::kernels::Kernels;
use crate::mul::basecase;
use zeroize::Zeroize;

#[inline(always)]
fn bits(limbs: &[Secret]) -> &[u64] {
    // SAFETY: the layouts are the same.
    unsafe { core::slice::from_raw_parts(limbs.as_ptr().cast(), limbs.len()) }
}

#[inline(always)]
fn bits_mut(limbs: &mut [Secret]) -> &mut [u64] {
    // SAFETY: the layouts are the same, and any bits are valid in both.
    unsafe { core::slice::from_raw_parts_mut(limbs.as_mut_ptr().cast(), limbs.len()) }
}

/// Zeroes `limbs` with stores that the optimiser must keep.
#[inline]
pub(crate) fn wipe(limbs: &mut [Secret]) {
    bits_mut(limbs).zeroize();
}

/// `out = a ± b` for equal lengths, where a missing operand is `out` itself. Returns the carry.
#[inline]
fn pass<const SUB: bool>(kernels: &Kernels, out: &mut [Secret], a: Option<&[Secret]>, b: Option<&[Secret]>) -> Secret {
    let (len, out) = (out.len(), bits_mut(out).as_mut_ptr());
    let [a, b] = [a, b].map(|operand| {
        operand.map_or(out.cast_const(), |operand| {
            assert_eq!(operand.len(), len);
            bits(operand).as_ptr()
        })
    });
    // SAFETY: each pointer covers `len` limbs. `out` is borrowed exclusively, so an operand is it or is apart from it.
    let carry = unsafe { kernels.timed_pass::<SUB, true>(out, a, b, len) };
    // An optimiser that knows it for a `bool` branches on it.
    Secret(opaque(carry.into()))
}

/// `out = a + b`
#[inline]
#[must_use]
pub(crate) fn add(kernels: &Kernels, out: &mut [Secret], a: &[Secret], b: &[Secret]) -> Secret {
    pass::<false>(kernels, out, Some(a), Some(b))
}

/// `out = a − b`
#[inline]
#[must_use]
pub(crate) fn sub(kernels: &Kernels, out: &mut [Secret], a: &[Secret], b: &[Secret]) -> Secret {
    pass::<true>(kernels, out, Some(a), Some(b))
}

/// `a += b`
#[inline]
#[must_use]
pub(crate) fn add_assign(kernels: &Kernels, a: &mut [Secret], b: &[Secret]) -> Secret {
    pass::<false>(kernels, a, None, Some(b))
}

/// `a −= b`
#[inline]
#[must_use]
pub(crate) fn sub_assign(kernels: &Kernels, a: &mut [Secret], b: &[Secret]) -> Secret {
    pass::<true>(kernels, a, None, Some(b))
}

/// `a = b − a`
#[inline]
#[must_use]
pub(crate) fn sub_from(kernels: &Kernels, a: &mut [Secret], b: &[Secret]) -> Secret {
    pass::<true>(kernels, a, Some(b), None)
}

/// [`Kernels::shl`], by a public distance.
#[inline]
pub(crate) fn shl(kernels: &Kernels, out: &mut [Secret], a: &[Secret], distance: u32) -> Secret {
    Secret(kernels.shl(bits_mut(out), bits(a), distance))
}

/// [`Kernels::shl_assign`], by a public distance.
#[inline]
pub(crate) fn shl_assign(kernels: &Kernels, a: &mut [Secret], distance: u32) -> Secret {
    Secret(kernels.shl_assign(bits_mut(a), distance))
}

/// [`Kernels::shr`], by a public distance.
#[inline]
pub(crate) fn shr(kernels: &Kernels, out: &mut [Secret], a: &[Secret], distance: u32) {
    kernels.shr(bits_mut(out), bits(a), distance);
}

/// `out = a·b`, or `a²` if there is no `b`, in quadratic time.
#[inline(always)]
pub(crate) fn basecase(kernels: &Kernels, out: &mut [Secret], a: &[Secret], b: Option<&[Secret]>) {
    match b {
        Some(b) => basecase::mul(kernels, bits_mut(out), bits(a), bits(b)),
        None => basecase::sqr(kernels, bits_mut(out), bits(a)),
    }
}

/// [`Redc::product`].
///
/// # Safety
/// As for that.
#[inline(always)]
pub(crate) unsafe fn fused(redc: &Redc, out: *mut Secret, factors: [*const Secret; 2], m: &[Secret], inverse: Secret) {
    // SAFETY: the caller's contract.
    unsafe { redc.product(out.cast(), factors[0].cast(), factors[1].cast(), bits(m), inverse.0) }
}

/// [`Redc::reduce`].
#[inline]
pub(crate) fn reduce(redc: &Redc, out: &mut [Secret], t: &mut [Secret], m: &[Secret], inverse: &Secret) {
    redc.reduce(bits_mut(out), bits_mut(t), bits(m), &inverse.0);
}

/// [`Redc::settle`].
#[inline]
pub(crate) fn settle(redc: &Redc, out: &mut [Secret], x: &[Secret], carry: Secret, m: &[Secret]) {
    redc.settle(bits_mut(out), bits(x), carry.0, bits(m));
}
