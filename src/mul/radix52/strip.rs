//! One strip of `W` vectors of digits, times a stream.
//!
//! Digit `8t + r` of the strip multiplies the stream moved up by `r` lanes, into the sums `t` vectors
//! ahead. High halves belong one lane further up, so they take the stream moved by `r + 1`. Seven
//! lane moves thus feed `16·W` multiplications.
//!
//! A lane receives at most two halves from each of 64 digits: under `2^59`, or `2^61` once a
//! square has doubled it and added its diagonal.
//!
//! `WHOLE` says that stream and strip have one length, known at compile time. The loop then
//! unrolls, and products with the zeros past the stream's end are left out.

use super::stream::{Carrier, Reader, STAGES, VECTOR_BYTES, Writer};
use crate::arch::{Ifma, unroll};
use core::mem::MaybeUninit;

/// The sums in progress, and the digits of the strip.
struct Window<L: Ifma, const W: usize> {
    l: L,
    /// Low and high halves sum apart, which doubles the chains that hide the multiplier's latency.
    low: [L::U; W],
    high: [L::U; W],
    /// The last vector of the stream.
    previous: L::U,
    digits: *const u64,
    /// Digits in the top vector of the strip.
    top_digits: usize,
}

impl<L: Ifma, const W: usize> Window<L, W> {
    /// `memory` must outlive the window.
    #[inline(always)]
    fn new(l: L, mut strip: Reader, memory: &mut MaybeUninit<[L::U; W]>) -> Self {
        let top_digits = (2 * strip.len() as u32 + 12) as usize / 13 - 8 * (W - 1);
        let digits = memory.as_mut_ptr().cast::<u64>();
        // SAFETY: `memory` holds `W` vectors.
        unsafe {
            unroll!(t in W => { l.store(digits.add(8 * t), strip.next(l)) });
        }
        // Broadcasts from memory are free; without this the compiler makes them shuffles.
        let digits = core::hint::black_box(digits);
        Self { l, low: [l.splat(0); W], high: [l.splat(0); W], previous: l.splat(0), digits, top_digits }
    }

    /// Multiplies the next vector of the stream by the strip, and returns the finished sums.
    /// Meanwhile `out` writes those that it holds.
    ///
    /// Moves by fewer than `first_move` lanes are known to give zeros. While a square's stream is
    /// still within the strip, `overlap` is the index of its vector, and each digit takes only the
    /// digits above it.
    #[inline(always)]
    fn step(&mut self, out: &mut Carrier<L>, current: L::U, first_move: usize, overlap: Option<usize>) -> L::U {
        // A narrow strip has too few chains to hide the latency, so its odd digits sum apart.
        let (l, mut odd) = (self.l, [(self.l.splat(0), self.l.splat(0)); 2]);
        let splits = W <= 2 && overlap.is_none();
        const { assert!(STAGES == 8) };
        unroll!(r in 8 => {
            let (for_low, for_high) = (l.window(self.previous, current, 8 - r), l.window(self.previous, current, 7 - r));
            unroll!(t in W => {
                // Lane i of `for_low` is digit 8·index + i − r, which must exceed 8t + r.
                let idle_lanes = overlap.map_or(0, |index| (8 * t + 2 * r + 1).saturating_sub(8 * index));
                if r >= first_move && idle_lanes < 8 && (t < W - 1 || r < self.top_digits) {
                    let above = 0xff << idle_lanes;
                    let halves = if idle_lanes == 0 { (for_low, for_high) } else { (l.keep(for_low, above), l.keep(for_high, above << 1)) };
                    // SAFETY: `new` stored `W` vectors.
                    let digit = l.splat(unsafe { *self.digits.add(8 * t + r) });
                    if splits && r % 2 == 1 {
                        odd[t % 2] = l.mul_add_both(odd[t % 2], halves, digit);
                    } else {
                        (self.low[t], self.high[t]) = l.mul_add_both((self.low[t], self.high[t]), halves, digit);
                    }
                }
            });
            out.advance(r);
        });
        if splits {
            unroll!(t in W => { (self.low[t], self.high[t]) = (l.add(self.low[t], odd[t % 2].0), l.add(self.high[t], odd[t % 2].1)) });
        }
        self.previous = current;
        let finished = self.sums(0);
        unroll!(t in W => {
            (self.low[t], self.high[t]) = if t + 1 < W { (self.low[t + 1], self.high[t + 1]) } else { (l.splat(0), l.splat(0)) };
        });
        finished
    }

    #[inline(always)]
    fn sums(&self, t: usize) -> L::U {
        self.l.add(self.low[t], self.high[t])
    }

    /// Vector `index` of a square, from its cross products: doubles them and adds the digits' squares.
    #[inline(always)]
    fn complete_square(&self, cross: L::U, index: usize) -> L::U {
        let l = self.l;
        let doubled = l.add(cross, cross);
        if index >= 2 * W {
            return doubled;
        }
        // SAFETY: `index / 2 < W`.
        let digits = l.stutter(unsafe { l.load(self.digits.add(index / 2 * 8)) }, index % 2);
        let (low, high) = (l.mul_add_low(l.splat(0), digits, digits), l.mul_add_high(l.splat(0), digits, digits));
        l.add(doubled, l.or(l.keep(low, 0x55), l.keep(high, 0xaa)))
    }
}

/// Writes `stream · strip`.
#[inline(always)]
pub(super) fn mul<L: Ifma, const W: usize, const WHOLE: bool>(l: L, out: Writer, mut stream: Reader, strip: Reader) {
    let mut memory = MaybeUninit::uninit();
    let (mut window, mut out) = (Window::<L, W>::new(l, strip, &mut memory), out.start(l));
    if const { WHOLE } {
        unroll!(_index in W => {
            let sums = window.step(&mut out, stream.next(l), 0, None);
            out.hold(sums);
        });
        let sums = window.step(&mut out, l.splat(0), 8 - window.top_digits, None);
        out.hold(sums);
    } else {
        // One step more than the stream has vectors, for what moves out of the last.
        loop {
            let last = stream.len() == 0;
            let sums = window.step(&mut out, stream.next(l), 0, None);
            out.hold(sums);
            // One vector has too few multiplications to hide the stages.
            if const { W == 1 } {
                out.flush();
            }
            if last {
                break;
            }
        }
    }
    out.flush();
    unroll!(t in W => {
        if t + 1 < W && !out.is_full() {
            out.hold(window.sums(t));
            out.flush();
        }
    });
}

/// Writes `strip² + 2·strip·(stream − strip)`, where `stream` begins with `strip`.
#[inline(always)]
pub(super) fn sqr<L: Ifma, const W: usize, const WHOLE: bool>(l: L, out: Writer, mut stream: Reader, strip: Reader) {
    let mut memory = MaybeUninit::uninit();
    let (mut window, mut out) = (Window::<L, W>::new(l, strip, &mut memory), out.start(l));
    let steps = stream.len().div_ceil(VECTOR_BYTES) + 1;
    unroll!(index in W => {
        let cross = window.step(&mut out, stream.next(l), 0, Some(index));
        out.hold(window.complete_square(cross, index));
    });
    let cross = window.step(&mut out, stream.next(l), if WHOLE { 8 - window.top_digits } else { 0 }, Some(W));
    out.hold(window.complete_square(cross, W));
    if const { !WHOLE } {
        for index in W + 1..steps {
            let cross = window.step(&mut out, stream.next(l), 0, None);
            out.hold(window.complete_square(cross, index));
        }
    }
    out.flush();
    // The last of these holds only the top bit of the doubling.
    unroll!(t in W => {
        if !out.is_full() {
            out.hold(window.complete_square(window.sums(t), steps + t));
            out.flush();
        }
    });
}
