//! Arithmetic modulo a power of two.

use super::form::set;
use super::power::{Exponent, Ring};
use crate::ct::masked::negate_masked;
use crate::ct::secret::Secret;
use crate::error::Error;
use crate::limbs::trim;
use crate::mul::Multiplier;

/// `1/m mod 2^64` for an odd `m`, in constant time.
pub(super) fn limb_inverse(m: u64) -> u64 {
    // m·m ≡ 1 (mod 8), and each of Newton's steps doubles the bits that are right.
    (0..5).fold(m, |x, _| x.wrapping_mul(2u64.wrapping_sub(m.wrapping_mul(x))))
}

/// The first `len` limbs of `x`, or all that it has.
pub(super) fn low(x: &[u64], len: usize) -> &[u64] {
    &x[..len.min(x.len())]
}

/// `x mod 2^(64·len)`, in `len` limbs.
fn resized(x: &[u64], len: usize) -> Result<Secret, Error> {
    let (mut out, x) = (Secret::zeroed(len)?, low(x, len));
    out[..x.len()].copy_from_slice(x);
    Ok(out)
}

/// Variable-time products that keep their low limbs.
pub(super) struct Truncated<'a> {
    multiplier: &'a Multiplier,
    product: Secret,
}

impl<'a> Truncated<'a> {
    /// For residues of up to `len` limbs.
    pub(super) fn new(multiplier: &'a Multiplier, len: usize) -> Result<Self, Error> {
        Ok(Self { multiplier, product: Secret::zeroed(2 * len)? })
    }

    /// `1/m` to `len` limbs, for an odd `m`.
    pub(super) fn inverse(&mut self, m: &[u64], len: usize) -> Result<Secret, Error> {
        let mut x = Secret::zeroed(len)?;
        x[0] = limb_inverse(m[0]);
        let mut known = 1;
        // If m·x = 1 + e·B^known, then x − x·e·B^known is right to twice as many limbs.
        while known < len {
            let (right, next) = x[..len.min(2 * known)].split_at_mut(known);
            let m = low(m, known + next.len());
            self.product.fill(0);
            self.multiplier.try_mul(&mut self.product[..m.len() + known], m, right)?;
            next.copy_from_slice(&self.product[known..][..next.len()]);
            self.mul(next, right)?;
            negate_masked(next, u64::MAX);
            known += next.len();
        }
        Ok(x)
    }

    /// `base^exponent` to `len` limbs.
    pub(super) fn pow(&mut self, base: &[u64], exponent: &[u64], len: usize) -> Result<Secret, Error> {
        let (mut x, mut one) = (resized(base, len)?, Secret::zeroed(len)?);
        set(&mut one, 1);
        if x[0] % 2 == 0 && trim(exponent).len() > 1 {
            // The power has at least 2^64 factors of two.
            x.fill(0);
        } else {
            // The order of an odd residue divides B^len.
            Exponent::Public(low(exponent, len)).raise(self, &mut x, &one)?;
        }
        Ok(x)
    }
}

impl Ring for Truncated<'_> {
    fn mul(&mut self, x: &mut [u64], y: &[u64]) -> Result<(), Error> {
        let y = low(y, x.len());
        self.multiplier.try_mul(&mut self.product[..x.len() + y.len()], x, y)?;
        x.copy_from_slice(&self.product[..x.len()]);
        Ok(())
    }

    fn sqr(&mut self, x: &mut [u64], times: usize) -> Result<(), Error> {
        for _ in 0..times {
            self.multiplier.try_sqr(&mut self.product[..2 * x.len()], x)?;
            x.copy_from_slice(&self.product[..x.len()]);
        }
        Ok(())
    }
}
