//! Radix conversion.

use crate::claims::with_claims;
use crate::status::Status;
use nikhilam::Error;
use std::ffi::{c_char, c_uint};

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_digits_needed(digits: *mut usize, a: *const u64, a_len: usize, radix: c_uint) -> Status {
    // SAFETY: the header's contract.
    with_claims(|claims| unsafe {
        claims.output(digits, 1)?.fill(nikhilam::digits_needed(claims.input(a, a_len)?, radix)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_limbs_needed(limbs: *mut usize, digits: usize, radix: c_uint) -> Status {
    // SAFETY: the header's contract.
    with_claims(|claims| unsafe {
        claims.output(limbs, 1)?.fill(nikhilam::limbs_needed(digits, radix)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_to_digits(
    text: *mut c_char,
    text_len: usize,
    digits: *mut usize,
    a: *const u64,
    a_len: usize,
    radix: c_uint,
) -> Status {
    // SAFETY: the header's contract.
    with_claims(|claims| unsafe {
        let (text, digits) = (claims.output(text.cast(), text_len)?, claims.output(digits, 1)?);
        digits.fill(nikhilam::to_digits(text, claims.input(a, a_len)?, radix)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_from_digits(
    out: *mut u64,
    out_len: usize,
    text: *const c_char,
    text_len: usize,
    radix: c_uint,
    bad_position: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    with_claims(|claims| unsafe {
        let (out, bad_position) = (claims.output(out, out_len)?, claims.optional(bad_position)?);
        let result = nikhilam::from_digits(out, claims.input(text.cast(), text_len)?, radix);
        if let Err(Error::BadDigit { position, .. }) = result {
            bad_position.fill(position);
        }
        Ok(result?)
    })
}
