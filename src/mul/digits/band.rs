//! Part of a product in digits: only a *band* of its columns.
//!
//! Call the product of vector `i` of `a` and vector `t` of `b` a *block*. It belongs to *column* `i + t`, and its sums
//! fall in that vector of the product and the next. A band takes every block whose column is in a range. Those
//! above the range cannot matter. Those below it reach no further than its first vector, which is therefore garbage.
//! A column has at most `T` blocks, where the shorter operand has `T` vectors, so together they are under `T + 1`
//! units of the second vector.
//!
//! A triangle of blocks has half of a square's, but Karatsuba needs a square. So, as Mulders did (AAECC 11, 2000),
//! a long one is cut into a whole product of seven tenths of each side, and two small triangles. Sums that are
//! dropped from under such a product are far less than one such unit.

use super::carry::{Carry, SQUEEZED, squeeze};
use super::convert::vectors_in;
use super::radix::{DigitRadix, Digits, Vector};
use super::split::{Splitter, add, leave_room};
use super::whole::{as_vectors, read, write};
use crate::arch::Lanes;
use crate::scratch::{LINE, on_stack};
use crate::witness;
use core::ops::Range;

/// The vectors of two operands that meet in a range of columns.
struct Clipped {
    a: Range<usize>,
    b: Range<usize>,
    /// Counted from the first of both.
    columns: Range<usize>,
}

impl Clipped {
    /// For the vectors `a` and `b`, neither empty, unless they have nothing in `columns`.
    #[inline]
    fn new(a: Range<usize>, b: Range<usize>, columns: &Range<usize>) -> Option<Self> {
        let clip = |own: &Range<usize>, other: &Range<usize>| {
            own.start.max((columns.start + 1).saturating_sub(other.end))
                ..own.end.min(columns.end.saturating_sub(other.start))
        };
        let (a, b) = (clip(&a, &b), clip(&b, &a));
        let first = a.start + b.start;
        (!a.is_empty() && !b.is_empty()).then(|| Self {
            columns: columns.start.saturating_sub(first)..columns.end.min(a.end + b.end) - first,
            a,
            b,
        })
    }

    /// Whether so few blocks lie outside the band that the whole product is quicker. They make two triangles.
    #[inline]
    fn is_nearly_whole(&self) -> bool {
        let (n, m, triangle) = (self.a.len(), self.b.len(), |side: usize| (side as u64) * (side as u64 + 1) / 2);
        let outside = triangle(self.columns.start) + triangle((n + m - 1).saturating_sub(self.columns.end));
        4 * outside < n as u64 * m as u64
    }
}

/// The column from which a band must start, to be right about the limbs from `from` on.
#[inline(always)]
fn first_column<R: DigitRadix>(from: usize) -> usize {
    (8 * from / R::BYTES).saturating_sub(1)
}

/// Writes the limbs of `a·b` from `from` on, with no scratch, if the radix has a way for these lengths. It does so only
/// if the limb below them, which has the error of [`Band::run`], `is_certain`; and returns that.
#[inline(always)]
pub(in crate::mul) fn short_band<R: DigitRadix>(
    radix: R,
    out: &mut [u64],
    [a, b]: [&[u64]; 2],
    from: usize,
    is_certain: impl FnOnce(u64) -> bool,
) -> Option<bool> {
    const ROOM: usize = 320;
    let operands = if a.len() >= b.len() { [a, b] } else { [b, a] };
    if from == 0 {
        return radix.try_short_band(out, operands, 0, false).then_some(true);
    }
    // With their top vectors full, fewer columns reach the window.
    let from = from + (vectors_in::<R>(a.len()) + vectors_in::<R>(b.len())) * R::BYTES / 8 - a.len() - b.len();
    let first = first_column::<R>(from - 1);
    let skipped = from - first * R::BYTES / 8;
    if !R::BYTES.is_multiple_of(8) || skipped + out.len() > ROOM {
        return None;
    }
    on_stack::<ROOM, _>(skipped + out.len(), |limbs| {
        let ran = radix.try_short_band(limbs, operands, first, true);
        ran.then(|| is_certain(limbs[skipped - 1]).then(|| out.copy_from_slice(&limbs[skipped..])).is_some())
    })
}

/// A window of a product, by lengths alone.
#[derive(Clone, Copy)]
pub(in crate::mul) struct Band<R> {
    splitter: Splitter<R>,
    /// The vectors of the two operands.
    lengths: [usize; 2],
    first: usize,
    end: usize,
}

impl<R: DigitRadix> Band<R> {
    /// For the `limbs` of an `n × m` product, with Karatsuba from `karatsuba` limbs; unless it would save too little.
    #[inline]
    pub(in crate::mul) fn new(radix: R, n: usize, m: usize, limbs: Range<usize>, karatsuba: usize) -> Option<Self> {
        let first = first_column::<R>(limbs.start);
        let (lengths, end) = ([vectors_in::<R>(n), vectors_in::<R>(m)], vectors_in::<R>(limbs.end));
        let splitter = Splitter { radix, karatsuba: vectors_in::<R>(karatsuba.min(1 << 20)).max(2) };
        let saves = !Clipped::new(0..lengths[0], 0..lengths[1], &(first..end))?.is_nearly_whole();
        (saves && lengths[0].min(lengths[1]) < 1 << 15).then_some(Self { splitter, lengths, first, end })
    }

    /// In limbs: the digits, the band's sums, and those of one part with the splitter's scratch.
    #[inline]
    pub(in crate::mul) fn scratch(self) -> usize {
        let [n, m] = self.lengths;
        LINE + R::Lanes::N * (2 * (n + m) + self.end - self.first + self.splitter.scratch(n.max(m), n.min(m)))
    }

    /// Writes the limbs of `a·b` from `from` on, as [`Band::new`] was told. From limb 0 they are exact. Otherwise, as
    /// a number, they are off by under `2^16` either way, modulo their length.
    #[inline]
    pub(in crate::mul) fn run(self, out: &mut [u64], [a, b]: [&[u64]; 2], from: usize, scratch: &mut [u64]) {
        witness::running("band of digits");
        let (radix, [n, m], len) = (self.splitter.radix, self.lengths, self.end - self.first);
        let (x, scratch) = as_vectors::<R>(scratch).split_at_mut(n);
        let ((y, scratch), columns) = (scratch.split_at_mut(m), self.first..self.end);
        let (sums, scratch) = scratch.split_at_mut(len);
        read(radix, x, a);
        read(radix, y, b);
        let mut total = Total { splitter: self.splitter, x, y, columns, sums, bound: 0 };
        radix.prepare(|| total.add(0..n, 0..m, scratch));
        let skipped = 8 * from - self.first * R::BYTES;
        if skipped == 0 {
            return write(radix, out, total.sums, false);
        }
        // SAFETY: a vector is `N` limbs with any bits, and more than the limbs that its digits make.
        let limbs =
            unsafe { core::slice::from_raw_parts_mut(scratch.as_mut_ptr().cast(), R::Lanes::N * scratch.len()) };
        let limbs = &mut limbs[..skipped.div_ceil(8) + out.len()];
        write(radix, limbs, total.sums, false);
        // SAFETY: `limbs` has that many bytes after those skipped. The back ends with a digit radix are little-endian.
        unsafe {
            out.as_mut_ptr()
                .cast::<u8>()
                .copy_from_nonoverlapping(limbs.as_ptr().cast::<u8>().add(skipped), 8 * out.len())
        }
    }
}

/// The band's sums so far.
struct Total<'a, R: DigitRadix> {
    splitter: Splitter<R>,
    x: &'a [Vector<R>],
    y: &'a [Vector<R>],
    columns: Range<usize>,
    sums: &'a mut [Vector<R>],
    /// As in `split`; zero until the sums are first written.
    bound: usize,
}

impl<R: DigitRadix> Total<'_, R> {
    /// Adds the band's blocks among the vectors `a` and `b`.
    fn add(&mut self, a: Range<usize>, b: Range<usize>, scratch: &mut [Vector<R>]) {
        let Some(part) = Clipped::new(a, b, &self.columns) else { return };
        let (radix, (x, y)) = (self.splitter.radix, (&self.x[part.a.clone()], &self.y[part.b.clone()]));
        let ((x, y), columns) = (if x.len() >= y.len() { (x, y) } else { (y, x) }, part.columns.clone());
        let at = part.a.start + part.b.start + columns.start - self.columns.start;
        // Mulders' split gains once its square is long enough for Karatsuba.
        let is_leaf =
            y.len() <= R::BAND_SHORTER && x.len() <= R::BAND_LONGER && 7 * y.len() < 10 * self.splitter.karatsuba;
        if part.is_nearly_whole() {
            let (sums, scratch) = scratch.split_at_mut(x.len() + y.len());
            let [x, y] = [x, y].map(|vectors| Digits { vectors, count: R::Lanes::N * vectors.len() });
            let bound = self.splitter.mul(sums, x, y, scratch);
            self.add_sums(at, &mut sums[columns], bound);
        } else if is_leaf || x.len() == 1 {
            let bound = 2 * R::Lanes::N * y.len();
            if self.bound == 0 && columns.len() == self.sums.len() {
                radix.leaf_band(self.sums, x, y, columns.start);
                self.bound = bound;
            } else {
                radix.leaf_band(&mut scratch[..columns.len()], x, y, columns.start);
                self.add_sums(at, &mut scratch[..columns.len()], bound);
            }
        } else {
            let tenths = if columns.start == 0 {
                7
            } else if columns.end + 1 >= x.len() + y.len() {
                3
            } else {
                5
            };
            let cut = |range: &Range<usize>| {
                let middle = range.start + ((tenths * range.len() + 5) / 10).min(range.len() - 1).max(1);
                [range.start..middle, middle..range.end].into_iter().filter(|half| !half.is_empty())
            };
            for a in cut(&part.a) {
                cut(&part.b).for_each(|b| self.add(a.clone(), b, scratch));
            }
        }
    }

    /// A squeeze may wrap the top lane of sums that were cut short there, but only their last digit counts.
    fn add_sums(&mut self, at: usize, sums: &mut [Vector<R>], bound: usize) {
        let radix = self.splitter.radix;
        if self.bound == 0 {
            self.sums.fill(radix.lanes().splat(0));
        }
        let bound = leave_room(radix, sums, bound, 2);
        if self.bound + bound > Carry::<R>::LIMIT {
            squeeze(radix, self.sums);
            self.bound = SQUEEZED;
        }
        add::<R>(radix, &mut self.sums[at..], sums);
        self.bound += bound;
    }
}
