//! What the trees share. Each is a whole binary tree over the digits, padded with zeros at the top, so all the
//! nodes of a level split at one power. It is worked a level at a time: that power is transformed once and then
//! dropped, and the nodes are independent, so threads can share them.

use super::notation::{GROUP_DIGITS, Notation, significant};
use super::power::Power;
use super::table;
use crate::error::Error;
use crate::mul::{Ladder, with_temporary};
use crate::thresholds::Threshold;
use core::mem::swap;

/// No leaf is longer, even after its digits are rounded up: the tables and the stack both limit it.
pub(super) const MAX_LEAF_LIMBS: usize = table::MAX_LIMBS;
/// A limb is worth under 41 digits, in radix 3.
const MAX_LEAF_DIGITS: usize = 41 * MAX_LEAF_LIMBS;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    notation: Notation,
    /// A power of two, from 2.
    pub(super) leaves: usize,
    /// Whole groups, in decimal.
    pub(super) leaf_digits: usize,
    /// The leaves at the top that hold nothing but padding.
    padding: usize,
}

impl Shape {
    /// For a number of so many digits and limbs. The leaves are from about half of the threshold to all of it.
    #[inline]
    pub(super) fn new(ladder: Ladder, from: Threshold, notation: Notation, digits: usize, limbs: usize) -> Self {
        let longest = ladder.kernels().thresholds.get(from).min(MAX_LEAF_LIMBS - 1);
        let leaves = (notation.cost(limbs).div_ceil(longest)).next_power_of_two().max(2);
        let leaf_digits =
            digits.div_ceil(leaves).next_multiple_of(if notation.is_decimal() { GROUP_DIGITS } else { 1 });
        Self { notation, leaves, leaf_digits, padding: (leaves * leaf_digits - digits) / leaf_digits }
    }

    /// Runs `work` on room for two levels, the power that bounds a leaf, and room for its repeated squares.
    #[inline]
    pub(super) fn with_levels<R>(
        self,
        ladder: Ladder,
        work: impl FnOnce(Levels, Power, &mut [u64]) -> Result<R, Error>,
    ) -> Result<R, Error> {
        // A node has at most a limb more than its power, and the powers, which double, together fit in a level.
        let size = self.leaves * (self.notation.limbs(self.leaf_digits) + 1);
        with_temporary(3 * size, |scratch| {
            let (nodes, scratch) = scratch.split_at_mut(size);
            let (spare, room) = scratch.split_at_mut(size);
            let (power, room) = Power::new(ladder.kernels(), self.notation, self.leaf_digits, room);
            work(Levels { nodes, spare }, power, room)
        })
    }

    /// Writes the digits of the leaves, which have `len` limbs each and are highest first, from the first digit that is
    /// not zero. Returns how many. `print` writes all the digits of some leaves. Nothing here can fail.
    #[inline]
    pub(super) fn spell(
        self,
        ladder: Ladder,
        text: &mut [u8],
        leaves: &[u64],
        len: usize,
        print: &(impl Fn(&mut [u8], &[u64]) + Sync),
    ) -> Result<usize, Error> {
        let (mut leaves, mut head) = (&leaves[self.padding * len..self.leaves * len], 0);
        let first = &mut [0; MAX_LEAF_DIGITS][..self.leaf_digits];
        while head == 0 {
            print(first, &leaves[..len]);
            let digits = significant(first);
            (head, leaves) = (digits.len(), &leaves[len..]);
            text[..head].copy_from_slice(digits);
        }
        let end = head + leaves.len() / len * self.leaf_digits;
        share(ladder, leaves.len(), (0, &mut text[head..end], self.leaf_digits), &|_, first, text| {
            print(text, &leaves[first * len..][..text.len() / self.leaf_digits * len]);
            Ok(())
        })?;
        Ok(end)
    }
}

/// The nodes of one level, and room for the next.
pub(super) struct Levels<'a> {
    pub(super) nodes: &'a mut [u64],
    pub(super) spare: &'a mut [u64],
}

impl Levels<'_> {
    /// Makes every level down to the one whose `nodes` nodes are each under `power`, and returns the limbs in each.
    ///
    /// `split(levels, nodes, parent_len, power)` writes one level to the spare room, and returns the same.
    #[inline]
    pub(super) fn descend(
        &mut self,
        ladder: Ladder,
        nodes: usize,
        power: Power,
        room: &mut [u64],
        split: &impl Fn(&mut Levels, usize, usize, Power) -> Result<usize, Error>,
    ) -> Result<usize, Error> {
        let mut parent_len = 0;
        if nodes > 2 {
            let (square, room) = power.square(ladder, room)?;
            parent_len = self.descend(ladder, nodes / 2, square, room, split)?;
        }
        let len = split(self, nodes, parent_len, power)?;
        swap(&mut self.nodes, &mut self.spare);
        Ok(len)
    }
}

/// Cuts `out` into nodes of `stride`, and covers them with calls of `work(ladder, first, nodes)`, where `first` counts
/// the nodes before. The calls run side by side if work on so many `limbs` is worth it.
#[inline]
pub(super) fn share<T: Send>(
    ladder: Ladder,
    limbs: usize,
    (first, out, stride): (usize, &mut [T], usize),
    work: &(impl Fn(Ladder, usize, &mut [T]) -> Result<(), Error> + Sync),
) -> Result<(), Error> {
    let threads = ladder.threads_for(limbs);
    if out.len() < 2 * stride || !threads.are_several() {
        return work(ladder, first, out);
    }
    let (half, ladder) = (out.len() / stride / 2, ladder.half());
    let (before, after) = out.split_at_mut(half * stride);
    let (before, after) = threads.join(
        || share(ladder, limbs, (first, before, stride), work),
        || share(ladder, limbs, (first + half, after, stride), work),
    );
    before.and(after)
}
