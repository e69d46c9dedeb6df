//! Products, modular powers, division, square roots and text for the integers of other crates.
//!
//! Turn on the feature `num-bigint`, `rug`, `dashu` or `crypto-bigint`, and import [`NikhilamExt`]. For those
//! crates' earlier series there are `num-bigint-04`, `dashu-04` and `crypto-bigint-05`. Any of them go together.

// Each series of a crate has types of its own, so one file is compiled once for each, under the name `series`.
#![allow(clippy::duplicate_mod)]

#[cfg(feature = "crypto-bigint")]
#[path = "."]
mod crypto_bigint_07 {
    use ::crypto_bigint::{self as series, Uint};
    mod crypto_bigint;
    mod crypto_uint;

    #[inline]
    fn own_product<const N: usize>(a: &Uint<N>, b: &Uint<N>) -> (Uint<N>, Uint<N>) {
        a.widening_mul(b)
    }

    #[inline]
    fn own_square<const N: usize>(a: &Uint<N>) -> (Uint<N>, Uint<N>) {
        a.widening_square()
    }
}

#[cfg(feature = "crypto-bigint-05")]
#[path = "."]
mod crypto_bigint_05 {
    use ::crypto_bigint_05::{self as series, Uint};
    mod crypto_uint;

    #[inline]
    fn own_product<const N: usize>(a: &Uint<N>, b: &Uint<N>) -> (Uint<N>, Uint<N>) {
        a.mul_wide(b)
    }

    #[inline]
    fn own_square<const N: usize>(a: &Uint<N>) -> (Uint<N>, Uint<N>) {
        a.square_wide()
    }
}

#[cfg(feature = "dashu")]
#[path = "."]
pub(crate) mod dashu_06 {
    use dashu_int as series;
    pub(crate) mod dashu;
}

#[cfg(feature = "dashu-04")]
#[path = "."]
mod dashu_04 {
    use dashu_int_04 as series;
    mod dashu;
}

#[cfg(feature = "num-bigint")]
#[path = "."]
pub(crate) mod num_bigint_05 {
    use ::num_bigint as series;
    pub(crate) mod num_bigint;
}

#[cfg(feature = "num-bigint-04")]
#[path = "."]
mod num_bigint_04 {
    use ::num_bigint_04 as series;
    mod num_bigint;
}

mod error;
#[cfg(any(
    feature = "dashu",
    feature = "dashu-04",
    feature = "num-bigint",
    feature = "num-bigint-04",
    feature = "rug"
))]
mod magnitude;
mod operations;
#[cfg(feature = "rug")]
mod rug;

pub use error::PowModError;

use crate::error::Error;
use crate::kernels::Kernels;
use crate::thresholds::Threshold;
use alloc::string::String;

#[cfg(not(target_pointer_width = "64"))]
#[cfg(any(
    feature = "crypto-bigint",
    feature = "crypto-bigint-05",
    feature = "dashu",
    feature = "dashu-04",
    feature = "rug"
))]
compile_error!("the crypto-bigint, dashu and rug features borrow 64-bit limbs, so they need a 64-bit target");

/// Runs the arithmetic of another crate's integers on this library.
///
/// crypto-bigint's types are multiplied in constant time, and all others in variable time. Operands
/// too short to gain go to their crate's own code. The trait is sealed.
///
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use nikhilam::interop::NikhilamExt;
/// use num_bigint::BigInt;
///
/// let (a, b) = (BigInt::from(-3).pow(9001), BigInt::from(7).pow(5000));
/// assert_eq!(a.nikhilam_mul(&b), &a * &b);
/// # }
/// ```
pub trait NikhilamExt: Sized + sealed::Sealed {
    /// `Self`, except for crypto-bigint's fixed widths, where it is what their `widening_mul` returns
    /// (`mul_wide` in 0.5): the low half, then the high.
    type Product;

    /// The whole product.
    ///
    /// # Panics
    /// If memory runs out, or the product is over [`MAX_PRODUCT_LIMBS`](crate::MAX_PRODUCT_LIMBS).
    #[must_use]
    fn nikhilam_mul(&self, other: &Self) -> Self::Product;

    /// The whole square.
    ///
    /// # Panics
    /// As [`nikhilam_mul`](Self::nikhilam_mul).
    #[must_use]
    fn nikhilam_sqr(&self) -> Self::Product;

    /// `self` to the power `exponent`, modulo `modulus`.
    ///
    /// The result is in `0..|modulus|`, but for num-bigint it has the sign of the modulus, as with
    /// its `modpow`. Only rug's `Integer` takes a negative exponent, as its `pow_mod` does.
    /// crypto-bigint's types need an odd modulus.
    fn nikhilam_pow_mod(&self, exponent: &Self, modulus: &Self) -> Result<Self, PowModError>;

    /// The quotient, rounded towards zero, and the remainder, which has the sign of `self`: each crate's `/` and `%`.
    ///
    /// # Errors
    /// If `divisor` is zero, or memory runs out.
    #[inline]
    fn nikhilam_div_rem(&self, divisor: &Self) -> Result<(Self, Self), Error>
    where
        Self: VariableTime,
    {
        operations::div_rem(self, divisor)
    }

    /// The quotient by a number that is known to divide `self`, with the errors of [`div_exact`](crate::div_exact).
    #[inline]
    fn nikhilam_div_exact(&self, divisor: &Self) -> Result<Self, Error>
    where
        Self: VariableTime,
    {
        operations::div_exact(self, divisor)
    }

    /// The square root, rounded down, and the remainder.
    ///
    /// # Errors
    /// If `self` is negative, or memory runs out.
    #[inline]
    fn nikhilam_sqrt_rem(&self) -> Result<(Self, Self), Error>
    where
        Self: VariableTime,
    {
        operations::sqrt_rem(self)
    }

    /// The digits, as [`to_digits`](crate::to_digits) writes them, after a `-` if `self` is negative.
    ///
    /// # Errors
    /// If the radix is not from 2 to 62, or memory runs out.
    #[inline]
    fn nikhilam_to_str_radix(&self, radix: u32) -> Result<String, Error>
    where
        Self: VariableTime,
    {
        operations::print(self, radix)
    }

    /// Reads what the crate's own `from_str_radix` does: a sign, and digits with `_` among them. dashu also allows `_`
    /// before the first digit, and rug allows ASCII white space anywhere.
    ///
    /// # Errors
    /// Those of [`from_digits`](crate::from_digits). The position of a bad digit counts every byte of `text`.
    #[inline]
    fn nikhilam_from_str_radix(text: &str, radix: u32) -> Result<Self, Error>
    where
        Self: VariableTime,
    {
        operations::parse(text, radix)
    }
}

/// The types that have the **variable-time** methods of [`NikhilamExt`]: those of num-bigint, dashu and rug.
///
/// crypto-bigint's are left out, so that a secret cannot reach those methods by mistake. The trait is sealed.
pub trait VariableTime: NikhilamExt<Product = Self> + sealed::Parts {}

impl<T: NikhilamExt<Product = Self> + sealed::Parts> VariableTime for T {}

/// Whether `limbs` is at or over a threshold. Under its minimum, where a product takes nanoseconds, nothing is loaded.
#[allow(dead_code, reason = "only the features use it")]
#[inline(always)]
fn reaches(threshold: Threshold, limbs: usize) -> bool {
    limbs >= threshold.minimum() && Kernels::current().reaches(threshold, limbs)
}

mod sealed {
    use crate::error::Error;

    pub trait Sealed {}

    /// An integer as a sign and limbs, and how its crate spells one.
    pub trait Parts: Sized {
        const SIGNED: bool;
        const ALLOWS_BLANKS: bool = false;
        const ALLOWS_LEADING_UNDERSCORE: bool = false;

        fn has_minus(&self) -> bool;

        /// Runs `work` on the magnitude, which has no zero limb at its top.
        fn lend_limbs<R>(&self, work: impl FnOnce(&[u64]) -> Result<R, Error>) -> Result<R, Error>;

        /// The limbs may have zeros at their top, and are spent. Zero is never negative.
        fn from_limbs(negative: bool, limbs: &mut [u64]) -> Self;

        /// The crate's own division, if `divisor` is not zero and ours would not repay its copies.
        #[inline]
        fn short_div_rem(&self, _divisor: &Self) -> Option<(Self, Self)> {
            None
        }
    }
}
