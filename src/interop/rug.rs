//! rug's limbs are borrowed, and the product is written straight into the result.

use super::magnitude::{multiply, power};
use super::{NikhilamExt, PowModError, sealed::Sealed};
use crate::arch::{Backend, Kind, native::make_readable};
use crate::error::{Error, fail};
use gmp_mpfr_sys::gmp::mpz_init2;
use rug::{Integer, integer::Order};

/// Without ADX, GMP's assembly beats our word kernels, and only the vector transforms gain.
#[inline]
fn gains(shorter: usize) -> bool {
    shorter >= 2 && {
        let backend = Backend::current();
        backend.uses_adx() || (shorter >= 600 && backend.kind() != Kind::Scalar)
    }
}

fn product(negative: bool, a: &[u64], b: &[u64]) -> Integer {
    let (len, max) = (a.len() + b.len(), crate::MAX_PRODUCT_LIMBS);
    if len > max {
        fail(Error::TooLong { limbs: len, max })
    }
    // SAFETY: `mpz_init2` makes a zero with room for `len` limbs. The operands' top limbs are not
    // zero, so at most one of the product's is, and the size that we store is normalised.
    unsafe {
        let mut raw = core::mem::MaybeUninit::uninit();
        mpz_init2(raw.as_mut_ptr(), (64 * len).try_into().expect("GMP's bit counts are too narrow"));
        let mut result = Integer::from_raw(raw.assume_init());
        let raw = &mut *result.as_raw_mut();
        make_readable(raw.d.as_ptr(), len);
        let out = core::slice::from_raw_parts_mut(raw.d.as_ptr(), len);
        multiply(out, a, b);
        let size = (len - usize::from(out[len - 1] == 0)) as i32;
        raw.size = if negative { -size } else { size };
        result
    }
}

impl Sealed for Integer {}

impl NikhilamExt for Integer {
    type Product = Self;

    #[inline]
    fn nikhilam_mul(&self, other: &Self) -> Self {
        let (a, b) = (self.as_limbs(), other.as_limbs());
        if gains(a.len().min(b.len())) {
            product(self.is_negative() != other.is_negative(), a, b)
        } else {
            Self::from(self * other)
        }
    }

    #[inline]
    fn nikhilam_sqr(&self) -> Self {
        self.nikhilam_mul(self)
    }

    fn nikhilam_pow_mod(&self, exponent: &Self, modulus: &Self) -> Result<Self, PowModError> {
        let inverse;
        let base = if exponent.is_negative() && !modulus.is_zero() {
            inverse = Self::from(self.invert_ref(modulus).ok_or(PowModError::NoInverse)?);
            &inverse
        } else {
            self
        };
        let residue = power(base.is_negative(), base.as_limbs(), exponent.as_limbs(), modulus.as_limbs())?;
        Ok(Self::from_digits(&residue, Order::Lsf))
    }
}
