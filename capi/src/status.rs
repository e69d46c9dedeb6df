//! `nikhilam_status`.

use nikhilam::{Error, modular};
use std::ffi::{CStr, c_char, c_int};

/// The header's constants.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) enum Status {
    Ok,
    BadPointer,
    Overlap,
    OutputLength,
    TooLong,
    NoMemory,
    ZeroModulus,
    EvenModulus,
    Internal,
    InputLength,
    ZeroDivisor,
    Inexact,
    BadRadix,
    NoDigits,
    BadDigit,
}

/// In the order of [`Status`].
const MESSAGES: [&CStr; Status::BadDigit as usize + 1] = [
    c"success",
    c"a pointer is null or misaligned",
    c"the output overlaps an input",
    c"the output's length is not that of the result",
    c"a length is over the limit of 2^29 limbs in a product",
    c"could not allocate working memory",
    c"the modulus is zero",
    c"the modulus is even, but constant-time arithmetic needs an odd one",
    c"internal error in nikhilam",
    c"an input has the wrong length, or a batch has the wrong count",
    c"the divisor is zero",
    c"the divisor does not divide the dividend",
    c"the radix is not from 2 to 62",
    c"the text has no digits",
    c"a byte of the text is not a digit of the radix",
];

#[unsafe(no_mangle)]
extern "C" fn nikhilam_status_message(status: c_int) -> *const c_char {
    MESSAGES.get(status as usize).unwrap_or(&c"unknown status").as_ptr()
}

impl From<Error> for Status {
    fn from(error: Error) -> Self {
        match error {
            Error::OutputLength { .. } | Error::ShortOutput { .. } | Error::ShortText { .. } => Self::OutputLength,
            Error::ZeroDivisor => Self::ZeroDivisor,
            Error::Inexact => Self::Inexact,
            Error::Radix { .. } => Self::BadRadix,
            Error::NoDigits => Self::NoDigits,
            Error::BadDigit { .. } => Self::BadDigit,
            Error::TooLong { .. } => Self::TooLong,
            Error::Alloc { .. } => Self::NoMemory,
            _ => Self::Internal,
        }
    }
}

impl From<modular::Error> for Status {
    fn from(error: modular::Error) -> Self {
        match error {
            modular::Error::ZeroModulus => Self::ZeroModulus,
            modular::Error::EvenModulus | modular::Error::EvenModulusAt { .. } => Self::EvenModulus,
            modular::Error::OutputLength { .. } | modular::Error::LengthAt { role: "output", .. } => Self::OutputLength,
            modular::Error::LengthAt { .. } | modular::Error::Count { .. } | modular::Error::ExponentLength { .. } => {
                Self::InputLength
            }
            modular::Error::Memory(error) => error.into(),
            _ => Self::Internal,
        }
    }
}
