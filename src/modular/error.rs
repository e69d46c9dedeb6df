//! The errors of modular arithmetic.

use core::fmt;

/// Why a modulus or a power was refused. The output is untouched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is zero, or has no limbs.
    ZeroModulus,
    /// [`Montgomery`](super::Montgomery) was given an even modulus.
    EvenModulus,
    /// [`NearBase`](super::NearBase) was given a modulus too far from a power of two.
    NotNearBase,
    /// The output is not as long as the modulus.
    #[non_exhaustive]
    OutputLength {
        /// Limbs in the output.
        out: usize,
        /// Limbs in the modulus.
        modulus: usize,
    },
    /// The modulus is too long, or working memory could not be allocated.
    Memory(crate::Error),
    /// A modulus of a [`Batch`](super::Batch) is even, or is zero.
    #[non_exhaustive]
    EvenModulusAt {
        /// Its place in the list, from 0.
        index: usize,
    },
    /// A number of a [`Batch`](super::Batch) has the wrong length.
    #[non_exhaustive]
    LengthAt {
        /// What it is, such as `"base"` or `"output"`.
        role: &'static str,
        /// Its place in the list, from 0.
        index: usize,
        /// Its limbs.
        limbs: usize,
        /// The limbs that it should have.
        expected: usize,
    },
    /// A list of a [`Batch`](super::Batch) has too many numbers, or too few.
    #[non_exhaustive]
    Count {
        /// What each of them is, such as `"base"` or `"output"`.
        role: &'static str,
        /// How many there are.
        count: usize,
        /// How many there should be.
        expected: usize,
    },
    /// The exponent is longer than a [`FixedBase`](super::FixedBase) was made for.
    #[non_exhaustive]
    ExponentLength {
        /// Limbs in the exponent.
        exponent: usize,
        /// The most that it may have.
        max: usize,
    },
}

impl From<crate::Error> for Error {
    #[inline]
    fn from(error: crate::Error) -> Self {
        Self::Memory(error)
    }
}

impl fmt::Display for Error {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ZeroModulus => f.write_str("the modulus is zero"),
            Self::EvenModulus => f.write_str("the modulus is even, but Montgomery arithmetic needs an odd one"),
            Self::NotNearBase => f.write_str("the modulus is not 2^k ± c with c at most three quarters as long"),
            Self::OutputLength { out, modulus } => {
                write!(f, "the output has {out} limbs, but the modulus has {modulus}")
            }
            Self::Memory(error) => error.fmt(f),
            Self::EvenModulusAt { index } => write!(f, "modulus {index} of the batch is even or zero, but must be odd"),
            Self::LengthAt { role, index, limbs, expected } => {
                write!(f, "{role} {index} of the batch has {limbs} limbs, but needs {expected}")
            }
            Self::Count { role, count, expected } => write!(f, "the batch has {count} {role}s, but needs {expected}"),
            Self::ExponentLength { exponent, max } => {
                write!(f, "the exponent has {exponent} limbs, but the tables were made for at most {max}")
            }
        }
    }
}

impl core::error::Error for Error {}

/// Refuses a modulus of so many limbs if its products would be over the library's limit.
#[inline]
pub(super) fn check_limit(modulus: usize) -> Result<(), Error> {
    // Bit counts of a product must fit in a `usize` too.
    let (limbs, max) = (modulus.saturating_mul(2), crate::MAX_PRODUCT_LIMBS.min(usize::MAX / 128));
    if limbs > max { Err(crate::Error::TooLong { limbs, max }.into()) } else { Ok(()) }
}

/// Refuses a modulus that is zero, even or too long. An odd one shows no more than its lowest bit.
#[inline]
pub(super) fn check_odd(modulus: &[u64]) -> Result<(), Error> {
    if modulus.first().is_none_or(|low| low % 2 == 0) {
        let zero = modulus.iter().fold(0, |any, limb| any | limb) == 0;
        return Err(if zero { Error::ZeroModulus } else { Error::EvenModulus });
    }
    check_limit(modulus.len())
}

#[inline]
pub(super) fn check_output(out: &[u64], modulus: usize) -> Result<(), Error> {
    if out.len() == modulus { Ok(()) } else { Err(Error::OutputLength { out: out.len(), modulus }) }
}

#[inline]
pub(super) fn check_count(role: &'static str, count: usize, expected: usize) -> Result<(), Error> {
    if count == expected { Ok(()) } else { Err(Error::Count { role, count, expected }) }
}

/// Refuses the first of the `lengths` of a batch that is not the `expected` one.
pub(super) fn check_each(
    role: &'static str,
    lengths: impl Iterator<Item = usize>,
    expected: usize,
) -> Result<(), Error> {
    let wrong = lengths.enumerate().find(|&(_, limbs)| limbs != expected);
    wrong.map_or(Ok(()), |(index, limbs)| Err(Error::LengthAt { role, index, limbs, expected }))
}

/// Panics unless the output and the operands, whose `lengths` these are, are as long as the modulus.
#[inline(always)]
#[track_caller]
pub(super) fn assert_lengths<const COUNT: usize>(lengths: [usize; COUNT], modulus: usize) {
    #[cold]
    #[inline(never)]
    #[track_caller]
    fn refuse(position: usize, length: usize, modulus: usize) -> ! {
        let name = if position == 0 { "the output" } else { "an operand" };
        panic!("{name} has {length} limbs, but the modulus has {modulus}")
    }
    for (position, length) in lengths.into_iter().enumerate() {
        if length != modulus {
            refuse(position, length, modulus)
        }
    }
}

/// Panics with the error, for the methods that return no `Result`.
#[inline]
#[track_caller]
pub(super) fn or_panic(result: Result<(), crate::Error>) {
    if let Err(error) = result {
        crate::error::fail(error)
    }
}
