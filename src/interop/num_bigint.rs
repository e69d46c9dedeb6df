//! num-bigint lends no slice and adopts none, so limbs are copied in and out.

use super::series::{BigInt, BigUint, Sign};
use crate::error::Error;
use crate::interop::magnitude::{multiply, power, with_limbs};
use crate::interop::{
    NikhilamExt, PowModError,
    sealed::{Parts, Sealed},
};
use crate::kernels::Kernels;
use crate::mul::with_temporary;
use crate::thresholds::Threshold::NumBigintMul;

/// Whether our product repays the copies: it has as many pairs of limbs as one of equal lengths at the threshold.
#[inline]
fn gains(n: usize, m: usize) -> bool {
    let from = || Kernels::current().thresholds.get(NumBigintMul) as u128;
    n.min(m) >= NumBigintMul.minimum() && n as u128 * m as u128 >= from() * from()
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

/// Our product, whether or not it gains.
#[inline(never)]
pub fn product(a: &BigUint, b: &BigUint) -> BigUint {
    let (n, m) = (a.iter_u64_digits().len(), b.iter_u64_digits().len());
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
        if gains(n, m) { product(self, other) } else { self * other }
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

impl Parts for BigUint {
    const SIGNED: bool = false;

    #[inline]
    fn has_minus(&self) -> bool {
        false
    }

    #[inline]
    fn lend_limbs<R>(&self, work: impl FnOnce(&[u64]) -> Result<R, Error>) -> Result<R, Error> {
        with_temporary(self.iter_u64_digits().len(), |limbs| work(copy(limbs, self)))
    }

    #[inline]
    fn from_limbs(_: bool, limbs: &mut [u64]) -> Self {
        from_limbs(limbs)
    }
}

impl Parts for BigInt {
    const SIGNED: bool = true;

    #[inline]
    fn has_minus(&self) -> bool {
        self.sign() == Sign::Minus
    }

    #[inline]
    fn lend_limbs<R>(&self, work: impl FnOnce(&[u64]) -> Result<R, Error>) -> Result<R, Error> {
        self.magnitude().lend_limbs(work)
    }

    #[inline]
    fn from_limbs(negative: bool, limbs: &mut [u64]) -> Self {
        Self::from_biguint(if negative { Sign::Minus } else { Sign::Plus }, from_limbs(limbs))
    }
}
