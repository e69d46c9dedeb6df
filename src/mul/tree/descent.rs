//! Down the lanes' subtrees and back up, two levels a pass.

use super::{Goal, ROOT_VECTORS, Ring, Shared, Threads};
use crate::arch::{Lanes, unroll};
use crate::scratch::Aligned;
use core::mem::MaybeUninit;
use core::ops::Range;

/// One walk over a buffer. The node `index` of `len` vectors starts at vector `index·len`.
pub(super) struct Walk<R> {
    pub(super) ring: R,
    pub(super) leaf: usize,
    pub(super) data: Shared,
    pub(super) goal: Goal,
}

impl<R: Ring> Walk<R> {
    /// Walks the subtrees of `nodes`, which are siblings of `len` vectors each.
    ///
    /// # Safety
    /// They lie within the buffers, no other thread touches them, and `len` is `leaf·2^k`, `k ≥ 2`.
    pub(super) unsafe fn siblings(&self, depth: u32, nodes: Range<usize>, len: usize, threads: Threads) {
        let mut family = Aligned(MaybeUninit::uninit());
        let roots = Shared::new(self.ring.sibling_roots(depth, nodes.clone(), self.returns(), &mut family));
        let entry = |index: usize| Shared::new(roots.at((index - nodes.start) * ROOT_VECTORS * R::Lanes::N));
        // SAFETY: the caller's contract, and each thread takes other nodes.
        threads.split(nodes.clone(), |nodes, threads| unsafe {
            if len == 4 * self.leaf {
                self.last_nodes(entry(nodes.start), nodes);
            } else {
                nodes.for_each(|index| self.node(depth, index, len, entry(index), threads));
            }
        });
    }

    #[inline]
    fn returns(&self) -> bool {
        !matches!(self.goal, Goal::Stop)
    }

    /// # Safety
    /// As for [`Walk::siblings`], with `k ≥ 3`; `roots` is the node's entry.
    #[inline]
    unsafe fn node(&self, depth: u32, index: usize, len: usize, roots: Shared, threads: Threads) {
        // An odd level goes first, so that the last pass always ends at the leaves.
        let levels = 2 - (len.trailing_zeros() - self.leaf.trailing_zeros()) % 2;
        let (child_len, start) = (len >> levels, Shared::new(self.data.at(index * len * R::LIMBS)));
        // SAFETY: columns and children both partition the node.
        unsafe {
            threads.split(0..child_len, |columns, _| self.pass::<false>(start, levels, child_len, roots, columns));
            self.siblings(depth + levels, index << levels..(index + 1) << levels, child_len, threads);
            if self.returns() {
                threads.split(0..child_len, |columns, _| self.pass::<true>(start, levels, child_len, roots, columns));
            }
        }
    }

    /// The butterflies of one or two `levels`, on some columns of the node at `start`.
    ///
    /// # Safety
    /// As for [`Walk::node`], for those columns.
    #[inline]
    unsafe fn pass<const INVERSE: bool>(
        &self,
        start: Shared,
        levels: u32,
        child_len: usize,
        roots: Shared,
        columns: Range<usize>,
    ) {
        let (start, stride, count) = (start.at(columns.start * R::LIMBS), child_len * R::LIMBS, columns.len());
        self.ring.lanes().vectorize(
            #[inline(always)]
            move || {
                let ring = &{ self.ring };
                // SAFETY: the caller's contract.
                unsafe {
                    let roots = ring.load_roots::<INVERSE>(roots.at(0));
                    if levels == 2 {
                        radix4::<R, INVERSE>(ring, start, stride, count, &roots);
                    } else {
                        radix2::<R, INVERSE>(ring, start, stride, count, &roots);
                    }
                }
            },
        )
    }
}

/// # Safety
/// Two rows of `count` vectors, `stride` limbs apart, are writable at `start`.
#[inline(always)]
unsafe fn radix2<R: Ring, const INVERSE: bool>(
    ring: &R,
    start: *mut u64,
    stride: usize,
    count: usize,
    roots: &[R::Vector; 3],
) {
    for column in 0..count {
        // SAFETY: the caller's contract.
        unsafe {
            let at = start.add(column * R::LIMBS);
            let x = [ring.load(at), ring.load(at.add(stride))];
            let y = if const { INVERSE } { ring.inverse2(x, roots) } else { ring.forward2(x, roots) };
            ring.store(at, y[0]);
            ring.store(at.add(stride), y[1]);
        }
    }
}

/// # Safety
/// Four rows of `count` vectors, `stride` limbs apart, are writable at `start`.
#[inline(always)]
pub(super) unsafe fn radix4<R: Ring, const INVERSE: bool>(
    ring: &R,
    start: *mut u64,
    stride: usize,
    count: usize,
    roots: &[R::Vector; 3],
) {
    for column in 0..count {
        // SAFETY: the caller's contract.
        unsafe {
            let at = start.add(column * R::LIMBS);
            let rows = [at, at.add(stride), at.add(2 * stride), at.add(3 * stride)];
            let x = [ring.load(rows[0]), ring.load(rows[1]), ring.load(rows[2]), ring.load(rows[3])];
            let y = if const { INVERSE } { ring.inverse4(x, roots) } else { ring.forward4(x, roots) };
            unroll!(i in 4 => { ring.store(rows[i], y[i]) });
        }
    }
}
