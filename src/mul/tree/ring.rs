//! What a tree needs of its coefficients.

use crate::arch::{Lanes, MAX_LANES, unroll};
use crate::scratch::Aligned;
use core::mem::MaybeUninit;
use core::ops::Range;

/// The registers' worth of limbs in a node's *entry*, which holds its roots.
pub(in crate::mul) const ROOT_VECTORS: usize = 6;

/// Room for the entries of four siblings.
pub(in crate::mul) type Entries = Aligned<MaybeUninit<[u64; 4 * ROOT_VECTORS * MAX_LANES]>>;

/// One part of a vector, as bits.
pub(in crate::mul) type PartBits<R> = <<R as Ring>::Lanes as Lanes>::U;

/// Vectors of coefficients, and the roots of unity that split them.
///
/// Node `index` at `depth` has the children `2·index` and `2·index + 1`. Most passes go down two
/// levels at once, so a node's modulus is written `X^4h − t⁴`. Its grandchildren are then modulo
/// `X^h − t`, `X^h + t`, `X^h − it` and `X^h + it`, where `i² = −1`. A node's three *roots* are `t` and
/// two more values that the ring derives from it.
pub(in crate::mul) trait Ring: Copy + Send + Sync {
    type Lanes: Lanes;
    /// `N` coefficients, in one register for each *part*: a complex number has two parts.
    type Vector: Copy;
    /// A sum of products, in whatever form is cheapest to add to.
    type Accumulator: Copy;
    /// One or two.
    const PARTS: usize;
    /// The limbs that a vector takes in memory, where its parts follow one another.
    const LIMBS: usize = Self::PARTS * Self::Lanes::N;
    /// Whether `register_leaves.rs` is worth its code.
    const LEAVES_IN_REGISTERS: bool;

    fn lanes(&self) -> Self::Lanes;
    /// A ring with one part ignores the second. Parts of no set bits are zero.
    fn of_parts(&self, parts: [PartBits<Self>; 2]) -> Self::Vector;
    fn parts(&self, v: Self::Vector) -> [PartBits<Self>; 2];
    /// `low + X^len·high`, modulo the root node's modulus. Both have first parts only.
    fn fold(&self, low: PartBits<Self>, high: PartBits<Self>) -> Self::Vector;

    /// The roots of the root node (0) or of one of its children (1, 2), in every lane.
    fn top_roots<const INVERSE: bool>(&self, node: usize) -> [Self::Vector; 3];
    /// An entry for each of `nodes`, which are one, two or four siblings in the lanes' subtrees: from
    /// a table, or computed into `room`. Inverse roots may be left out on request.
    fn sibling_roots(&self, depth: u32, nodes: Range<usize>, with_inverses: bool, room: &mut Entries) -> *const u64;
    /// # Safety
    /// `entry` is one from [`Ring::sibling_roots`], with inverses if those are asked for.
    unsafe fn load_roots<const INVERSE: bool>(&self, entry: *const u64) -> [Self::Vector; 3];
    /// `[t, −t, it, −it]`, from a node's forward roots.
    fn leaf_constants(&self, roots: &[Self::Vector; 3]) -> [Self::Vector; 4];

    /// One level down: from a coefficient of each half of a node, to one of each child.
    fn forward2(&self, x: [Self::Vector; 2], roots: &[Self::Vector; 3]) -> [Self::Vector; 2];
    /// Two levels down: from a coefficient of each quarter, to one of each grandchild.
    fn forward4(&self, x: [Self::Vector; 4], roots: &[Self::Vector; 3]) -> [Self::Vector; 4];
    /// [`Ring::forward2`] on the root node, from an operand that fills at most half of the tree: either its
    /// second parts are zero or, if there are none, the upper half of its coefficients.
    fn half_full2(&self, x: [Self::Vector; 2], roots: &[Self::Vector; 3]) -> [Self::Vector; 2];
    /// The same for [`Ring::forward4`].
    fn half_full4(&self, x: [Self::Vector; 4], roots: &[Self::Vector; 3]) -> [Self::Vector; 4];
    /// Twice the inverse of [`Ring::forward2`].
    fn inverse2(&self, x: [Self::Vector; 2], roots: &[Self::Vector; 3]) -> [Self::Vector; 2];
    /// Four times the inverse of [`Ring::forward4`].
    fn inverse4(&self, x: [Self::Vector; 4], roots: &[Self::Vector; 3]) -> [Self::Vector; 4];

    /// Brings a value back to the range in which it can be a factor.
    fn reduce(&self, a: Self::Vector) -> Self::Vector;
    fn add(&self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(&self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn empty_sum(&self) -> Self::Accumulator;
    /// `sum + a·b`, for at most the products that make one coefficient of a leaf.
    fn add_product(&self, sum: Self::Accumulator, a: Self::Vector, b: Self::Vector) -> Self::Accumulator;
    fn total(&self, sum: Self::Accumulator) -> Self::Vector;

    /// # Safety
    /// [`Ring::LIMBS`] limbs are readable.
    #[inline(always)]
    unsafe fn load(&self, from: *const u64) -> Self::Vector {
        // SAFETY: the caller's contract.
        self.of_parts(unsafe { [self.lanes().load(from), self.lanes().load(from.add(Self::LIMBS - Self::Lanes::N))] })
    }

    /// # Safety
    /// [`Ring::LIMBS`] limbs are writable.
    #[inline(always)]
    unsafe fn store(&self, to: *mut u64, v: Self::Vector) {
        let [first, second] = self.parts(v);
        // SAFETY: the caller's contract.
        unsafe {
            self.lanes().store(to, first);
            if const { Self::PARTS == 2 } {
                self.lanes().store(to.add(Self::Lanes::N), second);
            }
        }
    }

    /// Transposes the first `N` rows.
    #[inline(always)]
    fn transpose(&self, rows: &mut [Self::Vector; MAX_LANES]) {
        let l = self.lanes();
        let (mut first, mut second) = ([l.fsplat(0.0); MAX_LANES], [l.fsplat(0.0); MAX_LANES]);
        unroll!(i in Self::Lanes::N => {
            let parts = self.parts(rows[i]);
            (first[i], second[i]) = (l.with_bits(parts[0]), l.with_bits(parts[1]));
        });
        l.transpose(&mut first);
        if const { Self::PARTS == 2 } {
            l.transpose(&mut second);
        }
        unroll!(i in Self::Lanes::N => { rows[i] = self.of_parts([l.to_bits(first[i]), l.to_bits(second[i])]) });
    }

    /// [`Lanes::pin`] on each part.
    #[inline(always)]
    fn pin(&self, v: Self::Vector) -> Self::Vector {
        let (l, [first, second]) = (self.lanes(), self.parts(v));
        self.of_parts([l.to_bits(l.pin(l.with_bits(first))), l.to_bits(l.pin(l.with_bits(second)))])
    }

    #[inline(always)]
    fn zero(&self) -> Self::Vector {
        self.of_parts([self.lanes().splat(0); 2])
    }

    /// Four vectors, `stride` limbs apart.
    ///
    /// # Safety
    /// They are readable.
    #[inline(always)]
    unsafe fn load_column(&self, at: *const u64, stride: usize) -> [Self::Vector; 4] {
        // SAFETY: the caller's contract.
        unsafe {
            [self.load(at), self.load(at.add(stride)), self.load(at.add(2 * stride)), self.load(at.add(3 * stride))]
        }
    }

    /// # Safety
    /// Four vectors, `stride` limbs apart, are writable.
    #[inline(always)]
    unsafe fn store_column(&self, at: *mut u64, stride: usize, column: [Self::Vector; 4]) {
        // SAFETY: the caller's contract.
        unsafe {
            self.store(at, column[0]);
            self.store(at.add(stride), column[1]);
            self.store(at.add(2 * stride), column[2]);
            self.store(at.add(3 * stride), column[3]);
        }
    }
}
