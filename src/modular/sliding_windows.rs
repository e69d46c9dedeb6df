//! Powers with public exponents.
//!
//! A *window* is a few bits of the exponent that start and end with a one. Each costs one product, by
//! an entry in a table of odd powers, and the zeros between windows cost only squarings.

use super::arithmetic::{Arithmetic, bit_length, field, set};
use crate::error::Error;

/// The table stays under this many limbs, 64 MiB.
const TABLE_LIMBS: usize = 1 << 23;

/// The low bits of an exponent, as steps from the top down.
#[derive(Clone, Copy)]
pub(super) struct Windows<'a> {
    exponent: &'a [u64],
    /// The bits that no step has taken yet.
    pub(super) bits: u64,
    /// The most bits in a window.
    pub(super) width: u32,
    /// The set bits at the start.
    pub(super) ones: u64,
}

impl<'a> Windows<'a> {
    /// The low `bits` bits of `exponent`, at the width that needs the fewest products. A residue has `len` limbs.
    #[inline]
    pub(super) fn new(exponent: &'a [u64], bits: u64, len: usize) -> Self {
        let ones: u64 = exponent[..bits.div_ceil(64) as usize].iter().map(|limb| u64::from(limb.count_ones())).sum();
        let (mut width, mut fewest) = (1, ones);
        // No table repays so few products.
        for wider in 2..if ones <= 3 { 2 } else { 9 } {
            // The table takes a product for each entry. A window and the zeros after it take `wider + 1` bits on average.
            let products = (1 << (wider - 1)) + ones.min(bits.div_ceil(u64::from(wider + 1)));
            if products < fewest && len <= TABLE_LIMBS >> (wider - 1) {
                (width, fewest) = (wider, products);
            } else if 1 << wider >= fewest {
                break;
            }
        }
        Self { exponent, bits, width, ones }
    }

    /// The odd powers in the table.
    #[inline]
    pub(super) fn entries(&self) -> usize {
        1 << (self.width - 1)
    }

    /// Given the base as the first entry of `table`, writes the others. `spare` is as long as one.
    pub(super) fn fill<Limb: Copy + From<u64>>(
        &self,
        arithmetic: &mut dyn Arithmetic<Limb>,
        table: &mut [Limb],
        spare: &mut [Limb],
    ) -> Result<(), Error> {
        let len = spare.len();
        if self.entries() > 1 {
            set(spare, &table[..len]);
            arithmetic.sqr(spare, 1)?;
        }
        for i in 1..self.entries() {
            let (before, entry) = table[(i - 1) * len..][..2 * len].split_at_mut(len);
            set(entry, before);
            arithmetic.mul(entry, spare)?;
        }
        Ok(())
    }

    /// Takes the first window, and sets `x` to its power. The bits are not all zero.
    pub(super) fn start<Limb: Copy + From<u64>>(&mut self, x: &mut [Limb], table: &[Limb]) {
        let (_, window) = self.next().expect("there are bits");
        set(x, &table[window / 2 * x.len()..][..x.len()]);
    }

    /// Takes `x` from the power for the bits above these to the power for all of them.
    pub(super) fn finish<Limb>(
        self,
        arithmetic: &mut dyn Arithmetic<Limb>,
        x: &mut [Limb],
        table: &[Limb],
    ) -> Result<(), Error> {
        for (squarings, window) in self {
            arithmetic.sqr(x, squarings)?;
            if window != 0 {
                arithmetic.mul(x, &table[window / 2 * x.len()..][..x.len()])?;
            }
        }
        Ok(())
    }
}

impl Iterator for Windows<'_> {
    /// So many squarings, and then a product by this odd power; or by none, if it is 0.
    type Item = (usize, usize);

    #[inline(always)]
    fn next(&mut self) -> Option<(usize, usize)> {
        let before = self.bits;
        let top_limb = (before.checked_sub(1)? / 64) as usize;
        let top = match self.exponent[top_limb] << (before.wrapping_neg() % 64) {
            0 => bit_length(&self.exponent[..top_limb]),
            rest => before - u64::from(rest.leading_zeros()),
        };
        let from = top.saturating_sub(self.width.into());
        let bits = field(self.exponent, from, (top - from) as u32);
        let zeros = if bits == 0 { 0 } else { bits.trailing_zeros() };
        self.bits = from + u64::from(zeros);
        Some(((before - self.bits) as usize, (bits >> zeros) as usize))
    }
}
