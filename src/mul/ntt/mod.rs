//! The number-theoretic transform: a cyclic convolution of whole limbs, modulo three or four primes.
//!
//! One prime is finished before the next begins, and the first one's residues wait in the output.
//! So the scratch is one buffer a prime, however the product is made.

mod field;
mod primes;
mod remainders;
mod ring;

pub(super) use primes::count_for as primes_for;

use super::threads::{Shared, Threads};
use super::transform::Factor;
use super::tree::{Shape, Tree};
use crate::arch::{Lanes, MAX_LANES, unroll};
use crate::scratch::LINE;
use field::Field;
use primes::PRIMES;

/// The limbs of one prime's buffer. The padding keeps them out of step in the cache's sets.
const fn stride(shape: Shape) -> usize {
    shape.len() + 9 * LINE
}

/// The limbs of a transform, and also the scratch of [`multiply`].
pub(super) const fn spectrum_limbs(shape: Shape, primes: usize) -> usize {
    primes * stride(shape)
}

/// Writes the transform of `b`.
pub(super) fn transform<L: Lanes>(
    l: L,
    shape: Shape,
    primes: usize,
    threads: Threads,
    spectrum: &mut [u64],
    b: &[u64],
) {
    for (prime, buffer) in PRIMES[..primes].iter().zip(spectrum.chunks_mut(stride(shape))) {
        let tree = Tree { ring: Field::new(l, prime), shape, threads };
        scatter(&tree, buffer, b);
        tree.transform(buffer);
    }
}

/// Writes `a·factor` modulo `B^len − 1` to as much of `out` as that fills, and returns the carry.
#[expect(clippy::too_many_arguments, reason = "the plan arrives unpacked")]
pub(super) fn multiply<L: Lanes>(
    l: L,
    shape: Shape,
    primes: usize,
    threads: Threads,
    out: &mut [u64],
    a: &[u64],
    factor: Factor,
    scratch: &mut [u64],
) -> i128 {
    let (stride, len) = (stride(shape), out.len().min(shape.len()));
    let (buffer, results) = scratch[..primes * stride].split_at_mut(stride);
    let out = &mut out[..len];
    for (i, prime) in PRIMES[..primes].iter().enumerate() {
        let tree = Tree { ring: Field::new(l, prime), shape, threads };
        let other = match factor {
            Factor::Itself => None,
            Factor::Spectrum(spectrum) => Some(&spectrum[i * stride..]),
            Factor::Limbs(b) => {
                // The last prime's results are not due yet.
                let spectrum = &mut results[(primes - 2) * stride..];
                scatter(&tree, spectrum, b);
                tree.transform(spectrum);
                Some(&*spectrum)
            }
        };
        scatter(&tree, buffer, a);
        tree.multiply(buffer, other);
        gather(
            &tree,
            buffer,
            if i == 0 { &mut *out } else { &mut results[(i - 1) * stride..][..len.next_multiple_of(L::N)] },
        );
    }
    let combine = if primes == 3 { remainders::combine::<L, 3> } else { remainders::combine::<L, 4> };
    combine(l, out, results, stride, shape.levels(), threads) as i128
}

fn scatter<L: Lanes>(tree: &Tree<Field<L>>, buffer: &mut [u64], a: &[u64]) {
    assert!(a.len() <= tree.shape.len());
    let (ring, whole) = (tree.ring, a.len() / L::N * L::N);
    let mut tail = [0; MAX_LANES];
    tail[..a.len() - whole].copy_from_slice(&a[whole..]);
    let tail = &tail;
    tree.scatter(
        buffer,
        #[inline(always)]
        move |index| {
            if index > whole {
                return ring.constant(0);
            }
            // SAFETY: `index` is a multiple of the lane count, so under `whole` a vector follows it.
            ring.of_limbs(unsafe { ring.l.load(if index < whole { a.as_ptr().add(index) } else { tail.as_ptr() }) })
        },
    );
}

/// Writes the first `out.len()` residues in their natural order.
fn gather<L: Lanes>(tree: &Tree<Field<L>>, buffer: &[u64], out: &mut [u64]) {
    let (l, stream_len, whole) = (tree.ring.l, tree.vectors(), out.len() / L::N * L::N);
    let mut tail = [0; MAX_LANES];
    let (to, to_tail) = (Shared::new(out.as_mut_ptr()), Shared::new(tail.as_mut_ptr()));
    tree.threads.split(0..tree.tiles(), |tiles, _| {
        l.vectorize(
            #[inline(always)]
            move || {
                tree.gather(buffer, tiles, #[inline(always)] |offset, tile| {
                unroll!(stream in L::N => {
                    let index = stream * stream_len + offset;
                    if index <= whole {
                        // SAFETY: as in `scatter`, and each index comes up once.
                        unsafe { l.store(if index < whole { to.at(index) } else { to_tail.at(0) }, tile[stream]) };
                    }
                });
            })
            },
        )
    });
    let rest = &mut out[whole..];
    rest.copy_from_slice(&tail[..rest.len()]);
}
