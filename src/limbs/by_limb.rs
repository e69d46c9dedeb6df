//! Products by one limb, in place.

use crate::kernels::Kernels;

impl Kernels {
    /// `out += x·limb`, for equal lengths. Returns the limb that is carried out.
    #[inline]
    pub(crate) fn add_mul_limb(&self, out: &mut [u64], x: &[u64], limb: u64) -> u64 {
        assert_eq!(out.len(), x.len());
        out.iter_mut().zip(x).fold(0, |carry, (out, &x)| {
            let sum = u128::from(x) * u128::from(limb) + u128::from(*out) + u128::from(carry);
            *out = sum as u64;
            (sum >> 64) as u64
        })
    }

    /// `out −= x·limb`, for equal lengths. Returns the limb that is borrowed.
    #[inline]
    pub(crate) fn sub_mul_limb(&self, out: &mut [u64], x: &[u64], limb: u64) -> u64 {
        assert_eq!(out.len(), x.len());
        out.iter_mut().zip(x).fold(0, |borrow, (out, &x)| {
            let (term, under) = (u128::from(x) * u128::from(limb) + u128::from(borrow), *out);
            *out = under.wrapping_sub(term as u64);
            (term >> 64) as u64 + u64::from(under < term as u64)
        })
    }

    /// `x *= limb`. Returns the limb that is carried out.
    #[inline]
    pub(crate) fn mul_limb_assign(&self, x: &mut [u64], limb: u64) -> u64 {
        x.iter_mut().fold(0, |carry, x| {
            let product = u128::from(*x) * u128::from(limb) + u128::from(carry);
            *x = product as u64;
            (product >> 64) as u64
        })
    }
}
