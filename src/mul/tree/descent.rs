//! Down the lanes' subtrees and back up, two levels a pass.

use super::{Goal, Ring, Shared, Threads};
use crate::arch::Lanes;
use core::ops::Range;

/// One walk over a buffer. The node `index` of `len` vectors starts at vector `index·len`.
pub(super) struct Walk<R> {
    pub(super) ring: R,
    pub(super) leaf: usize,
    pub(super) data: Shared,
    pub(super) goal: Goal,
}

impl<R: Ring> Walk<R> {
    /// # Safety
    /// The node lies within the buffers, no other thread touches it, and `len` is `leaf·2^k`, `k ≥ 3`.
    pub(super) unsafe fn node(&self, depth: u32, index: usize, len: usize, threads: Threads) {
        // An odd level goes first, so that the last pass always ends at the leaves.
        let levels = 2 - (len.trailing_zeros() - self.leaf.trailing_zeros()) % 2;
        let (child_len, children) = (len >> levels, index << levels..(index + 1) << levels);
        // SAFETY: columns and children both partition the node.
        unsafe {
            threads.split(0..child_len, |columns, _| self.pass::<false>(depth, index, levels, child_len, columns));
            threads.split(children, |children, threads| {
                if child_len == 4 * self.leaf {
                    self.last_nodes(depth + levels, children);
                } else {
                    children.for_each(|child| self.node(depth + levels, child, child_len, threads));
                }
            });
            if !matches!(self.goal, Goal::Stop) {
                threads.split(0..child_len, |columns, _| self.pass::<true>(depth, index, levels, child_len, columns));
            }
        }
    }

    /// The butterflies of one or two `levels`, on some columns of a node.
    ///
    /// # Safety
    /// As for [`Walk::node`], for those columns.
    #[inline]
    unsafe fn pass<const INVERSE: bool>(
        &self,
        depth: u32,
        index: usize,
        levels: u32,
        child_len: usize,
        columns: Range<usize>,
    ) {
        let stride = child_len * R::LIMBS;
        let (start, count) = (self.data.at((index << levels) * stride + columns.start * R::LIMBS), columns.len());
        self.ring.lanes().vectorize(
            #[inline(always)]
            move || {
                let ring = &{ self.ring };
                let roots = ring.lane_roots::<INVERSE>(depth, index);
                // SAFETY: the caller's contract.
                unsafe {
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
            crate::arch::unroll!(i in 4 => { ring.store(rows[i], y[i]) });
        }
    }
}
