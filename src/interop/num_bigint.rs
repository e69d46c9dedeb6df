//! num-bigint lends no slice and adopts none, so limbs are copied in and out.

use super::series::{BigInt, BigUint, Sign};
use crate::interop::magnitude::{multiply, power, with_limbs};
use crate::interop::{NikhilamExt, PowModError, sealed::Sealed};

/// Whether our product repays the copies.
#[inline]
fn gains(n: usize, m: usize) -> bool {
    n >= 3 && m >= 3 && n.saturating_mul(m) >= 64
}

#[inline]
fn copy<'a>(limbs: &'a mut [u64], value: &BigUint) -> &'a [u64] {
    limbs.iter_mut().zip(value.iter_u64_digits()).for_each(|(limb, digit)| *limb = digit);
    limbs
}

/// Its constructors take 32-bit digits.
fn from_limbs(limbs: &mut [u64]) -> BigUint {
    if cfg!(target_endian = "big") {
        limbs.iter_mut().for_each(|limb| *limb = limb.rotate_left(32));
    }
    // SAFETY: a `u64` is two aligned `u32`s.
    BigUint::from_slice(unsafe { core::slice::from_raw_parts(limbs.as_ptr().cast(), 2 * limbs.len()) })
}

#[inline(never)]
fn product(a: &BigUint, n: usize, b: &BigUint, m: usize) -> BigUint {
    with_limbs(2 * (n + m), |limbs| {
        let (out, operands) = limbs.split_at_mut(n + m);
        let (first, second) = operands.split_at_mut(n);
        let first = copy(first, a);
        multiply(out, first, if core::ptr::eq(a, b) { first } else { copy(second, b) });
        from_limbs(out)
    })
}

fn residue(negative: bool, base: &BigUint, exponent: &BigUint, modulus: &BigUint) -> Result<BigUint, PowModError> {
    let [base, exponent, modulus] = [base, exponent, modulus].map(BigUint::to_u64_digits);
    Ok(from_limbs(&mut power(negative, &base, &exponent, &modulus)?))
}

impl Sealed for BigUint {}

impl NikhilamExt for BigUint {
    type Product = Self;

    #[inline]
    fn nikhilam_mul(&self, other: &Self) -> Self {
        let (n, m) = (self.iter_u64_digits().len(), other.iter_u64_digits().len());
        if gains(n, m) { product(self, n, other, m) } else { self * other }
    }

    #[inline]
    fn nikhilam_sqr(&self) -> Self {
        self.nikhilam_mul(self)
    }

    fn nikhilam_pow_mod(&self, exponent: &Self, modulus: &Self) -> Result<Self, PowModError> {
        residue(false, self, exponent, modulus)
    }
}

impl Sealed for BigInt {}

impl NikhilamExt for BigInt {
    type Product = Self;

    #[inline]
    fn nikhilam_mul(&self, other: &Self) -> Self {
        Self::from_biguint(self.sign() * other.sign(), self.magnitude().nikhilam_mul(other.magnitude()))
    }

    #[inline]
    fn nikhilam_sqr(&self) -> Self {
        self.nikhilam_mul(self)
    }

    fn nikhilam_pow_mod(&self, exponent: &Self, modulus: &Self) -> Result<Self, PowModError> {
        if exponent.sign() == Sign::Minus {
            return Err(PowModError::NegativeExponent);
        }
        let negative = self.sign() == Sign::Minus;
        let residue = Self::from(residue(negative, self.magnitude(), exponent.magnitude(), modulus.magnitude())?);
        Ok(if (modulus.sign(), residue.sign()) == (Sign::Minus, Sign::Plus) { residue + modulus } else { residue })
    }
}
