//! The two numbers of Euclid's algorithm, and its plain step.

use super::matrix::Rows;
use crate::error::Error;
use crate::limbs::{add_limb, compare, no_carry, sub_limb, trim, write_padded};
use crate::mul::{Ladder, with_temporary};

/// Two numbers in slices of one length, that of the longer. The limbs that were above them are zero.
pub(super) struct Pair<'a>(pub(super) [&'a mut [u64]; 2]);

impl<'a> Pair<'a> {
    #[inline]
    pub(super) fn new(a: &'a mut [u64], b: &'a mut [u64]) -> Self {
        let mut pair = Self([a, b]);
        pair.shorten();
        pair
    }

    #[inline]
    pub(super) fn shorten(&mut self) {
        let [a, b] = &self.0;
        let len = a.iter().zip(b.iter()).rposition(|(a, b)| a | b != 0).map_or(0, |top| top + 1);
        self.0.iter_mut().for_each(|x| *x = &mut core::mem::take(x)[..len]);
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0[0].len()
    }

    #[inline]
    pub(super) fn numbers(&self) -> [&[u64]; 2] {
        [trim(self.0[0]), trim(self.0[1])]
    }

    /// The length of the smaller.
    #[inline]
    pub(super) fn shorter(&self) -> usize {
        let [a, b] = self.numbers();
        a.len().min(b.len())
    }

    /// Takes from the larger number as many of the smaller as it can, and returns whether that was any. With a `floor`,
    /// both have more than so many limbs, and still do after.
    #[inline]
    pub(super) fn divide(&mut self, ladder: Ladder, rows: &mut Rows, floor: Option<usize>) -> Result<bool, Error> {
        let [a, b] = &mut self.0;
        let which = usize::from(compare(a, b).is_lt());
        let (larger, smaller) = if which == 0 { (a, trim(b)) } else { (b, trim(a)) };
        let advanced = with_temporary(larger.len() + 1, |scratch| {
            let (remainder, quotient) = scratch.split_at_mut(smaller.len());
            floor.inspect(|&floor| no_carry(sub_limb(&mut larger[floor..], 1)));
            ladder.div_rem(quotient, remainder, larger, smaller)?;
            write_padded(larger, remainder);
            floor.inspect(|&floor| no_carry(add_limb(&mut larger[floor..], 1)));
            let quotient = trim(quotient);
            rows.add_multiple(ladder, which, quotient).map(|()| !quotient.is_empty())
        })?;
        self.shorten();
        Ok(advanced)
    }

    /// Replaces numbers of up to two limbs, neither zero, by their gcd and zero. This is the binary algorithm.
    #[inline]
    pub(super) fn finish_in_words(&mut self) {
        let [mut a, mut b] = self.numbers().map(|x| x.iter().rfold(0, |high, &limb| high << 64 | u128::from(limb)));
        let twos = (a | b).trailing_zeros();
        (a, b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
        while (a | b) >> 64 != 0 && a != b {
            (a, b) = (a.min(b), a.abs_diff(b) >> a.wrapping_sub(b).trailing_zeros());
        }
        if a != b {
            let (mut x, mut y) = (a as u64, b as u64);
            while x != y {
                (x, y) = (x.min(y), x.abs_diff(y) >> x.wrapping_sub(y).trailing_zeros());
            }
            a = x.into();
        }
        write_padded(self.0[0], trim(&[(a << twos) as u64, (a << twos >> 64) as u64]));
        self.0[1].fill(0);
    }
}
