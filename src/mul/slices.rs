//! Thin products: cut the long operand into slices, and add their products where they overlap.

use crate::kernels::Kernels;
use crate::limbs::no_carry;

/// `out = a·b`, where `product(out, slice)` multiplies up to `step` limbs of `a` by `b`, and
/// `overlap` is scratch as long as `b`.
#[inline]
pub(super) fn mul(
    kernels: &Kernels,
    out: &mut [u64],
    a: &[u64],
    step: usize,
    overlap: &mut [u64],
    mut product: impl FnMut(&mut [u64], &[u64]),
) {
    let m = overlap.len();
    for (index, slice) in a.chunks(step).enumerate() {
        let out = &mut out[index * step..][..slice.len() + m];
        if index > 0 {
            overlap.copy_from_slice(&out[..m]);
        }
        product(out, slice);
        if index > 0 {
            no_carry(kernels.add_assign(out, overlap));
        }
    }
}
