//! One step of subtractive Karatsuba, given the products of the halves. `B` is `2^64`, and `a` has `n` limbs.
//!
//! ```text
//! a = | a1 |  a0  |     a·b = z0 + (z0 + z2 − (a0 − a1)(b0 − b1))·B^h + z2·B^2h
//! b =  |b1 |  b0  |     z0 = a0·b0,  z2 = a1·b1,  h = ⌈n/2⌉ limbs in a0 and b0
//! ```

use super::{add_limb, sub_limb};
use crate::kernels::Kernels;
use crate::witness;

/// Whether an `n × m` product, `n ≥ m`, leaves something in `b1`.
#[inline]
pub(crate) fn splits(n: usize, m: usize) -> bool {
    m > n.div_ceil(2)
}

/// `out = a·b` for lengths that [`splits`] accepts. It takes `2h` limbs of scratch, and lends the
/// rest to `product(out, x, y, scratch)`, which is called with `h × h` limbs and with `a1 × b1`.
#[inline(always)]
pub(crate) fn mul(
    kernels: &Kernels,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    scratch: &mut [u64],
    product: impl Fn(&mut [u64], &[u64], &[u64], &mut [u64]),
) {
    witness::running("karatsuba");
    let h = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(h), b.split_at(h));
    let (cross, scratch) = scratch.split_at_mut(2 * h);
    let (z0, z2) = out.split_at_mut(2 * h);
    let (a_gap, b_gap) = z0.split_at_mut(h);
    let negative = kernels.abs_diff(a_gap, a0, a1) != kernels.abs_diff(b_gap, b0, b1);
    product(cross, a_gap, b_gap, scratch);
    product(z0, a0, b0, scratch);
    product(z2, a1, b1, scratch);
    add_middle(kernels, out, cross, negative);
}

/// `out = a²` for two limbs or more, in the manner of [`mul`].
#[inline(always)]
pub(crate) fn sqr(
    kernels: &Kernels,
    out: &mut [u64],
    a: &[u64],
    scratch: &mut [u64],
    square: impl Fn(&mut [u64], &[u64], &mut [u64]),
) {
    witness::running("karatsuba");
    let h = a.len().div_ceil(2);
    let (a0, a1) = a.split_at(h);
    let (cross, scratch) = scratch.split_at_mut(2 * h);
    let (z0, z2) = out.split_at_mut(2 * h);
    kernels.abs_diff(&mut z0[..h], a0, a1);
    square(cross, &z0[..h], scratch);
    square(z0, a0, scratch);
    square(z2, a1, scratch);
    add_middle(kernels, out, cross, false);
}

/// With `z0` and `z2` in `out`, adds `(z0 + z2 ∓ cross)·B^h`; `negative` is the sign of `cross`.
///
/// In blocks of `h` limbs `out` is `q0 q1 q2 q3`. The new `q1` is `q0 + (q1 + q2)` and the new `q2`
/// is `(q1 + q2) + q3`, which share a sum. The product fits, so carries off the top cancel.
#[inline(always)]
fn add_middle(kernels: &Kernels, out: &mut [u64], cross: &[u64], negative: bool) {
    let h = cross.len() / 2;
    let (low, q3) = out.split_at_mut(3 * h);
    assert!(q3.len() <= h);
    let q0 = low.as_mut_ptr();
    // SAFETY: `low` is the three blocks, and each pass writes over one of its inputs or apart from both.
    let into_q3 = unsafe {
        let (q1, q2) = (q0.add(h), q0.add(2 * h));
        let shared = u64::from(kernels.carry_pass::<false>(q2, q2, q1, h));
        let into_q2 = shared + u64::from(kernels.carry_pass::<false>(q1, q2, q0, h));
        let past_q3 = kernels.carry_pass::<false>(q2, q2, q3.as_ptr(), q3.len());
        let crossed = if negative {
            u64::from(kernels.carry_pass::<false>(q1, q1, cross.as_ptr(), 2 * h))
        } else {
            u64::from(kernels.carry_pass::<true>(q1, q1, cross.as_ptr(), 2 * h)).wrapping_neg()
        };
        let q2 = &mut low[2 * h..];
        let rippled = u64::from(add_limb(&mut q2[q3.len()..], past_q3.into())) + u64::from(add_limb(q2, into_q2));
        crossed.wrapping_add(shared + rippled)
    };
    let _ = if into_q3 == u64::MAX { sub_limb(q3, 1) } else { add_limb(q3, into_q3) };
}
