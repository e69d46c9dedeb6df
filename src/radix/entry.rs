//! The public conversions: check everything, choose the method, and write only once nothing can fail.

use super::notation::{Notation, significant};
use super::{bits, fractions, parse, remainders, short};
use crate::error::Error;
use crate::limbs::trim;
use crate::mul::{Ladder, Multiplier};
use crate::thresholds::Threshold;

/// Writes the ASCII digits of `a` to the start of `text`, and returns how many there are. It is **variable-time**.
///
/// `text` needs at least [`digits_needed`] bytes; those after the digits are untouched. There is no sign, prefix or
/// leading zero, and zero is `0`. As in GMP, radices up to 36 use `0-9a-z`, and those up to 62 use `0-9A-Za-z`.
///
/// # Errors
/// If the radix is not from 2 to 62, `text` is too short, or memory runs out. `text` is then untouched.
///
/// ```
/// let a = [0, 1];
/// let mut text = vec![0; nikhilam::digits_needed(&a, 10)?];
/// let digits = nikhilam::to_digits(&mut text, &a, 10)?;
/// assert_eq!(&text[..digits], b"18446744073709551616");
///
/// let mut back = vec![0; nikhilam::limbs_needed(digits, 10)?];
/// nikhilam::from_digits(&mut back, &text[..digits], 10)?;
/// assert_eq!(back, a);
/// # Ok::<(), nikhilam::Error>(())
/// ```
#[inline]
pub fn to_digits(text: &mut [u8], a: &[u64], radix: u32) -> Result<usize, Error> {
    Ladder::current().to_digits(text, a, radix)
}

/// Writes the value of the ASCII digits in `text` to `out`. It is **variable-time**.
///
/// `out` needs at least [`limbs_needed`] limbs; any that the value does not fill are set to zero. Leading zeros are
/// allowed, but no sign, prefix, space or separator. As in GMP, case is ignored in radices up to 36; above that, `A` is
/// 10 and `a` is 36.
///
/// # Errors
/// [`Error::BadDigit`], with the position of the first byte that is no digit; or if the radix is not from 2 to 62,
/// `text` is empty, `out` is too short, or memory runs out. `out` is then untouched.
#[inline]
pub fn from_digits(out: &mut [u64], text: &[u8], radix: u32) -> Result<(), Error> {
    Ladder::current().parse_digits(out, text, radix)
}

/// The room that [`to_digits`] needs for `a`. Under 2³¹ bits, that is its digits or one more.
///
/// # Errors
/// If the radix is not from 2 to 62.
#[inline]
pub fn digits_needed(a: &[u64], radix: u32) -> Result<usize, Error> {
    Ok(Notation::new(radix)?.digits(trim(a)))
}

/// The room that [`from_digits`] needs for a text of so many digits.
///
/// # Errors
/// If the radix is not from 2 to 62.
#[inline]
pub fn limbs_needed(digits: usize, radix: u32) -> Result<usize, Error> {
    Ok(Notation::new(radix)?.limbs(digits))
}

impl Multiplier {
    /// [`to_digits`] with these settings.
    #[inline]
    pub fn to_digits(&self, text: &mut [u8], a: &[u64], radix: u32) -> Result<usize, Error> {
        self.ladder().to_digits(text, a, radix)
    }

    /// [`from_digits`] with these settings.
    #[inline]
    pub fn from_digits(&self, out: &mut [u64], text: &[u8], radix: u32) -> Result<(), Error> {
        self.ladder().parse_digits(out, text, radix)
    }
}

impl Ladder<'_> {
    #[inline]
    pub(crate) fn to_digits(self, text: &mut [u8], a: &[u64], radix: u32) -> Result<usize, Error> {
        let (notation, a) = (Notation::new(radix)?, trim(a));
        let needed = notation.digits(a);
        if text.len() < needed {
            Err(Error::ShortText { out: text.len(), needed })
        } else if a.is_empty() {
            text[0] = b'0';
            Ok(1)
        } else if radix.is_power_of_two() {
            bits::print(notation, &mut text[..needed], a);
            Ok(needed)
        } else if !self.kernels().reaches(Threshold::PrintTree, notation.cost(a.len())) {
            short::print(self.kernels().backend(), notation, &mut text[..needed], a)
        } else if self.kernels().reaches(Threshold::PrintFractions, a.len()) {
            fractions::print(self, notation, text, a)
        } else {
            remainders::print(self, notation, text, a)
        }
    }

    #[inline]
    pub(crate) fn parse_digits(self, out: &mut [u64], text: &[u8], radix: u32) -> Result<(), Error> {
        let notation = Notation::new(radix)?;
        notation.check(text)?;
        Error::check_room("number", out, notation.limbs(text.len()))?;
        let text = significant(text);
        if radix.is_power_of_two() {
            bits::parse(notation, out, text);
        } else if self.kernels().reaches(Threshold::ParseTree, notation.cost(notation.limbs(text.len()))) {
            parse::parse(self, notation, out, text)?;
        } else {
            short::parse(self.kernels().backend(), notation, out, text);
        }
        Ok(())
    }
}
