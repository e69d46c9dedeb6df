//! Added by nikhilam's `scripts/num-bigint/patch`. Each function stands at the top of one of this crate's, and returns
//! `None` to let that go on as before: for single digits, for a zero divisor, or if memory is short.

use super::{BigUint, biguint_from_vec};
use alloc::{vec, vec::Vec};

/// The number that `write` leaves in so many limbs.
fn filled<E>(limbs: usize, write: impl FnOnce(&mut [u64]) -> Result<(), E>) -> Option<BigUint> {
    let mut out = vec![0; limbs];
    write(&mut out).ok().map(|()| biguint_from_vec(out))
}

pub(super) fn mul(x: &[u64], y: &[u64]) -> Option<BigUint> {
    let is_square = core::ptr::eq(x, y);
    filled(x.len() + y.len(), |out| if is_square { nikhilam::try_sqr(out, x) } else { nikhilam::try_mul(out, x, y) })
}

pub(super) fn div_rem(a: &BigUint, d: &BigUint) -> Option<(BigUint, BigUint)> {
    let (a, d) = (&a.data[..], &d.data[..]);
    if d.len() < 2 || a.len() < d.len() {
        return None;
    }
    let mut remainder = vec![0; d.len()];
    let quotient = filled(a.len() + 1 - d.len(), |quotient| nikhilam::div_rem(quotient, &mut remainder, a, d))?;
    Some((quotient, biguint_from_vec(remainder)))
}

pub(super) fn gcd(a: &BigUint, b: &BigUint) -> Option<BigUint> {
    let (a, b) = (&a.data[..], &b.data[..]);
    let limbs = a.len().min(b.len());
    if limbs == 0 || a.len().max(b.len()) < 2 {
        return None;
    }
    filled(limbs, |out| nikhilam::gcd(out, a, b))
}

pub(super) fn modpow(base: &BigUint, exponent: &BigUint, m: &BigUint) -> Option<BigUint> {
    filled(m.data.len(), |out| nikhilam::modular::pow_vartime(out, &base.data, &exponent.data, &m.data))
}

/// The values of the digits, least significant first.
pub(super) fn to_digits(a: &BigUint, radix: u32) -> Option<Vec<u8>> {
    if a.data.len() < 2 || radix > 36 {
        return None;
    }
    let mut digits = vec![0; nikhilam::digits_needed(&a.data, radix).ok()?];
    let count = nikhilam::to_digits(&mut digits, &a.data, radix).ok()?;
    digits.truncate(count);
    digits.reverse();
    digits.iter_mut().for_each(|digit| *digit -= if *digit > b'9' { b'a' - 10 } else { b'0' });
    Some(digits)
}

/// From the values of the digits, most significant first.
pub(super) fn from_digits(values: &[u8], radix: u32) -> Option<BigUint> {
    let limbs = nikhilam::limbs_needed(values.len(), radix).ok().filter(|&limbs| limbs > 2 && radix <= 36)?;
    let text: Vec<u8> = values.iter().map(|&value| value + if value > 9 { b'a' - 10 } else { b'0' }).collect();
    filled(limbs, |out| nikhilam::from_digits(out, &text, radix))
}
