//! Digits as their values, most significant first, in radices from 2 to 256.
//!
//! Those that have an alphabet go through the text conversions. The others go a limb at a time, in quadratic time, which
//! is for a host that has no GMP.

use super::{Operations, with_bytes};
use crate::div::limb::OneLimb;
use crate::error::Error;
use crate::limbs::{add_limb, no_carry, trim};
use crate::mul::with_temporary;
use core::mem::swap;

const LONGEST_ALPHABET: u32 = 62;

/// How far the letter for 10 is past the byte after `9`, and that for 36 past the byte after the letter for 35.
#[inline]
fn gaps(radix: u32) -> [u8; 2] {
    if radix <= 36 { [b'a' - b'9' - 1, 0] } else { [b'A' - b'9' - 1, b'a' - b'Z' - 1] }
}

/// The digits that a limb can always hold, and the radix to that power.
#[inline]
fn group(radix: u32) -> (usize, u64) {
    let digits = u64::MAX.ilog(radix.into());
    (digits as usize, u64::from(radix).pow(digits))
}

impl Operations<'_> {
    /// Writes the digits of `a` to the start of `values`, and returns how many there are. Zero has one.
    ///
    /// Up to radix 62, `values` needs [`digits_needed`](crate::digits_needed) bytes; above that, room for the digits.
    #[inline]
    pub fn to_values(self, values: &mut [u8], a: &[u64], radix: u32) -> Result<usize, Error> {
        if radix <= LONGEST_ALPHABET {
            let (count, [first, second]) = (self.to_digits(values, a, radix)?, gaps(radix));
            for byte in &mut values[..count] {
                let skipped = if *byte > b'9' { first } else { 0 } + if *byte >= b'a' { second } else { 0 };
                *byte = byte.wrapping_sub(b'0').wrapping_sub(skipped);
            }
            return Ok(count);
        }
        let ((digits, power), mut len) = (group(radix), trim(a).len());
        with_temporary(2 * len, |scratch| {
            let ((mut x, mut quotient), mut count) = (scratch.split_at_mut(len), 0);
            x.copy_from_slice(&a[..len]);
            values[0] = 0;
            while len > 0 {
                let mut rest = OneLimb::new(power).div_rem(&mut quotient[..len], &x[..len]);
                swap(&mut x, &mut quotient);
                len = trim(&x[..len]).len();
                let end = count + digits;
                while count < end && (len > 0 || rest > 0) {
                    values[count] = (rest % u64::from(radix)) as u8;
                    (rest, count) = (rest / u64::from(radix), count + 1);
                }
            }
            values[..count].reverse();
            Ok(count.max(1))
        })
    }

    /// Writes the number with these digits to all of `out`.
    ///
    /// Up to radix 62, `out` needs [`limbs_needed`](crate::limbs_needed) limbs; above that, room for the number.
    #[inline]
    pub fn read_values(self, out: &mut [u64], values: &[u8], radix: u32) -> Result<(), Error> {
        if radix <= LONGEST_ALPHABET {
            let [first, second] = gaps(radix);
            return with_bytes(values.len(), |text| {
                for (byte, &value) in text.iter_mut().zip(values) {
                    let skipped = if value > 9 { first } else { 0 } + if value > 35 { second } else { 0 };
                    *byte = value.wrapping_add(b'0').wrapping_add(skipped);
                }
                self.from_digits(out, text, radix)
            });
        }
        let (ladder, (digits, power)) = (self.ladder(), group(radix));
        out.fill(0);
        for (done, piece) in values.rchunks(digits).rev().enumerate() {
            let len = out.len().min(done + 1);
            ladder.kernels().mul_limb_assign(&mut out[..len], power);
            no_carry(add_limb(out, piece.iter().fold(0, |sum, &value| sum * u64::from(radix) + u64::from(value))));
        }
        Ok(())
    }
}
