//! The error of a modular power.

use crate::modular;
use core::fmt;

/// Why [`nikhilam_pow_mod`](super::NikhilamExt::nikhilam_pow_mod) has no result.
///
/// ```
/// # #[cfg(feature = "rug")] {
/// use nikhilam::interop::{NikhilamExt, PowModError};
///
/// let [base, exponent, modulus] = [2, -1, 10].map(rug::Integer::from);
/// assert_eq!(base.nikhilam_pow_mod(&exponent, &modulus), Err(PowModError::NoInverse));
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PowModError {
    /// The modulus was refused, or memory ran out.
    Modular(modular::Error),
    /// The exponent is negative, and this type's crate defines no such power.
    NegativeExponent,
    /// The exponent is negative, and the base has no inverse.
    NoInverse,
}

impl From<modular::Error> for PowModError {
    fn from(error: modular::Error) -> Self {
        Self::Modular(error)
    }
}

impl fmt::Display for PowModError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Modular(error) => error.fmt(f),
            Self::NegativeExponent => f.write_str("the exponent is negative"),
            Self::NoInverse => f.write_str("the exponent is negative, and the base shares a factor with the modulus"),
        }
    }
}

impl core::error::Error for PowModError {}
