//! Montgomery products for long public moduli, as three ordinary ones on the large-operand tiers.
//!
//! With `q = t/m mod R`, the low halves of `t` and `q·m` agree, so `t/R ≡ high(t) − high(q·m)`.

use super::form::{self, Form};
use super::power::{Exponent, Ring};
use super::two_adic::Truncated;
use crate::ct::secret::Secret;
use crate::error::Error;
use crate::mul::{Multiplier, Prepared};

struct Long<'a> {
    multiplier: &'a Multiplier,
    modulus: &'a [u64],
    /// `m` and `1/m mod R`, transformed once.
    by_modulus: Prepared,
    by_inverse: Prepared,
    product: Secret,
    quotient: Secret,
}

impl Long<'_> {
    fn reduce(&mut self, out: &mut [u64]) -> Result<(), Error> {
        let (n, kernels) = (out.len(), self.multiplier.kernels());
        out.copy_from_slice(&self.product[n..]);
        self.by_inverse.try_mul(&mut self.quotient, &self.product[..n])?;
        self.by_modulus.try_mul(&mut self.product, &self.quotient[..n])?;
        // high(q·m) < m, so one addition undoes a borrow.
        if kernels.sub_assign(out, &self.product[n..]) {
            let _ = kernels.add_assign(out, self.modulus);
        }
        Ok(())
    }
}

impl Ring for Long<'_> {
    fn mul(&mut self, x: &mut [u64], y: &[u64]) -> Result<(), Error> {
        self.multiplier.try_mul(&mut self.product, x, y)?;
        self.reduce(x)
    }

    fn sqr(&mut self, x: &mut [u64], times: usize) -> Result<(), Error> {
        for _ in 0..times {
            self.multiplier.try_sqr(&mut self.product, x)?;
            self.reduce(x)?;
        }
        Ok(())
    }
}

/// `out = base^exponent mod modulus`, for an odd modulus as long as `out`.
pub(super) fn pow(
    multiplier: &Multiplier,
    out: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    modulus: &[u64],
) -> Result<(), Error> {
    let (n, kernels) = (modulus.len(), multiplier.kernels());
    let inverse = Truncated::new(multiplier, n)?.inverse(modulus, n)?;
    let (by_modulus, by_inverse) = (multiplier.prepare(modulus, n)?, multiplier.prepare(&inverse, n)?);
    let (product, quotient) = (Secret::zeroed(2 * n)?, Secret::zeroed(2 * n)?);
    let ring = &mut Long { multiplier, modulus, by_modulus, by_inverse, product, quotient };
    let r_squared = &form::r_squared(ring, kernels, modulus)?;
    Form { kernels, modulus, r_squared }.pow(ring, out, base, Exponent::Public(exponent))
}
