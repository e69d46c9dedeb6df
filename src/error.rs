//! The errors of arithmetic and of names.

use alloc::string::String;
use core::fmt;

/// Why a product, or an operation built on products, was refused. The output is untouched.
///
/// ```
/// let error = nikhilam::try_mul(&mut [0; 3], &[95], &[96]).unwrap_err();
/// assert!(matches!(error, nikhilam::Error::OutputLength { out: 3, .. }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The output is not as long as the two operands together.
    #[non_exhaustive]
    OutputLength {
        /// Limbs in the output.
        out: usize,
        /// Limbs in the first operand.
        a: usize,
        /// Limbs in the second operand.
        b: usize,
    },
    /// The product would be longer than [`MAX_PRODUCT_LIMBS`](crate::MAX_PRODUCT_LIMBS).
    #[non_exhaustive]
    TooLong {
        /// Limbs in the product, saturated.
        limbs: usize,
        /// The limit.
        max: usize,
    },
    /// Working memory could not be allocated.
    #[non_exhaustive]
    Alloc {
        /// Bytes asked for, saturated.
        bytes: usize,
    },
    /// The divisor is zero, or has no limbs.
    ZeroDivisor,
    /// The divisor of an exact division does not divide.
    Inexact,
    /// An output has no room for the longest result that operands of these lengths could have.
    #[non_exhaustive]
    ShortOutput {
        /// Which: the quotient, say.
        name: &'static str,
        /// Limbs in it.
        out: usize,
        /// The least that it may have.
        needed: usize,
    },
    /// The radix is not from 2 to 62.
    #[non_exhaustive]
    Radix {
        /// The radix asked for.
        radix: u32,
    },
    /// The text of a number is empty.
    NoDigits,
    /// A byte of the text is not a digit of the radix.
    #[non_exhaustive]
    BadDigit {
        /// Bytes before the first such byte.
        position: usize,
        /// That byte.
        byte: u8,
        /// The radix.
        radix: u32,
    },
    /// The output has no room for the most digits that a number of so many bits could have.
    #[non_exhaustive]
    ShortText {
        /// Bytes in it.
        out: usize,
        /// The least that it may have.
        needed: usize,
    },
    /// The square root of a negative integer was asked for.
    NegativeRoot,
}

impl Error {
    #[inline]
    pub(crate) fn check_room(name: &'static str, out: &[u64], needed: usize) -> Result<(), Self> {
        if out.len() >= needed { Ok(()) } else { Err(Self::ShortOutput { name, out: out.len(), needed }) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::OutputLength { out, a, b } => {
                write!(f, "the output has {out} limbs, but a product of {a} and {b} limbs needs {}", a + b)
            }
            Self::TooLong { limbs, max } => {
                write!(f, "a product of {limbs} limbs is over the limit of {max} limbs")
            }
            Self::Alloc { bytes } => write!(f, "could not allocate {bytes} bytes of working memory"),
            Self::ZeroDivisor => f.write_str("the divisor is zero"),
            Self::Inexact => f.write_str("the divisor does not divide the dividend"),
            Self::ShortOutput { name, out, needed } => write!(f, "the {name} has {out} limbs, but needs {needed}"),
            Self::Radix { radix } => write!(f, "the radix is {radix}, but must be from 2 to 62"),
            Self::NoDigits => f.write_str("the text has no digits"),
            Self::BadDigit { position, byte, radix } => {
                write!(f, "`{}` at position {position} is not a digit in radix {radix}", byte.escape_ascii())
            }
            Self::ShortText { out, needed } => write!(f, "the text has room for {out} digits, but needs {needed}"),
            Self::NegativeRoot => f.write_str("the number is negative, so it has no square root"),
        }
    }
}

impl core::error::Error for Error {}

/// The panic of the forms that return no `Result`, kept out of their hot paths.
#[cold]
#[inline(never)]
#[track_caller]
pub(crate) fn fail(error: Error) -> ! {
    panic!("{error}")
}

/// Why a name selects no back end or algorithm.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameError {
    /// No back end has this name.
    UnknownBackend(String),
    /// This CPU, or its operating system, cannot run the back end of this name.
    UnsupportedBackend(String),
    /// No algorithm has this name.
    UnknownAlgorithm(String),
}

impl fmt::Display for NameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownBackend(name) => {
                write!(f, "unknown back end `{name}`: the back ends are scalar, avx2, avx512 and neon")
            }
            Self::UnsupportedBackend(name) => write!(f, "this CPU cannot run the `{name}` back end"),
            Self::UnknownAlgorithm(name) => write!(f, "unknown algorithm `{name}`"),
        }
    }
}

impl core::error::Error for NameError {}
