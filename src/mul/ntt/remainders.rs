//! From each channel's view of the coefficients to the limbs of the product (Chinese remainders).
//!
//! Garner's form of a coefficient is `v0 + p0·(v1 + p1·(v2 + …))`, with each `vi` signed and under `pi`.
//! Its residue modulo `p0` gives `v0`; then that modulo `p1` gives `v1`, and so on.
//!
//! With `B = 2^64`, let `Vi = Σ vi[j]·B^j` over all coefficients `j`. The product is then
//! `V0 + p0·(V1 + p1·(V2 + …))`: by Horner's rule, one multiplication of a long number by each prime.
//! Those are done in vectors too, as each prime is `1 + q·2^32` with `q < 2^18`. Keep a limb as two
//! doubles, worth `low + high·2^32`, each about 32 bits. Its product by the prime has `low + q·high′`,
//! where `high′` is that of the limb below, and `high + q·low`. Both are exact, and no carry need travel
//! further than one limb until the very end.

use super::estimate;
use super::field::{Field, ROUNDER, Root, rounded_product};
use super::primes::PRIMES;
use crate::arch::{Backend, Lanes, with_lanes};
use crate::limbs::add_signed;
use crate::mul::threads::Threads;
use crate::scratch::Aligned;

/// Coefficients converted at a time. Each step is a loop of its own over them: a coefficient's whole
/// chain of operations is too long for the CPU to overlap with the next.
const BATCH: usize = 128;
const MAX_CHANNELS: usize = PRIMES.len();
const HALF_LIMB: f64 = (1u64 << 32) as f64;
/// As in `fft/pack.rs`, for pieces of 32 bits.
const BIAS: u64 = ROUNDER.to_bits() / u32::MAX as u64;

type Batch = [u64; BATCH];

/// The results of every channel but the first.
#[derive(Clone, Copy)]
pub(super) struct Others<'a> {
    /// Channel `i > 0` starts at `limbs[(i − 1)·stride]`.
    pub(super) limbs: &'a [u64],
    pub(super) stride: usize,
    /// With two, the third channel is an estimate.
    pub(super) primes: usize,
    /// Residues are `2^levels` times too large.
    pub(super) levels: u32,
}

/// Replaces the first channel, in `out`, with limbs, and returns the signed carry.
pub(super) fn combine(backend: Backend, out: &mut [u64], others: Others, threads: Threads) -> i128 {
    if threads.are_several() && out.len() >= 4 * BATCH {
        let half = out.len() / 2 / BATCH * BATCH;
        let (low, high) = out.split_at_mut(half);
        let (middle, top) = threads.join(
            || combine(backend, low, others, threads.half()),
            || combine(backend, high, Others { limbs: &others.limbs[half..], ..others }, threads.half()),
        );
        return top + add_signed(high, middle);
    }
    with_lanes!(backend, |l| l.vectorize(
        #[inline(always)]
        || combine_batches(l, out, others)
    ))
}

#[inline(always)]
fn combine_batches<L: Lanes>(l: L, out: &mut [u64], others: Others) -> i128 {
    let channels = super::channels(others.primes);
    assert!(channels <= MAX_CHANNELS && (channels - 2) * others.stride + out.len() <= others.limbs.len());
    let Aligned((digits, high, last)) = &mut Aligned(([[0; BATCH]; MAX_CHANNELS], [0; BATCH], [0; 2 * BATCH]));
    let (mut below, mut carries) = ([[l.splat(0); 2]; MAX_CHANNELS], (l.splat(BIAS), false));
    let whole = out.len() / BATCH * BATCH;
    // Two limbs more, made from zeros, are the carry: a coefficient is under 2^156, so that is under 2^93.
    for start in (0..out.len() + 2).step_by(BATCH) {
        for i in 0..channels {
            let channel = if i == 0 { &*out } else { &others.limbs[(i - 1) * others.stride..][..out.len()] };
            let mut from = channel.as_ptr().wrapping_add(start);
            if start >= whole {
                pad(high, channel.get(start..).unwrap_or_default());
                from = high.as_ptr();
            }
            // SAFETY: a whole batch follows `from`.
            unsafe { garner_digits(l, digits, i, from, others) };
        }
        let (low, lower) = digits[..channels].split_last_mut().expect("there are three channels or four");
        *high = [0; BATCH];
        for (i, digits) in lower.iter().enumerate().rev() {
            multiply_and_add(l, [low, high], PRIMES[i].modulus, digits, &mut below[i]);
        }
        let to = if start < whole { &mut out[start..] } else { &mut last[start - whole..] };
        to_limbs(l, to.first_chunk_mut().expect("the batch is whole"), [low, high], &mut carries);
    }
    let rest = out.len() - whole;
    out[whole..].copy_from_slice(&last[..rest]);
    i128::from(last[rest + 1] as i64) << 64 | i128::from(last[rest])
}

#[inline(never)]
fn pad(batch: &mut Batch, residues: &[u64]) {
    batch[..residues.len()].copy_from_slice(residues);
    batch[residues.len()..].fill(0);
}

/// Finds `digits[i]`, as doubles, from the earlier digits and the results of channel `i`.
///
/// # Safety
/// A batch is readable at `from`.
#[inline(always)]
unsafe fn garner_digits<L: Lanes>(
    l: L,
    digits: &mut [Batch; MAX_CHANNELS],
    i: usize,
    from: *const u64,
    others: Others,
) {
    let (earlier, rest) = digits.split_at_mut(i);
    let (to, field) = (rest[0].as_mut_ptr(), Field::new(l, &PRIMES[i], Root::Negacyclic));
    // SAFETY: every pointer is to a batch.
    unsafe {
        if i == others.primes {
            let v1 = earlier[1].as_ptr();
            for at in vectors::<L>() {
                l.prefetch(from.wrapping_add(2 * BATCH + at));
                l.fstore(to.add(at), estimate::top_digit(l, l.fload(from.add(at)), l.fload(v1.add(at)), others.levels));
            }
            return;
        }
        // p ≡ 1 modulo 2^levels, so −(p − 1) / 2^levels is the inverse of that power.
        let scale = field.constant(-((field.prime.modulus >> others.levels) as i64));
        for at in vectors::<L>() {
            l.prefetch(from.wrapping_add(2 * BATCH + at));
            l.fstore(to.add(at), field.to_double(field.scale(l.load(from.add(at)), scale)));
        }
        for (digits, &inverse) in earlier.iter().zip(&field.prime.inverses) {
            for at in vectors::<L>() {
                let (residue, digit) = (l.fload(to.add(at)), l.fload(digits.as_ptr().add(at)));
                l.fstore(to.add(at), garner_step(field, residue, digit, inverse));
            }
        }
        // The top digit has to be the balanced one.
        if i >= 2 && i + 1 == others.primes {
            for at in vectors::<L>() {
                l.fstore(to.add(at), field.to_double(field.reduce(field.of_double(l.fload(to.add(at))))));
            }
        }
    }
}

/// Takes an earlier digit off a residue, and divides by that digit's prime.
#[inline(always)]
pub(super) fn garner_step<L: Lanes>(field: Field<L>, residue: L::F, digit: L::F, inverse: i64) -> L::F {
    field.to_double(field.scale(field.of_double(field.l.fsub(residue, digit)), field.constant(inverse)))
}

/// Where the vectors of a batch start. The compiler is not told how many there are, or it would unroll every loop.
#[inline(always)]
fn vectors<L: Lanes>() -> impl Iterator<Item = usize> {
    (0..crate::arch::opaque((BATCH / L::N) as u64) as usize).map(|vector| vector * L::N)
}

/// `number = number·prime + digits`. `below` holds what the last vector passes up to the next.
#[inline(always)]
fn multiply_and_add<L: Lanes>(l: L, [low, high]: [&mut Batch; 2], prime: u64, digits: &Batch, below: &mut [L::U; 2]) {
    let (low, high, mut passed) = (low.as_mut_ptr(), high.as_mut_ptr(), *below);
    for at in vectors::<L>() {
        // SAFETY: every pointer is to a batch.
        unsafe {
            let limb = [l.fload(low.add(at)), l.fload(high.add(at))];
            let limb = horner_step(l, limb, prime, l.fload(digits.as_ptr().add(at)), &mut passed);
            l.fstore(low.add(at), limb[0]);
            l.fstore(high.add(at), limb[1]);
        }
    }
    *below = passed;
}

/// One vector of [`multiply_and_add`]. The halves of a limb are under `2^51`, before and after.
#[inline(always)]
pub(super) fn horner_step<L: Lanes>(
    l: L,
    [low, high]: [L::F; 2],
    prime: u64,
    digit: L::F,
    below: &mut [L::U; 2],
) -> [L::F; 2] {
    let (q, down, up) = (l.fsplat((prime >> 32) as u32 as f64), l.fsplat(1.0 / HALF_LIMB), l.fsplat(HALF_LIMB));
    // First each half passes all but 32 bits to the next.
    let (low_excess, high_excess) = (rounded_product(l, low, down), rounded_product(l, high, down));
    let low = l.fadd(l.fneg_mul_add(low_excess, up, low), l.with_bits(l.move_up(below[0], l.to_bits(high_excess))));
    let high = l.fadd(l.fneg_mul_add(high_excess, up, high), low_excess);
    let high_below = l.with_bits(l.move_up(below[1], l.to_bits(high)));
    *below = [l.to_bits(high_excess), l.to_bits(high)];
    [l.fmul_add(high_below, q, l.fadd(low, digit)), l.fmul_add(low, q, high)]
}

/// Resolves the carries. `carries` holds the biased ones out of the last vector, and the bit out of the
/// last batch.
#[inline(always)]
fn to_limbs<L: Lanes>(l: L, out: &mut Batch, [low, high]: [&mut Batch; 2], carries: &mut (L::U, bool)) {
    let (rounder, half, mask) =
        (l.with_bits(l.splat(BIAS * u64::from(u32::MAX))), l.splat(32), l.splat(u32::MAX.into()));
    let (mut below, mut overflows) = (carries.0, 0);
    for at in vectors::<L>() {
        // SAFETY: every pointer is to a batch.
        unsafe {
            let first = l.to_bits(l.fadd(l.fload(low.as_ptr().add(at)), rounder));
            let second = l.add(l.to_bits(l.fadd(l.fload(high.as_ptr().add(at)), rounder)), l.shr(first, half));
            let carry_out = l.shr(second, half);
            let carry_in = l.move_up(below, carry_out);
            let limbs = l.add(l.or(l.and(first, mask), l.shl(second, half)), carry_in);
            l.store(out.as_mut_ptr().add(at), limbs);
            l.store(low.as_mut_ptr().add(at), carry_in);
            (below, overflows) = (carry_out, overflows | l.less(limbs, carry_in));
        }
    }
    // Adding 31 bits to a limb overflows rarely, except in products with runs of zeros or ones.
    *carries = (below, (overflows != 0 || carries.1) && ripple(out, low, carries.1));
}

/// Carries out of each limb that overflowed when `added` was added to it.
#[inline(never)]
fn ripple(limbs: &mut Batch, added: &Batch, mut carry: bool) -> bool {
    for (limb, &added) in limbs.iter_mut().zip(added) {
        let (sum, overflow) = limb.overflowing_add(carry.into());
        (carry, *limb) = (overflow | (*limb < added), sum);
    }
    carry
}
