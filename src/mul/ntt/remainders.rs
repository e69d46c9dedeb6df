//! From the residues of each coefficient to the limbs of the product (Chinese remainders).
//!
//! Garner's form of a coefficient is `v0 + p0·(v1 + p1·(v2 + …))` with `0 ≤ vi < pi`; the `vi` are
//! found in vectors. Read down a column, the `vi` are the limbs of a number `Vi`, and the product is
//! `V0 + p0·(V1 + …)`: one running multiplication by a limb for each prime but the last.

use super::field::Field;
use super::primes::PRIMES;
use crate::arch::{Lanes, unroll};
use crate::limbs::add_limb;
use crate::mul::threads::Threads;
use crate::scratch::Aligned;

/// Coefficients converted at a time.
const BATCH: usize = 128;

/// Replaces the residues for the first prime in `out` with limbs, and returns the carry.
///
/// Those for prime `i > 0` start at `others[(i − 1)·stride]`. All are `2^levels` times too large.
pub(super) fn combine<L: Lanes, const K: usize>(
    l: L,
    out: &mut [u64],
    others: &[u64],
    stride: usize,
    levels: u32,
    threads: Threads,
) -> u128 {
    if !threads.are_several() || out.len() < 4 * BATCH {
        return l.vectorize(
            #[inline(always)]
            || combine_run::<L, K>(l, out, others, stride, levels),
        );
    }
    let half = out.len() / 2 / BATCH * BATCH;
    let (low, high) = out.split_at_mut(half);
    let (middle, top) = threads.join(
        || combine::<L, K>(l, low, others, stride, levels, threads.half()),
        || combine::<L, K>(l, high, &others[half..], stride, levels, threads.half()),
    );
    top + u128::from(add_limb(high, middle as u64)) + u128::from(add_limb(&mut high[1..], (middle >> 64) as u64))
}

#[inline(always)]
fn combine_run<L: Lanes, const K: usize>(l: L, out: &mut [u64], others: &[u64], stride: usize, levels: u32) -> u128 {
    assert!((K - 2) * stride + out.len().next_multiple_of(L::N) <= others.len());
    let rings: [Field<L>; K] = core::array::from_fn(|i| Field::new(l, &PRIMES[i]));
    // p ≡ 1 modulo 2^levels, so −(p − 1) / 2^levels is the inverse of that power.
    let scales = rings.map(|ring| -((ring.prime.modulus >> levels) as i64));
    let (Aligned(residues), Aligned(digits)) = (&mut Aligned([[0; BATCH]; K]), &mut Aligned([[0; BATCH]; K]));
    let (mut padded, mut carries) = ([0; BATCH], [0; K]);

    for (batch, out) in out.chunks_mut(BATCH).enumerate() {
        let first = if out.len() == BATCH {
            out.as_ptr()
        } else {
            padded[..out.len()].copy_from_slice(out);
            padded.as_ptr()
        };
        // A prime at a time: a coefficient's whole chain of products is too long to overlap with the next.
        unroll!(i in K => {
            for at in (0..out.len()).step_by(L::N) {
                // SAFETY: asserted above for `others`; `at + N ≤ BATCH`.
                unsafe {
                    let (ring, from) = (&rings[i], if i == 0 { first } else { others.as_ptr().add((i - 1) * stride + batch * BATCH) });
                    let mut digit = ring.scale(l.load(from.add(at)), ring.constant(scales[i]));
                    for (earlier, &inverse) in residues[..i].iter().zip(&ring.prime.inverses) {
                        digit = ring.scale(ring.sub(digit, l.load(earlier.as_ptr().add(at))), ring.constant(inverse));
                    }
                    let (residue, integer) = ring.least(digit);
                    l.store(residues[i].as_mut_ptr().add(at), residue);
                    l.store(digits[i].as_mut_ptr().add(at), integer);
                }
            }
        });
        for (at, limb) in out.iter_mut().enumerate() {
            *limb = horner(&mut carries, core::array::from_fn(|i| digits[i][at]));
        }
    }
    // A coefficient is under 2^157, so what is left fits in two limbs.
    u128::from(horner(&mut carries, [0; K])) | u128::from(horner(&mut carries, [0; K])) << 64
}

/// The next limb of the product. Each sum is under `2^114 + 2^65`.
#[inline(always)]
fn horner<const K: usize>(carries: &mut [u64; K], digits: [u64; K]) -> u64 {
    let mut limb = digits[K - 1];
    for i in (0..K - 1).rev() {
        // A digit and a carry are both at most 2^50.
        let sum = u128::from(limb) * u128::from(PRIMES[i].modulus) + u128::from(digits[i] + carries[i]);
        (limb, carries[i]) = (sum as u64, (sum >> 64) as u64);
    }
    limb
}
