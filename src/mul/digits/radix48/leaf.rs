//! The quadratic products, column by column.
//!
//! Vector `k` of the product is a *column*: it takes vector `k − t` of `a` times each digit of vector `t`
//! of `b`, which is *row* `t`. The digit in lane `r` belongs `r` lanes up, but moving every product would double the
//! work. So each `r` has sums of its own, a *part*. The parts wait in memory, and a later pass moves each by loading it
//! `r` lanes early. Shuffles at the end of each column were a tenth slower, as the next column queues behind them.

use super::column::{HIGH, LOW, RUN, STARTS, sum};
use crate::arch::{Fma48, unroll};
use core::mem::{MaybeUninit, replace};
use core::ops::Range;

/// One part of each column that waits, after that of the column before them.
#[repr(C)]
struct Part<V, const SHORTER: usize, const LONGER: usize>(V, [V; SHORTER], [V; LONGER]);

/// The memory of a leaf whose shorter operand has up to `SHORTER` vectors. It holds `LONGER` of the other at a time.
pub(super) struct Frame<L: Fma48, const SHORTER: usize, const LONGER: usize> {
    x: MaybeUninit<[L::F; LONGER]>,
    /// Each digit in a vector of its own.
    rows: MaybeUninit<[[L::F; 4]; SHORTER]>,
    parts: MaybeUninit<[Part<L::U, SHORTER, LONGER>; 4]>,
}

impl<L: Fma48, const SHORTER: usize, const LONGER: usize> Frame<L, SHORTER, LONGER> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        const { assert!(SHORTER <= LONGER) };
        Self { x: MaybeUninit::uninit(), rows: MaybeUninit::uninit(), parts: MaybeUninit::uninit() }
    }

    /// Gives `emit` the sums of the `columns`, in order. `a` and `b` give the `n ≥ m` vectors of the operands in turn.
    #[inline(always)]
    pub(super) fn product(
        &mut self,
        l: L,
        columns: Range<usize>,
        (n, mut a): (usize, impl FnMut(usize) -> L::F),
        (m, mut b): (usize, impl FnMut(usize) -> L::F),
        mut emit: impl FnMut(L::U),
    ) {
        assert!((1..=SHORTER).contains(&m) && m <= n && (n <= LONGER || columns.start == 0));
        let (x, rows) = (self.x.as_mut_ptr().cast::<L::F>(), self.rows.as_mut_ptr().cast::<[L::F; 4]>());
        let (mut parts, run) = (self.start(l), (SHORTER > RUN).then_some(RUN));
        // SAFETY: `x` holds the vectors from `oldest` to `read`, and column `k` takes each row `t` with vector `k − t`,
        // where both exist. Between two flushes come up to `LONGER` columns with a new vector, and `m` without.
        unsafe {
            for t in 0..m {
                rows.add(t).write(l.splat_each(b(t)));
            }
            let (mut oldest, mut read) = (0, 0);
            loop {
                let new = read..n.min(oldest + LONGER);
                for i in new.clone() {
                    x.add(i - oldest).write(a(i));
                }
                for k in columns.start.max(read)..columns.end.min(new.end) {
                    parts.push(sum(l, x.add(k - oldest), rows, m.min(k + 1), run));
                }
                read = new.end;
                if read == n {
                    let top = x.add(n - 1 - oldest);
                    for first in columns.start.max(n) + 1 - n..m.min((columns.end + 1).saturating_sub(n)) {
                        parts.push(sum(l, top, rows.add(first), m - first, run));
                    }
                    if columns.contains(&(n + m - 1)) {
                        parts.push_empty();
                    }
                }
                parts.flush(&mut emit);
                if read == n {
                    return;
                }
                oldest = read + 1 - m;
                for i in 0..m - 1 {
                    x.add(i).write(*x.add(LONGER + 1 - m + i));
                }
            }
        }
    }

    /// The same for all the columns of a square.
    #[inline(always)]
    pub(super) fn square(&mut self, l: L, (n, mut a): (usize, impl FnMut(usize) -> L::F), mut emit: impl FnMut(L::U)) {
        assert!((1..=SHORTER).contains(&n));
        let (x, rows) = (self.x.as_mut_ptr().cast::<L::F>(), self.rows.as_mut_ptr().cast::<[L::F; 4]>());
        let (mut parts, run) = (self.start(l), (SHORTER > RUN).then_some(RUN / 2));
        // SAFETY: the arrays hold the operand and its `2n` columns. Column `k` takes each row `t ≤ k − t`.
        unsafe {
            for t in 0..n {
                let digits = a(t);
                rows.add(t).write(l.splat_each(digits));
                x.add(t).write(l.fadd(digits, digits));
            }
            for k in 0..2 * n - 1 {
                // A vector times itself counts once. By now, it has met all the vectors below it.
                if k % 2 == 0 {
                    *x.add(k / 2) = l.fmul(*x.add(k / 2), l.fsplat(0.5));
                }
                let top = k.min(n - 1);
                parts.push(sum(l, x.add(top), rows.add(k - top), k / 2 + 1 - (k - top), run));
            }
            parts.push_empty();
            parts.flush(&mut emit);
        }
    }

    /// As after a column with no terms.
    #[inline(always)]
    fn start(&mut self, l: L) -> Parts<L> {
        let (before, stride) = (self.parts.as_mut_ptr().cast::<L::U>(), 1 + SHORTER + LONGER);
        // SAFETY: each part starts with room for that column.
        unsafe {
            unroll!(r in 3 => { before.add((r + 1) * stride).write(l.splat(STARTS)) });
        };
        Parts { l, before, next: before.wrapping_add(1), stride, whole: l.splat(HIGH.to_bits()) }
    }
}

/// The columns that wait in a [`Frame`].
struct Parts<L: Fma48> {
    l: L,
    before: *mut L::U,
    next: *mut L::U,
    /// From one part to the next.
    stride: usize,
    /// The last `high[3]`, which belongs a whole vector up.
    whole: L::U,
}

impl<L: Fma48> Parts<L> {
    /// `low[r]` belongs `r` lanes up, and `high[r]` one more.
    ///
    /// # Safety
    /// The frame is alive and has room.
    #[inline(always)]
    unsafe fn push(&mut self, [low, high]: [[L::U; 4]; 2]) {
        let (l, below) = (self.l, [replace(&mut self.whole, high[3]), high[0], high[1], high[2]]);
        // SAFETY: the caller's contract.
        unsafe {
            unroll!(r in 4 => { self.next.add(r * self.stride).write(l.add(low[r], below[r])) });
            self.next = self.next.add(1);
        }
    }

    /// # Safety
    /// As for [`Parts::push`].
    #[inline(always)]
    unsafe fn push_empty(&mut self) {
        // SAFETY: the caller's contract.
        unsafe { self.push([[self.l.splat(LOW.to_bits()); 4], [self.l.splat(HIGH.to_bits()); 4]]) }
    }

    /// Gives `emit` the sums of the columns that wait, and makes room for as many.
    ///
    /// # Safety
    /// The frame is alive.
    #[inline(always)]
    unsafe fn flush(&mut self, emit: &mut impl FnMut(L::U)) {
        let (l, stride, mut column) = (self.l, self.stride, self.before);
        // SAFETY: each of these columns was pushed, and parts 1 to 3 of the one before it were written too.
        unsafe {
            while column.add(1) != self.next {
                column = column.add(1);
                let (at, early) = (column.cast::<u64>(), 4 * stride - 1);
                let low = l.add(l.load(at), l.load(at.add(early)));
                let high = l.add(l.load(at.add(2 * early)), l.load(at.add(3 * early)));
                emit(l.sub(l.add(low, high), l.splat(STARTS.wrapping_mul(4))));
            }
            unroll!(r in 3 => { *self.before.add((r + 1) * stride) = *column.add((r + 1) * stride) });
            self.next = self.before.add(1);
        }
    }
}
