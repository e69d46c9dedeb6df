//! From lanes that hold sums to lanes that hold digits of 52 bits.

use crate::arch::montgomery::WideLanes;
use crate::arch::{MAX_LANES, RADIX52_MASK, opaque};

/// The carries of `P` numbers, 1 or 2, whose vectors pass from low to high. Two take the even and the odd lanes.
///
/// Each digit first takes the 12 top bits of the one below. It is then under `2^52 + 2^12`, so it
/// carries at most one. An addition of bit masks ripples those carries through the digits that are all ones.
pub(super) struct Carries<L: WideLanes, const P: usize> {
    l: L,
    /// Hidden: knowing it, the compiler would spend two instructions on a masked addition.
    one: L::U,
    /// The top bits of the last vector's lanes.
    over: L::U,
    /// What left the top of each number's addition of masks.
    rippled: [u32; P],
}

impl<L: WideLanes, const P: usize> Carries<L, P> {
    #[inline(always)]
    pub(super) fn new(l: L) -> Self {
        Self { l, one: l.splat(opaque(1)), over: l.splat(0), rippled: [0; P] }
    }

    /// The lanes that a carry reaches, given those that start one and those that pass one on.
    #[inline(always)]
    fn ripple(&mut self, starts: u32, passes_on: u32) -> u32 {
        if P == 1 {
            let sum = 2 * starts + passes_on + self.rippled[0];
            self.rippled[0] = sum >> MAX_LANES;
            return sum ^ passes_on;
        }
        let mut reached = 0;
        for (rippled, own) in self.rippled.iter_mut().zip([0x55, 0xaa]) {
            // The other number's lanes pass everything on.
            let sum = 4 * (starts & own) + (passes_on | 0xff ^ own) + *rippled;
            *rippled = sum >> MAX_LANES;
            reached |= sum & own;
        }
        reached ^ passes_on
    }

    /// The digits of the next vector.
    #[inline(always)]
    pub(super) fn digits(&mut self, sum: L::U) -> L::U {
        let (l, full) = (self.l, self.l.splat(RADIX52_MASK));
        let over = l.shr(sum, l.splat(52));
        let digits = l.add(l.and(sum, full), l.window(core::mem::replace(&mut self.over, over), over, MAX_LANES - P));
        let reached = self.ripple(l.less(full, digits), l.equal(digits, full));
        l.and(l.add_where(digits, self.one, reached, 0), full)
    }

    /// The next vector with the carries added to it, and left as sums.
    #[inline(always)]
    pub(super) fn add_to(mut self, sum: L::U) -> L::U {
        let (l, reached) = (self.l, self.ripple(0, 0));
        l.add_where(l.add(sum, l.window(self.over, l.splat(0), MAX_LANES - P)), self.one, reached, 0)
    }
}
