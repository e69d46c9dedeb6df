//! The powers of the radix at which a tree splits.

use super::notation::{GROUP_DIGITS, Notation};
use super::table;
use crate::error::Error;
use crate::kernels::Kernels;
use crate::limbs::trim;
use crate::mul::Ladder;

/// `factor·B^zeros`. An even radix leaves whole limbs of zeros, which no product needs to see: in decimal, the factor
/// is a power of 5 and under a limb of twos, and has 0.7 of the length.
#[derive(Clone, Copy)]
pub(super) struct Power<'a> {
    pub(super) factor: &'a [u64],
    pub(super) zeros: usize,
}

impl<'a> Power<'a> {
    /// `r^digits` for the digits of a leaf, and what is left of `room`. It takes up to one limb more than a number of so many digits.
    #[inline]
    pub(super) fn new(
        kernels: &Kernels,
        notation: Notation,
        digits: usize,
        room: &'a mut [u64],
    ) -> (Self, &'a mut [u64]) {
        if notation.is_decimal() {
            let (limbs, room) = room.split_at_mut(notation.limbs(digits));
            table::power(limbs, digits / GROUP_DIGITS);
            // 10^digits has as many factors of two.
            return (Self { factor: trim(&limbs[digits / 64..]), zeros: digits / 64 }, room);
        }
        room[0] = u64::from(notation.radix).pow((digits % notation.word_digits) as u32);
        let (mut zeros, mut len) = (0, 1);
        for _ in 0..digits / notation.word_digits {
            room[len] = kernels.mul_limb_assign(&mut room[zeros..len], notation.word_base);
            len += usize::from(room[len] != 0);
            zeros += usize::from(room[zeros] == 0);
        }
        let (limbs, room) = room.split_at_mut(len);
        (Self { factor: &limbs[zeros..], zeros }, room)
    }

    /// Its square, and what is left of `room`.
    #[inline]
    pub(super) fn square<'b>(self, ladder: Ladder, room: &'b mut [u64]) -> Result<(Power<'b>, &'b mut [u64]), Error> {
        let (square, room) = room.split_at_mut(2 * self.factor.len());
        ladder.try_sqr(square, self.factor)?;
        let zeros = usize::from(square[0] == 0);
        Ok((Power { factor: trim(&square[zeros..]), zeros: 2 * self.zeros + zeros }, room))
    }

    #[inline]
    pub(super) fn limbs(self) -> usize {
        self.zeros + self.factor.len()
    }

    /// The clear bits at the top of its top limb.
    #[inline]
    pub(super) fn spare_bits(self) -> u32 {
        self.factor[self.factor.len() - 1].leading_zeros()
    }
}
