//! Polynomial products by a tree of remainders: the skeleton of both the FFT and the NTT.
//!
//! A node is a polynomial modulo `X^2h − t²`. Its children are its remainders modulo `X^h − t` and
//! `X^h + t`, one butterfly a coefficient. The descent stops early, at leaves of 4 to 7 coefficients
//! that are multiplied directly, so the lengths are `{4, 5, 6, 7}·2^k` with no odd radix.
//!
//! The first levels ([`top`]) end in a transposition that gives each lane a subtree of its own.
//! Nothing below them ([`descent`]) moves data between lanes, and it is depth-first, so it works in
//! cache as soon as a node fits.

mod descent;
mod leaves;
mod top;

use super::threads::{Shared, Threads};
use crate::arch::{Lanes, MAX_LANES};
use crate::scratch::Aligned;
use core::mem::MaybeUninit;
use core::ops::Range;

/// The least length: eight lanes of eight leaves.
pub(super) const MIN_LEN: usize = 256;

/// The vectors of doubles in a node's entry of roots.
pub(super) const ROOT_VECTORS: usize = 6;

/// Room for the entries of four siblings.
pub(super) type Family = Aligned<MaybeUninit<[u64; 4 * ROOT_VECTORS * MAX_LANES]>>;

/// Vectors of coefficients, and the roots of unity that split them.
///
/// Node `index` at `depth` has the children `2·index` and `2·index + 1`. Its roots derive from `t`,
/// a fourth root of its modulus's constant.
pub(super) trait Ring: Copy + Send + Sync {
    type Lanes: Lanes;
    type Vector: Copy;
    /// The limbs that a vector takes in memory.
    const LIMBS: usize;

    fn lanes(&self) -> Self::Lanes;
    /// # Safety
    /// [`Ring::LIMBS`] limbs are readable.
    unsafe fn load(&self, from: *const u64) -> Self::Vector;
    /// # Safety
    /// [`Ring::LIMBS`] limbs are writable.
    unsafe fn store(&self, to: *mut u64, v: Self::Vector);
    fn zero(&self) -> Self::Vector;
    fn transpose(&self, rows: &mut [Self::Vector; MAX_LANES]);

    /// The roots of one node of the first three levels, in every lane.
    fn top_roots<const INVERSE: bool>(&self, depth: u32, index: usize) -> [Self::Vector; 3];
    /// An entry of roots for each of `nodes`, which are one, two or four siblings in the lanes'
    /// subtrees: from a table, or computed into `family`. Inverse roots may be left out on request.
    fn sibling_roots(&self, depth: u32, nodes: Range<usize>, with_inverses: bool, family: &mut Family) -> *const u64;
    /// # Safety
    /// `entry` is one from [`Ring::sibling_roots`], with inverses if those are asked for.
    unsafe fn load_roots<const INVERSE: bool>(&self, entry: *const u64) -> [Self::Vector; 3];
    /// The constants of the moduli of the four grandchildren of a node with these forward roots.
    fn leaf_constants(&self, roots: &[Self::Vector; 3]) -> [Self::Vector; 4];

    /// One level down.
    fn forward2(&self, x: [Self::Vector; 2], roots: &[Self::Vector; 3]) -> [Self::Vector; 2];
    /// Two levels down.
    fn forward4(&self, x: [Self::Vector; 4], roots: &[Self::Vector; 3]) -> [Self::Vector; 4];
    /// Twice the inverse of [`Ring::forward2`].
    fn inverse2(&self, x: [Self::Vector; 2], roots: &[Self::Vector; 3]) -> [Self::Vector; 2];
    /// Four times the inverse of [`Ring::forward4`].
    fn inverse4(&self, x: [Self::Vector; 4], roots: &[Self::Vector; 3]) -> [Self::Vector; 4];

    /// [`Lanes::pin`] on each part.
    fn pin(&self, a: Self::Vector) -> Self::Vector;
    /// Brings a value back to the range in which it can be a factor.
    fn reduce(&self, a: Self::Vector) -> Self::Vector;
    fn add(&self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(&self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_add(&self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
}

/// A transform length, `leaf·2^levels`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    leaf: u8,
    levels: u8,
}

impl Shape {
    pub(super) const SHORTEST: Self = Self { leaf: 4, levels: (MIN_LEN / 4).ilog2() as u8 };

    /// The next longer one.
    pub(super) const fn next(self) -> Self {
        if self.leaf == 7 { Self { leaf: 4, levels: self.levels + 1 } } else { Self { leaf: self.leaf + 1, ..self } }
    }

    /// The one of half the length, if there is one.
    pub(super) const fn half(self) -> Option<Self> {
        if self.len() >= 2 * MIN_LEN { Some(Self { levels: self.levels - 1, ..self }) } else { None }
    }

    pub(super) const fn leaf(self) -> usize {
        self.leaf as usize
    }

    /// A product comes back up the tree multiplied by `2^levels`.
    pub(super) const fn levels(self) -> u32 {
        self.levels as u32
    }

    pub(super) const fn len(self) -> usize {
        self.leaf() << self.levels
    }
}

/// What to do on reaching the leaves.
#[derive(Clone, Copy)]
enum Goal {
    Stop,
    Square,
    /// Multiply by the leaves of this transform.
    Multiply(Shared),
}

/// A tree of one shape over one ring. Its buffers have [`Tree::limbs`] limbs.
pub(super) struct Tree<R> {
    pub(super) ring: R,
    pub(super) shape: Shape,
    pub(super) threads: Threads,
}

impl<R: Ring> Tree<R> {
    /// The vectors in a buffer, which is also the coefficients in each lane's subtree.
    #[inline(always)]
    pub(super) fn vectors(&self) -> usize {
        self.shape.len() / R::Lanes::N
    }

    #[inline(always)]
    pub(super) fn limbs(&self) -> usize {
        self.vectors() * R::LIMBS
    }

    /// Takes a scattered buffer down to its leaves.
    pub(super) fn transform(&self, buffer: &mut [u64]) {
        self.descend(buffer, Goal::Stop);
    }

    /// Multiplies a scattered buffer by a transformed one, or else by itself, ready to be gathered.
    pub(super) fn multiply(&self, buffer: &mut [u64], other: Option<&[u64]>) {
        self.descend(
            buffer,
            other.map_or(Goal::Square, |other| Goal::Multiply(Shared::new(other[..self.limbs()].as_ptr()))),
        );
    }

    fn descend(&self, buffer: &mut [u64], goal: Goal) {
        let data = Shared::new(buffer[..self.limbs()].as_mut_ptr());
        let walk = descent::Walk { ring: self.ring, leaf: self.shape.leaf(), data, goal };
        // SAFETY: both buffers have been sliced to the length of the root.
        unsafe { walk.siblings(0, 0..1, self.vectors(), self.threads) }
    }
}
