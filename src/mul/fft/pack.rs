//! From the coefficients of a product to its limbs.
//!
//! The product is `Σ c[i]·2^(i·width)`, where the coefficients `c` are signed and far wider than `width`.
//! Carrying is serial, so each lane takes the part of one stream that lies in the run: it adds the carry
//! to a coefficient, appends the low `width` bits to a word, and keeps the rest as the next carry. The
//! words are then transposed into place. What is left of each carry is added once all runs are done.
//!
//! Not every back end can shift a signed lane, so the sums are kept positive. Each coefficient is raised
//! by `bias·(2^width − 1)` and the first carry is `bias`. A sum is then `bias·2^width` too large, so its
//! low bits are right, and the next carry is again `bias` too large. Raising costs nothing: adding
//! about `1.5·2^52` to a double rounds it to an integer, and leaves that added to the constant's bits.

use super::ring::Complexes;
use crate::arch::{Lanes, MAX_LANES, unroll};
use crate::limbs::add_signed;
use crate::mul::tree::{Ring, Run, Sink};

/// A shift count is loaded from here to every lane, which is cheaper than moving it from a register.
static COUNTS: [u64; 65] = {
    let (mut counts, mut i) = ([0; _], 0);
    while i < counts.len() {
        (counts[i], i) = (i as u64, i + 1);
    }
    counts
};

/// Stores the bytes of the product that the run's coefficients start in, and leaves the carry out of
/// each stream at the start of the run. The coefficients are `2^levels` times too large.
///
/// # Safety
/// As for [`Sink::store`]. Different runs of a buffer store to different bytes.
#[inline(always)]
pub(super) unsafe fn run<L: Lanes>(ring: Complexes<L>, mut run: Run, sink: Sink, width: u32, levels: u32) {
    let (l, mask, width) = (ring.0, (1 << width) - 1, width as usize);
    let (step, bytes) = (2 * L::N, run.limbs.len() / (16 * L::N) * width);
    assert!(width <= 24 && bytes >= 8 * L::N);
    let bias = const { (1.5 * (1u64 << 52) as f64).to_bits() } / mask;
    let (scale, rounder) = (l.fsplat(1.0 / (1u64 << levels) as f64), l.with_bits(l.splat(bias * mask)));
    run.drain(
        ring,
        #[inline(always)]
        |_, mut tile, at| {
            ring.transpose(&mut tile);
            // SAFETY: these are the tile's own limbs.
            unsafe {
                unroll!(i in L::N => {
                    l.fstore(at.add(i * step), l.fmul_add(tile[i].re, scale, rounder));
                    l.fstore(at.add(i * step + L::N), l.fmul_add(tile[i].im, scale, rounder));
                });
            }
        },
    );

    // SAFETY: words overwrite the coefficients that made them, and take under half of their room.
    // The `N` after those still lie in the run, as it has over `2N` vectors.
    unsafe {
        let words = run.limbs.as_mut_ptr();
        let carries = carry(l, words, run.limbs.len(), width, bias);
        // The last `N` words end with the last byte, and so overlap the tile before.
        let (last, ragged) = (bytes - 8 * L::N, words.add((bytes / 8 + 1) * step));
        let (down, up) = (l.splat(8 * (last % 8) as u64), l.splat(63 - 8 * (last % 8) as u64));
        for i in 0..2 * L::N {
            let from = words.add(last / 8 * step + i * L::N);
            let high = l.shl(l.load(from.add(step)), up);
            l.store(ragged.add(i * L::N), l.or(l.shr(l.load(from), down), l.add(high, high)));
        }
        let stream_bytes = run.stream_len / 8 * width;
        for index in 0..2 * bytes.div_ceil(8 * L::N) {
            let (byte, part) = (index / 2 * 8 * L::N, index % 2);
            let from = if byte < last { words.add(byte / 8 * step) } else { ragged }.add(part * L::N);
            let mut rows = [l.fsplat(0.0); MAX_LANES];
            unroll!(i in L::N => { rows[i] = l.fload(from.add(i * step)) });
            l.transpose(&mut rows);
            let first = run.first / 8 * width + byte.min(last) + part * L::N * stream_bytes;
            unroll!(stream in L::N => { sink.store(l, first + stream * stream_bytes, l.to_bits(rows[stream])) });
        }
        unroll!(part in 2 => { l.store(words.add(part * L::N), carries[part]) });
    }
}

/// Replaces raised coefficients, a vector of real parts and then one of imaginary, with words in the same
/// order. The last word is partial. Returns the signed carries.
///
/// A word needs no mask: modulo `2^64` it is the carry into it, plus each coefficient shifted to its place.
///
/// # Safety
/// `limbs` limbs, a positive multiple of `2N`, are writable at `start`, and `width ≤ 24`.
#[inline(always)]
unsafe fn carry<L: Lanes>(l: L, start: *mut u64, limbs: usize, width: usize, bias: u64) -> [L::U; 2] {
    let (mut carries, mut words) = ([l.splat(bias); 2], [l.splat(bias); 2]);
    let (mut from, mut to, mut filled, shift) = (start, start, 0, l.splat(width as u64));
    // SAFETY: the caller's contract; `to` never overtakes `from`, and `filled < 64`.
    unsafe {
        while from != start.add(limbs) {
            let (mut sums, place) = (carries, l.splat(*COUNTS.get_unchecked(filled)));
            unroll!(part in 2 => {
                let coefficient = l.load(from.add(part * L::N));
                words[part] = l.add(words[part], l.shl(coefficient, place));
                sums[part] = l.add(carries[part], coefficient);
                carries[part] = l.shr(sums[part], shift);
            });
            if filled + width >= 64 {
                let used = l.splat(*COUNTS.get_unchecked(64 - filled));
                unroll!(part in 2 => {
                    l.store(to.add(part * L::N), words[part]);
                    words[part] = l.shr(sums[part], used);
                });
                to = to.add(2 * L::N);
            }
            (from, filled) = (from.add(2 * L::N), (filled + width) % 64);
        }
        unroll!(part in 2 => { l.store(to.add(part * L::N), words[part]) });
    }
    [l.sub(carries[0], l.splat(bias)), l.sub(carries[1], l.splat(bias))]
}

/// Adds the carries that [`run`] left for its `streams` streams, and returns what goes over the top of
/// `out`. That means nothing unless `out` is a whole period.
#[inline]
pub(super) fn add_carries(out: &mut [u64], run: Run, streams: usize, width: u32) -> i128 {
    let (end, mut above) = (run.first + (run.limbs.len() >> streams.ilog2()), 0);
    for (stream, &carry) in run.limbs[..streams].iter().enumerate() {
        let bit = (end + stream * run.stream_len) as u64 * u64::from(width);
        let Some(limbs) = out.get_mut((bit / 64) as usize..) else { break };
        above += add_signed(limbs, i128::from(carry as i64) << (bit % 64));
    }
    above
}
