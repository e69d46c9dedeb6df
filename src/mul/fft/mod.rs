//! The floating FFT: a right-angle convolution of balanced digits.
//!
//! With `X = 2^width`, a number is a real polynomial modulo `X^2len + 1`. Setting `X^len = i` makes
//! it a complex one modulo `X^len − i`: the low digits are the real parts, the high the imaginary.

mod bound;
mod circle;
mod pack;
mod ring;
mod roots;

pub(super) use bound::relative_error;
#[cfg(test)]
pub(super) use bound::tests::exact_error;
pub(super) use ring::{Complex, Complexes};

use super::threads::Threads;
use super::transform::{Factor, Plan};
use super::tree::{Shape, Tree};
use crate::arch::{Backend, Lanes, with_lanes};
use crate::scratch::LINE;

/// The plans that are proved exact on `backend`, in order of reach.
#[inline]
pub(super) fn plans(backend: Backend) -> &'static [Plan] {
    fn on<L: Lanes>(_: L) -> &'static [Plan] {
        bound::Plans::<L>::ALL
    }
    with_lanes!(backend, |l| on(l))
}

/// Whether there are roots for a tree of this shape.
pub(super) const fn serves(shape: Shape) -> bool {
    shape.levels() - 2 <= roots::MAX_DEPTH
}

/// The limbs of a transform. The padding keeps two of them out of step in the cache's sets.
pub(super) const fn spectrum_limbs(shape: Shape) -> usize {
    2 * shape.len() + 3 * LINE
}

/// The scratch of [`Fft::multiply`], and more than [`Fft::transform`] needs.
pub(super) const fn scratch(plan: Plan, transforms_factor: bool) -> usize {
    let spectrum = spectrum_limbs(plan.shape());
    // The factor is the shorter operand, and its spectrum is free again by the time of packing.
    spectrum + if transforms_factor { spectrum + padded_limbs(plan.reach() / 2) } else { pack::scratch(plan.period()) }
}

/// The scratch of [`split`].
const fn padded_limbs(limbs: usize) -> usize {
    LINE + limbs + 4
}

/// A plan of the FFT, ready to run.
pub(super) struct Fft<L> {
    tree: Tree<Complexes<L>>,
    width: u32,
}

impl<L: Lanes> Fft<L> {
    pub(super) fn new(l: L, shape: Shape, width: u32, threads: Threads) -> Self {
        Self { tree: Tree { ring: Complexes(l), shape, threads }, width }
    }

    /// Writes the transform of `b`.
    pub(super) fn transform(&self, spectrum: &mut [u64], b: &[u64], scratch: &mut [u64]) {
        split(&self.tree, self.width, spectrum, b, scratch);
        self.tree.transform(spectrum);
    }

    /// Writes `a·factor` modulo `B^period + 1` to as much of `out` as that fills, and returns the carry.
    pub(super) fn multiply(&self, out: &mut [u64], a: &[u64], factor: Factor, scratch: &mut [u64]) -> i128 {
        let Self { ref tree, width } = *self;
        let (buffer, scratch) = scratch.split_at_mut(spectrum_limbs(tree.shape));
        split(tree, width, buffer, a, scratch);
        let other = match factor {
            Factor::Itself => None,
            Factor::Spectrum(spectrum) => Some(spectrum),
            Factor::Limbs(b) => {
                let (spectrum, scratch) = scratch.split_at_mut(spectrum_limbs(tree.shape));
                self.transform(spectrum, b, scratch);
                Some(&*spectrum)
            }
        };
        tree.multiply(buffer, other);
        let (limbs, carry) = pack::pack(tree, buffer, width, scratch);
        let len = out.len().min(limbs.len());
        out[..len].copy_from_slice(&limbs[..len]);
        carry
    }
}

/// Scatters the digits of `a`, from a copy with the zeros on either side that they are read with.
fn split<L: Lanes>(tree: &Tree<Complexes<L>>, width: u32, buffer: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    let (l, len) = (tree.ring.0, tree.shape.len());
    // One digit more than the bits fill takes back the top bit, which the balanced form made negative.
    let digits = 64 * a.len() / width as usize + 1;
    assert!(digits <= 2 * len);
    let padded = &mut scratch[..padded_limbs(a.len())];
    padded[LINE - 1] = 0;
    padded[LINE..][..a.len()].copy_from_slice(a);
    padded[LINE + a.len()..].copy_from_slice(&[0; 4]);
    let (padded, splitter) = (&*padded, l.splitter(width));
    let read = {
        #[inline(always)]
        move |index: usize| {
            if index >= digits {
                return l.fsplat(0.0);
            }
            // SAFETY: digit `index` starts at or before the end of `a`, which 32 bytes follow.
            unsafe { l.balanced_digits(&splitter, padded.as_ptr().add(LINE).cast(), index) }
        }
    };
    tree.scatter(
        buffer,
        #[inline(always)]
        move |index| Complex { re: read(index), im: read(len + index) },
    );
}
