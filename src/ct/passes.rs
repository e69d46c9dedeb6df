//! Addition and subtraction of secrets, for equal lengths. The methods of [`Kernels`] with these
//! names are variable-time.

use crate::kernels::Kernels;

#[inline]
fn pass<const SUB: bool>(kernels: &Kernels, out: &mut [u64], a: Option<&[u64]>, b: Option<&[u64]>) -> bool {
    let (len, out) = (out.len(), out.as_mut_ptr());
    let [a, b] = [a, b].map(|operand| {
        operand.map_or(out.cast_const(), |operand| {
            assert_eq!(operand.len(), len);
            operand.as_ptr()
        })
    });
    // SAFETY: each pointer covers `len` limbs. `out` is borrowed exclusively, so an operand is it or is apart from it.
    unsafe { kernels.timed_pass::<SUB, true>(out, a, b, len) }
}

/// `out = a + b`
#[inline]
#[must_use]
pub(crate) fn add(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    pass::<false>(kernels, out, Some(a), Some(b))
}

/// `out = a − b`
#[inline]
#[must_use]
pub(crate) fn sub(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    pass::<true>(kernels, out, Some(a), Some(b))
}

/// `a += b`
#[inline]
#[must_use]
pub(crate) fn add_assign(kernels: &Kernels, a: &mut [u64], b: &[u64]) -> bool {
    pass::<false>(kernels, a, None, Some(b))
}

/// `a −= b`
#[inline]
#[must_use]
pub(crate) fn sub_assign(kernels: &Kernels, a: &mut [u64], b: &[u64]) -> bool {
    pass::<true>(kernels, a, None, Some(b))
}

/// `a = b − a`
#[inline]
#[must_use]
pub(crate) fn sub_from(kernels: &Kernels, a: &mut [u64], b: &[u64]) -> bool {
    pass::<true>(kernels, a, Some(b), None)
}
