//! What the variable-time integer types share: arithmetic on their magnitudes.

use super::PowModError;
use crate::modular;
use alloc::{vec, vec::Vec};

/// `out = a·b`, as a square if both are the same slice.
#[inline]
pub(super) fn multiply(out: &mut [u64], a: &[u64], b: &[u64]) {
    if core::ptr::eq(a, b) { crate::sqr(out, a) } else { crate::mul(out, a, b) }
}

/// Lends limbs of arbitrary content, for the crates that let nobody write into their integers.
#[cfg(any(feature = "dashu", feature = "dashu-04", feature = "num-bigint", feature = "num-bigint-04"))]
#[inline]
pub(super) fn with_limbs<R>(len: usize, work: impl FnOnce(&mut [u64]) -> R) -> R {
    use crate::scratch::{Buffer, with_scratch};
    // The product inside needs the large stack frame and the kept buffer for itself.
    const ON_STACK: usize = 448;
    if len <= ON_STACK { with_scratch(len, work) } else { Buffer::new(len).map(|mut limbs| work(&mut limbs)) }
        .unwrap_or_else(|error| crate::error::fail(error))
}

/// The least non-negative residue of `(±base)^exponent`.
pub(super) fn power(negative: bool, base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<Vec<u64>, PowModError> {
    let mut residue = vec![0; modulus.len()];
    modular::pow_vartime(&mut residue, base, exponent, modulus)?;
    if !negative || exponent.first().is_none_or(|low| low % 2 == 0) || residue.iter().all(|&limb| limb == 0) {
        return Ok(residue);
    }
    let mut negated = vec![0; modulus.len()];
    let borrow = crate::limbs::sub(&mut negated, modulus, &residue);
    debug_assert!(!borrow);
    Ok(negated)
}
