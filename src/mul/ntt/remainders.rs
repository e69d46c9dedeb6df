//! From each channel's view of the coefficients to the limbs of the product (Chinese remainders).
//!
//! Garner's form of a coefficient is `v0 + p0·(v1 + p1·(v2 + …))`, with `0 ≤ vi < pi` but for the
//! last, which is signed; the `vi` are found in vectors. Read down a column, they are the limbs of a
//! number `Vi`, and the product is `V0 + p0·(V1 + …)`: a running multiplication by each `pi`.

use super::estimate;
use super::field::Field;
use super::primes::PRIMES;
use crate::arch::{Lanes, unroll};
use crate::limbs::add_signed;
use crate::mul::threads::Threads;
use crate::scratch::Aligned;

/// Coefficients converted at a time.
const BATCH: usize = 128;

/// Replaces the first of `K` channels, in `out`, with limbs, and returns the signed carry.
///
/// Channel `i > 0` starts at `others[(i − 1)·stride]`; the last is an estimate if `ESTIMATED`.
/// Residues are `2^levels` times too large.
pub(super) fn combine<L: Lanes, const K: usize, const ESTIMATED: bool>(
    l: L,
    out: &mut [u64],
    others: &[u64],
    stride: usize,
    levels: u32,
    threads: Threads,
) -> i128 {
    if !threads.are_several() || out.len() < 4 * BATCH {
        return l.vectorize(
            #[inline(always)]
            || combine_run::<L, K, ESTIMATED>(l, out, others, stride, levels),
        );
    }
    let half = out.len() / 2 / BATCH * BATCH;
    let (low, high) = out.split_at_mut(half);
    let (middle, top) = threads.join(
        || combine::<L, K, ESTIMATED>(l, low, others, stride, levels, threads.half()),
        || combine::<L, K, ESTIMATED>(l, high, &others[half..], stride, levels, threads.half()),
    );
    top + add_signed(high, middle)
}

#[inline(always)]
fn combine_run<L: Lanes, const K: usize, const ESTIMATED: bool>(
    l: L,
    out: &mut [u64],
    others: &[u64],
    stride: usize,
    levels: u32,
) -> i128 {
    assert!((K - 2) * stride + out.len().next_multiple_of(L::N) <= others.len());
    let fields: [Field<L>; K] = core::array::from_fn(|i| Field::new(l, &PRIMES[i]));
    let (Aligned(residues), Aligned(digits)) = (&mut Aligned([[0; BATCH]; K]), &mut Aligned([[0; BATCH]; K]));
    let (mut padded, mut carries) = ([0; BATCH], [0; K]);

    for (batch, out) in out.chunks_mut(BATCH).enumerate() {
        let first = if out.len() == BATCH {
            out.as_ptr()
        } else {
            padded[..out.len()].copy_from_slice(out);
            padded.as_ptr()
        };
        // A channel at a time: a coefficient's whole chain of products is too long to overlap with the next.
        unroll!(i in K => {
            let field = &fields[i];
            // p ≡ 1 modulo 2^levels, so −(p − 1) / 2^levels is the inverse of that power.
            let scale = field.constant(-((field.prime.modulus >> levels) as i64));
            for at in (0..out.len()).step_by(L::N) {
                // SAFETY: asserted above for `others`; `at + N ≤ BATCH`.
                unsafe {
                    let from = if i == 0 { first } else { others.as_ptr().add((i - 1) * stride + batch * BATCH) };
                    let (mut digit, to) = (l.load(from.add(at)), digits[i].as_mut_ptr().add(at));
                    if ESTIMATED && i == K - 1 {
                        l.store(to, estimate::top_digit(l, digit, l.load(digits[1].as_ptr().add(at)), levels));
                        continue;
                    }
                    digit = field.scale(digit, scale);
                    for (earlier, &inverse) in residues[..i].iter().zip(&field.prime.inverses) {
                        digit = field.scale(field.sub(digit, l.load(earlier.as_ptr().add(at))), field.constant(inverse));
                    }
                    digit = if i == K - 1 { field.reduce(digit) } else { field.non_negative(digit) };
                    l.store(residues[i].as_mut_ptr().add(at), digit);
                    l.store(to, field.to_integer(digit));
                }
            }
        });
        for (at, limb) in out.iter_mut().enumerate().take(BATCH) {
            *limb = horner(&mut carries, core::array::from_fn(|i| digits[i][at] as i64));
        }
    }
    // A coefficient is under 2^155, so what is left is under 2^92.
    (0..K - 1).rev().fold(0, |above, i| above * i128::from(PRIMES[i].modulus) + i128::from(carries[i]))
}

/// The next limb of the product. Digits and carries are at most `2^50` in magnitude.
#[inline(always)]
fn horner<const K: usize>(carries: &mut [i64; K], digits: [i64; K]) -> u64 {
    let mut limb = digits[K - 1] as u64;
    for i in (0..K - 1).rev() {
        let (addend, p) = (digits[i] + carries[i], PRIMES[i].modulus);
        let sum = if i == K - 2 {
            i128::from(limb as i64) * i128::from(p as i64) + i128::from(addend)
        } else {
            (u128::from(limb) * u128::from(p) + u128::from(addend as u64)) as i128
        };
        (limb, carries[i]) = (sum as u64, (sum >> 64) as i64);
    }
    limb
}
