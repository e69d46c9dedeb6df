//! crypto-bigint's `Uint`. Its words are borrowed, and only constant-time code sees them.

use super::{own_product, own_square, series::Uint};
use crate::ct;
use crate::interop::{NikhilamExt, PowModError, reaches, sealed::Sealed};
use crate::modular::Montgomery;
use crate::thresholds::Threshold::CryptoBigintMul;

impl<const N: usize> Sealed for Uint<N> {}

impl<const N: usize> NikhilamExt for Uint<N> {
    /// The low and high halves.
    type Product = (Self, Self);

    #[inline]
    fn nikhilam_mul(&self, other: &Self) -> (Self, Self) {
        // At narrow widths the crate's own constant-time code is inlined, and beats any call.
        if !reaches(CryptoBigintMul, N) {
            return own_product(self, other);
        }
        ct::mul_array(self.as_words(), other.as_words()).map(Self::from_words).into()
    }

    #[inline]
    fn nikhilam_sqr(&self) -> (Self, Self) {
        if !reaches(CryptoBigintMul, N) {
            return own_square(self);
        }
        ct::sqr_array(self.as_words()).map(Self::from_words).into()
    }

    fn nikhilam_pow_mod(&self, exponent: &Self, modulus: &Self) -> Result<Self, PowModError> {
        let mut power = [0; N];
        Montgomery::new(modulus.as_words())?.pow(&mut power, self.as_words(), exponent.as_words())?;
        Ok(Self::from_words(power))
    }
}
