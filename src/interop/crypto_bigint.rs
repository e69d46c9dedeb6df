//! The types that only crypto-bigint's newest series can multiply: `Int` and `BoxedUint`.

use crate::ct;
use crate::interop::{NikhilamExt, PowModError, sealed::Sealed};
use crate::modular::Montgomery;
use alloc::vec;
use crypto_bigint::{BoxedUint, Choice, CtSelect, Int, Limb, Uint};

impl<const N: usize> Sealed for Int<N> {}

impl<const N: usize> NikhilamExt for Int<N> {
    /// The low and high halves of the magnitude, and whether to negate it.
    type Product = (Uint<N>, Uint<N>, Choice);

    #[inline]
    fn nikhilam_mul(&self, other: &Self) -> Self::Product {
        let ((a, a_negative), (b, b_negative)) = (self.abs_sign(), other.abs_sign());
        let (low, high) = a.nikhilam_mul(&b);
        (low, high, a_negative.xor(b_negative))
    }

    #[inline]
    fn nikhilam_sqr(&self) -> Self::Product {
        let (low, high) = self.abs().nikhilam_sqr();
        (low, high, Choice::FALSE)
    }

    fn nikhilam_pow_mod(&self, exponent: &Self, modulus: &Self) -> Result<Self, PowModError> {
        // This branch tells no more than the error does.
        if exponent.is_negative().to_bool() {
            return Err(PowModError::NegativeExponent);
        }
        let ((base, negative), exponent, modulus) = (self.abs_sign(), exponent.as_uint(), modulus.abs());
        let power = base.nikhilam_pow_mod(exponent, &modulus)?;
        let negate = negative.and(exponent.is_odd()).and(power.is_nonzero());
        Ok(*power.ct_select(&modulus.wrapping_sub(&power), negate).as_int())
    }
}

#[inline]
fn zero(limbs: usize) -> BoxedUint {
    vec![Limb::ZERO; limbs].into()
}

impl Sealed for BoxedUint {}

/// A product's precision is the sum of its operands', and a power's is that of the modulus.
impl NikhilamExt for BoxedUint {
    type Product = Self;

    #[inline]
    fn nikhilam_mul(&self, other: &Self) -> Self {
        let mut product = zero(self.nlimbs() + other.nlimbs());
        ct::mul(product.as_mut_words(), self.as_words(), other.as_words());
        product
    }

    #[inline]
    fn nikhilam_sqr(&self) -> Self {
        let mut square = zero(2 * self.nlimbs());
        ct::sqr(square.as_mut_words(), self.as_words());
        square
    }

    fn nikhilam_pow_mod(&self, exponent: &Self, modulus: &Self) -> Result<Self, PowModError> {
        let mut power = zero(modulus.nlimbs());
        Montgomery::new(modulus.as_words())?.pow(power.as_mut_words(), self.as_words(), exponent.as_words())?;
        Ok(power)
    }
}
