//! Into a buffer and out of it, with as many levels as can be done on the way.
//!
//! A pass over a buffer that is larger than the cache costs a trip to memory. But a butterfly near
//! the root only ever joins vectors that are far apart. Cut the buffer into `2^crown` *rows*, and the
//! first `crown` levels of the lanes' subtrees stay within columns:
//!
//! ```text
//!            block 0   block 1
//! row 0    |   run   |   run   | … |gap|
//! row 1    |   run   |   run   | … |gap|
//! row 2    |   run   |   run   | … |gap|
//! row 3    |   run   |   run   | … |gap|
//! ```
//!
//! So the buffer is filled a *block* of columns at a time, and each block goes down those levels while
//! it is in cache. Each row is then one node. With 8 lanes and 16 rows, the first trip to memory has
//! read the operand and done a butterfly of radix 128; the last does the same in reverse.
//!
//! A smaller buffer is one row, and its blocks are single runs.
//!
//! Rows whose distance is a large power of two would compete for the same sets of the cache, hence
//! the gaps.

use super::passes::{Pass, Passes};
use super::top::{Block, Run};
use super::{Shape, Tree};
use crate::mul::threads::Shared;
use crate::scratch::{Aligned, LINE};
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;

/// Up to this many limbs (4 MiB) there is no crown: a plain pass streams from the last cache as fast as it
/// can compute. These sizes only order the work, and were measured on Zen 4.
const CACHED_LIMBS: usize = 1 << 19;
/// With 16 rows, runs of up to this many limbs make a block of 512 KiB.
const RUN_LIMBS: usize = 1 << 12;
const MAX_CROWN: u32 = 4;
/// Two pages and a third. With whole pages, the rows of a butterfly would evict one another from Zen's first
/// cache, at a cost of a quarter of the time.
const GAP: usize = (2 * 64 + 21) * LINE;

/// An upper bound on the gaps in a buffer whose coefficients take `limbs` limbs.
pub(super) const fn padding(limbs: usize) -> usize {
    if limbs > CACHED_LIMBS { GAP << MAX_CROWN } else { 0 }
}

/// Where the vectors of a tree lie in its buffer.
pub(super) struct Geometry {
    pub(super) lanes: usize,
    pub(super) vector_limbs: usize,
    /// The vectors in a buffer, which is also the coefficients in each lane's subtree.
    pub(super) stream_len: usize,
    /// The levels of those subtrees, and how many of them are in the crown.
    pub(super) levels: u32,
    pub(super) crown: u32,
    /// Whether an odd level comes just above the last nodes, to be done with them. If not, it comes first.
    pub(super) odd_level_is_last: bool,
    /// The limbs after each row.
    gap: usize,
    /// The vectors in a run.
    run_len: usize,
}

impl Geometry {
    pub(super) fn new(shape: Shape, passes: &dyn Passes) -> Self {
        let (lanes, vector_limbs, odd_level_is_last) = (passes.lanes(), passes.vector_limbs(), passes.takes_parent());
        let (stream_len, levels) = (shape.len() >> lanes.ilog2(), shape.levels() - lanes.ilog2());
        // The crown ends where a pass does.
        let odd = if odd_level_is_last { 0 } else { levels % 2 };
        let (crown, gap) = if stream_len * vector_limbs > CACHED_LIMBS { (MAX_CROWN - odd, GAP) } else { (0, 0) };
        let mut run_len = stream_len >> crown;
        while run_len * vector_limbs > RUN_LIMBS {
            run_len /= 2;
        }
        Self { lanes, vector_limbs, stream_len, levels, crown, odd_level_is_last, gap, run_len }
    }

    /// The levels of the pass that starts at `depth`: two, but for an odd level.
    #[inline]
    pub(super) fn levels_at(&self, depth: u32) -> u32 {
        let left = self.levels - depth;
        if left % 2 == 1 && (left == 3 || !self.odd_level_is_last) { 1 } else { 2 }
    }

    /// The limb at which node `index` at `depth` starts.
    #[inline]
    pub(super) fn start(&self, depth: u32, index: usize) -> usize {
        let row = if depth < self.crown { index << (self.crown - depth) } else { index >> (depth - self.crown) };
        index * (self.stream_len >> depth) * self.vector_limbs + row * self.gap
    }

    #[inline]
    pub(super) fn limbs(&self) -> usize {
        self.start(0, 1)
    }

    #[inline]
    fn blocks(&self) -> Range<usize> {
        0..(self.stream_len >> self.crown) / self.run_len
    }

    /// # Safety
    /// `data` is a buffer, and nothing else touches this block of it meanwhile.
    #[inline]
    unsafe fn block<'a>(&self, data: Shared, block: usize) -> Block<'a> {
        let run_limbs = self.run_len * self.vector_limbs;
        Block {
            start: data.at(block * run_limbs),
            first: block * self.run_len,
            run_limbs,
            rows: 1 << self.crown,
            row_stride: self.start(self.crown, 1),
            row_len: self.stream_len >> self.crown,
            buffer: PhantomData,
        }
    }

    /// # Safety
    /// `data` is a buffer, and nothing else touches this run of it meanwhile.
    #[inline]
    unsafe fn run<'a>(&self, data: Shared, row: usize, block: usize) -> Run<'a> {
        let (column, limbs) = (block * self.run_len, self.run_len * self.vector_limbs);
        // SAFETY: the caller's contract.
        let limbs =
            unsafe { core::slice::from_raw_parts_mut(data.at(self.start(self.crown, row) + block * limbs), limbs) };
        Run { limbs, first: row * (self.stream_len >> self.crown) + column, stream_len: self.stream_len }
    }
}

impl Tree<'_> {
    /// Has `fill` fill each block of `buffer`, and takes it through the crown. Returns the sum of what
    /// `fill` does.
    pub(in crate::mul) fn scatter(&self, buffer: &mut [u64], fill: &(dyn Fn(Block) -> u64 + Sync)) -> u64 {
        let data = Shared::new(buffer[..self.geometry.limbs()].as_mut_ptr());
        self.threads.sum(self.geometry.blocks(), |blocks, _| {
            let mut sum = 0;
            // SAFETY: the buffer has been sliced to length, and each thread takes other blocks.
            unsafe {
                for block in blocks {
                    sum += fill(self.geometry.block(data, block));
                    self.crown(false, data, block, 0, 0..1);
                }
            }
            sum
        })
    }

    /// Brings a multiplied buffer up through the crown, and has `drain` take each run.
    pub(in crate::mul) fn gather(&self, buffer: &mut [u64], drain: &(dyn Fn(Run) + Sync)) {
        let data = Shared::new(buffer[..self.geometry.limbs()].as_mut_ptr());
        // SAFETY: as in `scatter`.
        self.threads.split(self.geometry.blocks(), |blocks, _| unsafe {
            for block in blocks {
                self.crown(true, data, block, 0, 0..1);
                for row in 0..1 << self.geometry.crown {
                    drain(self.geometry.run(data, row, block));
                }
            }
        });
    }

    /// Shows `visit` each run in turn, on this thread.
    #[inline]
    pub(in crate::mul) fn each_run(&self, buffer: &mut [u64], mut visit: impl FnMut(Run)) {
        let data = Shared::new(buffer[..self.geometry.limbs()].as_mut_ptr());
        for row in 0..1 << self.geometry.crown {
            // SAFETY: the buffer has been sliced to length, and is borrowed exclusively.
            self.geometry.blocks().for_each(|block| visit(unsafe { self.geometry.run(data, row, block) }));
        }
    }

    /// The crown's passes on one block, for the siblings `nodes` and all below them.
    ///
    /// # Safety
    /// `data` is a buffer, and no other thread touches this block of it.
    unsafe fn crown(&self, inverse: bool, data: Shared, block: usize, depth: u32, nodes: Range<usize>) {
        let geometry = &self.geometry;
        if depth == geometry.crown {
            return;
        }
        let mut room = Aligned(MaybeUninit::uninit());
        let entries = Shared::new(self.passes.entries(depth, nodes.clone(), inverse, &mut room));
        let (levels, count) = (geometry.levels_at(depth), geometry.run_len);
        let (stride, row_stride) = (geometry.start(depth + levels, 1), geometry.start(geometry.crown, 1));
        for (sibling, index) in nodes.enumerate() {
            let start = geometry.start(depth, index) + block * count * geometry.vector_limbs;
            let (entry, children) = (self.entry(entries, sibling).at(0), index << levels..(index + 1) << levels);
            // SAFETY: the caller's contract. Each pass takes this block's run of one row of each child.
            unsafe {
                if inverse {
                    self.crown(inverse, data, block, depth + levels, children.clone());
                }
                for row in 0..1 << (geometry.crown - depth - levels) {
                    let pass = &Pass { start: data.at(start + row * row_stride), levels, stride, count, entry };
                    if inverse { self.passes.inverse(pass) } else { self.passes.forward(pass) }
                }
                if !inverse {
                    self.crown(inverse, data, block, depth + levels, children);
                }
            }
        }
    }
}
