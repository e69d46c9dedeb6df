//! Addition and subtraction of slices. All of it is variable-time but [`Kernels::timed_pass`].

use super::{adder, no_carry};
use crate::arch::{Kernel, Lanes, with_lanes};
use crate::kernels::Kernels;
use crate::thresholds::Threshold;
use core::hint::select_unpredictable;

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

impl Kernels {
    /// `out = a ± b` over `len` limbs.
    ///
    /// # Safety
    /// Each pointer covers `len` limbs; `out` is `a`, or is `b`, or overlaps neither.
    #[inline(always)]
    pub(super) unsafe fn carry_pass<const SUB: bool>(
        &self,
        out: *mut u64,
        a: *const u64,
        b: *const u64,
        len: usize,
    ) -> bool {
        // SAFETY: the caller's contract.
        unsafe { self.timed_pass::<SUB, false>(out, a, b, len) }
    }

    /// [`Kernels::carry_pass`]. If `SECRET`, branches and addresses never depend on the values.
    ///
    /// # Safety
    /// As for that.
    #[inline(always)]
    pub(crate) unsafe fn timed_pass<const SUB: bool, const SECRET: bool>(
        &self,
        out: *mut u64,
        a: *const u64,
        b: *const u64,
        len: usize,
    ) -> bool {
        // SAFETY: the caller's contract, and the kernel is the one for this length.
        unsafe {
            match self.word_sum::<SUB>(len) {
                Some(kernel) => kernel(out, a, len, b) != 0,
                None => len != 0 && self.vector_pass::<SUB, SECRET>(out, a, b, len),
            }
        }
    }

    /// The word kernel for a sum or difference of `len` limbs, if one takes it.
    #[inline(always)]
    pub(super) fn word_sum<const SUB: bool>(&self, len: usize) -> Option<Kernel> {
        let kernels = if SUB { &self.words().sub } else { &self.words().add };
        if self.reaches(Threshold::VectorAdd, len) { None } else { kernels.get(len) }
    }

    /// # Safety
    /// As for [`Kernels::carry_pass`].
    #[inline(never)]
    unsafe fn vector_pass<const SUB: bool, const SECRET: bool>(
        &self,
        out: *mut u64,
        a: *const u64,
        b: *const u64,
        len: usize,
    ) -> bool {
        with_lanes!(self.backend(), |l| l.vectorize(
            #[inline(always)]
            // SAFETY: the caller's contract.
            move || unsafe { adder::pass::<_, SUB, SECRET>(l, out, a, b, len) }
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
