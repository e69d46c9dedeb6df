//! Polynomial products by a tree of remainders: the skeleton of both the FFT and the NTT.
//!
//! # The algebra
//!
//! A *node* is a polynomial modulo `X^2h − w²`, which is `(X^h − w)·(X^h + w)`. Its two children are
//! its remainders modulo those factors. Write it as `low + X^h·high`: they are `low + w·high` and
//! `low − w·high`, one *butterfly* for each pair of coefficients. Their sum is `2·low` and their
//! difference `2w·high`, so the step can be undone. To multiply two polynomials modulo the root
//! node's modulus, take both down the tree, multiply them leaf by leaf, and bring the result up.
//!
//! For example, modulo `X⁴ − 1` the polynomial `1 + 2X + 3X² + 4X³` has the children `4 + 6X` (modulo
//! `X² − 1`) and `−2 − 2X` (modulo `X² + 1`). Their squares are `52 + 48X` and `8X`. Half the sum and
//! half the difference of those give the square, `26 + 28X + 26X² + 20X³`.
//!
//! This is an ordinary FFT with its outputs left in bit-reversed order, except that it stops early:
//! at *leaves* of up to 7 coefficients, which are multiplied by the schoolbook method. So the lengths
//! are `{4, 5, 6, 7}·2^k`, with no odd radix.
//!
//! # The order of the work
//!
//! A vector has `N` lanes. From the root down:
//!
//! | Levels | File | What is special |
//! |---|---|---|
//! | The first `log2(N)` | [`top`] | They end in a transposition, which gives each lane a subtree of its own |
//! | 3 or 4 more, if the buffer is large | [`crown`] | They are done a block at a time, together with the top |
//! | The middle | [`descent`] | Depth-first, so that a node stays in cache once it fits |
//! | The last 2 or 3 | [`leaves`], [`register_leaves`] | They are done together with the leaves' products |
//!
//! Below the top no data moves between lanes, so there "node" means `N` nodes side by side, and
//! *depth* counts from the roots of the lanes' subtrees.
//!
//! Only the loops over vectors ([`Passes`], [`Block`], [`Run`]) are compiled for each [`Ring`] and back end. The
//! code that orders them is compiled once.

mod crown;
mod descent;
mod leaves;
mod operand;
mod passes;
mod register_leaves;
mod ring;
mod top;
#[cfg(test)]
pub(super) mod traced;

#[cfg(test)]
pub(super) use leaves::LastNodes;
pub(super) use operand::{Factor, Padded, Sink};
pub(super) use passes::Passes;
pub(super) use ring::{Entries, ROOT_VECTORS, Ring};
pub(super) use top::{Block, Run};

use super::threads::Threads;
use crown::Geometry;

/// A transform length, `leaf·2^levels`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    leaf: u8,
    levels: u8,
}

impl Shape {
    /// Eight lanes of eight leaves.
    pub(super) const SHORTEST: Self = Self { leaf: 4, levels: 6 };

    /// The shortest one with that many levels.
    pub(super) const fn with_levels(levels: u32) -> Self {
        assert!(levels >= Self::SHORTEST.levels());
        Self { levels: levels as u8, ..Self::SHORTEST }
    }

    /// The next longer one.
    pub(super) const fn next(self) -> Self {
        if self.leaf() < leaves::LONGEST {
            Self { leaf: self.leaf + 1, ..self }
        } else {
            Self::with_levels(self.levels() + 1)
        }
    }

    /// The one of half the length, if there is one.
    pub(super) const fn half(self) -> Option<Self> {
        if self.levels > Self::SHORTEST.levels { Some(Self { levels: self.levels - 1, ..self }) } else { None }
    }

    /// The same length with leaves of 3 for leaves of 6, if that makes the levels below the top even. An odd
    /// level takes a pass of its own, and a second level in that pass is nearly free if loads and stores set
    /// its pace. Leaves of 2 would save too little to pay for their roots. Eight lanes do better
    /// with a pass of three levels. The result has no [`Shape::next`].
    pub(super) const fn evened(self, lanes: usize) -> Self {
        if self.leaf == 6 && lanes < 8 && (self.levels() - lanes.ilog2()) % 2 == 1 {
            Self { leaf: self.leaf / 2, levels: self.levels + 1 }
        } else {
            self
        }
    }

    /// The coefficients in a leaf.
    pub(super) const fn leaf(self) -> usize {
        self.leaf as usize
    }

    /// No halving is done on the way up, so a product comes back multiplied by `2^levels`.
    pub(super) const fn levels(self) -> u32 {
        self.levels as u32
    }

    pub(super) const fn len(self) -> usize {
        self.leaf() << self.levels
    }
}

/// The limbs of a buffer whose coefficients take `limbs` limbs, on any back end.
pub(super) const fn buffer_limbs(limbs: usize) -> usize {
    limbs + crown::padding(limbs)
}

/// What [`Tree::multiply`] multiplies its buffer by.
pub(super) enum By<'a> {
    Itself,
    /// A buffer from [`Tree::scatter`], which is spoilt. The two go down the tree together, so each
    /// part of it is used while it is in cache.
    Scattered(&'a mut [u64]),
    /// A buffer from [`Tree::transform`].
    Transformed(&'a [u64]),
}

/// A tree of one shape over one ring. A product is [`Tree::scatter`] on each operand, then
/// [`Tree::multiply`], then [`Tree::gather`].
pub(super) struct Tree<'a> {
    passes: &'a dyn Passes,
    leaf: usize,
    geometry: Geometry,
    threads: Threads,
}

impl<'a> Tree<'a> {
    pub(super) fn new(passes: &'a dyn Passes, shape: Shape, threads: Threads) -> Self {
        Self { passes, leaf: shape.leaf(), geometry: Geometry::new(shape, passes), threads }
    }
}
