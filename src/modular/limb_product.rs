//! The constant-time Montgomery product `a·b/R mod m`, for an odd `m` of `n` limbs and `R = 2^(64n)`.
//!
//! The factors may be any `n` limbs. The result is under `R`, and under `m` if either factor is.

use super::arithmetic::{Arithmetic, set};
use super::digits::Layout;
use crate::arch::montgomery::Redc;
use crate::ct::secret::{Secret, passes};
use crate::error::Error;
use crate::kernels::Kernels;

/// A modulus with scratch for its products.
pub(super) struct LimbArithmetic<'a> {
    pub(super) kernels: &'a Kernels,
    pub(super) modulus: &'a [Secret],
    /// `−1/m mod 2^64`
    pub(super) inverse: &'a Secret,
    /// What [`Layout::prepare`] wrote, if each product is to go through radix 52.
    pub(super) radix52: Option<(Layout, &'a [Secret])>,
    /// `2n` limbs, or [`Layout::lone_scratch_limbs`] that start on a cache line.
    pub(super) scratch: &'a mut [Secret],
}

impl LimbArithmetic<'_> {
    /// `out = x/R mod m`, in constant time.
    #[inline]
    pub(super) fn reduce(&mut self, out: &mut [Secret], x: &[Secret]) {
        if Redc::fuses(x.len()) {
            set(out, &[1.into()]);
            return self.products(out, Some(x), 1);
        }
        let t = &mut self.scratch[..2 * x.len()];
        set(t, x);
        passes::reduce(Redc::of(self.kernels.backend()), out, t, self.modulus, self.inverse);
    }

    /// `x = x·y/R mod m`, `times` times over; `y` is `x` if there is none.
    #[inline(always)]
    fn products(&mut self, x: &mut [Secret], y: Option<&[Secret]>, times: usize) {
        let Self { kernels, modulus: m, inverse, .. } = *self;
        let redc = Redc::of(kernels.backend());
        assert!(x.len() == m.len() && y.is_none_or(|y| y.len() == m.len()));
        for _ in 0..times {
            if let Some((layout, constants)) = self.radix52 {
                layout.lone_product(kernels, constants, x, y, self.scratch);
            } else if Redc::fuses(m.len()) {
                let x = x.as_mut_ptr();
                // SAFETY: the lengths agree, and `x` is borrowed exclusively.
                unsafe { passes::fused(redc, x, [x, y.map_or(x, <[Secret]>::as_ptr)], m, *inverse) };
            } else {
                passes::basecase(kernels, self.scratch, x, y);
                passes::reduce(redc, x, self.scratch, m, inverse);
            }
        }
    }
}

impl Arithmetic<Secret> for LimbArithmetic<'_> {
    #[inline]
    fn mul(&mut self, x: &mut [Secret], y: &[Secret]) -> Result<(), Error> {
        self.products(x, Some(y), 1);
        Ok(())
    }

    #[inline]
    fn sqr(&mut self, x: &mut [Secret], times: usize) -> Result<(), Error> {
        self.products(x, None, times);
        Ok(())
    }
}
