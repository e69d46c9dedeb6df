//! Turns sums into digits. With `w` bits in a digit, the *excess* of a sum is all that it holds above them.
//!
//! A first *round* moves each excess one lane up. That leaves every lane at most a little over `2^w`, so in
//! random numbers it is nearly always the end. What remains is a carry of one out of each lane that is
//! still over, which *ripples* on through any lanes that are all ones. As in `limbs::adder`, a scalar
//! addition of two bit masks finds the lanes that it reaches.
//!
//! Sums may be negative. With `K = 2^min(63 − w, 15)`, adding `K·2^w − K` to each, and `K` to the lowest, makes
//! them all positive: each lane lends the one below `K·2^w`, at the price of `K`. The number changes only by
//! the top lane's loan, which lies above its last digit.

use super::radix::{DigitRadix, Vector};
use crate::arch::{Lanes, opaque};
use core::mem::replace;

/// The carries along a run of vectors, lowest first.
pub(super) struct Carry<R: DigitRadix> {
    radix: R,
    /// Of the last vector.
    excess: Vector<R>,
    /// The ripple that left it.
    ripple: u32,
}

impl<R: DigitRadix> Carry<R> {
    const MASK: u64 = (1 << R::BITS) - 1;
    /// `K` above.
    const LOAN: u64 = 1 << if 63 - R::BITS < 15 { 63 - R::BITS } else { 15 };
    /// Signed sums must be under this many times `2^w` in magnitude.
    pub(super) const LIMIT: usize = Self::LOAN as usize - 1;

    /// For unsigned sums, to whose lowest `first` is added.
    #[inline(always)]
    pub(super) fn new(radix: R, first: u64) -> Self {
        Self { radix, excess: radix.lanes().splat(first), ripple: 0 }
    }

    /// For signed sums, each of which must pass through [`Carry::lift`].
    #[inline(always)]
    pub(super) fn signed(radix: R) -> Self {
        Self::new(radix, Self::LOAN)
    }

    #[inline(always)]
    pub(super) fn lift(&self, sums: Vector<R>) -> Vector<R> {
        let l = self.radix.lanes();
        l.add(sums, l.splat(Self::LOAN * Self::MASK))
    }

    #[inline(always)]
    pub(super) fn round(&mut self, sums: Vector<R>) -> Vector<R> {
        let l = self.radix.lanes();
        let excess = l.shr(sums, l.splat(R::BITS as u64));
        l.add(l.and(sums, l.splat(Self::MASK)), l.move_up(replace(&mut self.excess, excess), excess))
    }

    /// A bit for each lane that is over a digit.
    #[inline(always)]
    pub(super) fn overflows(&self, lanes: Vector<R>) -> u32 {
        let l = self.radix.lanes();
        // Only eight lanes compare unsigned values in one instruction.
        if R::Lanes::N == 8 {
            l.less(l.splat(Self::MASK), lanes)
        } else {
            l.equal(l.shr(lanes, l.splat(R::BITS as u64)), l.splat(1))
        }
    }

    /// The digits of a vector that has had its round, with garbage above each. It does not branch.
    #[inline(always)]
    pub(super) fn ripple(&mut self, lanes: Vector<R>) -> Vector<R> {
        let l = self.radix.lanes();
        let all_ones = l.equal(lanes, l.splat(Self::MASK));
        let reached = 2 * self.overflows(lanes) + all_ones + self.ripple;
        self.ripple = reached >> R::Lanes::N;
        l.add_where(lanes, l.splat(opaque(1)), reached ^ all_ones, 0)
    }

    /// The next digits. Unless they are `secret`, the ripple is skipped where there is none.
    #[inline(always)]
    pub(super) fn digits(&mut self, sums: Vector<R>, secret: bool) -> Vector<R> {
        #[cold]
        fn rarely() {}
        let (l, lanes) = (self.radix.lanes(), self.round(sums));
        if !secret {
            if self.overflows(lanes) | self.ripple == 0 {
                return lanes;
            }
            rarely();
        }
        l.and(self.ripple(lanes), l.splat(Self::MASK))
    }
}

/// The bound of sums after [`squeeze`], in units of `2^w`.
pub(super) const SQUEEZED: usize = 2;

/// Shrinks signed sums by one round, for a number that is not negative and fits their places.
///
/// The top lane keeps its excess. The lanes under it are then positive, and together under two of its
/// units, so it lies between −2 and `2^w`.
pub(super) fn squeeze<R: DigitRadix>(radix: R, sums: &mut [Vector<R>]) {
    let l = radix.lanes();
    l.vectorize(
        #[inline(always)]
        move || {
            let mut carry = Carry::signed(radix);
            for sums in sums.iter_mut() {
                *sums = carry.round(carry.lift(*sums));
            }
            let kept = l.shl(l.sub(carry.excess, l.splat(Carry::<R>::LOAN)), l.splat(R::BITS as u64));
            if let Some(top) = sums.last_mut() {
                *top = l.add_where(*top, kept, 1 << (R::Lanes::N - 1), 0);
            }
        },
    )
}
