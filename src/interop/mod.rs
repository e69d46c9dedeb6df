//! Products, squares and modular powers for the integers of other crates.
//!
//! Turn on the feature `num-bigint`, `rug`, `dashu` or `crypto-bigint`, and import [`NikhilamExt`].

#[cfg(feature = "crypto-bigint")]
mod crypto_bigint;
#[cfg(feature = "dashu")]
mod dashu;
mod error;
#[cfg(any(feature = "dashu", feature = "num-bigint", feature = "rug"))]
mod magnitude;
#[cfg(feature = "num-bigint")]
mod num_bigint;
#[cfg(feature = "rug")]
mod rug;

pub use error::PowModError;

#[cfg(all(any(feature = "crypto-bigint", feature = "dashu", feature = "rug"), not(target_pointer_width = "64")))]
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
    /// `Self`, except for crypto-bigint's fixed widths, where it is what their `widening_mul` returns.
    ///
    /// ```
    /// # #[cfg(feature = "crypto-bigint")] {
    /// use crypto_bigint::U2048;
    /// use nikhilam::interop::NikhilamExt;
    ///
    /// let (low, high) = U2048::MAX.nikhilam_mul(&U2048::from(2u8));
    /// assert_eq!((low, high), (U2048::MAX - U2048::ONE, U2048::ONE));
    /// # }
    /// ```
    type Product;

    /// The whole product.
    ///
    /// # Panics
    /// If memory runs out, or the product is over [`MAX_PRODUCT_LIMBS`](crate::MAX_PRODUCT_LIMBS).
    ///
    /// ```
    /// # #[cfg(feature = "rug")] {
    /// use nikhilam::interop::NikhilamExt;
    /// use rug::Integer;
    ///
    /// assert_eq!(Integer::from(95).nikhilam_mul(&Integer::from(-96)), -9120);
    /// # }
    /// ```
    #[must_use]
    fn nikhilam_mul(&self, other: &Self) -> Self::Product;

    /// The whole square.
    ///
    /// # Panics
    /// As [`nikhilam_mul`](Self::nikhilam_mul).
    ///
    /// ```
    /// # #[cfg(feature = "dashu")] {
    /// use dashu_int::UBig;
    /// use nikhilam::interop::NikhilamExt;
    ///
    /// assert_eq!(UBig::from(95u8).nikhilam_sqr(), UBig::from(9025u16));
    /// # }
    /// ```
    #[must_use]
    fn nikhilam_sqr(&self) -> Self::Product;

    /// `self` to the power `exponent`, modulo `modulus`.
    ///
    /// The result is in `0..|modulus|`, but for num-bigint it has the sign of the modulus, as with
    /// its `modpow`. Only rug's `Integer` takes a negative exponent, as its `pow_mod` does.
    /// crypto-bigint's types need an odd modulus.
    ///
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use nikhilam::interop::NikhilamExt;
    /// use num_bigint::BigUint;
    ///
    /// let [base, exponent, modulus] = [4u32, 13, 497].map(BigUint::from);
    /// assert_eq!(base.nikhilam_pow_mod(&exponent, &modulus), Ok(445u32.into()));
    /// # }
    /// ```
    fn nikhilam_pow_mod(&self, exponent: &Self, modulus: &Self) -> Result<Self, PowModError>;
}

mod sealed {
    pub trait Sealed {}
}
