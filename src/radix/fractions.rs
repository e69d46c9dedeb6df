//! Printing by a scaled remainder tree (Bernstein, 2004): one division, and after it only windows of products.
//!
//! A node of `k` digits with the value `a` is held as a *fraction* `y = (a + θ)/r^k`. While its *offset* `θ` is from 0
//! up to 1, the first `k` digits of `y` are those of `a`. With `P = r^(k/2)` and `a = high·P + low`,
//!
//! ```text
//! y·P = high + f,  where  f = (low + θ)/P
//! ```
//!
//! So `f`, the part of a product after the point, is the low child, with the same offset; and `y` itself is the high
//! child, with the offset `f`. Both are then cut to their own length, which keeps [`GUARD_BITS`] more than `P` has
//! and so lowers an offset by under `2^−12`.
//!
//! A run of zeros makes `f` tiny, and then a cut would take one from `high`. So the high child is *centred*: its
//! offset is moved by between 1/8 and 1/4, up if `f < 1/2` and down if not, and is then from 1/8 to 7/8 but for its cut.
//! From there to any digit lie under 64 cuts in the tree and 200 in a leaf, which take under `264·2^−12 < 1/8`.
//! Every offset therefore stays in range, and no digit is ever corrected.

use super::leaves::{self, GUARD_BITS};
use super::notation::Notation;
use super::power::Power;
use super::tree::{Levels, Shape, share};
use crate::div::block::Transforms;
use crate::div::long::{Steps, Wanted, by_blocks};
use crate::error::Error;
use crate::limbs::{add_limb, no_carry, sub_limb, write_padded};
use crate::mul::{Ladder, Reused, with_temporary};
use crate::thresholds::Threshold;
use crate::witness;
use core::hint::select_unpredictable;

/// Writes the digits of `a`, whose top limb is not zero, and returns how many there are.
#[inline]
pub(super) fn print(ladder: Ladder, notation: Notation, text: &mut [u8], a: &[u64]) -> Result<usize, Error> {
    witness::running("tree of fractions");
    let shape = Shape::new(ladder, Threshold::PrintTree, notation, notation.digits(a), a.len());
    shape.with_levels(ladder, |mut levels, power, room| {
        let len = descend(ladder, &mut levels, a, shape.leaves, power, room)?;
        shape.spell(ladder, text, levels.nodes, len, &|text, fractions| {
            leaves::print(ladder.kernels(), notation, text, fractions, len, shape.leaf_digits)
        })
    })
}

/// Makes the fractions of `nodes` nodes that are each under `power`, highest first, and returns the limbs in each.
#[inline]
pub(super) fn descend(
    ladder: Ladder,
    levels: &mut Levels,
    a: &[u64],
    nodes: usize,
    power: Power,
    room: &mut [u64],
) -> Result<usize, Error> {
    levels.descend(ladder, nodes, power, room, &|Levels { nodes: parents, spare }, nodes, parent_len, power| {
        if nodes == 2 {
            return divide(ladder, spare, a, power, parents);
        }
        let len = power.limbs() + usize::from(power.spare_bits() < GUARD_BITS);
        split_level(ladder, &mut spare[..nodes * len], len, &parents[..nodes / 2 * parent_len], power).map(|()| len)
    })
}

/// Makes the top level, from the quotient and the remainder of `a` by `power`.
///
/// One reciprocal, of half the length of `a`, gives the quotient and then turns both into fractions. These have
/// a limb more than `power` and are within 22 units (see `div::block`), so their offsets are within `22/B` of 0.
#[inline]
fn divide(ladder: Ladder, fractions: &mut [u64], a: &[u64], power: Power, spare: &mut [u64]) -> Result<usize, Error> {
    let (kernels, limbs, shift) = (ladder.kernels(), power.limbs(), power.spare_bits());
    let (high, low) = fractions[..2 * (limbs + 1)].split_at_mut(limbs + 1);
    // The dividend, above a zero limb that gives the fractions their last.
    let x = &mut spare[..2 * limbs + 1];
    x[0] = 0;
    write_padded(&mut x[1..], a);
    kernels.shl_assign(&mut x[1..], shift);
    with_temporary(limbs + 1 + power.factor.len(), |scratch| {
        let (reciprocal, divisor) = scratch.split_at_mut(limbs + 1);
        kernels.shl(divisor, power.factor, shift);
        let transforms = Transforms::new(ladder, reciprocal, divisor, 3)?;
        let (steps, quotient) = (Steps::Reciprocal(reciprocal, &transforms), &mut high[..limbs]);
        by_blocks(ladder, steps, quotient, &mut x[1 + power.zeros..], divisor, Wanted::QuotientAndRemainder)?;
        no_carry(transforms.estimate(ladder, low, &x[..=limbs], reciprocal)?);
        kernels.shl(&mut x[1..=limbs], quotient, shift);
        transforms.estimate(ladder, high, &x[..=limbs], reciprocal).map(no_carry)
    })?;
    centre(high, power, true);
    centre(low, power, true);
    Ok(limbs + 1)
}

/// Writes two children of `len` limbs for each parent.
#[inline]
fn split_level(ladder: Ladder, children: &mut [u64], len: usize, parents: &[u64], power: Power) -> Result<(), Error> {
    let nodes = children.len() / (2 * len);
    let parent_len = parents.len() / nodes;
    // The power's zeros lift the top limbs of a parent clear of the point.
    let point = parent_len - power.zeros;
    let reused = Reused::for_window(ladder, point, power.factor, point - len..point, nodes)?;
    share(ladder, children.len(), (0, children, 2 * len), &|ladder, first, children| {
        for (pair, parent) in children.chunks_exact_mut(2 * len).zip(parents.chunks_exact(parent_len).skip(first)) {
            let (high, low) = pair.split_at_mut(len);
            reused.window(ladder, low, &parent[..point], power.factor, point - len)?;
            high.copy_from_slice(&parent[parent_len - len..]);
            centre(high, power, low[len - 1] >> 63 == 0);
        }
        Ok(())
    })
}

/// Moves the offset of a fraction by between 1/8 and 1/4: that is `2^−(b + 2)` times a power of `b` bits.
#[inline]
fn centre(fraction: &mut [u64], power: Power, up: bool) {
    let bit = 64 * (fraction.len() - power.limbs()) + power.spare_bits() as usize - 2;
    let (limbs, step) = (&mut fraction[bit / 64..], 1u64 << (bit % 64));
    // The direction is a coin's toss, so only the rare carry gets a branch.
    let carries;
    (limbs[0], carries) = select_unpredictable(up, limbs[0].overflowing_add(step), limbs[0].overflowing_sub(step));
    if carries {
        witness::running(if up { "centring carries" } else { "centring borrows" });
        no_carry(if up { add_limb(&mut limbs[1..], 1) } else { sub_limb(&mut limbs[1..], 1) });
    }
}
