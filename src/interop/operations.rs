//! Division, square roots and text, written once for every variable-time type.

use super::sealed::Parts;
use crate::error::Error;
use crate::mul::with_temporary;
use alloc::{string::String, vec::Vec};

#[inline]
pub(super) fn div_rem<T: Parts>(a: &T, d: &T) -> Result<(T, T), Error> {
    if let Some(results) = a.short_div_rem(d) {
        return Ok(results);
    }
    let (a_negative, d_negative) = (a.has_minus(), d.has_minus());
    a.lend_limbs(|a| {
        d.lend_limbs(|d| {
            with_temporary((a.len() + 1).max(d.len()), |limbs| {
                let (remainder, quotient) = limbs.split_at_mut(d.len());
                crate::div_rem(quotient, remainder, a, d)?;
                Ok((T::from_limbs(a_negative != d_negative, quotient), T::from_limbs(a_negative, remainder)))
            })
        })
    })
}

#[inline]
pub(super) fn div_exact<T: Parts>(a: &T, d: &T) -> Result<T, Error> {
    let negative = a.has_minus() != d.has_minus();
    a.lend_limbs(|a| {
        d.lend_limbs(|d| {
            with_temporary((a.len() + 1).saturating_sub(d.len()), |quotient| {
                crate::div_exact(quotient, a, d).map(|()| T::from_limbs(negative, quotient))
            })
        })
    })
}

#[inline]
pub(super) fn sqrt_rem<T: Parts>(a: &T) -> Result<(T, T), Error> {
    if a.has_minus() {
        return Err(Error::NegativeRoot);
    }
    a.lend_limbs(|a| {
        with_temporary(a.len() + 1, |limbs| {
            let (root, remainder) = limbs.split_at_mut(a.len().div_ceil(2));
            crate::sqrt_rem(root, remainder, a)?;
            Ok((T::from_limbs(false, root), T::from_limbs(false, remainder)))
        })
    })
}

#[inline]
fn room_for(bytes: usize) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    text.try_reserve_exact(bytes).map(|()| text).map_err(|_| Error::Alloc { bytes })
}

#[inline]
pub(super) fn print<T: Parts>(a: &T, radix: u32) -> Result<String, Error> {
    let sign = usize::from(a.has_minus());
    a.lend_limbs(|a| {
        let room = crate::digits_needed(a, radix)?.saturating_add(sign);
        let mut text = room_for(room)?;
        text.resize(room, b'-');
        let digits = crate::to_digits(&mut text[sign..], a, radix)?;
        text.truncate(sign + digits);
        // SAFETY: the sign and the digits are ASCII.
        Ok(unsafe { String::from_utf8_unchecked(text) })
    })
}

#[inline]
pub(super) fn parse<T: Parts>(text: &str, radix: u32) -> Result<T, Error> {
    let text = text.as_bytes();
    let is_blank = |byte| T::ALLOWS_BLANKS && matches!(byte, b' ' | b'\t'..=b'\r');
    let is_digit = |byte| byte != b'_' && !is_blank(byte);
    let after_blanks = |at: usize| at + text[at..].iter().take_while(|&&byte| is_blank(byte)).count();

    let sign = after_blanks(0);
    let negative = T::SIGNED && text.get(sign) == Some(&b'-');
    let start = after_blanks(sign + usize::from(negative || text.get(sign) == Some(&b'+')));
    let read = |digits: &[u8]| {
        with_temporary(crate::limbs_needed(digits.len(), radix)?, |limbs| {
            crate::from_digits(limbs, digits, radix).map(|()| T::from_limbs(negative, limbs))
        })
    };
    // Most text has nothing between its digits, and is read where it lies.
    let result = match read(&text[start..]) {
        Err(Error::BadDigit { position: 0, .. }) if !T::ALLOWS_LEADING_UNDERSCORE => {
            return Err(Error::BadDigit { position: start, byte: text[start], radix });
        }
        Err(Error::BadDigit { byte, .. }) if !is_digit(byte) => {
            let mut digits = room_for(text.len() - start)?;
            digits.extend(text[start..].iter().copied().filter(|&byte| is_digit(byte)));
            read(&digits)
        }
        result => result,
    };
    result.map_err(|mut error| {
        if let Error::BadDigit { position, .. } = &mut error {
            *position = (start..text.len()).filter(|&at| is_digit(text[at])).nth(*position).unwrap_or(start);
        }
        error
    })
}
