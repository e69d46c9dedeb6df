//! What the two trees share. Each is a whole binary tree over the digits, padded with zeros at the top, so all the
//! nodes of a level split at one power. It is worked a level at a time: that power is transformed once and then
//! dropped, and the nodes are independent, so threads can share them.

use crate::error::Error;
use crate::mul::Ladder;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// A power of two, from 2.
    pub(super) leaves: usize,
    pub(super) leaf_digits: usize,
}

impl Shape {
    /// For a number of so many digits and limbs, with leaves of about `leaf_limbs` limbs at most, or down to half that.
    #[inline]
    pub(super) fn new(digits: usize, limbs: usize, leaf_limbs: usize) -> Self {
        let leaves = limbs.div_ceil(leaf_limbs).next_power_of_two().max(2);
        Self { leaves, leaf_digits: digits.div_ceil(leaves) }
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
