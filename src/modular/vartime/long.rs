//! Montgomery products for long public moduli, as three ordinary ones on the large-operand tiers.
//!
//! Let `m` have `n` limbs, `R = 2^(64n)`, and `t` be a product. With `q = t/m mod R`, the low halves
//! of `t` and `q·m` agree, so `t/R ≡ high(t) − high(q·m)`.

use super::two_adic::invert;
use crate::error::Error;
use crate::modular::arithmetic::{Arithmetic, set};
use crate::mul::{Multiplier, Prepared};

pub(super) struct Long<'a> {
    multiplier: &'a Multiplier,
    modulus: &'a [u64],
    /// `m` and `1/m mod R`, transformed once.
    by_modulus: Prepared,
    by_inverse: Prepared,
    product: &'a mut [u64],
    quotient: &'a mut [u64],
}

impl<'a> Long<'a> {
    /// `memory` is four times as long as the odd `modulus`.
    #[inline]
    pub(super) fn new(multiplier: &'a Multiplier, modulus: &'a [u64], memory: &'a mut [u64]) -> Result<Self, Error> {
        let (n, (product, quotient)) = (modulus.len(), memory.split_at_mut(2 * modulus.len()));
        invert(multiplier.ladder(), &mut quotient[..n], modulus, product)?;
        let (by_modulus, by_inverse) = (multiplier.prepare(modulus, n)?, multiplier.prepare(&quotient[..n], n)?);
        Ok(Self { multiplier, modulus, by_modulus, by_inverse, product, quotient })
    }

    /// `x = x/R mod m`
    #[inline]
    pub(super) fn reduce(&mut self, x: &mut [u64]) -> Result<(), Error> {
        set(self.product, x);
        self.reduce_product(x)
    }

    #[inline]
    fn reduce_product(&mut self, out: &mut [u64]) -> Result<(), Error> {
        let (n, kernels) = (out.len(), self.multiplier.kernels());
        out.copy_from_slice(&self.product[n..]);
        self.by_inverse.try_mul(self.quotient, &self.product[..n])?;
        self.by_modulus.try_mul(self.product, &self.quotient[..n])?;
        // high(q·m) < m, so one addition undoes a borrow.
        if kernels.sub_assign(out, &self.product[n..]) {
            let _ = kernels.add_assign(out, self.modulus);
        }
        Ok(())
    }
}

impl Arithmetic<u64> for Long<'_> {
    #[inline]
    fn mul(&mut self, x: &mut [u64], y: &[u64]) -> Result<(), Error> {
        self.multiplier.try_mul(self.product, x, y)?;
        self.reduce_product(x)
    }

    #[inline]
    fn sqr(&mut self, x: &mut [u64], times: usize) -> Result<(), Error> {
        for _ in 0..times {
            self.multiplier.try_sqr(self.product, x)?;
            self.reduce_product(x)?;
        }
        Ok(())
    }
}
