//! Natural numbers as vectors of limbs.

use crate::{Arithmetic, Result};
use nikhilam::limbs;

pub struct Nikhilam;

fn trimmed(mut limbs: Vec<u64>) -> Vec<u64> {
    while limbs.pop_if(|top| *top == 0).is_some() {}
    limbs
}

impl Arithmetic for Nikhilam {
    type Number = Vec<u64>;

    fn small(&self, value: u128) -> Vec<u64> {
        trimmed(vec![value as u64, (value >> 64) as u64])
    }

    fn mul(&self, a: &Vec<u64>, b: &Vec<u64>) -> Result<Vec<u64>> {
        Ok(trimmed(nikhilam::try_mul_to_vec(a, b)?))
    }

    /// In the series, `a` is the larger.
    fn add(&self, a: Vec<u64>, b: &Vec<u64>, subtract: bool) -> Vec<u64> {
        let (pass, mut sum) = (if subtract { limbs::sub } else { limbs::add }, vec![0; a.len() + 1]);
        sum[a.len()] = pass(&mut sum[..a.len()], &a, b).into();
        trimmed(sum)
    }

    fn div(&self, a: &Vec<u64>, b: &Vec<u64>) -> Result<Vec<u64>> {
        let mut quotient = vec![0; a.len() + 1 - b.len()];
        nikhilam::div_rem(&mut quotient, &mut vec![0; b.len()], a, b)?;
        Ok(trimmed(quotient))
    }

    fn sqrt(&self, a: &Vec<u64>) -> Result<Vec<u64>> {
        let mut root = vec![0; a.len().div_ceil(2)];
        nikhilam::sqrt_rem(&mut root, &mut vec![0; a.len() / 2 + 1], a)?;
        Ok(trimmed(root))
    }

    fn decimal(&self, a: &Vec<u64>) -> Result<Vec<u8>> {
        let mut text = vec![0; nikhilam::digits_needed(a, 10)?];
        let digits = nikhilam::to_digits(&mut text, a, 10)?;
        text.truncate(digits);
        Ok(text)
    }
}
