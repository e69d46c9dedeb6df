//! The first `log2(N)` levels, between coefficients in their natural order and one subtree a lane.
//!
//! The coefficients form `N` *streams* of equal length. A *tile* is a vector from each, at the same
//! offset: the butterflies run across the tile, and a transposition turns streams into lanes.

use super::{Ring, Shared, Tree};
use crate::arch::{Lanes, MAX_LANES, unroll};
use core::ops::Range;

pub(in crate::mul) type Tile<R> = [<R as Ring>::Vector; MAX_LANES];

/// The roots of the root node and of its two children.
struct Top<R: Ring, const INVERSE: bool> {
    ring: R,
    roots: [[R::Vector; 3]; 3],
}

impl<R: Ring, const INVERSE: bool> Top<R, INVERSE> {
    #[inline(always)]
    fn new(ring: R) -> Self {
        Self {
            ring,
            roots: [ring.top_roots::<INVERSE>(0, 0), ring.top_roots::<INVERSE>(1, 0), ring.top_roots::<INVERSE>(1, 1)],
        }
    }

    #[inline(always)]
    fn radix2(&self, tile: &mut Tile<R>, first: usize) {
        let second = first + R::Lanes::N / 2;
        let pair = [tile[first], tile[second]];
        [tile[first], tile[second]] = if const { INVERSE } {
            self.ring.inverse2(pair, &self.roots[0])
        } else {
            self.ring.forward2(pair, &self.roots[0])
        };
    }

    #[inline(always)]
    fn radix4(&self, tile: &mut Tile<R>, at: usize, node: usize) {
        let (four, roots) = ([tile[at], tile[at + 1], tile[at + 2], tile[at + 3]], &self.roots[node]);
        [tile[at], tile[at + 1], tile[at + 2], tile[at + 3]] =
            if const { INVERSE } { self.ring.inverse4(four, roots) } else { self.ring.forward4(four, roots) };
    }

    #[inline(always)]
    fn butterflies(&self, tile: &mut Tile<R>) {
        if const { R::Lanes::N == 2 } {
            self.radix2(tile, 0);
        } else if const { R::Lanes::N == 4 } {
            self.radix4(tile, 0, 0);
        } else if const { R::Lanes::N == 8 } {
            unroll!(first in if INVERSE { 0 } else { 4 } => { self.radix2(tile, first) });
            self.radix4(tile, 0, 1);
            self.radix4(tile, 4, 2);
            unroll!(first in if INVERSE { 4 } else { 0 } => { self.radix2(tile, first) });
        }
    }
}

impl<R: Ring> Tree<R> {
    #[inline(always)]
    pub(in crate::mul) fn tiles(&self) -> usize {
        self.vectors() / R::Lanes::N
    }

    /// Fills `buffer` from `source(i)`, the vector of the coefficients from `i` on.
    ///
    /// `source` must be `#[inline(always)]`; `i` is a multiple of the lane count.
    #[inline(always)]
    pub(in crate::mul) fn scatter(&self, buffer: &mut [u64], source: impl Fn(usize) -> R::Vector + Copy + Sync) {
        let (ring, stream_len) = (self.ring, self.vectors());
        let data = Shared::new(buffer[..self.limbs()].as_mut_ptr());
        self.threads.split(0..self.tiles(), |tiles, _| {
            ring.lanes().vectorize(
                #[inline(always)]
                move || {
                    let (ring, source) = ({ ring }, { source });
                    let top = Top::<R, false>::new(ring);
                    for offset in tiles.map(|tile| tile * R::Lanes::N) {
                        let mut tile = [ring.zero(); MAX_LANES];
                        unroll!(stream in R::Lanes::N => { tile[stream] = source(stream * stream_len + offset) });
                        top.butterflies(&mut tile);
                        ring.transpose(&mut tile);
                        // SAFETY: the tiles are within the buffer, and each belongs to one thread.
                        unsafe {
                            unroll!(i in R::Lanes::N => { ring.store(data.at((offset + i) * R::LIMBS), tile[i]) });
                        }
                    }
                },
            )
        });
    }

    /// Gives `sink` the offset and the coefficients of each of `tiles`, from a multiplied buffer.
    ///
    /// Call it inside [`Lanes::vectorize`].
    #[inline(always)]
    pub(in crate::mul) fn gather(&self, buffer: &[u64], tiles: Range<usize>, mut sink: impl FnMut(usize, Tile<R>)) {
        assert!(tiles.end <= self.tiles() && self.limbs() <= buffer.len());
        let (ring, top) = (self.ring, Top::<R, true>::new(self.ring));
        for offset in tiles.map(|tile| tile * R::Lanes::N) {
            let mut tile = [ring.zero(); MAX_LANES];
            // SAFETY: the tiles are within the buffer.
            unsafe {
                unroll!(i in R::Lanes::N => { tile[i] = ring.load(buffer.as_ptr().add((offset + i) * R::LIMBS)) });
            }
            ring.transpose(&mut tile);
            top.butterflies(&mut tile);
            sink(offset, tile);
        }
    }
}
