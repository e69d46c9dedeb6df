//! Names the method that a product takes.

use core::fmt;

/// The method that the top level of a product takes. `Display` gives its name.
///
/// ```
/// use nikhilam::{Method, Multiplier};
///
/// let method = Multiplier::new().explain_mul(&[95], &[96]);
/// assert_eq!(method, Method::Schoolbook);
/// assert_eq!(method.to_string(), "schoolbook");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The quadratic product of 64-bit limbs.
    Schoolbook,
    /// The quadratic square of 64-bit limbs: Nikhilam with the top limb as its base.
    WordRadix,
    /// The quadratic product or square of 52-bit digits.
    Radix52,
    /// The long operand is cut into slices, and each is multiplied by the short one.
    Slices,
    /// Three products of half the length.
    Karatsuba,
    /// Five products of a third of the length.
    Toom3,
    /// The floating FFT.
    Fft,
    /// The number-theoretic transform.
    Ntt,
    /// The paper's Algorithm 1 for a square, or its Algorithm 2 for a product.
    BitSerial,
    /// The paper's Algorithm 3.
    Hybrid,
    /// Products of only the short parts between an operand's long runs of zero or one bits.
    NearBase,
    /// The quadratic product or square of 48-bit digits, held in doubles.
    Radix48,
    /// Karatsuba on 52-, 48- or 28-bit digits, which are converted once and carried once.
    DigitKaratsuba,
    /// The quadratic product or square of 28-bit digits.
    Radix28,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Schoolbook => "schoolbook",
            Self::WordRadix => "word-radix nikhilam",
            Self::Radix52 => "radix-52 schoolbook",
            Self::Radix48 => "radix-48 schoolbook",
            Self::Radix28 => "radix-28 schoolbook",
            Self::DigitKaratsuba => "digit karatsuba",
            Self::Slices => "slices",
            Self::Karatsuba => "karatsuba",
            Self::Toom3 => "toom3",
            Self::Fft => "fft",
            Self::Ntt => "ntt",
            Self::BitSerial => "bit-serial nikhilam",
            Self::Hybrid => "hybrid",
            Self::NearBase => "near-base nikhilam",
        })
    }
}
