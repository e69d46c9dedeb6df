//! Schoolbook products on vectors of digits, a *strip* at a time.
//!
//! A strip is `G` vectors of factors, held in registers. A *stream* of vectors passes by, and vector `j`
//! of it times factor `g` is added to *column* `j + g`. Only `G` columns are open at a time, so they
//! are in registers too, and a step of `G` products loads two vectors and stores one. No carry moves.

use crate::arch::montgomery::DigitLanes;
use crate::arch::unroll;

/// The most that [`with_width`] takes.
pub(super) const MAX_WIDTH: usize = 10;

/// Evaluates `$body` with the constant `$g` equal to `$width`, which is from 1 to the constant `$most`.
macro_rules! with_width {
    ($most:expr, $width:expr, |$g:ident| $body:expr) => {
        $crate::modular::strips::with_width!($most, $width, |$g| $body, 10 9 8 7 6 5 4 3 2 1)
    };
    ($most:expr, $width:expr, |$g:ident| $body:expr, $($value:literal)*) => {
        $(if const { $value <= $most } && $width == $value {
            const $g: usize = $value;
            $body
        } else)* {
            unreachable!("a strip is no wider than the registers")
        }
    };
}
pub(super) use with_width;

/// `G` vectors, one after the other.
///
/// # Safety
/// They are readable.
#[inline(always)]
pub(super) unsafe fn load<L: DigitLanes, const G: usize>(l: L, from: *const u64) -> [L::U; G] {
    let mut vectors = [l.splat(0); G];
    // SAFETY: the caller's contract.
    unroll!(g in G => { vectors[g] = unsafe { l.load(from.add(g * L::N)) } });
    vectors
}

/// The `G` open columns. Each step closes the lowest and opens the next, so after `s` steps the
/// memory must cover `s + G` vectors.
pub(super) struct Columns<L: DigitLanes, const G: usize> {
    l: L,
    pub(super) open: [L::U; G],
    /// Where the lowest belongs.
    pub(super) at: *mut u64,
}

impl<L: DigitLanes, const G: usize> Columns<L, G> {
    /// # Safety
    /// The memory covers the columns of all the steps to come, and nothing else writes it meanwhile.
    #[inline(always)]
    pub(super) unsafe fn new(l: L, at: *mut u64) -> Self {
        // SAFETY: the caller's contract.
        Self { l, open: unsafe { load(l, at) }, at }
    }

    /// Adds `a` times the first `count` factors, with `last` in place of `a` for the last of them.
    /// Returns the column that closes, which it does not store.
    #[inline(always)]
    pub(super) fn step(&mut self, [a, last]: [L::U; 2], factors: &[L::U; G], count: usize) -> L::U {
        let (l, open) = (self.l, self.open);
        let a = |g: usize| if g + 1 == count { last } else { a };
        // SAFETY: the contract of `new`.
        let opened = unsafe { l.load(self.at.add(G * L::N)) };
        let closed = l.add_low(open[0], a(0), factors[0]);
        unroll!(g in G => {
            let mut sum = if g + 1 < G { open[(g + 1) % G] } else { opened };
            if g + 1 < count {
                sum = l.add_low(sum, a(g + 1), factors[(g + 1) % G]);
            }
            self.open[g] = if g < count { l.add_high(sum, a(g), factors[g]) } else { sum };
        });
        self.at = self.at.wrapping_add(L::N);
        closed
    }

    /// [`Columns::step`], and stores the column.
    #[inline(always)]
    fn stored_step(&mut self, a: [L::U; 2], factors: &[L::U; G], count: usize) {
        let (at, closed) = (self.at, self.step(a, factors, count));
        // SAFETY: the contract of `new`.
        unsafe { self.l.store(at, closed) };
    }

    /// The first `G` steps of a strip of a square, in which step `j` takes only the factors up to `j`.
    /// If there is a `mask`, only those lanes of the stream meet factor `j` itself.
    ///
    /// # Safety
    /// `stream` covers `G` vectors.
    #[inline(always)]
    pub(super) unsafe fn triangle(&mut self, stream: *const u64, factors: &[L::U; G], mask: Option<L::U>) {
        unroll!(j in G => {
            // SAFETY: the caller's contract.
            let a = unsafe { self.l.load(stream.add(j * L::N)) };
            let last = if let Some(mask) = mask { self.l.and(a, mask) } else { a };
            self.stored_step([a, last], factors, j + 1);
        });
    }

    /// Takes a step for each of `count` vectors of the stream, and then stores the open columns.
    ///
    /// # Safety
    /// `stream` covers them.
    #[inline(always)]
    pub(super) unsafe fn finish(mut self, stream: *const u64, count: usize, factors: &[L::U; G]) {
        // SAFETY: the caller's contract, and that of `new`.
        unsafe {
            for j in 0..count {
                self.stored_step([self.l.load(stream.add(j * L::N)); 2], factors, G);
            }
            unroll!(g in G => { self.l.store(self.at.add(g * L::N), self.open[g]) });
        }
    }
}

/// Zeroes the `vectors` of the memory at `t`.
///
/// # Safety
/// They are writable.
#[inline(always)]
pub(super) unsafe fn clear<L: DigitLanes>(l: L, t: *mut u64, vectors: core::ops::Range<usize>) {
    // Hidden, so that this short loop does not become a call.
    let zero = l.fence(l.splat(0));
    for v in vectors {
        // SAFETY: the caller's contract.
        unsafe { l.store(t.add(v * L::N), zero) };
    }
}
