//! What the preload needs to stand in for GMP's integers, beyond the public operations. It is reached only through
//! `__private`. Numbers are magnitudes, and `B = 2^64`.

// Every function here is `#[inline]`, so that it is compiled only into the programs that call it.

mod cofactors;
mod digit_values;
mod power;
mod quotient;
mod sequences;
mod signed;

pub use power::power_limbs;
pub use sequences::{factorial_limbs, fibonacci_limbs};
pub use signed::{accumulate, accumulate_array, complement, increment};

use crate::arch::portable::mul_add;
use crate::error::Error;
use crate::modular;
use crate::mul::{Ladder, Multiplier, with_temporary};

/// The operations, with a multiplier's settings or, for `None`, with those of the free functions.
#[derive(Clone, Copy)]
pub struct Operations<'a>(pub Option<&'a Multiplier>);

macro_rules! public_operations {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $free:path;)*) => {$(
        #[doc = concat!("[`", stringify!($free), "()`] with these settings.")]
        #[inline(always)]
        pub fn $name(self, $($argument: $type),*) -> $result {
            match self.0 {
                None => $free($($argument),*),
                Some(multiplier) => multiplier.$name($($argument),*),
            }
        }
    )*};
}

impl<'a> Operations<'a> {
    public_operations! {
        div_rem(quotient: &mut [u64], remainder: &mut [u64], a: &[u64], d: &[u64]) -> Result<(), Error> = crate::div_rem;
        div_exact(quotient: &mut [u64], a: &[u64], d: &[u64]) -> Result<(), Error> = crate::div_exact;
        gcd(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> = crate::gcd;
        sqrt_rem(root: &mut [u64], remainder: &mut [u64], a: &[u64]) -> Result<(), Error> = crate::sqrt_rem;
        to_digits(text: &mut [u8], a: &[u64], radix: u32) -> Result<usize, Error> = crate::to_digits;
        from_digits(out: &mut [u64], text: &[u8], radix: u32) -> Result<(), Error> = crate::from_digits;
        pow_vartime(out: &mut [u64], base: &[u64], exponent: &[u64], m: &[u64]) -> Result<(), modular::Error> =
            modular::pow_vartime;
    }

    /// A residue of `a·b` modulo `B^out.len() − 1`, for the tuner.
    #[inline]
    pub fn mul_wrapped(self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        self.ladder().mul_mod_minus_one(out, a, b)
    }

    #[inline]
    fn ladder(self) -> Ladder<'a> {
        match self.0 {
            Some(multiplier) => multiplier.ladder(),
            None => Ladder::current(),
        }
    }
}

/// Runs `work` on so many bytes of arbitrary content.
#[inline]
pub fn with_bytes<R>(bytes: usize, work: impl FnOnce(&mut [u8]) -> Result<R, Error>) -> Result<R, Error> {
    with_limbs(bytes.div_ceil(8), |limbs| {
        // SAFETY: the limbs cover that many bytes, and any bytes make valid limbs.
        work(unsafe { core::slice::from_raw_parts_mut(limbs.as_mut_ptr().cast(), bytes) })
    })
}

/// Runs `work` on so many limbs of arbitrary content.
#[inline]
pub fn with_limbs<R>(limbs: usize, work: impl FnOnce(&mut [u64]) -> Result<R, Error>) -> Result<R, Error> {
    with_temporary(limbs, work)
}

/// `a·b`, for up to five limbs in all, with no call.
#[inline(always)]
pub fn in_registers<const N: usize, const M: usize>(a: [u64; N], b: [u64; M]) -> [u64; 5] {
    let mut product = [0; 5];
    for (i, a) in a.into_iter().enumerate() {
        for (j, b) in b.into_iter().enumerate() {
            (product[i + j], product[i + M]) = mul_add(a, b, product[i + j], product[i + M]);
        }
    }
    product
}
