//! The constant-time Montgomery product `a·b/R mod m`, with `R = 2^(64n)`.

use super::power::Ring;
use super::radix52::Radix52;
use super::two_adic::limb_inverse;
use crate::arch::Backend;
use crate::arch::montgomery::Redc;
use crate::ct::secret::{Secret, wipe};
use crate::error::Error;
use crate::kernels::Kernels;
use crate::mul::basecase;

/// An odd modulus, with the kernels that reduce by it.
#[derive(Clone)]
pub(super) struct Odd {
    pub(super) kernels: &'static Kernels,
    redc: &'static Redc,
    pub(super) limbs: Secret,
    /// `−1/m mod 2^64`
    inverse: u64,
    /// The modulus in digits, if IFMA is of any use at its length.
    pub(super) radix52: Option<Radix52>,
}

impl Odd {
    pub(super) fn new(modulus: &[u64], backend: Backend) -> Result<Self, Error> {
        let inverse = limb_inverse(modulus[0]).wrapping_neg();
        Ok(Self {
            kernels: Kernels::baked(backend),
            redc: Redc::of(backend),
            limbs: Secret::copy_of(modulus)?,
            inverse,
            radix52: Radix52::new(modulus, inverse, backend)?,
        })
    }

    /// The modulus in digits, if even one product repays the conversions.
    #[inline]
    fn for_lone_products(&self) -> Option<&Radix52> {
        self.radix52.as_ref().filter(|_| self.limbs.len() >= 14)
    }

    /// The limbs of scratch, starting on a cache line, that [`Odd::ring`] needs.
    pub(super) fn scratch_limbs(&self) -> usize {
        self.for_lone_products().map_or(2 * self.limbs.len(), Radix52::scratch_limbs)
    }

    pub(super) fn ring<'a>(&'a self, scratch: &'a mut [u64]) -> OddRing<'a> {
        OddRing { modulus: self, scratch }
    }

    /// `out = a·b/R mod m`, if that can be done in registers. Returns whether it could.
    #[inline(always)]
    pub(super) fn try_fused(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        let m = &*self.limbs;
        let fused = Redc::fuses(m.len()) && [out.len(), a.len(), b.len()] == [m.len(); 3];
        if fused {
            // SAFETY: the lengths agree, and `out` is borrowed exclusively.
            unsafe { self.redc.product(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), m, self.inverse) };
        }
        fused
    }
}

impl Drop for Odd {
    fn drop(&mut self) {
        wipe(core::slice::from_mut(&mut self.inverse));
    }
}

/// An odd modulus with scratch for its products.
pub(super) struct OddRing<'a> {
    modulus: &'a Odd,
    scratch: &'a mut [u64],
}

impl OddRing<'_> {
    /// `x = x·y/R mod m`, or the square if there is no `y`.
    #[inline(always)]
    fn product(&mut self, x: &mut [u64], y: Option<&[u64]>) {
        let Odd { kernels, redc, limbs: m, inverse, .. } = self.modulus;
        assert!(x.len() == m.len() && y.is_none_or(|y| y.len() == m.len()));
        if Redc::fuses(m.len()) {
            let x = x.as_mut_ptr();
            // SAFETY: the lengths agree, and `x` is borrowed exclusively.
            return unsafe { redc.product(x, x, y.map_or(x, <[u64]>::as_ptr), m, *inverse) };
        }
        if let Some(radix52) = self.modulus.for_lone_products() {
            return radix52.product(kernels, x, y, self.scratch);
        }
        match y {
            Some(y) => basecase::mul(kernels, self.scratch, x, y),
            None => basecase::sqr(kernels, self.scratch, x),
        }
        redc.reduce(x, self.scratch, m, inverse);
    }
}

impl Ring for OddRing<'_> {
    fn mul(&mut self, x: &mut [u64], y: &[u64]) -> Result<(), Error> {
        self.product(x, Some(y));
        Ok(())
    }

    fn sqr(&mut self, x: &mut [u64], times: usize) -> Result<(), Error> {
        (0..times).for_each(|_| self.product(x, None));
        Ok(())
    }
}
