//! The quadratic product in radix 52, with one operand and all the sums in registers.
//!
//! Let `x = 2^52`, so that multiplying by `x` moves every sum one lane up. Digit `8t + r` of `b` belongs
//! `t` whole vectors and `r` lanes up. Moving by vectors is free, as it only picks another register, so
//! group the digits by `r`: with `Bᵣ = Σₜ b[8t + r]·x^8t`,
//!
//! ```text
//! a·b = (…(a·B₇·x + a·B₆)·x + …)·x + a·B₀
//! ```
//!
//! That is Horner's rule. Each of its eight *steps* adds the high halves of `a·Bᵣ`, moves all the sums one
//! lane up, and adds the low halves. With `W` vectors in each operand, a step is `2W²` multiplications for
//! only `2W` moves, and no multiplication is spent on padding at the edges of the product.
//!
//! A step must wait for the one before, and short operands have too little work to hide that. They run two
//! *chains* of four steps side by side, and join them by a move of four lanes.
//!
//! A square takes each pair of different digits once, doubles the sums, and adds the digits' squares.
//!
//! A sum receives at most two halves for each digit of `b`, each under `2^52`.

use crate::arch::{Ifma, opaque, unroll};

/// The most vectors in `a`. With its `2W` sums, that takes 30 of the 32 registers.
pub(super) const WIDEST: usize = 10;

/// `2W` vectors, lowest first.
pub(super) struct Sums<L: Ifma, const W: usize>(pub(super) [[L::U; W]; 2]);

impl<L: Ifma, const W: usize> Sums<L, W> {
    /// Vector `k`, which is a constant once inlined.
    #[inline(always)]
    pub(super) fn at(&mut self, k: usize) -> &mut L::U {
        &mut self.0.as_flattened_mut()[k]
    }

    /// Multiplies by `x^lanes`.
    #[inline(always)]
    fn move_up(&mut self, l: L, lanes: usize) {
        let mut below = l.splat(0);
        unroll!(k in W => { self.move_one(l, k, &mut below, lanes) });
        unroll!(k in W => { self.move_one(l, W + k, &mut below, lanes) });
    }

    #[inline(always)]
    fn move_one(&mut self, l: L, k: usize, below: &mut L::U, lanes: usize) {
        let old = *self.at(k);
        *self.at(k) = if lanes == 1 { l.move_up(*below, old) } else { l.window(*below, old, 4) };
        *below = old;
    }

    /// Adds the `HIGH` or low halves of `a·digit`, `t` vectors up. For a square, the digit is lane `r` of
    /// `a[t]`, and takes only the digits above it.
    #[inline(always)]
    fn add_row<const HIGH: bool, const SQUARE: bool>(&mut self, l: L, a: &[L::U; W], digit: L::U, t: usize, r: usize) {
        unroll!(i in W => {
            if !SQUARE || i >= t {
                let (a, sum) = (if SQUARE && i == t { l.keep(a[i], (0xfe_u32 << r) as u8) } else { a[i] }, self.at(i + t));
                *sum = if const { HIGH } { l.mul_add_high(*sum, a, digit) } else { l.mul_add_low(*sum, a, digit) };
            }
        });
    }

    /// Adds the `HIGH` or low halves of `a·Bᵣ`.
    #[inline(always)]
    fn add_rows<const HIGH: bool, const SQUARE: bool>(&mut self, l: L, a: &[L::U; W], b: &[u64], r: usize) {
        let room = b.len() as isize - r as isize;
        unroll!(t in W => {
            if room <= 8 * t as isize {
                return;
            }
            // SAFETY: just checked.
            let digit = unsafe { *b.get_unchecked(8 * t + r) };
            self.add_row::<HIGH, SQUARE>(l, a, l.splat(digit), t, r);
        });
    }

    #[inline(always)]
    fn step<const SQUARE: bool>(&mut self, l: L, a: &[L::U; W], b: &[u64], r: usize) {
        self.add_rows::<true, SQUARE>(l, a, b, r);
        self.move_up(l, 1);
        self.add_rows::<false, SQUARE>(l, a, b, r);
    }

    /// Doubles vector `k`, and adds its part of the digits' squares: low halves in the even lanes, high in the odd.
    #[inline(always)]
    fn complete_square(&mut self, l: L, a: &[L::U; W], k: usize) {
        let (digits, sum) = (l.stutter(a[k / 2], k % 2), self.at(k));
        *sum = l.mul_add_high(
            l.mul_add_low(l.add(*sum, *sum), l.keep(digits, 0x55), digits),
            l.keep(digits, 0xaa),
            digits,
        );
    }
}

/// `count − 1` down to 0, in a loop that the compiler cannot unroll: that would multiply the code by `count`.
#[inline(always)]
fn countdown(count: usize) -> impl Iterator<Item = usize> {
    (0..opaque(count as u64 - 1) as usize % count + 1).rev()
}

/// The sums of `a·b`, for `b` at most `8W` digits. For a `SQUARE`, `b` is the digits of `a`.
/// The multiplier ignores whatever lies above bit 52 of a digit.
#[inline(always)]
pub(super) fn product<L: Ifma, const W: usize, const SQUARE: bool>(l: L, a: &[L::U; W], b: &[u64]) -> Sums<L, W> {
    let mut sums = Sums([[l.splat(0); W]; 2]);
    if const { W <= 3 } {
        let mut upper = Sums(sums.0);
        for r in countdown(4) {
            sums.step::<SQUARE>(l, a, b, r);
            upper.step::<SQUARE>(l, a, b, r + 4);
        }
        upper.move_up(l, 4);
        unroll!(k in W => { sums.0[0][k] = l.add(sums.0[0][k], upper.0[0][k]); sums.0[1][k] = l.add(sums.0[1][k], upper.0[1][k]) });
    } else {
        for r in countdown(8) {
            sums.step::<SQUARE>(l, a, b, r);
        }
    }
    if const { SQUARE } {
        unroll!(i in W => { sums.complete_square(l, a, 2 * i); sums.complete_square(l, a, 2 * i + 1) });
    }
    sums
}
