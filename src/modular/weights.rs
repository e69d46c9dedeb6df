//! Divides by a power of the radix `D` modulo `m` with a table, on 32-bit vector multipliers.
//!
//! The table has the *weights* `w(k) = 1/D^k mod m`. To divide by `D^k`, drop the low `k` digits and add each one
//! times its weight. With `D = 10` and `m = 97`, the weights are 68 and 65, so 1234/100 ≡ 12 + 3·68 + 4·65 = 476.
//! Nothing waits for a quotient. More digits than there are weights go in several *stages*.
//!
//! Two digits `a` and `b` with weights whose digits are `u` and `v` take one multiplication, by Winograd's identity
//!
//! ```text
//! a·u + b·v = (a + v)·(b + u) − a·b − u·v.
//! ```
//!
//! `a·b` is the same for every column, and `u·v` is in the table. A *pair* is two digits in the halves of a lane, so
//! one addition makes both factors. That is as many instructions as two plain products, but fewer of them compete for
//! the multipliers, and the table is half as large. A sum may wrap on the way, but is exact by the end of its stage.

use super::strips::{MAX_WIDTH, load, with_width};
use crate::arch::montgomery::{DigitLanes, NarrowLanes};
use crate::arch::{Lanes, MAX_LANES, unroll};
use crate::ct::secret::Secret;
use crate::modular::radix::Radix;

/// The most digits in a stage. Each adds under `D·m`, so an ordinary step after the last stage leaves under `46m`.
const MOST_WEIGHTS: usize = 44;
/// The pairs of the table stay within 20 KiB, and so in the first-level cache.
const TABLE_LIMBS: usize = 2560;
/// A stage is whole vectors of one number, so that the next one loads what this one stored.
const GRAIN: usize = 4;

pub(super) struct Weights<'a> {
    radix: Radix,
    /// The limbs of a weight: whole vectors.
    len: usize,
    rows: usize,
    /// Rows of `len` limbs. The last has the pairs of `w(1)` and `w(2)`, the one before of `w(3)` and `w(4)`, and so on.
    /// Each two vectors of a row are [arranged](NarrowLanes::arrange).
    pairs: &'a [Secret],
    /// For each row, the sum of `−u·v` over it and the rows after it.
    corrections: &'a [Secret],
}

/// The weights in the table: the fewest for which the stages are as few as the cache allows. A short power makes no
/// more weights than it has squarings.
#[inline]
fn count(radix: Radix, len: usize, squarings: u64) -> usize {
    let most = (2 * TABLE_LIMBS / len).min(squarings.min(MOST_WEIGHTS as u64) as usize);
    let stages = (radix.digits - 1).div_ceil((most - most % GRAIN).max(2 * GRAIN));
    (radix.digits - 1).div_ceil(stages).next_multiple_of(GRAIN)
}

impl<'a> Weights<'a> {
    #[inline]
    pub(super) fn memory_limbs(radix: Radix, len: usize, squarings: u64) -> usize {
        count(radix, len, squarings) * len
    }

    /// `memory` has [`Weights::memory_limbs`]. Each call of `next` writes the next weight, from `w(1)` on.
    #[inline(always)]
    pub(super) fn new<L: NarrowLanes>(
        l: L,
        radix: Radix,
        len: usize,
        memory: &'a mut [Secret],
        mut next: impl FnMut(&mut [Secret]),
    ) -> Self {
        let (pairs, corrections) = memory.split_at_mut(memory.len() / 2);
        let mut after: Option<&[Secret]> = None;
        for (pairs, sums) in pairs.rchunks_mut(len).zip(corrections.rchunks_mut(len)) {
            next(pairs);
            next(sums);
            for (i, (pair, sum)) in pairs.iter_mut().zip(&mut *sums).enumerate() {
                let (v, u) = (*pair & u64::from(u32::MAX), *sum & u64::from(u32::MAX));
                (*pair, *sum) =
                    (v | u << 32, after.map_or(Secret::ZERO, |sums| sums[i]).borrowing_sub(u.wrapping_mul(v)).0);
            }
            for two in pairs.chunks_exact_mut(2 * L::N).map(|two| two.as_mut_ptr().cast::<u64>()) {
                // SAFETY: it is two vectors.
                unsafe {
                    let arranged = l.arrange(load::<L, 2>(l, two));
                    unroll!(g in 2 => { l.store(two.add(L::N * g), arranged[g]) });
                }
            }
            after = Some(sums);
        }
        Self { radix, len, rows: pairs.len() / len, pairs, corrections }
    }

    /// Drops the low `digits` columns at `t` into those above them. Returns the carry that the next column is owed.
    ///
    /// A column is one value of `C`: a limb for one number, or a vector for a number in each lane.
    ///
    /// # Safety
    /// `t` covers those columns, and a weight's limbs after them.
    #[inline(always)]
    pub(super) unsafe fn drop_digits<L: NarrowLanes, C: DigitLanes>(
        &self,
        l: L,
        c: C,
        t: *mut u64,
        digits: usize,
    ) -> C::U {
        let (len, rows, vectors) = (self.len, self.rows, self.len / L::N);
        let (bits, mask) = (c.splat(self.radix.bits.into()), c.splat(self.radix.mask()));
        let (mut carries, mut done) = (Ripple { c, bits, mask, carry: c.splat(0) }, 0);
        while done < digits {
            // An odd count of digits starts with a zero.
            let count = (2 * rows).min(digits - done);
            let (pairs, odd) = (count.div_ceil(2), count % 2);
            let [table, corrections] =
                [self.pairs, self.corrections].map(|table| table[(rows - pairs) * len..].as_ptr().cast::<u64>());
            // SAFETY: the caller's contract. There is a row for each pair, which takes the place of its second digit.
            unsafe {
                let (seconds, sums) = (t.add(C::N * (done + 1 - odd)), t.add(C::N * (done + count)));
                let (mut crossed, mut v) = (c.splat(0), 0);
                while v < vectors {
                    // The last two groups share alike, since a narrow one spends its loads on the digits. Only the last
                    // may be odd.
                    let left = vectors - v;
                    let width = if left <= MAX_WIDTH { left } else { (2 * left.div_ceil(4)).min(MAX_WIDTH) };
                    with_width!(MAX_WIDTH, width, |G| {
                        let mut group = load::<L, G>(l, corrections.add(L::N * v));
                        let (mut at, mut row) = (seconds, table.add(L::N * v));
                        // The first group resolves the carries as it goes, so that it need not wait for them all.
                        let mut a = if v == 0 && odd == 0 { carries.digit(at.sub(C::N)) } else { c.splat(0) };
                        if v == 0 {
                            loop {
                                let b = carries.digit(at);
                                crossed = c.add_low(crossed, a, b);
                                c.store(at, c.or(a, c.shl(b, c.splat(32))));
                                add_pair::<L, C, G>(l, &mut group, at, row);
                                if at.add(C::N) == sums {
                                    break;
                                }
                                (a, at, row) = (carries.digit(at.add(C::N)), at.add(2 * C::N), row.add(len));
                            }
                        } else {
                            for _ in 0..pairs {
                                add_pair::<L, C, G>(l, &mut group, at, row);
                                (at, row) = (at.add(2 * C::N), row.wrapping_add(len));
                            }
                        }
                        let mut kept = [0; MAX_LANES];
                        c.store(kept.as_mut_ptr(), crossed);
                        let (crossed, sums) = (widen::<L, C>(l, kept.as_ptr()), sums.add(L::N * v));
                        unroll!(g in G => {
                            l.store(sums.add(L::N * g), l.add(l.sub(group[g], crossed), l.load(sums.add(L::N * g))));
                        });
                    });
                    v += width;
                }
            }
            done += count;
        }
        carries.carry
    }
}

/// The carry of columns that pass from low to high.
struct Ripple<C: Lanes> {
    c: C,
    bits: C::U,
    mask: C::U,
    carry: C::U,
}

impl<C: Lanes> Ripple<C> {
    /// # Safety
    /// The next `column` is readable.
    #[inline(always)]
    unsafe fn digit(&mut self, column: *const u64) -> C::U {
        // SAFETY: the caller's contract.
        let sum = self.c.add(unsafe { self.c.load(column) }, self.carry);
        self.carry = self.c.shr(sum, self.bits);
        self.c.and(sum, self.mask)
    }
}

/// Adds the products of a `pair` of digits by `G` vectors of a `row` of the table.
///
/// # Safety
/// They are readable.
#[inline(always)]
unsafe fn add_pair<L: NarrowLanes, C: Lanes, const G: usize>(
    l: L,
    sums: &mut [L::U; G],
    pair: *const u64,
    row: *const u64,
) {
    // SAFETY: the caller's contract.
    unsafe {
        let pair = widen::<L, C>(l, pair);
        unroll!(two in G / 2 => {
            let (g, next) = (2 * two, (2 * two + 1) % G);
            [sums[g], sums[next]] = l.add_shifted_halves([sums[g], sums[next]], pair, load::<L, 2>(l, row.add(L::N * g)));
        });
        if G % 2 == 1 {
            sums[G - 1] = l.add_halves(sums[G - 1], l.add(pair, l.load(row.add(L::N * (G - 1)))));
        }
    }
}

/// A column as a vector of `L`.
///
/// # Safety
/// It is readable.
#[inline(always)]
unsafe fn widen<L: NarrowLanes, C: Lanes>(l: L, column: *const u64) -> L::U {
    const { assert!(C::N == 1 || C::N == L::N) };
    // SAFETY: the caller's contract.
    unsafe { if C::N == 1 { l.splat_from(column) } else { l.load(column) } }
}
