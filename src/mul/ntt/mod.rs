//! The number-theoretic transform: a convolution of whole limbs modulo `X^len + 1`.
//!
//! It runs in three or four *channels*: primes, or two primes and a floating [`estimate`]. One
//! channel is finished before the next begins, and the first one's results wait in the output. So
//! the scratch is one buffer a channel, however the product is made.

mod channel;
mod estimate;
mod field;
mod primes;
mod remainders;
mod ring;

pub(super) use estimate::is_exact as two_primes_suffice;
pub(super) use primes::count_for as primes_for;

use super::fft::Complexes;
use super::threads::Threads;
use super::transform::Factor;
use super::tree::{Shape, Tree};
use crate::arch::Lanes;
use crate::scratch::LINE;
use channel::{Channel, gather, scatter};
use field::Field;
use primes::PRIMES;

/// Evaluates `$body` with `$tree` bound to the tree of channel `$index`.
macro_rules! with_channel {
    ($l:ident, $shape:ident, $primes:ident, $threads:ident, $index:ident, |$tree:ident| $body:expr) => {
        if $index < $primes {
            let $tree = &Tree { ring: Field::new($l, &PRIMES[$index]), shape: $shape, threads: $threads };
            $body
        } else {
            let shape = $shape.half().expect("plans with two primes can be halved");
            let $tree = &Tree { ring: Complexes($l), shape, threads: $threads };
            $body
        }
    };
}

const fn channels(primes: usize) -> usize {
    if primes == 2 { 3 } else { primes }
}

/// The limbs of one channel's buffer. The padding keeps them out of step in the cache's sets.
const fn stride(shape: Shape) -> usize {
    shape.len() + 9 * LINE
}

/// The limbs of a transform, and also the scratch of [`Ntt::multiply`].
pub(super) const fn spectrum_limbs(shape: Shape, primes: usize) -> usize {
    channels(primes) * stride(shape)
}

/// A plan of the NTT, ready to run.
pub(super) struct Ntt<L> {
    pub(super) l: L,
    pub(super) shape: Shape,
    pub(super) primes: usize,
    pub(super) threads: Threads,
}

impl<L: Lanes> Ntt<L> {
    /// Writes the transform of `b`.
    pub(super) fn transform(self, spectrum: &mut [u64], b: &[u64]) {
        let Self { l, shape, primes, threads } = self;
        for (i, buffer) in spectrum[..spectrum_limbs(shape, primes)].chunks_mut(stride(shape)).enumerate() {
            with_channel!(l, shape, primes, threads, i, |tree| transform_channel(tree, buffer, b));
        }
    }

    /// Writes `a·factor` modulo `B^len + 1` to as much of `out` as that fills, and returns the carry.
    pub(super) fn multiply(self, out: &mut [u64], a: &[u64], factor: Factor, scratch: &mut [u64]) -> i128 {
        let Self { l, shape, primes, threads } = self;
        // A stored transform has fixed its channels already.
        let primes = match factor {
            Factor::Itself if primes == 3 && estimate::is_exact_for(l, shape, threads, a, None) => 2,
            Factor::Limbs(b) if primes == 3 && estimate::is_exact_for(l, shape, threads, a, Some(b)) => 2,
            _ => primes,
        };
        let (stride, len, channels) = (stride(shape), out.len().min(shape.len()), channels(primes));
        let (buffer, results) = scratch[..channels * stride].split_at_mut(stride);
        let out = &mut out[..len];
        for i in 0..channels {
            with_channel!(l, shape, primes, threads, i, |tree| {
                let other = match factor {
                    Factor::Itself => None,
                    Factor::Spectrum(spectrum) => Some(&spectrum[i * stride..]),
                    Factor::Limbs(b) => {
                        // The last channel's results are not due yet.
                        let spectrum = &mut results[(channels - 2) * stride..];
                        transform_channel(tree, spectrum, b);
                        Some(&*spectrum)
                    }
                };
                scatter(tree, buffer, a);
                tree.multiply(buffer, other);
                gather(
                    tree,
                    buffer,
                    if i == 0 { &mut *out } else { &mut results[(i - 1) * stride..][..len.next_multiple_of(L::N)] },
                );
            });
        }
        let combine = match primes {
            2 => remainders::combine::<L, 3, true>,
            3 => remainders::combine::<L, 3, false>,
            _ => remainders::combine::<L, 4, false>,
        };
        combine(l, out, results, stride, shape.levels(), threads)
    }
}

fn transform_channel<R: Channel>(tree: &Tree<R>, buffer: &mut [u64], b: &[u64]) {
    scatter(tree, buffer, b);
    tree.transform(buffer);
}
