//! Kernels in radix 52 for a long operand times a short one of `W` vectors, in one loop.
//!
//! The long operand streams past the short one, and each vector of it finishes one vector of the product.
//! Digit `8t + r` of the short one belongs `t` vectors and `r` lanes up. Here it is the stream that moves
//! by `r` lanes, into the sums `t` vectors ahead. High halves belong one lane further up, so they take the
//! stream moved by `r + 1`. Seven moves thus feed `16W` multiplications, and conversion in, carries and
//! conversion out all run beside them.

use super::convert::{Reader, Writer, digits_in};
use super::radix::DigitRadix;
use super::radix52::Radix52;
use crate::arch::{Ifma, IfmaBody, unroll};
use crate::witness;
use core::hint::{assert_unchecked, black_box};
use core::slice::{from_raw_parts, from_raw_parts_mut};

/// For `n × m` limbs with `n ≥ m` and `n ≥ 8`, where `m` limbs are `W` vectors.
pub(super) struct Thin<const W: usize>;

impl<const W: usize> IfmaBody for Thin<W> {
    #[inline(always)]
    unsafe fn run<L: Ifma>(
        l: L,
        out: *mut u64,
        (x, n): (*const u64, usize),
        (y, m): (*const u64, usize),
        secret: bool,
    ) -> u64 {
        witness::running(Radix52::<L>::NAME);
        // SAFETY: the shape above, and the contract of a `Product`.
        let (out, x, y) = unsafe {
            assert_unchecked(n >= 8 && m > 13 * (W - 1) / 2 && m <= 13 * W / 2);
            (from_raw_parts_mut(out, n + m), from_raw_parts(x, n), from_raw_parts(y, m))
        };
        let (radix, zero) = (Radix52(l), l.splat(0));
        let (mut short, mut digits) = (Reader::new(radix, y), [[0; 8]; W]);
        // SAFETY: each is one vector.
        unroll!(t in W => { unsafe { l.store(digits[t].as_mut_ptr(), short.next()) } });
        // Broadcasts from memory are free; without this the compiler makes them shuffles.
        let digits = black_box(&digits);
        let top_digits = digits_in::<Radix52<L>>(m) - 8 * (W - 1);
        let mut accumulator = Accumulator::<L, W> { l, sums: [(zero, zero); W], previous: zero, digits, top_digits };

        let (mut stream, mut writer) = (Reader::new(radix, x), Writer::<_, false>::new(radix, out));
        // Each vector is written a step late, so that its carries need not wait for the multiplier.
        let mut finished = None;
        loop {
            // One step more than the stream has vectors, for what moves out of the last.
            let last = stream.is_done();
            if let Some(sums) = finished.replace(accumulator.step(stream.next())) {
                writer.push(sums, secret);
            }
            if last {
                break;
            }
        }
        while !writer.is_full() {
            writer.push(
                finished.take().unwrap_or_else(
                    #[inline(always)]
                    || accumulator.advance(),
                ),
                secret,
            );
        }
        out[n + m - 1]
    }
}

/// The sums in progress, and the digits of the short operand.
struct Accumulator<'a, L: Ifma, const W: usize> {
    l: L,
    /// Low and high halves sum apart, which doubles the chains that hide the multiplier's latency.
    sums: [(L::U, L::U); W],
    /// The last vector of the stream.
    previous: L::U,
    digits: &'a [[u64; 8]; W],
    /// Digits in the top vector.
    top_digits: usize,
}

impl<L: Ifma, const W: usize> Accumulator<'_, L, W> {
    /// Multiplies the next vector of the stream by the short operand, and returns the finished sums.
    #[inline(always)]
    fn step(&mut self, current: L::U) -> L::U {
        unroll!(r in 8 => { self.add_row(current, r) });
        self.previous = current;
        self.advance()
    }

    #[inline(always)]
    fn add_row(&mut self, current: L::U, r: usize) {
        let l = self.l;
        let moved = (l.window(self.previous, current, 8 - r), l.window(self.previous, current, 7 - r));
        unroll!(t in W => {
            if t + 1 < W || r < self.top_digits {
                self.sums[t] = l.mul_add_both(self.sums[t], moved, l.splat(self.digits[t][r]));
            }
        });
    }

    /// Takes out the lowest sums, and moves the others down.
    #[inline(always)]
    fn advance(&mut self) -> L::U {
        let (l, (low, high)) = (self.l, self.sums[0]);
        unroll!(t in W => { self.sums[t] = if t + 1 < W { self.sums[t + 1] } else { (l.splat(0), l.splat(0)) } });
        l.add(low, high)
    }
}
