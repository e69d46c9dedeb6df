//! The products that an algorithm is given for its parts, so that it need not know who chooses their methods.

use crate::kernels::Kernels;

/// Multiplies operands of any lengths, in either order, empty ones too.
pub(crate) trait Products: Copy + Send + Sync {
    fn kernels(&self) -> &Kernels;
    /// The limbs of scratch that [`Products::mul`] needs. It does not grow steadily with the lengths.
    fn mul_scratch(self, n: usize, m: usize) -> usize;
    /// The limbs of scratch that [`Products::sqr`] needs.
    fn sqr_scratch(self, n: usize) -> usize;
    /// `out = a·b`.
    fn mul(self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]);
    /// `out = a²`.
    fn sqr(self, out: &mut [u64], a: &[u64], scratch: &mut [u64]);
}
