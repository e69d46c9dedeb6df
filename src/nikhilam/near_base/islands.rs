//! An operand as a signed sum of the islands between its runs of zero and all-ones limbs.
//!
//! With `B = 2^64`, a run of ones from limb `i` up to limb `j` is `B^j − B^i`. The island above it takes the `B^j`,
//! as a *carry* of 1 into its lowest limb. The island below it takes the `−B^i`, which is more than all its limbs, so
//! it becomes *negative*. With limbs of four hex digits:
//!
//! ```text
//! | 002f | ffff ffff ffff | fffc 1234 |  =  (002f + 1)·B^5 + (fffc 1234 − B²)  =  0030·B^5 − 0003 edcc
//! ```
//!
//! A negative island's magnitude is its limbs flipped, plus 1; if it also has a carry, the two ones cancel. Adding that
//! 1 never carries on. Runs are as long as they can be, so an island's lowest limb differs from the run under it: above
//! ones, it is not all ones, and above zeros it is not zero, so it is not all ones once flipped.

use super::probe::is_fill;
use super::runs::next_run;
use crate::arch::{Lanes, with_lanes};
use crate::kernels::Kernels;
use crate::limbs::trim;
use core::mem::MaybeUninit;

/// Past this many islands, those that lie closest are joined.
pub(super) const MAX_ISLANDS: usize = 16;

/// The limbs `start..end` of an operand. Between runs of different kinds there may be none.
///
/// Its value is `limbs[start..end] + carry − negative·B^(end − start)`.
#[derive(Clone, Copy)]
pub(super) struct Island {
    /// The power of `B` by which its value is scaled.
    pub(super) start: usize,
    end: usize,
    carry: bool,
    pub(super) negative: bool,
}

impl Island {
    /// Limbs in its magnitude.
    #[inline]
    pub(super) fn len(&self) -> usize {
        (self.end - self.start).max(1)
    }

    /// Whether its magnitude is the operand's limbs as they stand.
    #[inline]
    fn is_verbatim(&self) -> bool {
        !self.carry && !self.negative
    }

    /// Its magnitude: the operand's own limbs, or else a copy at the front of `scratch`, which is cut off.
    #[inline]
    pub(super) fn magnitude<'a>(&self, operand: &'a [u64], scratch: &mut &'a mut [u64]) -> &'a [u64] {
        let limbs = &operand[self.start..self.end];
        if self.is_verbatim() {
            return limbs;
        }
        let copy = scratch.split_off_mut(..self.len()).expect("the copies were counted");
        let (flip, increment) = self.flip_and_increment();
        for (copy, limb) in copy.iter_mut().zip(limbs) {
            *copy = limb ^ flip;
        }
        copy[0] = limbs.first().map_or(0, |lowest| lowest ^ flip) + increment;
        copy
    }

    /// Its magnitude, if it has at most two limbs.
    #[inline(always)]
    pub(super) fn short_magnitude(&self, operand: &[u64]) -> [u64; 2] {
        let (flip, increment) = self.flip_and_increment();
        match operand[self.start..self.end] {
            [] => [increment, 0],
            [low] => [(low ^ flip) + increment, 0],
            [low, high, ..] => [(low ^ flip) + increment, high ^ flip],
        }
    }

    /// The magnitude is the limbs XOR the first, plus the second.
    #[inline(always)]
    fn flip_and_increment(&self) -> (u64, u64) {
        (u64::from(self.negative).wrapping_neg(), u64::from(self.carry != self.negative))
    }

    /// It, the run above it and `upper`, as one island.
    #[inline]
    fn join(&self, upper: &Self) -> Self {
        Self { end: upper.end, negative: upper.negative, ..*self }
    }
}

/// The islands of one operand, lowest first. Zero has none.
pub(super) struct Islands {
    /// The first `count` are written. Clearing the rest would cost as much as finding them.
    list: [MaybeUninit<Island>; MAX_ISLANDS],
    count: usize,
}

impl Islands {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { list: [const { MaybeUninit::uninit() }; MAX_ISLANDS], count: 0 }
    }

    #[inline]
    pub(super) fn as_slice(&self) -> &[Island] {
        // SAFETY: `count` grows only in `push`, by one, and after that entry is written.
        unsafe { core::slice::from_raw_parts(self.list.as_ptr().cast(), self.count) }
    }

    /// The scratch that all the magnitudes take.
    #[inline]
    pub(super) fn copied_limbs(&self) -> usize {
        self.as_slice().iter().map(|island| if island.is_verbatim() { 0 } else { island.len() }).sum()
    }

    /// Adds a dense operand as one island.
    #[inline]
    pub(super) fn add_whole(&mut self, a: &[u64]) {
        self.push(Island { start: 0, end: a.len(), carry: false, negative: false });
    }

    /// Adds the islands of `a`.
    #[inline]
    pub(super) fn find(&mut self, kernels: &Kernels, a: &[u64]) {
        with_lanes!(kernels.backend(), |l| l.vectorize(
            #[inline(always)]
            || self.find_with(l, a)
        ));
    }

    #[inline(always)]
    fn find_with<L: Lanes>(&mut self, l: L, a: &[u64]) {
        let (mut start, mut carry, mut scanned) = (0, false, 0);
        // Each run takes time, and many cannot pay: past this count, the rest is one island.
        for _ in 0..(a.len() / 64 + 1).min(2 * MAX_ISLANDS) {
            let Some(run) = next_run(l, a, scanned) else { break };
            scanned = run.end;
            if !is_fill(a[run.start]) {
                continue;
            }
            let negative = a[run.start] != 0;
            // Only the lowest island can start with zeros, which its negation would have to pass.
            while start < run.start && a[start] == 0 && !carry {
                start += 1;
            }
            self.push(Island { start, end: run.start, carry, negative });
            (start, carry) = (run.end, negative);
        }
        let end = start + trim(&a[start..]).len();
        self.push(Island { start, end, carry, negative: false });
    }

    #[inline(always)]
    fn push(&mut self, mut island: Island) {
        if island.start == island.end && island.is_verbatim() {
            return;
        }
        // A run much shorter than both its neighbours would only cut one product into two dearer ones.
        while let Some(below) = self.as_slice().last()
            && 2 * (island.start - below.end) < (below.end - below.start).min(island.end - island.start)
        {
            island = below.join(&island);
            self.count -= 1;
        }
        if self.count == MAX_ISLANDS {
            self.join_closest();
        }
        self.list[self.count].write(island);
        self.count += 1;
    }

    #[cold]
    fn join_closest(&mut self) {
        let list = self.as_slice();
        let upper = (1..list.len()).min_by_key(|&i| list[i].start - list[i - 1].end).unwrap_or(1);
        self.list[upper] = MaybeUninit::new(list[upper - 1].join(&list[upper]));
        self.list.copy_within(upper.., upper - 1);
        self.count -= 1;
    }
}
