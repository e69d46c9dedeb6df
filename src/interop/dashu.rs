//! dashu lends its words, but adopts none, so the result is copied once.

use super::series::{IBig, Sign, UBig, ops::DivRem};
use crate::error::Error;
use crate::interop::magnitude::{multiply, power, with_limbs};
use crate::interop::{
    NikhilamExt, PowModError, reaches,
    sealed::{Parts, Sealed},
};
use crate::thresholds::Threshold::DashuMul;

/// Whether our product repays the copy. Unequal lengths count as their mean.
#[inline]
fn gains(a: &[u64], b: &[u64]) -> bool {
    a.len().min(b.len()) >= DashuMul.minimum() && reaches(DashuMul, (a.len() + b.len()) / 2)
}

/// Our product, whether or not it gains.
#[inline(never)]
pub fn product(a: &[u64], b: &[u64]) -> UBig {
    with_limbs(a.len() + b.len(), |out| {
        multiply(out, a, b);
        UBig::from_words(out)
    })
}

#[inline]
fn square(a: &[u64], theirs: impl FnOnce() -> UBig) -> UBig {
    match *a {
        // Passing one word on would take longer than squaring it.
        [word] => UBig::from_dword(u128::from(word) * u128::from(word)),
        _ if gains(a, a) => product(a, a),
        _ => theirs(),
    }
}

impl Sealed for UBig {}

impl NikhilamExt for UBig {
    type Product = Self;

    #[inline]
    fn nikhilam_mul(&self, other: &Self) -> Self {
        // One-word values are inline and take a nanosecond: one test must send them on their way.
        let a = self.as_words();
        if a.len() >= DashuMul.minimum() && gains(a, other.as_words()) {
            product(a, other.as_words())
        } else {
            self * other
        }
    }

    #[inline]
    fn nikhilam_sqr(&self) -> Self {
        square(self.as_words(), || self.sqr())
    }

    fn nikhilam_pow_mod(&self, exponent: &Self, modulus: &Self) -> Result<Self, PowModError> {
        Ok(Self::from_words(&power(false, self.as_words(), exponent.as_words(), modulus.as_words())?))
    }
}

impl Sealed for IBig {}

impl NikhilamExt for IBig {
    type Product = Self;

    #[inline]
    fn nikhilam_mul(&self, other: &Self) -> Self {
        let ((a_sign, a), (b_sign, b)) = (self.as_sign_words(), other.as_sign_words());
        if gains(a, b) { Self::from_parts(a_sign * b_sign, product(a, b)) } else { self * other }
    }

    #[inline]
    fn nikhilam_sqr(&self) -> Self {
        square(self.as_sign_words().1, || self.sqr()).into()
    }

    fn nikhilam_pow_mod(&self, exponent: &Self, modulus: &Self) -> Result<Self, PowModError> {
        let (Sign::Positive, exponent) = exponent.as_sign_words() else { return Err(PowModError::NegativeExponent) };
        let ((sign, base), (_, modulus)) = (self.as_sign_words(), modulus.as_sign_words());
        Ok(UBig::from_words(&power(sign == Sign::Negative, base, exponent, modulus)?).into())
    }
}

/// Whether dashu keeps a division: its dividend is no longer than the operands of a product that it keeps.
#[inline]
fn keeps_division(a: &[u64], d: &[u64]) -> bool {
    !d.is_empty() && !reaches(DashuMul, a.len())
}

impl Parts for UBig {
    const SIGNED: bool = false;
    const ALLOWS_LEADING_UNDERSCORE: bool = true;

    #[inline]
    fn has_minus(&self) -> bool {
        false
    }

    #[inline]
    fn lend_limbs<R>(&self, work: impl FnOnce(&[u64]) -> Result<R, Error>) -> Result<R, Error> {
        work(self.as_words())
    }

    #[inline]
    fn from_limbs(_: bool, limbs: &mut [u64]) -> Self {
        Self::from_words(limbs)
    }

    #[inline]
    fn short_div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        keeps_division(self.as_words(), divisor.as_words()).then(|| self.div_rem(divisor))
    }
}

impl Parts for IBig {
    const SIGNED: bool = true;
    const ALLOWS_LEADING_UNDERSCORE: bool = true;

    #[inline]
    fn has_minus(&self) -> bool {
        self.sign() == Sign::Negative
    }

    #[inline]
    fn lend_limbs<R>(&self, work: impl FnOnce(&[u64]) -> Result<R, Error>) -> Result<R, Error> {
        work(self.as_sign_words().1)
    }

    #[inline]
    fn from_limbs(negative: bool, limbs: &mut [u64]) -> Self {
        Self::from_parts(negative.into(), UBig::from_words(limbs))
    }

    #[inline]
    fn short_div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        keeps_division(self.as_sign_words().1, divisor.as_sign_words().1).then(|| self.div_rem(divisor))
    }
}
