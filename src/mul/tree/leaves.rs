//! The last two levels down, the products of the leaves, and the first two levels back up.
//!
//! A leaf is a polynomial of `M` coefficients modulo `X^M − c`. In a product, a term of degree `M + k`
//! *wraps* to degree `k` and gains a factor `c`. With `M = 3`, the coefficients of `x·y` are
//!
//! ```text
//! z0 = x0·y0 + x1·(c·y2) + x2·(c·y1)
//! z1 = x0·y1 + x1·y0     + x2·(c·y2)
//! z2 = x0·y2 + x1·y1     + x2·y0
//! ```
//!
//! So the `x`, the `y` and the `c·y` are first set out in a table, and then each `z` is a sum of
//! products of two rows of it. For a square the first rows hold `2·y`, so that each cross product is
//! taken once: `z1 = 2y0·y1 + y2·(c·y2)`. [`TERMS`] lists the pairs of rows, and so one short loop
//! serves every `M`, and squares too.
//!
//! A row holds a coefficient of each of the four leaves of a node. That gives the loop four
//! independent sums, and they are just what the next butterfly takes.

use super::ring::{ROOT_VECTORS, Ring};
use crate::arch::{Lanes, unroll};
use core::mem::MaybeUninit;

/// The fewest and the most coefficients in a leaf.
const SHORTEST: usize = 3;
pub(super) const LONGEST: usize = 7;

/// Where the rows of `x` (or `2·y`), of `y` and of `c·y` start.
const X: usize = 0;
const Y: usize = LONGEST;
const WRAPPED: usize = 2 * LONGEST;

/// The pairs of rows whose products make one coefficient.
#[derive(Clone, Copy)]
struct Pairs {
    pairs: [[u8; 2]; LONGEST],
    count: u16,
}

const fn terms(square: bool, leaf: usize, k: usize) -> Pairs {
    let (mut terms, mut i) = (Pairs { pairs: [[0; 2]; LONGEST], count: 0 }, 0);
    while i < leaf {
        let j = (leaf + k - i) % leaf;
        if !square || i <= j {
            let (left, right) = (if square && i == j { Y } else { X }, if i <= k { Y } else { WRAPPED });
            terms.pairs[terms.count as usize] = [(left + i) as u8, (right + j) as u8];
            terms.count += 1;
        }
        i += 1;
    }
    terms
}

/// For products and then squares, for each length of leaf, for each coefficient.
static TERMS: [[[Pairs; LONGEST]; LENGTHS]; 2] = {
    let (mut all, mut i) = ([[[terms(false, SHORTEST, 0); LONGEST]; LENGTHS]; 2], 0);
    while i < 2 * LENGTHS * LONGEST {
        let (square, length, k) = (i / LONGEST / LENGTHS, i / LONGEST % LENGTHS, i % LONGEST);
        all[square][length][k] = terms(square == 1, SHORTEST + length, k);
        i += 1;
    }
    all
};
const LENGTHS: usize = LONGEST - SHORTEST + 1;

/// `count` consecutive nodes of four leaves each, to be replaced by their products with `other`.
#[derive(Clone, Copy)]
pub(in crate::mul) struct LastNodes {
    pub(in crate::mul) start: *mut u64,
    /// The same nodes of the other factor, or `start` for a square.
    pub(in crate::mul) other: *const u64,
    /// Whether `other` is already down at its leaves.
    pub(in crate::mul) other_is_transformed: bool,
    pub(in crate::mul) count: usize,
    pub(in crate::mul) leaf: usize,
    /// Their roots, with the inverses.
    pub(in crate::mul) entries: *const u64,
    /// For `register_leaves.rs` alone: the entry of their parent, if they are two and its pass is still to do.
    pub(in crate::mul) parent: Option<*const u64>,
}

/// # Safety
/// The pointers are as [`LastNodes`] describes them.
#[inline(always)]
pub(super) unsafe fn multiply<R: Ring>(ring: R, nodes: LastNodes) {
    let LastNodes { mut start, mut other, other_is_transformed, count, leaf, mut entries, .. } = nodes;
    let (square, stride) = (other == start, leaf * R::LIMBS);
    let coefficients = &TERMS[usize::from(square)][leaf - SHORTEST][..leaf];
    let mut table = MaybeUninit::<[[R::Vector; 4]; 3 * LONGEST]>::uninit();
    let table = table.as_mut_ptr().cast::<[R::Vector; 4]>();
    // SAFETY: the caller's contract. `TERMS` names only rows that are written first.
    unsafe {
        for _ in 0..count {
            let roots = &ring.load_roots::<false>(entries);
            let constants = ring.leaf_constants(roots);
            for k in 0..leaf {
                let mut y = ring.load_column(other.add(k * R::LIMBS), stride);
                if !other_is_transformed {
                    y = ring.forward4(y, roots);
                }
                unroll!(i in 4 => { y[i] = ring.reduce(y[i]) });
                table.add(Y + k).write(y);
                if k > 0 {
                    unroll!(i in 4 => { (*table.add(WRAPPED + k))[i] = ring.mul(y[i], constants[i]) });
                }
                let mut x = y;
                if square {
                    unroll!(i in 4 => { x[i] = ring.add(y[i], y[i]) });
                } else {
                    x = ring.forward4(ring.load_column(start.add(k * R::LIMBS), stride), roots);
                    unroll!(i in 4 => { x[i] = ring.reduce(x[i]) });
                }
                table.add(X + k).write(x);
            }
            let roots = &ring.load_roots::<true>(entries);
            for (k, terms) in coefficients.iter().enumerate() {
                let mut sums = [ring.empty_sum(); 4];
                for &[left, right] in terms.pairs.get_unchecked(..terms.count.into()) {
                    let (left, right) = (&*table.add(left.into()), &*table.add(right.into()));
                    unroll!(i in 4 => { sums[i] = ring.add_product(sums[i], left[i], right[i]) });
                }
                let z = [ring.total(sums[0]), ring.total(sums[1]), ring.total(sums[2]), ring.total(sums[3])];
                ring.store_column(start.add(k * R::LIMBS), stride, ring.inverse4(z, roots));
            }
            (start, other) = (start.add(4 * stride), other.add(4 * stride));
            entries = entries.add(ROOT_VECTORS * R::Lanes::N);
        }
    }
}
