//! A product in radix 48 that is taken from the top down, while one factor is still being found.
//!
//! With `Y = 2^192`, the place of a vector of digits, the *known* factor is `Σ D_t·Y^t` for `t < h`, and the *growing*
//! one `Σ Q_i·Y^i` for `i < n`. Column `c` is the sum of the `Q_i·D_t` with `i + t = c`, so it needs no `Q_i` below
//! `c + 1 − h`. Its sums fall in vectors `c` and `c + 1`. With `T` terms, those in the lower are under `5T·Y` together.

use super::Radix48;
use super::column::{HIGH, LOW, RUN, STARTS, sum, to_doubles};
use crate::arch::{Fma48, unroll};
use crate::limbs::add_arrays;
use crate::mul::digits::convert::{Reader, Writer};
use crate::scratch::{LINE, align};
use core::mem::replace;
use core::slice::from_raw_parts_mut;

/// The limbs in a vector of digits.
pub(crate) const VECTOR_LIMBS: usize = 3;
/// The most vectors in the known factor. A sum is then under `8·512·2^48 = 2^60` in magnitude.
pub(crate) const MOST_VECTORS: usize = 512;
const LOAN: u64 = 1 << 13;

/// All of it must run inside `vectorize`, and with the default rounding.
pub(crate) struct Descending<'a, L: Fma48> {
    l: L,
    /// Each digit of the known factor, in a vector of its own.
    rows: &'a [[L::F; 4]],
    growing: &'a mut [L::F],
    /// For [`Descending::write_rest`].
    rest: &'a mut [L::U],
    /// What the last column left in its lower vector.
    lower: L::U,
}

impl<'a, L: Fma48> Descending<'a, L> {
    /// In limbs.
    #[inline]
    pub(crate) fn scratch(_: L, h: usize, n: usize) -> usize {
        LINE + 4 * (4 * h + n + h + 3)
    }

    /// The known factor is `known`, moved up by the fewest limbs that make it whole vectors. The growing one has `n`.
    #[inline(always)]
    pub(crate) fn new(l: L, known: &[u64], n: usize, scratch: &'a mut [u64]) -> Self {
        let h = known.len().div_ceil(VECTOR_LIMBS);
        assert!((1..=MOST_VECTORS).contains(&h) && n > 0 && scratch.len() >= Self::scratch(l, h, n));
        let start = align(scratch).as_mut_ptr();
        // SAFETY: a vector is four limbs with any bits, and the three parts follow each other in aligned scratch.
        let (rows, growing, rest) = unsafe {
            (
                from_raw_parts_mut(start.cast::<[L::F; 4]>(), h),
                from_raw_parts_mut(start.add(16 * h).cast(), n),
                from_raw_parts_mut(start.add(16 * h + 4 * n).cast(), h + 3),
            )
        };
        let (_, mut vector) = Radix48(l).reading(known, true);
        for (t, row) in rows.iter_mut().enumerate() {
            *row = l.splat_each(vector(t));
        }
        Self { l, rows, growing, rest, lower: l.splat(0) }
    }

    /// Supplies `Q_i`.
    #[inline(always)]
    pub(crate) fn set(&mut self, i: usize, limbs: &[u64; VECTOR_LIMBS]) {
        self.growing[i] = to_doubles(self.l, Reader::new(Radix48(self.l), limbs).next());
    }

    /// The value of a vector of sums, as four limbs in two's complement.
    #[inline(always)]
    pub(crate) fn to_limbs(&self, vector: L::U) -> [u64; 4] {
        let (l, mut sums) = (self.l, [0; 4]);
        // Loans make the sums positive, as in `carry`. The lowest lends nothing, and the top one's is paid back last.
        let lifted = l.add(vector, l.splat((LOAN << 48) - LOAN));
        // SAFETY: the array is one vector.
        unsafe { l.store(sums.as_mut_ptr(), lifted) };
        let low = [sums[0] + LOAN, sums[1] >> 16, sums[2] >> 32, sums[3] >> 48];
        add_arrays(low, [sums[1] << 48, sums[2] << 32, sums[3] << 16, LOAN.wrapping_neg()]).0
    }

    /// Once the columns over `h` are taken, writes what is left of the product, in two's complement. `out` has up to
    /// `h + 3` vectors' limbs.
    #[inline(always)]
    pub(crate) fn write_rest(mut self, out: &mut [u64]) {
        let h = self.rows.len();
        for c in (0..=h).rev() {
            self.rest[c + 1] = self.sums_above(c);
        }
        (self.rest[0], self.rest[h + 2]) = (self.lower, self.l.splat(0));
        Writer::<_, true>::new(Radix48(self.l), out).push_all(self.rest, false);
    }

    /// Vector `c + 1` of the product. Each call takes the next `c` down from `n + h − 2`.
    #[inline(always)]
    pub(crate) fn sums_above(&mut self, c: usize) -> L::U {
        let (l, zero) = (self.l, self.l.splat(0));
        let (t, end) = ((c + 1).saturating_sub(self.growing.len()), self.rows.len().min(c + 1));
        if t >= end {
            return replace(&mut self.lower, zero);
        }
        // SAFETY: each row from `t` to `end` exists, and so does vector `c − t` for each.
        let [low, high] =
            unsafe { sum(l, self.growing.as_ptr().add(c - t), self.rows.as_ptr().add(t), end - t, Some(RUN)) };
        // Each is named for the lanes that it must move up.
        let (none, four) = (l.sub(low[0], l.splat(LOW.to_bits())), l.sub(high[3], l.splat(HIGH.to_bits())));
        let mut pairs = [l.splat(STARTS); 3];
        unroll!(r in 3 => { pairs[r] = l.sub(l.add(low[r + 1], high[r]), pairs[r]) });
        let [one, two, three] = pairs;
        let odd = l.add(one, l.move_up_two(zero, three));
        let upper = l.add(l.add(four, l.move_up_two(two, zero)), l.move_up(odd, l.move_up_two(three, zero)));
        let lower = l.add(l.add(none, l.move_up_two(zero, two)), l.move_up(zero, odd));
        l.add(upper, replace(&mut self.lower, lower))
    }
}
