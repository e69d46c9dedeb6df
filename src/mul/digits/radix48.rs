//! Radix 2^48, on doubles with a fused multiply-add. Four digits are three limbs.
//!
//! # Exact halves from a rounded product
//!
//! Between `2^100` and `2^101`, doubles are the multiples of `2^48`. So with `high` starting at `2^100`,
//! `higher = fma(a, b, high)` adds the high half of `a·b`, rounded to nearest, and `higher − high` is
//! exactly what was added. A second `fma(a, b, high − higher)` is then the rest: an integer of at most
//! `2^47` in magnitude, so exact too. It joins `low`, which starts at `1.5·2^52`, where doubles are the integers.
//!
//! After `T ≤ 16` terms, each under `2^96 − 2^48`, `high` is under `2^100 + 16·2^96 = 2^101`, and `low` is
//! within `16·2^47 = 2^51` of its start. Neither has left its power of two, so each one's bits, less those
//! of its start, are its sum as an integer. A square doubles one factor of its cross terms; there are then
//! half as many, so the same bounds hold. All this needs rounding to nearest, which [`DigitRadix::prepare`] sets.
//!
//! # Columns
//!
//! Vector `k` of the product is a *column*: it takes vector `k − t` of `a` times each digit of vector `t`
//! of `b`. The digit in lane `r` belongs `r` lanes up, but moving every product would double the work. So
//! each `r` has a `low` and a `high` of its own, with one term for each `t`, and they are moved once, at the
//! end of the column.

use super::convert::{Reader, Writer, vectors_in};
use super::radix::{DigitRadix, Digits};
use crate::arch::native::with_default_rounding;
use crate::arch::{Fma48, unroll};
use crate::witness;
use core::mem::{MaybeUninit, replace};
use core::ops::Range;
use core::slice::from_raw_parts;

pub(super) const LOW: f64 = (3u64 << 51) as f64;
pub(super) const HIGH: f64 = (1u128 << 100) as f64;
/// `T` above.
const MOST_TERMS: usize = 16;
/// Only the stack limits the longer operand of a leaf.
const LONGEST: usize = 40;
/// The same for both operands of a short band.
const LONGEST_BAND: usize = 52;

#[derive(Clone, Copy)]
pub(in crate::mul) struct Radix48<L>(pub(in crate::mul) L);

impl<L: Fma48> DigitRadix for Radix48<L> {
    type Lanes = L;
    const NAME: &str = "radix-48 schoolbook";
    const BITS: usize = 48;
    const LEAF_SHORTER: usize = MOST_TERMS;
    const LEAF_LONGER: usize = LONGEST;

    #[inline(always)]
    fn lanes(self) -> L {
        self.0
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u8, left: usize, _: usize) -> L::U {
        // SAFETY: the caller's contract. A vector is whole limbs, so what is left is too.
        unsafe { self.0.load_48(from.cast(), left / 8) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8, left: usize, digits: L::U) {
        // SAFETY: as above.
        unsafe { self.0.store_48(to.cast(), left / 8, digits) }
    }

    #[inline(always)]
    fn prepare(self, work: impl FnOnce()) {
        with_default_rounding(work)
    }

    #[inline]
    fn leaf_mul(self, sums: &mut [L::U], a: &[L::U], b: Digits<L::U>) {
        self.leaf_of_digits::<false>(sums, a, b.vectors, 0)
    }

    #[inline]
    fn leaf_sqr(self, sums: &mut [L::U], a: Digits<L::U>) {
        self.leaf_of_digits::<true>(sums, a.vectors, a.vectors, 0)
    }

    #[inline]
    fn leaf_band(self, sums: &mut [L::U], a: &[L::U], b: &[L::U], first: usize) {
        self.leaf_of_digits::<false>(sums, a, b, first)
    }

    #[inline(always)]
    fn try_short<const SQUARE: bool>(self, out: &mut [u64], [a, b]: [&[u64]; 2]) -> bool {
        if a.len() > 3 * LONGEST || b.len() > 3 * MOST_TERMS {
            return false;
        }
        witness::running(Self::NAME);
        with_default_rounding(
            #[inline(always)]
            || {
                self.0.vectorize(
                    #[inline(always)]
                    move || {
                        let (n, m) = (vectors_in::<Self>(a.len()), vectors_in::<Self>(b.len()));
                        let (mut a, mut b) = (Reader::new(self, a), Reader::new(self, b));
                        let mut sums = MaybeUninit::<[L::U; LONGEST + MOST_TERMS]>::uninit();
                        let sums = sums.as_mut_ptr().cast();
                        // SAFETY: the leaf checks that its sums fit the array, and writes them all.
                        let sums = unsafe {
                            leaf::<L, SQUARE, MOST_TERMS, LONGEST>(
                                self.0,
                                sums,
                                0..n + m,
                                (
                                    n,
                                    #[inline(always)]
                                    |_| a.next(),
                                ),
                                (
                                    m,
                                    #[inline(always)]
                                    |_| b.next(),
                                ),
                            );
                            from_raw_parts(sums, n + m)
                        };
                        Writer::<_, true>::new(self, out).push_all(sums, false)
                    },
                )
            },
        );
        true
    }

    #[inline(always)]
    fn try_short_band(self, out: &mut [u64], [a, b]: [&[u64]; 2], first: usize, raised: bool) -> bool {
        let (n, m) = (vectors_in::<Self>(a.len()), vectors_in::<Self>(b.len()));
        if n > LONGEST_BAND {
            return false;
        }
        with_default_rounding(
            #[inline(always)]
            || {
                self.0.vectorize(
                    #[inline(always)]
                    move || {
                        let columns = first..(first + vectors_in::<Self>(out.len())).min(n + m);
                        let ((a_first, mut a), (b_first, mut b)) =
                            (self.start_reading(a, raised), self.start_reading(b, raised));
                        let mut sums = MaybeUninit::<[L::U; 2 * LONGEST_BAND]>::uninit();
                        let (sums, len) = (sums.as_mut_ptr().cast(), columns.len());
                        let (a, b) = (
                            #[inline(always)]
                            |i| if i == 0 { a_first } else { a.next() },
                            #[inline(always)]
                            |t| if t == 0 { b_first } else { b.next() },
                        );
                        // SAFETY: the leaf checks that `n + m` sums fit the array, and writes those of the columns.
                        let sums = unsafe {
                            leaf::<L, false, LONGEST_BAND, LONGEST_BAND>(self.0, sums, columns, (n, a), (m, b));
                            from_raw_parts(sums, len)
                        };
                        Writer::<_, true>::new(self, out).push_all(sums, false)
                    },
                )
            },
        );
        true
    }
}

/// Integers under `2^52` as doubles: set as the mantissa of `2^52`, which is then taken away.
#[inline(always)]
pub(super) fn to_doubles<L: Fma48>(l: L, digits: L::U) -> L::F {
    let base = l.fsplat((1u64 << 52) as f64);
    l.fsub(l.with_bits(l.or(digits, l.to_bits(base))), base)
}

/// [`Fma48::sum_column`] from the usual starts, for any number of terms. Past [`MOST_TERMS`], only its bits have a meaning.
///
/// # Safety
/// As for that.
#[inline(always)]
pub(super) unsafe fn long_column<L: Fma48>(
    l: L,
    x: *const L::F,
    rows: *const [L::F; 4],
    terms: usize,
) -> [[L::F; 4]; 2] {
    let (starts, mut done) = ([l.fsplat(LOW), l.fsplat(HIGH)], terms.min(MOST_TERMS));
    // SAFETY: the caller's contract, and the runs tile the terms.
    unsafe {
        let mut sums = l.sum_column(starts, x, rows, done);
        while done < terms {
            let more = l.sum_column(starts, x.sub(done), rows.add(done), MOST_TERMS.min(terms - done));
            unroll!(i in 8 => {
                let added = l.sub(l.to_bits(more[i / 4][i % 4]), l.to_bits(starts[i / 4]));
                sums[i / 4][i % 4] = l.with_bits(l.add(l.to_bits(sums[i / 4][i % 4]), added));
            });
            done += MOST_TERMS;
        }
        sums
    }
}

/// Moves the sums of a column to their lanes. It keeps those that pass into the next column.
struct Aligner<L: Fma48> {
    l: L,
    below: [L::U; 4],
}

impl<L: Fma48> Aligner<L> {
    /// The bits that one `low` and one `high` start with.
    const START: u64 = LOW.to_bits().wrapping_add(HIGH.to_bits());

    /// As after a column with no terms.
    #[inline(always)]
    fn new(l: L) -> Self {
        let (one, two) = (l.splat(Self::START), l.splat(Self::START.wrapping_mul(2)));
        Self { l, below: [l.splat(HIGH.to_bits()), two, one, one] }
    }

    /// `low[r]` goes `r` lanes up and `high[r]` one more: first by two lanes, then by one.
    #[inline(always)]
    fn align(&mut self, low: [L::F; 4], high: [L::F; 4]) -> L::U {
        let (l, [whole, by_one, even, odd]) = (self.l, &mut self.below);
        let mut rows = [l.add(l.to_bits(low[0]), replace(whole, l.to_bits(high[3]))); 4];
        unroll!(r in 3 => { rows[r + 1] = l.add(l.to_bits(low[r + 1]), l.to_bits(high[r])) });
        let even = l.add(rows[0], l.move_up_two(replace(even, rows[2]), rows[2]));
        let odd = l.add(rows[1], l.move_up_two(replace(odd, rows[3]), rows[3]));
        l.sub(l.add(even, l.move_up(replace(by_one, odd), odd)), l.splat(Self::START.wrapping_mul(4)))
    }
}

/// The operands of a leaf as doubles: the longer in vectors, and each digit of the shorter in a vector of its own.
struct Factors<L: Fma48, const SHORTER: usize, const LONGER: usize> {
    x: MaybeUninit<[L::F; LONGER]>,
    rows: MaybeUninit<[[L::F; 4]; SHORTER]>,
}

/// Writes the sums of the `columns`, which end at `n + m` at most, for `n ≥ m` vectors of digits that `a` and `b` give
/// in turn. A `SQUARE` reads only `b`, and has all the columns.
///
/// # Safety
/// `sums` has room for them.
#[inline(always)]
unsafe fn leaf<L: Fma48, const SQUARE: bool, const SHORTER: usize, const LONGER: usize>(
    l: L,
    mut sums: *mut L::U,
    columns: Range<usize>,
    (n, mut a): (usize, impl FnMut(usize) -> L::U),
    (m, mut b): (usize, impl FnMut(usize) -> L::U),
) {
    assert!((1..=SHORTER).contains(&m) && (m..=LONGER).contains(&n));
    let mut factors = Factors::<L, SHORTER, LONGER> { x: MaybeUninit::uninit(), rows: MaybeUninit::uninit() };
    let (x, rows) = (factors.x.as_mut_ptr().cast::<L::F>(), factors.rows.as_mut_ptr().cast::<[L::F; 4]>());
    let mut aligner = Aligner::new(l);
    // SAFETY: the arrays hold the operands. Column `k` takes each row `t` with vector `k − t` of `x`, where both exist.
    unsafe {
        for t in 0..m {
            let digits = to_doubles(l, b(t));
            rows.add(t).write(l.splat_each(digits));
            if const { SQUARE } {
                x.add(t).write(l.fadd(digits, digits));
            }
        }
        if const { !SQUARE } {
            for i in 0..n {
                x.add(i).write(to_doubles(l, a(i)));
            }
        }
        // Not a closure, which would be compiled without the vector instructions.
        macro_rules! column {
            ($x:expr, $first:expr, $terms:expr) => {
                let [low, high] = if const { SHORTER > MOST_TERMS } {
                    long_column(l, x.add($x), rows.add($first), $terms)
                } else {
                    l.sum_column([l.fsplat(LOW), l.fsplat(HIGH)], x.add($x), rows.add($first), $terms)
                };
                sums.write(aligner.align(low, high));
                sums = sums.add(1);
            };
        }
        if const { SQUARE } {
            for k in 0..2 * n - 1 {
                // A vector times itself counts once. By now, it has met all the vectors below it.
                if k % 2 == 0 {
                    *x.add(k / 2) = l.fmul(*x.add(k / 2), l.fsplat(0.5));
                }
                let top = k.min(n - 1);
                column!(top, k - top, k / 2 + 1 - (k - top));
            }
        } else {
            for k in columns.start..columns.end.min(n) {
                column!(k, 0, m.min(k + 1));
            }
            for first in columns.start.max(n) + 1 - n..m.min((columns.end + 1).saturating_sub(n)) {
                column!(n - 1, first, m - first);
            }
        }
        if columns.contains(&(n + m - 1)) {
            sums.write(aligner.align([l.fsplat(LOW); 4], [l.fsplat(HIGH); 4]));
        }
    }
}

impl<L: Fma48> Radix48<L> {
    /// The first vector of digits, and a reader of the others. A number that is `raised` is first moved up by the fewest
    /// limbs that make it whole vectors.
    #[inline(always)]
    pub(super) fn start_reading(self, number: &[u64], raised: bool) -> (L::U, Reader<'_, Self>) {
        let (head, tail) = number.split_at(if raised { number.len() % 3 } else { 0 });
        let mut reader = Reader::new(self, tail);
        let first = match *head {
            [limb] => Reader::new(self, &[0, 0, limb]).next(),
            [low, high] => Reader::new(self, &[0, low, high]).next(),
            _ => reader.next(),
        };
        (first, reader)
    }

    #[inline(always)]
    fn leaf_of_digits<const SQUARE: bool>(self, sums: &mut [L::U], a: &[L::U], b: &[L::U], first: usize) {
        self.0.vectorize(
            #[inline(always)]
            move || {
                let columns = first..first + sums.len();
                assert!(if SQUARE { columns == (0..2 * a.len()) } else { columns.end <= a.len() + b.len() });
                // SAFETY: just checked.
                unsafe {
                    leaf::<L, SQUARE, MOST_TERMS, LONGEST>(
                        self.0,
                        sums.as_mut_ptr(),
                        columns,
                        (a.len(), |i| a[i]),
                        (b.len(), |t| b[t]),
                    )
                }
            },
        )
    }
}
