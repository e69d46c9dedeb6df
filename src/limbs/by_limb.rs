//! Products by one limb, in place.

use crate::kernels::Kernels;

impl Kernels {
    /// `out += x·limb`, for equal lengths. Returns the limb that is carried out.
    #[inline]
    pub(crate) fn add_mul_limb(&self, out: &mut [u64], x: &[u64], limb: u64) -> u64 {
        assert!(out.len() == x.len());
        // SAFETY: the lengths are equal, and `out` is borrowed exclusively.
        unsafe { self.words().add_mul_limb.run(out.as_mut_ptr(), x.as_ptr(), x.len(), limb) }
    }

    /// `out −= x·limb`, for equal lengths. Returns the limb that is borrowed.
    #[inline]
    pub(crate) fn sub_mul_limb(&self, out: &mut [u64], x: &[u64], limb: u64) -> u64 {
        assert!(out.len() == x.len());
        // SAFETY: the lengths are equal, and `out` is borrowed exclusively.
        unsafe { self.words().sub_mul_limb.run(out.as_mut_ptr(), x.as_ptr(), x.len(), limb) }
    }

    /// `x *= limb`. Returns the limb that is carried out.
    #[inline]
    pub(crate) fn mul_limb_assign(&self, x: &mut [u64], limb: u64) -> u64 {
        let (len, x) = (x.len(), x.as_mut_ptr());
        // SAFETY: one slice is both output and input, which this kernel allows.
        unsafe { self.words().mul_limb.run(x, x, len, limb) }
    }
}
