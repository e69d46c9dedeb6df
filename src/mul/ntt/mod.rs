//! The number-theoretic transform: a convolution of whole limbs modulo `X^len + 1`.
//!
//! A coefficient has up to 156 bits, so it is found in three or four *channels*: modulo primes of 50 bits,
//! or modulo two primes and by a floating [`estimate`]. One channel is finished before the next begins,
//! and the first one's results wait in the output. So the scratch is one buffer a channel: the first for
//! the tree, and the others for results. The last results are not due until the end, so that buffer
//! serves for the second operand's tree.
//!
//! The longest products are [`folded`], which halves the buffers.

mod channel;
mod digits;
mod estimate;
mod field;
mod folded;
mod primes;
#[cfg(test)]
mod ranges;
mod remainders;
mod ring;

pub(super) use estimate::exact_limbs as two_prime_limbs;
pub(super) use primes::count_for as primes_for;

use super::fft::{Complexes, Precision};
use super::threads::Threads;
use super::tree::{self, By, Factor, Padded, Shape, Sink, Tree};
use crate::arch::{Backend, Lanes, with_lanes};
use crate::scratch::LINE;
use channel::Channel;
use field::{Field, Root};
use primes::PRIMES;
use remainders::Others;

/// The longest shape that has roots.
pub(super) const LONGEST: Shape = Shape::with_levels(primes::DEPTHS as u32);

const fn channels(primes: usize) -> usize {
    if primes == 2 { 3 } else { primes }
}

/// The limbs of one channel's buffer. The padding keeps them out of step in the cache's sets.
const fn stride(shape: Shape) -> usize {
    tree::buffer_limbs(shape.len()).next_multiple_of(LINE) + 9 * LINE
}

/// The limbs of a transform, and also the scratch of [`Ntt::multiply`].
pub(super) const fn spectrum_limbs(shape: Shape, primes: usize) -> usize {
    channels(primes) * stride(shape)
}

/// The shape of the two halves of a product of this shape, if it is better folded. The estimate has no
/// cyclic form, so that is from where the estimate ends.
pub(super) const fn folded_shape(shape: Shape) -> Option<Shape> {
    if estimate::shape_for(shape).is_none() { shape.half() } else { None }
}

/// The most products of digits that fall on one coefficient of an `n × m` product modulo `X^len ± 1`.
///
/// Each digit of the shorter operand meets one of the first `len` digits of the longer, and perhaps one of
/// the excess. Each digit of that excess meets at most two of the shorter.
pub(super) fn terms(len: usize, n: usize, m: usize) -> usize {
    let (short, excess) = (n.min(m) + 1, (n.max(m) + 1).saturating_sub(len));
    short + short.min(2 * excess)
}

/// A plan of the NTT, ready to run.
#[derive(Clone, Copy)]
pub(super) struct Ntt {
    pub(super) backend: Backend,
    pub(super) shape: Shape,
    pub(super) primes: usize,
    pub(super) threads: Threads,
}

impl Ntt {
    /// Writes the transform of `b`.
    pub(super) fn transform(self, spectrum: &mut [u64], b: &[u64]) {
        let (stride, b) = (stride(self.shape), Padded::new(b));
        for i in 0..channels(self.primes) {
            self.with_channel(i, Root::Negacyclic, &mut |channel, tree| {
                scatter(channel, tree, &mut spectrum[i * stride..], &b);
                tree.transform(&mut spectrum[i * stride..]);
            });
        }
    }

    /// Writes `a·factor` modulo `B^len + 1` to as much of `out` as that fills, and returns the signed carry.
    pub(super) fn multiply(self, out: &mut [u64], a: &[u64], factor: Factor, scratch: &mut [u64]) -> i128 {
        let len = out.len().min(self.shape.len());
        self.for_operands(a, factor, true).convolve(Root::Negacyclic, &mut out[..len], a, factor, scratch)
    }

    /// The same modulo `B^2len − 1`, for an `out` of over `len` limbs and a factor that is no spectrum.
    pub(super) fn multiply_folded(self, out: &mut [u64], a: &[u64], factor: Factor, scratch: &mut [u64]) -> i128 {
        let (ntt, len) = (self.for_operands(a, factor, false), out.len().min(2 * self.shape.len()));
        folded::multiply(&mut out[..len], self.shape.len(), |root, out| ntt.convolve(root, out, a, factor, scratch))
    }

    /// With one prime fewer, if the norms of these operands prove that enough. By Cauchy–Schwarz no
    /// coefficient is over `‖a‖·‖b‖`, and random operands have a third of the worst of that.
    fn for_operands(self, a: &[u64], factor: Factor, may_estimate: bool) -> Self {
        fn precision<L: Lanes>(_: L) -> Precision {
            Precision::of::<L>()
        }
        let limit = match self.primes {
            3 if may_estimate => estimate::max_norms(self.shape, with_lanes!(self.backend, |l| precision(l))),
            4 => primes::THREE_PRIME_RANGE,
            _ => 0.0,
        } / digits::NORM_UNIT;
        let b = match factor {
            Factor::Itself if limit > 0.0 => None,
            Factor::Limbs(b) if limit > 0.0 => Some(b),
            // A stored transform has fixed its channels already.
            _ => return self,
        };
        let (a, b) = self.threads.join(|| self.squared_norm(a), || b.map(|b| self.squared_norm(b)));
        Self { primes: self.primes - usize::from(a * b.unwrap_or(a) <= limit * limit), ..self }
    }

    /// Of `a` modulo `X^len ± 1`. Where two digits meet, `(x ± y)² ≤ 2x² + 2y²`, so those count twice.
    fn squared_norm(self, a: &[u64]) -> f64 {
        let norm = |limbs| digits::squared_norm(self.backend, limbs);
        let twice = a.get(self.shape.len()..).map_or(0, |excess| norm(excess) + norm(&a[..=excess.len()]));
        (norm(a) + twice) as f64
    }

    /// Writes the first coefficients of the product modulo `root`, with their carries resolved.
    fn convolve(self, root: Root, out: &mut [u64], a: &[u64], factor: Factor, scratch: &mut [u64]) -> i128 {
        let (stride, channels, a) = (stride(self.shape), channels(self.primes), Padded::new(a));
        let (buffer, results) = scratch[..channels * stride].split_at_mut(stride);
        for i in 0..channels {
            self.with_channel(i, root, &mut |channel, tree| {
                let by = match factor {
                    Factor::Itself => By::Itself,
                    Factor::Spectrum(spectrum) => By::Transformed(&spectrum[i * stride..]),
                    Factor::Limbs(b) => {
                        let other = &mut results[(channels - 2) * stride..];
                        scatter(channel, tree, other, &Padded::new(b));
                        By::Scattered(other)
                    }
                };
                scatter(channel, tree, buffer, &a);
                tree.multiply(buffer, by);
                let to = if i == 0 { &mut *out } else { &mut results[(i - 1) * stride..][..out.len()] };
                // SAFETY: the sink is in use, and each run is drained once.
                Sink::with(to, |sink| tree.gather(buffer, &|run| unsafe { channel.write(run, sink) }));
            });
        }
        let others = Others { limbs: results, stride, primes: self.primes, levels: self.shape.levels() };
        remainders::combine(self.backend, out, others, self.threads)
    }

    /// Runs `work` on channel `index` and its tree.
    #[inline(never)]
    fn with_channel(self, index: usize, root: Root, work: &mut dyn FnMut(&dyn Channel, &Tree)) {
        let estimated = index == self.primes;
        let shape =
            if estimated { self.shape.half().expect("plans with two primes can be halved") } else { self.shape };
        let mut run = |channel: &dyn Channel| work(channel, &Tree::new(channel, shape, self.threads));
        with_lanes!(self.backend, |l| if estimated {
            run(&Complexes(l))
        } else {
            run(&Field::new(l, &PRIMES[index], root))
        })
    }
}

fn scatter(channel: &dyn Channel, tree: &Tree, buffer: &mut [u64], a: &Padded) {
    tree.scatter(buffer, &|block| {
        channel.read(block, a);
        0
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::Integer;

    fn ntt(shape: Shape, primes: usize) -> Ntt {
        Ntt { backend: Backend::current(), shape, primes, threads: Threads::ONE }
    }

    /// Equal digits add where they meet, and the largest leave the estimate of their norm no slack.
    #[test]
    fn the_norm_of_a_folded_operand_is_never_underestimated() {
        let len = Shape::SHORTEST.len();
        for limbs in [len - 1, len, len + 1, len + 50, 2 * len - 1] {
            let mut folded = vec![Integer::new(); len];
            (0..limbs).for_each(|i| folded[i % len] += i64::MAX);
            let exact: Integer = folded.into_iter().map(Integer::square).sum();
            let bound = ntt(Shape::SHORTEST, 3).squared_norm(&vec![u64::MAX >> 1; limbs]) * digits::NORM_UNIT;
            assert!(exact <= bound && exact > bound * 0.98, "{limbs} limbs");
        }
    }

    #[test]
    fn the_fourth_prime_is_dropped_only_within_the_range_of_three() {
        let (n, ntt) = (8_400_000, ntt(Shape::with_levels(23), 4));
        let at_limit = (primes::THREE_PRIME_RANGE / n as f64).sqrt();
        for (factor, primes) in [(0.999, 3), (1.001, 4)] {
            assert_eq!(ntt.for_operands(&vec![(at_limit * factor) as u64; n], Factor::Itself, false).primes, primes);
        }
    }
}
