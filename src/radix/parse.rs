//! Parsing by a tree: a node is its high child times a power of the radix, plus its low child. Nothing is rounded.

use super::notation::Notation;
use super::power::Power;
use super::short;
use super::tree::{Levels, Shape, share};
use crate::error::Error;
use crate::limbs::{no_carry, trim, write_padded};
use crate::mul::{Ladder, Reused};
use crate::thresholds::Threshold;
use crate::witness;

/// Writes the value of checked digits to all of `out`, which has room for it.
#[inline]
pub(super) fn parse(ladder: Ladder, notation: Notation, out: &mut [u64], text: &[u8]) -> Result<(), Error> {
    witness::running("parse tree");
    let limbs = notation.limbs(text.len());
    let shape @ Shape { leaves, leaf_digits, .. } =
        Shape::new(ladder, Threshold::ParseTree, notation, text.len(), limbs);
    shape.with_levels(ladder, |Levels { nodes: children, spare: parents }, power, room| {
        let (mut children, mut parents, mut power, mut room) = (children, parents, power, room);
        let (mut nodes, mut stride) = (leaves, power.limbs());
        share(ladder, limbs, (0, &mut children[..nodes * stride], stride), &|_, first, values| {
            let mut texts = text.rchunks(leaf_digits).skip(first);
            for value in values.chunks_exact_mut(stride) {
                short::parse(ladder.kernels().backend(), notation, value, texts.next().unwrap_or_default());
            }
            Ok(())
        })?;
        loop {
            nodes /= 2;
            join_level(ladder, &mut parents[..nodes * 2 * power.limbs()], children, stride, power)?;
            (children, parents, stride) = (parents, children, 2 * power.limbs());
            if nodes == 1 {
                write_padded(out, trim(&children[..stride]));
                return Ok(());
            }
            (power, room) = power.square(ladder, room)?;
        }
    })
}

/// The children are under `power`, lowest first and `stride` apart. Each parent has twice the limbs of `power`.
#[inline]
fn join_level(ladder: Ladder, parents: &mut [u64], children: &[u64], stride: usize, power: Power) -> Result<(), Error> {
    let (len, Power { factor, zeros }) = (power.limbs(), power);
    let reused = Reused::for_window(ladder, len, factor, 0..len + factor.len(), parents.len() / (2 * len))?;
    share(ladder, parents.len(), (0, parents, 2 * len), &|ladder, first, parents| {
        for (parent, pair) in parents.chunks_exact_mut(2 * len).zip(children.chunks_exact(2 * stride).skip(first)) {
            let (under, product) = parent.split_at_mut(zeros);
            reused.window(ladder, product, &pair[stride..stride + len], factor, 0)?;
            under.copy_from_slice(&pair[..zeros]);
            no_carry(ladder.kernels().add_assign(product, &pair[zeros..len]));
        }
        Ok(())
    })
}
