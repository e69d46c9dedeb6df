//! Into and out of Montgomery form, `x·R mod m` with `R = 2^(64n)`, with no division.
//!
//! The ring's product is `x·y/R mod m`. It must take any `n` limbs, give a result under `R`, and
//! give one under `m` if either factor is. Given a constant-time ring, all here is constant-time.

use super::power::{Exponent, Ring};
use crate::ct::masked::{normalize, subtract_once};
use crate::ct::passes;
use crate::ct::secret::Secret;
use crate::error::Error;
use crate::kernels::Kernels;

/// An odd modulus with `R² mod m`.
#[derive(Clone, Copy)]
pub(super) struct Form<'a> {
    pub(super) kernels: &'a Kernels,
    pub(super) modulus: &'a [u64],
    pub(super) r_squared: &'a [u64],
}

/// `x = limb`
pub(super) fn set(x: &mut [u64], limb: u64) {
    x.fill(0);
    x[0] = limb;
}

/// `R² mod m`: the form of `2^(64n)`, reached from that of a small power of two by a public exponent.
pub(super) fn r_squared(ring: &mut dyn Ring, kernels: &Kernels, modulus: &[u64]) -> Result<Secret, Error> {
    /// A doubling costs three passes, and these save three squarings.
    const DOUBLINGS: u64 = 8;
    let n = modulus.len();
    let (mut x, mut memory) = (Secret::zeroed(n)?, Secret::zeroed(2 * n)?);
    let (multiple, other) = memory.split_at_mut(n);
    // For a multiple of m in R/2..R, R − multiple ≡ R, and is at most the multiple. Doublings keep both.
    multiple.copy_from_slice(modulus);
    normalize(kernels, multiple, other);
    let _ = passes::sub_assign(kernels, &mut x, multiple);
    for _ in 0..DOUBLINGS {
        let carry = kernels.shl_assign(&mut x, 1) != 0;
        subtract_once(kernels, &mut x, carry, multiple);
    }
    // The exponent is not zero, so the unit is not read.
    Exponent::Public(&[64 / DOUBLINGS * n as u64]).raise(ring, &mut x, &[])?;
    // `x ≡ R²` may exceed m. Times 1 it is R mod m, reduced, and times that it is reduced too.
    set(other, 1);
    ring.mul(other, &x)?;
    ring.mul(&mut x, other)?;
    Ok(x)
}

impl Form<'_> {
    /// `out = a·R mod m`, by Horner's rule on pieces of `n` limbs. `scratch` has `n` limbs.
    pub(super) fn enter(
        self,
        ring: &mut dyn Ring,
        out: &mut [u64],
        a: &[u64],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        out.fill(0);
        for (i, piece) in a.chunks(out.len()).rev().enumerate() {
            if i > 0 {
                ring.mul(out, self.r_squared)?;
            }
            scratch[..piece.len()].copy_from_slice(piece);
            scratch[piece.len()..].fill(0);
            ring.mul(scratch, self.r_squared)?;
            let carry = passes::add_assign(self.kernels, out, scratch);
            subtract_once(self.kernels, out, carry, self.modulus);
        }
        Ok(())
    }

    /// `out = base^exponent mod m`. It writes `out` last.
    pub(super) fn pow(
        self,
        ring: &mut dyn Ring,
        out: &mut [u64],
        base: &[u64],
        exponent: Exponent,
    ) -> Result<(), Error> {
        let mut memory = Secret::zeroed(2 * out.len())?;
        let (x, other) = memory.split_at_mut(out.len());
        self.enter(ring, x, base, other)?;
        set(other, 1);
        ring.mul(other, self.r_squared)?;
        exponent.raise(ring, x, other)?;
        set(other, 1);
        ring.mul(x, other)?;
        out.copy_from_slice(x);
        Ok(())
    }
}
