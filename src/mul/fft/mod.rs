//! The floating FFT: a right-angle convolution of balanced digits.
//!
//! Cut a number into digits of `width` bits, and it is a real polynomial in `X = 2^width`. Each digit
//! is *balanced*: where its top bit is set, it gives up `X` and the next digit gains 1. Then none is
//! over `X/2` in magnitude, which makes the rounding errors a quarter of what they would be.
//!
//! We multiply modulo `X^2len + 1`. That has the factor `X^len − i`, and a real polynomial
//! `low + X^len·high` can be read back from its remainder by that factor, `low + i·high`. So one complex
//! tree of `len` coefficients does the work: the low digits are its real parts, and the high its imaginary.

mod bound;
mod circle;
mod pack;
mod ring;
mod roots;
mod split;

pub(super) use bound::{Precision, TYPICAL_SQUARE};
pub(super) use ring::Complexes;

use super::threads::Threads;
use super::tree::{self, Block, By, Factor, Padded, Passes, Run, Shape, Sink, Tree};
use crate::arch::{Backend, Lanes, with_lanes};
use crate::scratch::LINE;
use alloc::boxed::Box;

/// Whether there are roots for a tree of this shape.
pub(super) const fn serves(shape: Shape) -> bool {
    shape.levels() - 2 <= roots::MAX_DEPTH
}

/// The limbs of a transform. The last holds the squared norm of its digits, and the rest of the padding
/// keeps two transforms out of step in the cache's sets.
pub(super) const fn spectrum_limbs(shape: Shape) -> usize {
    tree::buffer_limbs(2 * shape.len()).next_multiple_of(LINE) + 3 * LINE
}

/// All that the FFT does in vectors, with the back end's types erased.
trait Loops: Passes {
    fn precision(&self) -> Precision;
    fn split(&self, block: Block, a: &Padded, width: u32) -> u64;
    /// # Safety
    /// As for [`pack::run`].
    unsafe fn pack(&self, run: Run, sink: Sink, width: u32, levels: u32);
}

impl<L: Lanes> Loops for Complexes<L> {
    fn precision(&self) -> Precision {
        Precision::of::<L>()
    }

    fn split(&self, block: Block, a: &Padded, width: u32) -> u64 {
        self.0.vectorize(
            #[inline(always)]
            move || split::block(*self, block, a, width),
        )
    }

    unsafe fn pack(&self, run: Run, sink: Sink, width: u32, levels: u32) {
        self.0.vectorize(
            #[inline(always)]
            // SAFETY: the caller's contract.
            move || unsafe { pack::run(*self, run, sink, width, levels) },
        )
    }
}

/// A plan of the FFT, ready to run.
pub(super) struct Fft {
    loops: &'static dyn Loops,
    tree: Tree<'static>,
    shape: Shape,
    width: u32,
}

impl Fft {
    pub(super) fn new(backend: Backend, shape: Shape, width: u32, threads: Threads) -> Self {
        // The rings have no size, so nothing is allocated.
        let loops = with_lanes!(backend, |l| Box::leak(Box::new(Complexes(l))) as &dyn Loops);
        // Its error is no greater, so the plan holds for it.
        let shape = Some(shape.evened(loops.lanes())).filter(|&evened| serves(evened)).unwrap_or(shape);
        Self { loops, tree: Tree::new(loops, shape, threads), shape, width }
    }

    /// Writes the transform of `b`.
    pub(super) fn transform(&self, spectrum: &mut [u64], b: &[u64]) {
        spectrum[spectrum_limbs(self.shape) - 1] = self.scatter(spectrum, b);
        self.tree.transform(spectrum);
    }

    /// Writes `a·factor` modulo `B^period + 1` to as much of `out` as that fills, and returns the signed
    /// carry. If the digits are too large for that to be proved exact, it returns `None` instead.
    ///
    /// The scratch is one spectrum, or two for a [`Factor::Limbs`].
    pub(super) fn multiply(&self, out: &mut [u64], a: &[u64], factor: Factor, scratch: &mut [u64]) -> Option<i128> {
        let limbs = spectrum_limbs(self.shape);
        let (buffer, other) = scratch.split_at_mut(limbs);
        let norm = self.scatter(buffer, a);
        let (other_norm, by) = match factor {
            Factor::Itself => (norm, By::Itself),
            Factor::Limbs(b) => (self.scatter(other, b), By::Scattered(other)),
            Factor::Spectrum(spectrum) => (spectrum[limbs - 1], By::Transformed(spectrum)),
        };
        self.loops.precision().is_exact(self.shape, [norm, other_norm]).then(|| {
            self.tree.multiply(buffer, by);
            self.gather(buffer, out)
        })
    }

    /// Returns the sum of the squares of the digits.
    fn scatter(&self, buffer: &mut [u64], a: &[u64]) -> u64 {
        assert!(64 * a.len() < 2 * self.shape.len() * self.width as usize);
        let operand = Padded::new(a);
        self.tree.scatter(buffer, &|block| self.loops.split(block, &operand, self.width))
    }

    fn gather(&self, buffer: &mut [u64], out: &mut [u64]) -> i128 {
        let len = out.len().min(2 * self.shape.len() * self.width as usize / 64);
        let (out, levels) = (&mut out[..len], self.shape.levels());
        Sink::with(out, |sink| {
            // SAFETY: the sink is in use, and each run is drained once.
            self.tree.gather(buffer, &|run| unsafe { self.loops.pack(run, sink, self.width, levels) })
        });
        let mut above = 0;
        self.tree.each_run(buffer, |run| above += pack::add_carries(out, run, self.loops.vector_limbs(), self.width));
        above
    }
}
