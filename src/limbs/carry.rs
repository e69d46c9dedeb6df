//! Addition and subtraction.
//!
//! In a vector, add the lanes, then take the bit masks G (overflowed) and P (all ones). The lanes
//! to increment are `((G << 1 | carry) + P) ^ P`: the scalar adder runs the carries through P.
//! Subtraction is the mirror image, with G for the lanes that borrowed and P for those at zero.

use super::no_carry;
use crate::arch::{Lanes, opaque, unroll, with_lanes};
use crate::kernels::Kernels;
use crate::thresholds::Threshold;
use core::hint::select_unpredictable;
use core::ops::Range;

/// Adds `limb` to `a` and returns the carry. It stops where the carry does.
#[inline]
#[must_use]
pub(crate) fn add_limb(a: &mut [u64], mut limb: u64) -> bool {
    for a in a {
        let carry;
        (*a, carry) = a.overflowing_add(limb);
        if !carry {
            return false;
        }
        limb = 1;
    }
    limb != 0
}

/// Subtracts `limb` from `a` and returns the borrow. It stops where the borrow does.
#[inline]
#[must_use]
pub(crate) fn sub_limb(a: &mut [u64], mut limb: u64) -> bool {
    for a in a {
        let borrow;
        (*a, borrow) = a.overflowing_sub(limb);
        if !borrow {
            return false;
        }
        limb = 1;
    }
    limb != 0
}

/// Adds a signed `value` under `2^126` to `limbs`, and returns what is left over the top.
#[inline]
pub(crate) fn add_signed(limbs: &mut [u64], mut value: i128) -> i128 {
    for (i, limb) in limbs.iter_mut().enumerate() {
        // Two limbs nearly always absorb it, and testing sooner would mispredict.
        if i >= 2 && value == 0 {
            break;
        }
        value += i128::from(*limb);
        (*limb, value) = (value as u64, value >> 64);
    }
    value
}

#[inline(always)]
fn ripple<const SUB: bool>(a: &mut [u64], carry: bool) -> bool {
    if SUB { sub_limb(a, carry.into()) } else { add_limb(a, carry.into()) }
}

/// A run of vectors being added or subtracted, low to high.
pub(crate) struct Adder<L: Lanes, const SUB: bool> {
    l: L,
    /// Plus or minus one.
    step: L::U,
    pub(crate) carry: u64,
}

impl<L: Lanes, const SUB: bool> Adder<L, SUB> {
    #[inline(always)]
    pub(crate) fn new(l: L, carry: u64) -> Self {
        // Knowing the step, the compiler would spend two instructions on AVX-512's masked addition.
        let step = if SUB { u64::MAX } else { 1 };
        Self { l, step: l.splat(if L::N == 8 { opaque(step) } else { step }), carry }
    }

    /// The next `V` vectors of `a ± b`, from their pairs; `V·N ≤ 32`.
    #[inline(always)]
    pub(crate) fn next<const V: usize>(&mut self, pairs: [(L::U, L::U); V]) -> [L::U; V] {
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
}

/// # Safety
/// As for [`Kernels::carry_pass`].
#[inline(always)]
unsafe fn vector_pass<L: Lanes, const SUB: bool>(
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

impl Kernels {
    /// `out = a ± b` over `len` limbs. Branches and addresses never depend on the values.
    ///
    /// # Safety
    /// Each pointer covers `len` limbs; `out` is `a`, or is `b`, or overlaps neither.
    #[inline(always)]
    pub(crate) unsafe fn carry_pass<const SUB: bool>(
        &self,
        out: *mut u64,
        a: *const u64,
        b: *const u64,
        len: usize,
    ) -> bool {
        // SAFETY: the caller's contract; the word kernels get a positive length.
        unsafe {
            if self.reaches(Threshold::VectorAdd, len) {
                self.vector_pass::<SUB>(out, a, b, len)
            } else {
                len != 0 && (if SUB { self.words().sub } else { self.words().add })(out, a, len, b) != 0
            }
        }
    }

    /// # Safety
    /// As for [`Kernels::carry_pass`].
    #[inline(never)]
    unsafe fn vector_pass<const SUB: bool>(&self, out: *mut u64, a: *const u64, b: *const u64, len: usize) -> bool {
        with_lanes!(self.backend(), |l| l.vectorize(
            #[inline(always)]
            // SAFETY: the caller's contract.
            move || unsafe { vector_pass::<_, SUB>(l, out, a, b, len) }
        ))
    }

    #[inline]
    #[track_caller]
    fn add_or_sub<const SUB: bool>(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        if out.len() != a.len() || a.len() != b.len() {
            return self.add_or_sub_shorter::<SUB>(out, a, b);
        }
        // SAFETY: the lengths are equal, and `out` is borrowed exclusively.
        unsafe { self.carry_pass::<SUB>(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), a.len()) }
    }

    #[inline(never)]
    #[track_caller]
    fn add_or_sub_shorter<const SUB: bool>(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        let (out_len, n, m) = (out.len(), a.len(), b.len());
        assert!(
            out_len == n && m <= n,
            "the output ({out_len} limbs) must be as long as the first operand ({n}), and the second ({m}) no longer"
        );
        // SAFETY: all three cover `m` limbs, and `out` is borrowed exclusively.
        let carry = unsafe { self.carry_pass::<SUB>(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), m) };
        out[m..].copy_from_slice(&a[m..]);
        ripple::<SUB>(&mut out[m..], carry)
    }

    #[inline]
    fn add_or_sub_assign<const SUB: bool>(&self, a: &mut [u64], b: &[u64]) -> bool {
        let (low, high) = a.split_at_mut(b.len());
        let low = low.as_mut_ptr();
        // SAFETY: both cover `b.len()` limbs, and `a` is borrowed exclusively.
        ripple::<SUB>(high, unsafe { self.carry_pass::<SUB>(low, low, b.as_ptr(), b.len()) })
    }

    /// `out = a + b`, where `out` is as long as `a`, and `b` no longer.
    #[inline]
    #[must_use]
    #[track_caller]
    pub(crate) fn add(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        self.add_or_sub::<false>(out, a, b)
    }

    /// `out = a − b`, where `out` is as long as `a`, and `b` no longer.
    #[inline]
    #[must_use]
    #[track_caller]
    pub(crate) fn sub(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        self.add_or_sub::<true>(out, a, b)
    }

    /// `a += b`, where `b` is no longer than `a`.
    #[inline]
    #[must_use]
    pub(crate) fn add_assign(&self, a: &mut [u64], b: &[u64]) -> bool {
        self.add_or_sub_assign::<false>(a, b)
    }

    /// `a −= b`, where `b` is no longer than `a`.
    #[inline]
    #[must_use]
    pub(crate) fn sub_assign(&self, a: &mut [u64], b: &[u64]) -> bool {
        self.add_or_sub_assign::<true>(a, b)
    }

    /// `a = b − a`, for equal lengths.
    #[inline]
    #[must_use]
    pub(crate) fn sub_from(&self, a: &mut [u64], b: &[u64]) -> bool {
        assert_eq!(a.len(), b.len());
        let a = a.as_mut_ptr();
        // SAFETY: both cover `b.len()` limbs, and `a` is borrowed exclusively.
        unsafe { self.carry_pass::<true>(a, b.as_ptr(), a, b.len()) }
    }

    /// `out = |a − b|`, where `out` is as long as `a`, and `b` no longer. Returns whether `a < b`.
    #[inline(always)]
    pub(crate) fn abs_diff(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        let ((a, a_top), (out, out_top)) = (a.split_at(b.len()), out.split_at_mut(b.len()));
        let negative = a_top.iter().all(|&limb| limb == 0) && a.iter().rev().lt(b.iter().rev());
        let (larger, smaller) = select_unpredictable(negative, (b, a), (a, b));
        // SAFETY: all three have `b.len()` limbs, and `out` is borrowed exclusively.
        let mut borrow =
            unsafe { self.carry_pass::<true>(out.as_mut_ptr(), larger.as_ptr(), smaller.as_ptr(), b.len()) };
        for (out, limb) in out_top.iter_mut().zip(a_top) {
            (*out, borrow) = limb.overflowing_sub(borrow.into());
        }
        no_carry(borrow);
        negative
    }
}
