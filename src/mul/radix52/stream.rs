//! Between limbs and vectors of 52-bit digits. Eight digits are 52 bytes, so both count in bytes.

use crate::arch::{Ifma, RADIX52_MASK, opaque};
use core::marker::PhantomData;

/// The bytes in a vector of digits.
pub(super) const VECTOR_BYTES: usize = 52;

/// The digits of a number, and zeros after them.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    at: *const u8,
    len: usize,
    /// Whether the 64 bytes that end with these are readable.
    long: bool,
    number: PhantomData<&'a [u8]>,
}

impl<'a> Reader<'a> {
    #[inline(always)]
    pub(super) fn new(limbs: &'a [u64]) -> Self {
        Self { at: limbs.as_ptr().cast(), len: size_of_val(limbs), long: limbs.len() >= 8, number: PhantomData }
    }

    /// In bytes.
    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn skip(self, bytes: usize) -> Self {
        let bytes = bytes.min(self.len);
        Self { at: self.at.wrapping_add(bytes), len: self.len - bytes, ..self }
    }

    #[inline(always)]
    pub(super) fn take(self, bytes: usize) -> Self {
        if bytes < self.len { Self { len: bytes, long: bytes >= 64, ..self } } else { self }
    }

    /// The next eight digits, with garbage above bit 52, which the multiplier ignores.
    #[inline(always)]
    pub(super) fn next<L: Ifma>(&mut self, l: L) -> L::U {
        // SAFETY: the loads stay within the number.
        let bytes = unsafe {
            match self.len {
                0 => return l.splat(0),
                64.. => l.load(self.at.cast()),
                len if self.long => l.load_last_bytes(self.at, len),
                len => l.load_bytes(self.at, len),
            }
        };
        *self = self.skip(VECTOR_BYTES);
        l.bytes_to_digits(bytes)
    }
}

/// Where a strip's sums go: a range of bytes, whose first `old` hold a number to add to.
#[derive(Clone, Copy)]
pub(super) struct Writer {
    at: *mut u8,
    len: usize,
    old: usize,
}

impl Writer {
    /// # Safety
    /// `len` bytes at `at` stay valid and unshared while this is in use, and `old ≤ len`.
    #[inline(always)]
    pub(super) unsafe fn new(at: *mut u8, len: usize, old: usize) -> Self {
        Self { at, len, old }
    }

    #[inline(always)]
    pub(super) fn start<L: Ifma>(self, l: L) -> Carrier<L> {
        let mut carrier = Carrier { l, writer: self, addend: l.splat(0), excess: l.splat(0), carry: 0 };
        carrier.load_addend(0);
        carrier
    }
}

/// A [`Writer`] at work: it resolves the carries of each vector of sums, and stores its bytes.
pub(super) struct Carrier<L: Ifma> {
    l: L,
    writer: Writer,
    /// The old digits at the next position, loaded before the last store overwrote their start.
    addend: L::U,
    /// What the last vector's sums held above bit 52.
    excess: L::U,
    carry: u32,
}

impl<L: Ifma> Carrier<L> {
    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.writer.len == 0
    }

    #[inline(always)]
    fn load_addend(&mut self, skip: usize) {
        let (l, Writer { at, old, .. }) = (self.l, self.writer);
        self.addend = l.splat(0);
        if old > skip {
            // These bytes are readable by the contract of `Writer::new`.
            let mut reader = Reader { at: at.wrapping_add(skip), len: old - skip, long: false, number: PhantomData };
            self.addend = l.and(reader.next(l), l.splat(RADIX52_MASK));
        }
    }

    /// Takes the next eight sums, each under `2^63`.
    #[inline(always)]
    pub(super) fn push(&mut self, sums: L::U) {
        let (l, Writer { at, len, old }) = (self.l, self.writer);
        let (mask, sums) = (l.splat(RADIX52_MASK), l.add(sums, self.addend));
        self.load_addend(VECTOR_BYTES);

        // One round leaves each digit under 2^52 + 2^12; the rest is a carry as in `limbs::adder`.
        let excess = l.shr(sums, l.splat(52));
        let digits = l.add(l.and(sums, mask), l.window(self.excess, excess, 7));
        let propagate = l.equal(digits, mask);
        let rippled = 2 * l.less(mask, digits) + propagate + self.carry;
        let bytes = l.digits_to_bytes(l.add_where(digits, l.splat(opaque(1)), rippled ^ propagate, 0));
        (self.excess, self.carry) = (excess, rippled >> 8);

        // SAFETY: the contract of `Writer::new`. The next store overwrites the 12 bytes of garbage.
        unsafe { if len >= 64 { l.store(at.cast(), bytes) } else { l.store_bytes(at, len, bytes) } }
        let (len, old) = (len.saturating_sub(VECTOR_BYTES), old.saturating_sub(VECTOR_BYTES));
        self.writer = Writer { at: at.wrapping_add(VECTOR_BYTES), len, old };
    }
}
