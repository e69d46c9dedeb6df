//! Fork and join. Without the `parallel` feature there is only ever one thread.

use crate::arch::native::with_default_rounding;
use core::ops::Range;

/// How many threads a piece of work may keep busy.
#[derive(Clone, Copy)]
pub(crate) struct Threads(u32);

impl Threads {
    pub(super) const ONE: Self = Self(1);
    /// Those of the current pool. It is asked only for large work, since asking may start it.
    pub(super) const ALL: Self = Self(u32::MAX);

    #[inline]
    fn count(self) -> u32 {
        cfg_if::cfg_if! {
            if #[cfg(feature = "parallel")] {
                if self.0 == u32::MAX { rayon::current_num_threads() as u32 } else { self.0 }
            } else {
                self.0.min(1)
            }
        }
    }

    #[inline]
    pub(crate) fn are_several(self) -> bool {
        self.count() > 1
    }

    /// The share of one side of a [`Threads::join`].
    #[inline]
    pub(super) fn half(self) -> Self {
        Self(self.count().div_ceil(2))
    }

    /// Runs `work` in the default rounding mode, and inside the pool if it is to be shared: from
    /// outside, each join would put this thread to sleep and wake two others.
    #[inline]
    pub(super) fn run<R: Send>(self, work: impl FnOnce() -> R + Send) -> R {
        #[cfg(feature = "parallel")]
        if self.are_several() {
            return rayon::scope(|_| with_default_rounding(work));
        }
        with_default_rounding(work)
    }

    /// Runs both, side by side if it can.
    #[inline]
    pub(crate) fn join<A: Send, B: Send>(self, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
        #[cfg(feature = "parallel")]
        if self.are_several() {
            // A worker has the rounding mode of whichever thread started it.
            return rayon::join(|| with_default_rounding(a), || with_default_rounding(b));
        }
        (a(), b())
    }

    /// Covers `range` with calls of `work`, each given its share of the threads.
    #[inline]
    pub(super) fn split(self, range: Range<usize>, work: impl Fn(Range<usize>, Self) + Sync) {
        self.sum(range, |range, threads| {
            work(range, threads);
            0
        });
    }

    /// [`Threads::split`], and the sum of what the calls return.
    #[inline]
    pub(super) fn sum(self, range: Range<usize>, work: impl Fn(Range<usize>, Self) -> u64 + Sync) -> u64 {
        #[cfg(feature = "parallel")]
        if self.are_several() {
            return self.sum_halves(range, &work);
        }
        work(range, self)
    }

    #[cfg(feature = "parallel")]
    fn sum_halves(self, range: Range<usize>, work: &(dyn Fn(Range<usize>, Self) -> u64 + Sync)) -> u64 {
        if !self.are_several() || range.len() < 2 {
            return work(range, self);
        }
        let (middle, half) = (range.start + range.len() / 2, self.half());
        let (low, high) =
            self.join(|| half.sum_halves(range.start..middle, work), || half.sum_halves(middle..range.end, work));
        low + high
    }
}

/// A pointer to limbs of which each thread touches its own part.
#[derive(Clone, Copy)]
pub(super) struct Shared(*mut u64);

// SAFETY: it is only an address; whoever dereferences it argues that the parts are disjoint.
unsafe impl Send for Shared {}
// SAFETY: as above.
unsafe impl Sync for Shared {}

impl Shared {
    #[inline(always)]
    pub(super) fn new(limbs: *const u64) -> Self {
        Self(limbs.cast_mut())
    }

    #[inline(always)]
    pub(super) fn at(self, offset: usize) -> *mut u64 {
        self.0.wrapping_add(offset)
    }
}
