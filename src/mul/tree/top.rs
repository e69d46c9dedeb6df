//! The first `log2(N)` levels, between coefficients in their natural order and one subtree a lane.
//!
//! Cut the coefficients into `N` *streams* of equal length. A *tile* is a vector from each, all at the
//! same offset. The first levels join only coefficients at the same offset of different streams, so
//! they run across a tile with no shuffle, and leave one node in each stream. A transposition then
//! turns streams into lanes. With 2 lanes and 8 coefficients, where `u` and `v` are the root's children:
//!
//! ```text
//! streams              first tile     butterflies    transposed
//! a0 a1 a2 a3          [a0 a1]        [u0 u1]        [u0 v0]
//! a4 a5 a6 a7          [a4 a5]        [v0 v1]        [u1 v1]
//! ```
//!
//! Outside the tree, a polynomial is a list of real numbers. An operand's list has up to `2N` streams, and
//! the second `N` are folded onto the first: in the FFT, as imaginary parts. A product's list has `N`
//! streams for each part.

use super::operand::{Padded, Streams};
use super::ring::{PartBits, Ring};
use crate::arch::{Lanes, MAX_LANES, unroll};
use crate::scratch::LINE;
use core::marker::PhantomData;

type Tile<R> = [<R as Ring>::Vector; MAX_LANES];

/// Consecutive tiles of a buffer.
pub(in crate::mul) struct Run<'a> {
    pub(in crate::mul) limbs: &'a mut [u64],
    /// The offset of the first, in each stream.
    pub(in crate::mul) first: usize,
    pub(in crate::mul) stream_len: usize,
}

/// A run of each row of a buffer.
pub(in crate::mul) struct Block<'a> {
    /// The first run, and its offset in each stream.
    pub(super) start: *mut u64,
    pub(super) first: usize,
    pub(super) run_limbs: usize,
    pub(super) rows: usize,
    /// From one run to the next, in limbs and in offset.
    pub(super) row_stride: usize,
    pub(super) row_len: usize,
    pub(super) buffer: PhantomData<&'a mut [u64]>,
}

/// The roots of the root node and of its two children.
struct Top<R: Ring, const INVERSE: bool> {
    ring: R,
    roots: [[R::Vector; 3]; 3],
}

impl<R: Ring, const INVERSE: bool> Top<R, INVERSE> {
    #[inline(always)]
    fn new(ring: R) -> Self {
        Self { ring, roots: [ring.top_roots::<INVERSE>(0), ring.top_roots::<INVERSE>(1), ring.top_roots::<INVERSE>(2)] }
    }

    #[inline(always)]
    fn radix2<const HALF_FULL: bool>(&self, tile: &mut Tile<R>, first: usize) {
        let second = first + R::Lanes::N / 2;
        let (pair, roots) = ([tile[first], tile[second]], &self.roots[0]);
        [tile[first], tile[second]] = if const { INVERSE } {
            self.ring.inverse2(pair, roots)
        } else if const { HALF_FULL } {
            self.ring.half_full2(pair, roots)
        } else {
            self.ring.forward2(pair, roots)
        };
    }

    #[inline(always)]
    fn radix4<const HALF_FULL: bool>(&self, tile: &mut Tile<R>, at: usize, node: usize) {
        let (four, roots) = ([tile[at], tile[at + 1], tile[at + 2], tile[at + 3]], &self.roots[node]);
        [tile[at], tile[at + 1], tile[at + 2], tile[at + 3]] = if const { INVERSE } {
            self.ring.inverse4(four, roots)
        } else if const { HALF_FULL } {
            self.ring.half_full4(four, roots)
        } else {
            self.ring.forward4(four, roots)
        };
    }

    /// The root node's pass: two levels with four lanes, and one with two or eight.
    #[inline(always)]
    fn root<const HALF_FULL: bool>(&self, tile: &mut Tile<R>) {
        if const { R::Lanes::N == 2 } {
            self.radix2::<HALF_FULL>(tile, 0);
        } else if const { R::Lanes::N == 4 } {
            self.radix4::<HALF_FULL>(tile, 0, 0);
        } else if const { R::Lanes::N == 8 } {
            unroll!(first in 4 => { self.radix2::<HALF_FULL>(tile, first) });
        }
    }

    /// The two more levels that eight lanes need.
    #[inline(always)]
    fn children(&self, tile: &mut Tile<R>) {
        if const { R::Lanes::N == 8 } {
            self.radix4::<false>(tile, 0, 1);
            self.radix4::<false>(tile, 4, 2);
        }
    }
}

impl Block<'_> {
    /// Fills it from `a`, cut into numbers of `width` bits. Each stream must span 64 bytes or more.
    ///
    /// `read(window, bit)` converts the `N` numbers that start at that bit of the first byte of a
    /// [`Streams::window`]. Call this inside [`Lanes::vectorize`], with an `#[inline(always)]` closure.
    #[inline(always)]
    pub(in crate::mul) fn fill<R: Ring>(
        self,
        ring: R,
        a: &Padded,
        width: usize,
        mut read: impl FnMut(*const u8, usize) -> PartBits<R>,
    ) {
        let (top, n, zero) = (Top::<R, false>::new(ring), R::Lanes::N, ring.lanes().splat(0));
        let stream_bytes = self.rows * self.row_len / 8 * width;
        assert!(self.run_limbs.is_multiple_of(n * R::LIMBS));
        let mut streams = Streams::new(a, 2 * n, stream_bytes);
        for row in 0..self.rows {
            let mut to = self.start.wrapping_add(row * self.row_stride);
            let (end, mut bit) =
                (to.wrapping_add(self.run_limbs), (self.first + row * self.row_len) as u64 * width as u64);
            // Hardware would be slow to start on each new run, so the next is fetched while this one is filled.
            let ahead =
                if row + 1 < self.rows { self.row_stride } else { self.run_limbs.wrapping_sub(row * self.row_stride) };
            while to != end {
                let (byte, phase) = ((bit / 8) as usize, bit as usize % 8);
                let live = streams.advance(byte);
                if self.rows > 1 {
                    (0..n * R::LIMBS)
                        .step_by(LINE)
                        .for_each(|limb| ring.lanes().prefetch(to.wrapping_add(ahead).wrapping_add(limb)));
                }
                let mut low = [zero; MAX_LANES];
                unroll!(i in R::Lanes::N => {
                    if i < live {
                        low[i] = read(streams.window(i, byte), phase);
                    }
                });
                let mut tile = [ring.zero(); MAX_LANES];
                unroll!(i in R::Lanes::N => { tile[i] = ring.of_parts([low[i], zero]) });
                if 2 * live <= R::LIMBS {
                    top.root::<true>(&mut tile);
                } else {
                    unroll!(i in R::Lanes::N => {
                        if n + i < live {
                            tile[i] = ring.fold(low[i], read(streams.window(n + i, byte), phase));
                        }
                    });
                    top.root::<false>(&mut tile);
                }
                top.children(&mut tile);
                ring.transpose(&mut tile);
                // SAFETY: a block borrows its runs, which hold whole tiles.
                unsafe {
                    unroll!(i in R::Lanes::N => { ring.store(to.add(i * R::LIMBS), tile[i]) });
                }
                (to, bit) = (to.wrapping_add(n * R::LIMBS), bit + (n * width) as u64);
            }
        }
    }
}

impl Run<'_> {
    /// The reverse of [`Block::fill`]: gives `take` the offset of each tile, a vector for each of its
    /// streams, and the address of the tile's limbs, which it may overwrite.
    #[inline(always)]
    pub(in crate::mul) fn drain<R: Ring>(&mut self, ring: R, mut take: impl FnMut(usize, Tile<R>, *mut u64)) {
        let (top, n) = (Top::<R, true>::new(ring), R::Lanes::N);
        let (mut at, mut offset) = (self.limbs.as_mut_ptr(), self.first);
        for _ in 0..self.limbs.len() / (n * R::LIMBS) {
            let mut tile = [ring.zero(); MAX_LANES];
            // SAFETY: the loop counts the tiles that the run holds.
            unsafe {
                unroll!(i in R::Lanes::N => { tile[i] = ring.load(at.add(i * R::LIMBS)) });
            }
            ring.transpose(&mut tile);
            top.children(&mut tile);
            top.root::<false>(&mut tile);
            take(offset, tile, at);
            (at, offset) = (at.wrapping_add(n * R::LIMBS), offset + n);
        }
    }
}
