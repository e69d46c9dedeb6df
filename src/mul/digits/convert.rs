//! Between limbs and vectors of digits. A vector of digits is a whole number of bytes, so both count in bytes.

use super::carry::Carry;
use super::radix::{DigitRadix, Vector};
use crate::arch::Lanes;
use core::marker::PhantomData;

/// The vectors of digits in `limbs` limbs.
#[inline(always)]
#[allow(clippy::manual_div_ceil, reason = "`div_ceil` takes three times the instructions")]
pub(super) const fn vectors_in<R: DigitRadix>(limbs: usize) -> usize {
    (8 * limbs + R::BYTES - 1) / R::BYTES
}

/// The digits in `limbs` limbs.
#[inline(always)]
#[allow(clippy::manual_div_ceil, reason = "as above")]
pub(super) const fn digits_in<R: DigitRadix>(limbs: usize) -> usize {
    ((64 * limbs as u64 + R::BITS as u64 - 1) / R::BITS as u64) as usize
}

/// Cuts a number into vectors of digits, lowest first. Zeros follow it.
pub(super) struct Reader<'a, R> {
    radix: R,
    at: *const u8,
    /// The bytes from `at` to the end.
    left: usize,
    number: &'a [u64],
}

impl<'a, R: DigitRadix> Reader<'a, R> {
    #[inline(always)]
    pub(super) fn new(radix: R, number: &'a [u64]) -> Self {
        Self { radix, at: number.as_ptr().cast(), left: size_of_val(number), number }
    }

    #[inline(always)]
    pub(super) fn is_done(&self) -> bool {
        self.left == 0
    }

    /// As [`DigitRadix::load`] gives it.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Vector<R> {
        let Self { radix, at, left, number } = *self;
        // SAFETY: `at` moves by whole vectors, and `left` is what remains. The two loads differ only in
        // what the compiler knows.
        unsafe {
            if left >= R::REACH {
                (self.at, self.left) = (at.add(R::BYTES), left - R::BYTES);
                radix.load(at, left, size_of_val(number))
            } else if left > 0 {
                (self.at, self.left) = (at.wrapping_add(R::BYTES), left.saturating_sub(R::BYTES));
                radix.load(at, left, size_of_val(number))
            } else {
                radix.lanes().splat(0)
            }
        }
    }

    /// Fills `to` with the next digits, and nothing above them.
    #[inline(always)]
    pub(super) fn fill(&mut self, to: &mut [Vector<R>]) {
        let l = self.radix.lanes();
        for digits in to {
            *digits = l.and(self.next(), l.splat((1 << R::BITS) - 1));
        }
    }
}

/// Writes a number to limbs, given its sums in order. Those past its end are dropped.
pub(super) struct Writer<'a, R: DigitRadix, const SIGNED: bool> {
    radix: R,
    carry: Carry<R>,
    at: *mut u8,
    /// The bytes from `at` to the end.
    left: usize,
    out: PhantomData<&'a mut [u64]>,
}

impl<'a, R: DigitRadix, const SIGNED: bool> Writer<'a, R, SIGNED> {
    #[inline(always)]
    pub(super) fn new(radix: R, out: &'a mut [u64]) -> Self {
        let carry = if SIGNED { Carry::signed(radix) } else { Carry::new(radix, 0) };
        Self { radix, carry, left: size_of_val(out), at: out.as_mut_ptr().cast(), out: PhantomData }
    }

    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.left == 0
    }

    #[inline(always)]
    pub(super) fn push(&mut self, sums: Vector<R>, secret: bool) {
        let digits = self.carry.digits(if SIGNED { self.carry.lift(sums) } else { sums }, secret);
        let Self { radix, at, left, .. } = *self;
        // SAFETY: as in `Reader::next`.
        unsafe {
            if left >= R::REACH {
                (self.at, self.left) = (at.add(R::BYTES), left - R::BYTES);
                radix.store(at, left, digits);
            } else if left > 0 {
                (self.at, self.left) = (at.wrapping_add(R::BYTES), left.saturating_sub(R::BYTES));
                radix.store(at, left, digits);
            }
        }
    }

    #[inline(always)]
    pub(super) fn push_all(&mut self, sums: &[Vector<R>], secret: bool) {
        for &sums in sums {
            self.push(sums, secret);
        }
    }
}
