//! Montgomery products of public numbers in radix `D = 2^48`, on doubles with a fused multiply-add.
//!
//! A modulus `m` of `n` limbs takes `V = ⌈(n + 1)/3⌉` vectors of four digits, so `R = D^(4V)` is over `2^64·m`.
//! Digits are signed, and at most `2^47 + 2^11` in magnitude. A number is any that is congruent and under `2^54·m`
//! in magnitude. Its product by another, over `R`, is under `2^44·m`.
//!
//! **Multiplying** splits each product of digits into exact halves with two fused multiply-adds, as the basecase in
//! this radix does (`mul/digits/radix48.rs` has the proof). Here `high` starts at `1.5·2^100`, to move either way. A
//! run of 16 terms, or of 15 with one factor doubled, moves it by under `2^99`. The run then joins integer *columns*.
//!
//! **Reducing** drops all the low `4V` digits by a table of the weights `1/D^k mod m`, as [`weights`] does. The last
//! stage adds up to 64 digits times weights of at most `m`, which is under `1.01·2^53·m`. So nothing need be cleared.
//!
//! A column sums under `8V` terms of under `2^48`, so for `V ≤ 128` it carries at most `2^10 + 1`, and one pass
//! leaves digits.
//!
//! [`weights`]: crate::modular::weights

mod parts;

use super::forms::Forms;
use super::remainder::Divisor;
use crate::arch::montgomery::DoubleLanes;
use crate::arch::unroll;
use crate::ct::secret::limb_inverse;
use crate::error::Error;
use crate::modular::arithmetic::{Arithmetic, carve, set};
use crate::modular::strips::with_width;
use core::mem::replace;
use parts::Parts;

const BITS: u32 = 48;
const MASK: u64 = (1 << BITS) - 1;
/// The starts of the sums of low and of high halves.
const STARTS: [f64; 2] = [(3u64 << 51) as f64, (3u128 << 99) as f64];
/// What those add to a column that takes the bits of one of each.
const START_BITS: u64 = STARTS[0].to_bits().wrapping_add(STARTS[1].to_bits());
/// The terms in a run.
const RUN: usize = 16;
const MOST_VECTORS: usize = 128;
const MOST_WEIGHTS: usize = 64;
/// The table stays within 20 KiB, and so in the first-level cache, unless that would leave a stage short of a run.
const TABLE_LIMBS: usize = 2560;
/// Up to so many vectors, a square is straight-line code: a loop over a column would spend as long starting as working.
const UNROLLED: usize = 8;
/// The most vectors whose two sums fit in the registers.
const GROUP: usize = 6;

/// The sizes for one power.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    /// `V`
    vectors: usize,
    /// The weights in the table: a multiple of 4.
    weights: usize,
}

impl Sizes {
    /// `None` if the modulus is too long, or so few squarings would not repay the set-up. Doubles draw level with
    /// limbs at `from` limbs.
    #[inline]
    pub(super) fn new(limbs: usize, from: usize, squarings: u64) -> Option<Self> {
        // A modulus that does not fill its vectors pays for them all the same.
        let vectors = (limbs + 1).div_ceil(3);
        let excess = (limbs - (3 * vectors - 1 - limbs)).checked_sub(from)? as u64 + 1;
        // A square saves about excess·limbs products of limbs, and the set-up costs a multiple of the length.
        const SET_UP: u64 = 96;
        let most = (TABLE_LIMBS / (4 * vectors)).clamp(RUN, MOST_WEIGHTS).min(squarings.min(1 << 10) as usize).max(8);
        let weights = 4 * vectors.div_ceil(vectors.div_ceil(most / 4));
        (vectors <= MOST_VECTORS && excess.saturating_mul(squarings) >= SET_UP).then_some(Self { vectors, weights })
    }

    #[inline]
    pub(super) fn residue_limbs(self) -> usize {
        4 * self.vectors
    }

    #[inline]
    fn lengths(self) -> [usize; 5] {
        let len = self.residue_limbs();
        [len, 4 * len, 2 * len, parts::memory_limbs(len), self.weights * len]
    }

    #[inline]
    pub(super) fn memory_limbs(self) -> usize {
        self.lengths().iter().sum()
    }
}

/// Turns columns into digits, as their vectors pass from low to high.
struct Carries<L: DoubleLanes>(L, L::U);

impl<L: DoubleLanes> Carries<L> {
    /// Added to a carry, so that an unsigned shift finds it.
    const BIAS: u64 = 1 << 14;

    #[inline(always)]
    fn new(l: L) -> Self {
        Self(l, l.splat(Self::BIAS))
    }

    #[inline(always)]
    fn digits(&mut self, columns: L::U) -> L::F {
        let (l, half) = (self.0, 1 << (BITS - 1));
        let biased = l.add(columns, l.splat((Self::BIAS << BITS) + half));
        let over = l.shr(biased, l.splat(BITS.into()));
        // As the low bits of 2^52, which is taken away with the biases.
        let (base, below) = ((1u64 << 52) as f64, l.move_up(replace(&mut self.1, over), over));
        let digits = l.add(l.or(l.and(biased, l.splat(MASK)), l.splat(base.to_bits())), below);
        l.fsub(l.with_bits(digits), l.fsplat(base + (half + Self::BIAS) as f64))
    }
}

/// A modulus with its table and scratch. It needs rounding to nearest. A residue holds the bits of doubles.
pub(super) struct Doubles<'a, L> {
    l: L,
    divisor: Divisor<'a>,
    sizes: Sizes,
    /// A square's first factor, doubled.
    doubled: &'a mut [u64],
    /// Each digit of the second factor, in a vector of its own.
    rows: &'a mut [u64],
    columns: &'a mut [u64],
    /// See [`Parts`].
    parts: &'a mut [u64],
    /// The weights, with `1/D` last.
    table: &'a mut [u64],
}

/// Cuts the first three quarters of `limbs` into as many `digits`.
#[inline]
fn cut<L: DoubleLanes>(l: L, digits: &mut [u64], limbs: &[u64]) {
    assert!(limbs.len() == digits.len());
    l.vectorize(
        #[inline(always)]
        || {
            let mut carries = Carries::new(l);
            for (digits, limbs) in digits.chunks_exact_mut(4).zip(limbs.chunks_exact(3)) {
                // SAFETY: the chunks have those lengths.
                unsafe { l.fstore(digits.as_mut_ptr(), carries.digits(l.load_48(limbs.as_ptr(), 3))) };
            }
        },
    )
}

impl<'a, L: DoubleLanes> Doubles<'a, L> {
    #[inline]
    pub(super) fn new(l: L, divisor: Divisor<'a>, sizes: Sizes, memory: &'a mut [u64]) -> Self {
        let ([doubled, rows, columns, parts, table], len) = (carve(memory, sizes.lengths()), sizes.residue_limbs());
        let (kernels, m, inverse) = (divisor.ladder.kernels(), divisor.modulus, limb_inverse(divisor.modulus[0]));
        let (n, (mut weight, mut next)) = (m.len(), columns.split_at_mut(len));
        set(weight, &[1]);
        next.fill(0);
        parts::prepare(parts);
        // Each weight is the one before it over D, and stays at most m.
        for digits in table.rchunks_mut(len) {
            let q = weight[0].wrapping_mul(inverse).wrapping_neg() & MASK;
            weight[n] = kernels.add_mul_limb(&mut weight[..n], m, q);
            kernels.shr(&mut next[..=n], &weight[..=n], BITS);
            cut(l, digits, next);
            (weight, next) = (next, weight);
        }
        Self { l, divisor, sizes, doubled, rows, columns, parts, table }
    }

    /// Sets the columns to `x·y`. For a `SQUARE`, `y` is `x`, and each pair of vectors is taken once.
    #[inline]
    fn multiply<const SQUARE: bool>(&mut self, x: &[u64], y: &[u64]) {
        let (l, vectors) = (self.l, self.sizes.vectors);
        assert!(x.len() == 4 * vectors && y.len() == x.len());
        let (doubled, columns, parts) =
            (self.doubled.as_mut_ptr(), self.columns.as_mut_ptr(), Parts::of(l, self.parts));
        let (x, y, rows) = (if SQUARE { doubled } else { x.as_ptr() }, y.as_ptr(), self.rows.as_mut_ptr());
        l.vectorize(
            #[inline(always)]
            // SAFETY: the lengths are those of `Sizes`.
            move || unsafe {
                for v in 0..if SQUARE { vectors } else { 0 } {
                    l.fstore(doubled.add(4 * v), l.fadd(l.fload(y.add(4 * v)), l.fload(y.add(4 * v))));
                }
                if const { SQUARE } && vectors <= UNROLLED {
                    with_width!(UNROLLED, vectors, |V| parts.short_square::<V>(y, doubled));
                    return parts.gather(columns, 2 * vectors - 1, 0);
                }
                for v in 0..vectors {
                    unroll!(r in 4 => { l.store(rows.add(16 * v + 4 * r), l.splat_from(y.add(4 * v + r))) });
                }
                let mut first = 0;
                while first < vectors {
                    let end = vectors.min(first + RUN - usize::from(SQUARE));
                    let (lowest, highest) = (first * (1 + usize::from(SQUARE)), end + vectors - 1);
                    for k in lowest..highest {
                        let (from, mut to) = (first.max((k + 1).saturating_sub(vectors)), end.min(k + 1));
                        if SQUARE && k / 2 < end {
                            // A vector times itself is not doubled, and it has met all those below it by now.
                            l.store(doubled.add(4 * (k / 2)), l.load(y.add(4 * (k / 2))));
                            to = k / 2 + 1;
                        }
                        let (x, rows) = (x.add(4 * (k - from)).cast(), rows.add(16 * from).cast());
                        parts.store(
                            k - lowest,
                            l.sum_column([l.fsplat(STARTS[0]), l.fsplat(STARTS[1])], x, rows, to - from),
                        );
                    }
                    // The run before this one wrote the columns up to `first + vectors`.
                    let written = if first == 0 { 0 } else { first + vectors - lowest };
                    parts.gather(columns.add(4 * lowest), highest - lowest, written);
                    first = end;
                }
            },
        )
    }

    /// `x = columns/R mod m`
    #[inline]
    fn reduce(&mut self, x: &mut [u64]) {
        let (l, Sizes { vectors, weights }, len) = (self.l, self.sizes, x.len());
        assert!(len == 4 * vectors);
        let (x, columns, table) = (x.as_mut_ptr(), self.columns.as_mut_ptr(), self.table.as_ptr());
        l.vectorize(
            #[inline(always)]
            // SAFETY: the lengths are those of `Sizes`, and the stages tile the low half of the columns.
            move || unsafe {
                let (mut carries, mut done) = (Carries::new(l), 0);
                while done < len {
                    let (digits, count, mut i) = (columns.add(done), weights.min(len - done), 0);
                    while i < count {
                        let (run, mut below, mut v) = (RUN.min(count - i), l.splat(STARTS[1].to_bits()), 0);
                        for v in 0..run / 4 {
                            l.fstore(digits.add(i + 4 * v), carries.digits(l.load(digits.add(i + 4 * v))));
                        }
                        while v < vectors {
                            // The last two groups share alike, since a narrow one waits for its sums.
                            let left = vectors - v;
                            let width = if left <= GROUP { left } else { left.div_ceil(2).min(GROUP) };
                            let (to, rows) =
                                (digits.add(count + 4 * v), table.add((weights - count + i) * len + 4 * v));
                            with_width!(GROUP, width, |G| {
                                below = add_weights::<L, G>(l, to, below, digits.add(i), run, rows, len)
                            });
                            v += width;
                        }
                        i += run;
                    }
                    done += count;
                }
                for v in 0..vectors {
                    l.fstore(x.add(4 * v), carries.digits(l.load(columns.add(len + 4 * v))));
                }
            },
        )
    }
}

/// Adds a run of `count` digits, each times `G` vectors of its weight, to as many vectors of columns. The weights start
/// `stride` limbs apart. It takes the high halves of the vector `below`, and returns those of its top vector.
///
/// # Safety
/// The pointers cover all that.
#[inline(always)]
unsafe fn add_weights<L: DoubleLanes, const G: usize>(
    l: L,
    to: *mut u64,
    mut below: L::U,
    digits: *const u64,
    count: usize,
    weights: *const u64,
    stride: usize,
) -> L::U {
    let (mut low, mut high) = ([l.fsplat(STARTS[0]); G], [l.fsplat(STARTS[1]); G]);
    // SAFETY: the caller's contract.
    unsafe {
        for i in 0..count {
            let digit = l.with_bits(l.splat(*digits.add(i)));
            unroll!(g in G => {
                [low[g], high[g]] = l.add_split([low[g], high[g]], digit, l.fload(weights.add(i * stride + 4 * g)));
            });
        }
        unroll!(g in G => {
            let (high, sum) = (l.to_bits(high[g]), l.add(l.to_bits(low[g]), l.load(to.add(4 * g))));
            l.store(to.add(4 * g), l.add(l.sub(sum, l.splat(START_BITS)), l.move_up(replace(&mut below, high), high)));
        });
    }
    below
}

impl<L: DoubleLanes> Arithmetic<u64> for Doubles<'_, L> {
    #[inline]
    fn mul(&mut self, x: &mut [u64], y: &[u64]) -> Result<(), Error> {
        self.multiply::<false>(x, y);
        self.reduce(x);
        Ok(())
    }

    #[inline]
    fn sqr(&mut self, x: &mut [u64], times: usize) -> Result<(), Error> {
        for _ in 0..times {
            self.multiply::<true>(x, x);
            self.reduce(x);
        }
        Ok(())
    }
}

impl<L: DoubleLanes> Forms for Doubles<'_, L> {
    /// A digit times this is under `2^51`, and the square of the number, over `R`, under `2^52·m`.
    #[inline]
    fn most_scale(&self) -> u64 {
        15
    }

    #[inline]
    fn scale(&mut self, x: &mut [u64], factor: u64) {
        let l = self.l;
        l.vectorize(
            #[inline(always)]
            || {
                let (mut carries, start) = (Carries::new(l), l.fsplat(STARTS[0]));
                for digits in x.chunks_exact_mut(4).map(<[u64]>::as_mut_ptr) {
                    // SAFETY: a chunk is a vector.
                    unsafe {
                        let scaled = l.fmul_add(l.fload(digits), l.fsplat(factor as f64), start);
                        l.fstore(digits, carries.digits(l.sub(l.to_bits(scaled), l.to_bits(start))));
                    }
                }
            },
        )
    }

    #[inline]
    fn enter(&mut self, divisor: &Divisor, x: &mut [u64], a: &[u64], spare: &mut [u64]) -> Result<(), Error> {
        let (form, padding) = spare.split_at_mut(divisor.modulus.len());
        divisor.remainder(form, a, u64::from(BITS) * x.len() as u64)?;
        padding.fill(0);
        cut(self.l, x, spare);
        Ok(())
    }

    #[inline]
    fn leave(&mut self, x: &mut [u64], spare: &mut [u64]) -> Result<(), Error> {
        self.leave_times(x, &[1], spare)
    }

    #[inline]
    fn leave_times(&mut self, x: &mut [u64], factor: &[u64], spare: &mut [u64]) -> Result<(), Error> {
        set(self.doubled, factor);
        cut(self.l, spare, self.doubled);
        self.mul(x, spare)?;
        // Four signed digits are three limbs of two's complement. A multiple of m makes the number positive.
        let mut sum = 0i128;
        for (limbs, digits) in spare.chunks_exact_mut(3).zip(x.chunks_exact(4)) {
            let digit = |i: usize| {
                i128::from((f64::from_bits(digits[i]) + STARTS[0]).to_bits() as i64 - STARTS[0].to_bits() as i64)
            };
            for (limb, term) in limbs.iter_mut().zip([digit(0) + (digit(1) << 48), digit(2) << 32, digit(3) << 16]) {
                (*limb, sum) = ((sum + term) as u64, (sum + term) >> 64);
            }
        }
        let (m, n) = (self.divisor.modulus, self.divisor.modulus.len());
        spare[n] = spare[n].wrapping_add(self.divisor.ladder.kernels().add_mul_limb(&mut spare[..n], m, 1 << 54));
        self.divisor.remainder(&mut x[..n], &spare[..=n], 0)
    }
}
