//! rug's limbs are borrowed, and the product is written straight into the result.

use super::magnitude::{multiply, power};
use super::{
    NikhilamExt, PowModError, reaches,
    sealed::{Parts, Sealed},
};
use crate::arch::native::make_readable;
use crate::error::{Error, fail};
use crate::limbs::trim;
use crate::thresholds::Threshold::GmpMul;
use core::ptr::{NonNull, null_mut};
use gmp_mpfr_sys::gmp::{get_memory_functions, mpz_t};
use rug::Integer;

/// An integer of at most `len > 0` limbs, all of which `fill` writes.
///
/// It allocates as `mpz_mul` does. GMP's other ways to make room count bits in an `unsigned long`, so on Windows they
/// end at 2^26 limbs: `mpz_init2` cannot be asked for more, and `mpz_limbs_write` and `mpz_import` abort.
#[inline]
fn integer(negative: bool, len: usize, fill: impl FnOnce(&mut [u64])) -> Integer {
    let alloc = i32::try_from(len).expect("the length of a product within our limit, or of a shorter result");
    let mut allocate = None;
    // SAFETY: the integer owns `len` limbs from the allocator whose `free` GMP will call. It is zero until they have
    // been written, and then its size is normalised.
    unsafe {
        get_memory_functions(&mut allocate, null_mut(), null_mut());
        let limbs = allocate.and_then(|allocate| NonNull::new(allocate(8 * len).cast::<u64>()));
        let d = limbs.unwrap_or_else(|| fail(Error::Alloc { bytes: 8 * len }));
        let mut result = Integer::from_raw(mpz_t { alloc, size: 0, d });
        make_readable(d.as_ptr(), len);
        let out = core::slice::from_raw_parts_mut(d.as_ptr(), len);
        fill(out);
        let size = trim(out).len() as i32;
        (*result.as_raw_mut()).size = if negative { -size } else { size };
        result
    }
}

fn product(negative: bool, a: &[u64], b: &[u64]) -> Integer {
    let (len, max) = (a.len() + b.len(), crate::MAX_PRODUCT_LIMBS);
    if len > max {
        fail(Error::TooLong { limbs: len, max })
    }
    integer(negative, len, |out| multiply(out, a, b))
}

impl Sealed for Integer {}

impl NikhilamExt for Integer {
    type Product = Self;

    #[inline]
    fn nikhilam_mul(&self, other: &Self) -> Self {
        let (a, b) = (self.as_limbs(), other.as_limbs());
        // `mpz_mul` has a path of its own for one limb.
        let shorter = a.len().min(b.len());
        if shorter > 1 && reaches(GmpMul, shorter) {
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
        Ok(integer(false, residue.len(), |out| out.copy_from_slice(&residue)))
    }
}

impl Parts for Integer {
    const SIGNED: bool = true;
    const ALLOWS_BLANKS: bool = true;

    #[inline]
    fn has_minus(&self) -> bool {
        self.cmp0().is_lt()
    }

    #[inline]
    fn lend_limbs<R>(&self, work: impl FnOnce(&[u64]) -> Result<R, Error>) -> Result<R, Error> {
        work(self.as_limbs())
    }

    #[inline]
    fn from_limbs(negative: bool, limbs: &mut [u64]) -> Self {
        match trim(limbs) {
            [] => Self::new(),
            limbs => integer(negative, limbs.len(), |out| out.copy_from_slice(limbs)),
        }
    }

    #[inline]
    fn short_div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        (!divisor.is_zero() && !reaches(GmpMul, divisor.as_limbs().len())).then(|| self.div_rem_ref(divisor).into())
    }
}
