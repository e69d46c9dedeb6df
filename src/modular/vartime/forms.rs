//! How public numbers enter and leave each kind of arithmetic.

use super::long::Long;
use super::remainder::Divisor;
use crate::ct::secret::Secret;
use crate::error::Error;
use crate::modular::arithmetic::{Arithmetic, OnPublic, set};
use crate::modular::digits::DigitArithmetic;
use crate::modular::limb_product::LimbArithmetic;
use crate::modular::near_base::fold::FoldArithmetic;

/// Arithmetic on the *forms* of numbers: each is the number times a fixed power of two, modulo `m`.
/// The product of two forms is a form, and that of a form and a plain number is plain.
pub(super) trait Forms: Arithmetic<u64> {
    /// Writes the form of `a < m` to `x`. `spare` is as long as `x`.
    fn enter(&mut self, divisor: &Divisor, x: &mut [u64], a: &[u64], _spare: &mut [u64]) -> Result<(), Error> {
        divisor.remainder(x, a, 64 * x.len() as u64)
    }

    /// The most by which [`Forms::scale`] multiplies, or 0.
    fn most_scale(&self) -> u64 {
        0
    }

    /// `x = x·factor` in one pass, with no reduction. A square must follow, or [`Forms::leave`].
    fn scale(&mut self, _x: &mut [u64], _factor: u64) {
        unreachable!("these forms have no room for a factor")
    }

    /// Takes `x` from a form to its plain number, on limbs.
    fn leave(&mut self, x: &mut [u64], spare: &mut [u64]) -> Result<(), Error>;

    /// [`Forms::leave`], with a product by the plain `factor < m` for the same price.
    fn leave_times(&mut self, x: &mut [u64], factor: &[u64], spare: &mut [u64]) -> Result<(), Error> {
        set(spare, factor);
        self.mul(x, spare)
    }
}

impl Forms for OnPublic<LimbArithmetic<'_>> {
    #[inline]
    fn leave(&mut self, x: &mut [u64], spare: &mut [u64]) -> Result<(), Error> {
        set(spare, x);
        self.0.reduce(Secret::slice_mut(x), Secret::slice(spare));
        Ok(())
    }
}

impl Forms for OnPublic<DigitArithmetic<'_>> {
    #[inline]
    fn enter(&mut self, divisor: &Divisor, x: &mut [u64], a: &[u64], spare: &mut [u64]) -> Result<(), Error> {
        let (layout, n) = (self.0.layout, divisor.modulus.len());
        divisor.remainder(&mut spare[..n], a, 64 * n as u64 + u64::from(layout.spare_bits()))?;
        layout.cut(Secret::slice_mut(x), Secret::slice(&spare[..n]));
        Ok(())
    }

    #[inline]
    fn leave(&mut self, x: &mut [u64], spare: &mut [u64]) -> Result<(), Error> {
        self.leave_times(x, &[1], spare)
    }

    #[inline]
    fn leave_times(&mut self, x: &mut [u64], factor: &[u64], spare: &mut [u64]) -> Result<(), Error> {
        let (x, spare) = (Secret::slice_mut(x), Secret::slice_mut(spare));
        self.0.layout.cut(spare, Secret::slice(factor));
        self.0.leave(x, spare);
        Ok(())
    }
}

impl Forms for Long<'_> {
    #[inline]
    fn leave(&mut self, x: &mut [u64], _: &mut [u64]) -> Result<(), Error> {
        self.reduce(x)
    }
}

/// A folded number is its own form.
impl Forms for FoldArithmetic<'_, u64> {
    #[inline]
    fn enter(&mut self, _: &Divisor, x: &mut [u64], a: &[u64], _: &mut [u64]) -> Result<(), Error> {
        set(x, a);
        Ok(())
    }

    #[inline]
    fn leave(&mut self, _: &mut [u64], _: &mut [u64]) -> Result<(), Error> {
        Ok(())
    }
}
