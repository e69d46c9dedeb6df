//! Printing by a tree of divisions: a node's children are its quotient and its remainder by a power of the radix.

use super::notation::Notation;
use super::power::Power;
use super::short;
use super::tree::{Levels, Shape, share};
use crate::error::Error;
use crate::limbs::{trim, write_padded};
use crate::mul::Ladder;
use crate::thresholds::Threshold;
use crate::witness;

/// Writes the digits of `a`, whose top limb is not zero, and returns how many there are.
#[inline]
pub(super) fn print(ladder: Ladder, notation: Notation, text: &mut [u8], a: &[u64]) -> Result<usize, Error> {
    witness::running("tree of remainders");
    let shape = Shape::new(ladder, Threshold::PrintTree, notation, notation.digits(a), a.len());
    shape.with_levels(ladder, |mut levels, power, room| {
        let len = levels.descend(ladder, shape.leaves, power, room, &|levels, nodes, parent_len, power| {
            // A division asks for a limb more than its quotient can have.
            let (len, Levels { nodes: parents, spare }) = (power.limbs() + 1, levels);
            share(ladder, nodes * len, (0, &mut spare[..nodes * len], 2 * len), &|ladder, first, children| {
                children.chunks_exact_mut(2 * len).zip(first..).try_for_each(|(pair, index)| {
                    divide(
                        ladder,
                        pair,
                        if nodes == 2 { a } else { &parents[index * parent_len..][..parent_len] },
                        power,
                    )
                })
            })?;
            Ok(len)
        })?;
        shape.spell(ladder, text, levels.nodes, len, &|text, leaves| {
            let each = text.chunks_exact_mut(shape.leaf_digits).zip(leaves.chunks_exact(len));
            each.for_each(|(text, leaf)| short::print_padded(ladder.kernels().backend(), notation, text, trim(leaf)))
        })
    })
}

/// Writes the quotient and then the remainder, each to half of `pair`.
#[inline]
fn divide(ladder: Ladder, pair: &mut [u64], parent: &[u64], Power { factor, zeros }: Power) -> Result<(), Error> {
    let (quotient, remainder) = pair.split_at_mut(pair.len() / 2);
    let (under, over) = parent.split_at(zeros.min(parent.len()));
    write_padded(&mut remainder[..zeros], under);
    ladder.div_rem(quotient, &mut remainder[zeros..], trim(over), factor)
}
