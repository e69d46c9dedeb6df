//! Carries across the lanes of a vector.
//!
//! In a vector, add the lanes, then take the bit masks G (overflowed) and P (all ones). The lanes
//! to increment are `((G << 1 | carry) + P) ^ P`: the scalar adder runs the carries through P.
//! Subtraction is the mirror image, with G for the lanes that borrowed and P for those at zero.

use crate::arch::{Lanes, opaque, unroll};
use core::mem::replace;
use core::ops::Range;

/// A run of vectors being added or subtracted, low to high.
struct Adder<L: Lanes, const SUB: bool> {
    l: L,
    /// Plus or minus one.
    step: L::U,
    carry: u64,
}

impl<L: Lanes, const SUB: bool> Adder<L, SUB> {
    #[inline(always)]
    fn new(l: L, carry: u64) -> Self {
        // Knowing the step, the compiler would spend two instructions on AVX-512's masked addition.
        let step = if SUB { u64::MAX } else { 1 };
        Self { l, step: l.splat(if L::N == 8 { opaque(step) } else { step }), carry }
    }

    /// The next `V` vectors of `a ± b`, from their pairs; `V·N ≤ 32`.
    #[inline(always)]
    fn next<const V: usize>(&mut self, pairs: [(L::U, L::U); V]) -> [L::U; V] {
        let (l, mut sums) = (self.l, [self.step; V]);
        let (mut generate, mut propagate) = (0, 0);
        unroll!(i in V => {
            let (a, b) = pairs[i];
            sums[i] = if SUB { l.sub(a, b) } else { l.add(a, b) };
            generate |= u64::from(if SUB { l.less(a, b) } else { l.less(sums[i], a) }) << (i * L::N);
            propagate |= u64::from(l.equal(sums[i], l.splat(if SUB { 0 } else { u64::MAX }))) << (i * L::N);
        });
        let rippled = 2 * generate + propagate + self.carry;
        self.carry = rippled >> (V * L::N);
        unroll!(i in V => { sums[i] = l.add_where(sums[i], self.step, (rippled ^ propagate) as u32, i * L::N) });
        sums
    }

    /// [`Adder::next`] in memory, from limb `at`. Returns where it stopped.
    ///
    /// # Safety
    /// Each pointer covers `V` vectors from there.
    #[inline(always)]
    unsafe fn block<const V: usize>(&mut self, out: *mut u64, a: *const u64, b: *const u64, at: usize) -> usize {
        let (l, mut pairs) = (self.l, [(self.step, self.step); V]);
        // SAFETY: the caller's contract.
        unsafe {
            unroll!(i in V => { pairs[i] = (l.load(a.add(at + i * L::N)), l.load(b.add(at + i * L::N))) });
            let sums = self.next(pairs);
            unroll!(i in V => { l.store(out.add(at + i * L::N), sums[i]) });
        }
        at + V * L::N
    }

    /// Blocks of four vectors for as long as P is empty, as it is in random limbs. Each carry then
    /// ends in the next lane, and G need not leave the vector. Returns where it stopped.
    ///
    /// # Safety
    /// Each pointer covers `limbs`.
    #[inline(always)]
    unsafe fn while_no_ripple(&mut self, out: *mut u64, a: *const u64, b: *const u64, limbs: Range<usize>) -> usize {
        let (l, Range { start: mut at, end }) = (self.l, limbs);
        let mut below = l.splat(self.carry.wrapping_neg());
        while end - at >= 4 * L::N {
            let (mut sums, mut top, mut propagate) = ([below; 4], below, 0);
            unroll!(i in 4 => {
                // SAFETY: the block is within `limbs`.
                let (a, b) = unsafe { (l.load(a.add(at + i * L::N)), l.load(b.add(at + i * L::N))) };
                let sum = if SUB { l.sub(a, b) } else { l.add(a, b) };
                let generate = if SUB { l.less_lanes(a, b) } else { l.less_lanes(sum, a) };
                propagate |= l.equal(sum, l.splat(if SUB { 0 } else { u64::MAX }));
                let minus_carries = l.move_up(replace(&mut top, generate), generate);
                sums[i] = if SUB { l.add(sum, minus_carries) } else { l.sub(sum, minus_carries) };
            });
            if propagate != 0 {
                break;
            }
            // SAFETY: as above.
            unroll!(i in 4 => { unsafe { l.store(out.add(at + i * L::N), sums[i]) } });
            (below, at) = (top, at + 4 * L::N);
        }
        self.carry = u64::from(l.less(l.splat(0), below) >> (L::N - 1));
        at
    }
}

/// `out = a ± b` over `len` limbs. If `SECRET`, it does not branch on their values.
///
/// # Safety
/// Each pointer covers `len` limbs; `out` is `a`, or is `b`, or overlaps neither.
#[inline(always)]
pub(super) unsafe fn pass<L: Lanes, const SUB: bool, const SECRET: bool>(
    l: L,
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    len: usize,
) -> bool {
    // A store across two cache lines costs double, so a long pass first aligns its output.
    let mut done = if len >= 16 * L::N { out.addr().wrapping_neg() / 8 % L::N } else { 0 };
    // SAFETY: each loop stops before it would pass `len`.
    unsafe {
        let mut adder = Adder::<L, SUB>::new(l, singly::<SUB>(out, a, b, 0..done, 0));
        if const { !SECRET && L::N < 8 } {
            done = adder.while_no_ripple(out, a, b, done..len);
        }
        while len - done >= 4 * L::N {
            // Narrow vectors share one mask, which is dear to spread; eight lanes have mask registers.
            if const { L::N < 8 } {
                done = adder.block::<4>(out, a, b, done);
            } else {
                unroll!(_i in 4 => { done = adder.block::<1>(out, a, b, done) });
            }
        }
        while len - done >= L::N {
            done = adder.block::<1>(out, a, b, done);
        }
        singly::<SUB>(out, a, b, done..len, adder.carry) != 0
    }
}

/// # Safety
/// Each pointer covers `limbs`.
#[inline(always)]
unsafe fn singly<const SUB: bool>(
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    limbs: Range<usize>,
    mut carry: u64,
) -> u64 {
    for i in limbs {
        // SAFETY: the caller's contract.
        unsafe {
            let (a, b, old) = (u128::from(*a.add(i)), u128::from(*b.add(i)), u128::from(carry));
            let sum = if SUB { a.wrapping_sub(b + old) } else { a + b + old };
            (*out.add(i), carry) = (sum as u64, (sum >> 64) as u64 & 1);
        }
    }
    carry
}
