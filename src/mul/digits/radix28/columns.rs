//! The columns of a product of 28-bit digits, eight at a time.
//!
//! *Column* `k` of `x·y` is the sum of all `x[k − j]·y[j]`. A multiplication costs more than an addition of 32-bit
//! digits, of which a vector holds twice as many. So two terms take one, by Winograd's identity
//!
//! ```text
//! x[i]·y[j] + x[i − 1]·y[j + 1] = (x[i] + y[j + 1])·(x[i − 1] + y[j]) − x[i]·x[i − 1] − y[j + 1]·y[j].
//! ```
//!
//! What it subtracts are products of *neighbours* in one operand. A column needs every other one over a range, which
//! is a difference of two running totals. Sums may wrap on the way, but a finished column of under 256 terms fits.

use crate::arch::{Mul32, unroll};
use core::mem::MaybeUninit;

/// The columns in a *block*.
pub(super) const BLOCK: usize = 8;
/// The most digits in an operand.
pub(super) const MAX_DIGITS: usize = 320;
/// The most terms in a column: a lane holds them and the carry from the column below.
pub(super) const MAX_TERMS: usize = 252;

/// Room for the digits, rounded up to four, with a block of zeros on each side.
const PLACES: usize = BLOCK + MAX_DIGITS + BLOCK;

pub(super) type Block<L> = [<L as crate::arch::Lanes>::U; BLOCK / 2];

/// The memory of an [`Operand`].
#[repr(C, align(16))]
pub(super) struct Room {
    digits: MaybeUninit<[u32; PLACES]>,
    totals: MaybeUninit<[u64; PLACES]>,
}

/// A number laid out for the columns. Both pointers can be read from `−BLOCK` to `len + BLOCK`.
#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    digits: *const u32,
    /// Entry `i` is the product of the digits `i` and `i − 1`, plus entry `i − 2`.
    totals: *const u64,
    /// Even.
    len: usize,
    room: core::marker::PhantomData<&'a Room>,
}

impl Room {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { digits: MaybeUninit::uninit(), totals: MaybeUninit::uninit() }
    }

    /// Takes a number of `pairs ≥ 1` pairs of digits. `next` gives four at a time, and zeros past the end.
    #[inline(always)]
    pub(super) fn fill<L: Mul32>(&mut self, l: L, pairs: usize, mut next: impl FnMut() -> L::U) -> Operand<'_> {
        assert!(2 * pairs <= MAX_DIGITS);
        let (digits, totals) = (self.digits.as_mut_ptr().cast::<u32>(), self.totals.as_mut_ptr().cast::<u64>());
        let (zero, end) = (l.splat(0), BLOCK + 4 * pairs.div_ceil(2));
        let (mut below, mut total) = (zero, zero);
        // SAFETY: `end + BLOCK ≤ PLACES`, and each place under that is written.
        unsafe {
            let mut put = |at: usize, four: L::U| {
                let [low, high] = l.add_products([total, zero], four, l.move_up_32(below, four));
                (below, total) = (four, l.add(low, high));
                l.store(digits.add(at).cast(), four);
                l.store(totals.add(at), low);
                l.store(totals.add(at + 2), total);
            };
            unroll!(i in 2 => { put(4 * i, zero) });
            let mut at = BLOCK;
            while at < end {
                put(at, next());
                at += 4;
            }
            unroll!(i in 2 => { put(end + 4 * i, zero) });
            let room = core::marker::PhantomData;
            Operand { digits: digits.add(BLOCK), totals: totals.add(BLOCK), len: 2 * pairs, room }
        }
    }
}

/// The block of `x·y` from the even column `k`.
///
/// # Safety
/// `k` is under the sum of their lengths.
#[inline(always)]
pub(super) unsafe fn product<L: Mul32>(l: L, x: Operand, y: Operand, k: usize) -> Block<L> {
    // SAFETY: the caller's contract puts the start under the end.
    unsafe { terms(l, x, y, k, y.len.min(k + BLOCK)) }
}

/// The block of `x²` from column `k`. Each product of two different digits is taken once, and doubled.
///
/// # Safety
/// `k` is a multiple of [`BLOCK`], and under twice the length.
#[inline(always)]
pub(super) unsafe fn square<L: Mul32>(l: L, x: Operand, k: usize) -> Block<L> {
    /// Masks for four digits: from the first, from the second, and so on.
    static FROM: [u32; 7] = [0, 0, 0, !0, !0, !0, !0];
    // SAFETY: the caller's contract. The digits read below lie from `k/2 − 2` to `k/2 + 7`.
    unsafe {
        let mut sums = terms(l, x, x, k, k / 2);
        unroll!(i in 4 => { sums[i] = l.add(sums[i], sums[i]) });
        // What is left has no digit under k/2. Digit k/2 + t meets itself in column k + 2t, and higher digits after it.
        let (middle, from) = (x.digits.add(k / 2), |lane: usize| l.load(FROM.as_ptr().add(3 - lane).cast()));
        unroll!(t in 4 => {
            let digit = l.splat_32(middle.add(t));
            unroll!(half in 2 => {
                if t < 2 * half + 2 {
                    let others = l.load(middle.add(4 * half).sub(t).cast());
                    let weighted = match (2 * t).checked_sub(4 * half) {
                        Some(lane) => l.add(l.and(others, from(lane)), l.and(others, from(lane + 1))),
                        None => l.add(others, others),
                    };
                    [sums[2 * half], sums[2 * half + 1]] = l.add_products([sums[2 * half], sums[2 * half + 1]], weighted, digit);
                }
            });
        });
        sums
    }
}

/// The terms `x[k + c − j]·y[j]` with `j < end`, for each column `k + c` of a block.
///
/// # Safety
/// `k` and `end` are even. `end` is at least `k − x.len`, and at most `y.len` and `k + BLOCK`.
#[inline(always)]
unsafe fn terms<L: Mul32>(l: L, x: Operand, y: Operand, k: usize, end: usize) -> Block<L> {
    let start = k.saturating_sub(x.len);
    // SAFETY: `k − j` runs from at most `x.len` down to at least `−BLOCK`, and a block's reads start there.
    unsafe {
        let (above, below) = (x.totals.add(k - start), x.totals.offset(k as isize - end as isize));
        let of_y = l.splat((*y.totals.add(start).sub(1)).wrapping_sub(*y.totals.add(end).sub(1)));
        let mut sums = [of_y; BLOCK / 2];
        unroll!(i in 4 => { sums[i] = l.add(of_y, l.sub(l.load(below.add(2 * i)), l.load(above.add(2 * i)))) });
        l.add_crossed_pairs(sums, x.digits.add(k - start).sub(1), y.digits.add(start)..y.digits.add(end))
    }
}
