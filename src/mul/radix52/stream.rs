//! Between limbs and vectors of 52-bit digits. Eight digits are 52 bytes, so both count in bytes.

use crate::arch::{Ifma, RADIX52_MASK, opaque, unroll};
use core::marker::PhantomData;

/// The bytes in a vector of digits.
pub(super) const VECTOR_BYTES: usize = 52;

/// The calls of [`Carrier::advance`] that a vector takes: one for each lane move of a step.
pub(super) const STAGES: usize = 8;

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
        let zero = l.splat(0);
        let mut carrier = Carrier {
            l,
            writer: self,
            addend: zero,
            excess: zero,
            carry: 0,
            held: zero,
            holding: false,
            increments: 0,
        };
        carrier.load_addend(0);
        carrier
    }
}

/// A [`Writer`] at work: it resolves the carries of each vector of sums, and stores its bytes.
///
/// That is one chain of about fifty cycles, which in one piece holds up the instructions behind it.
/// So it is cut into stages, to go between the multiplications of the next vector.
pub(super) struct Carrier<L: Ifma> {
    l: L,
    writer: Writer,
    /// The old digits at the next position, loaded before the last store overwrote their start.
    addend: L::U,
    /// What the last vector's sums held above bit 52.
    excess: L::U,
    carry: u32,
    /// The vector that is passing through the stages, if `holding`.
    held: L::U,
    holding: bool,
    /// Its lanes that a carry reaches.
    increments: u32,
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

    /// Takes the next eight sums, each under `2^63`. All the [`STAGES`] must run before any more come.
    #[inline(always)]
    pub(super) fn hold(&mut self, sums: L::U) {
        debug_assert!(!self.holding);
        (self.held, self.holding) = (sums, true);
    }

    /// Runs every stage at once.
    #[inline(always)]
    pub(super) fn flush(&mut self) {
        unroll!(stage in STAGES => { self.advance(stage) });
    }

    /// One stage on the way from the held sums, if there are any, to their bytes in memory.
    #[inline(always)]
    pub(super) fn advance(&mut self, stage: usize) {
        let (l, Writer { at, len, old }) = (self.l, self.writer);
        let mask = l.splat(RADIX52_MASK);
        match stage {
            _ if !self.holding => {}
            // One round leaves each digit under 2^52 + 2^12.
            0 => {
                let sums = l.add(self.held, self.addend);
                let excess = l.shr(sums, l.splat(52));
                self.held = l.pin_digits(l.add(l.and(sums, mask), l.window(self.excess, excess, 7)));
                self.excess = excess;
                self.load_addend(VECTOR_BYTES);
            }
            // The rest is a carry as in `limbs::adder`.
            2 => {
                let propagate = l.equal(self.held, mask);
                let rippled = 2 * l.less(mask, self.held) + propagate + self.carry;
                (self.increments, self.carry) = (rippled ^ propagate, rippled >> 8);
            }
            4 => self.held = l.pin_digits(l.add_where(self.held, l.splat(opaque(1)), self.increments, 0)),
            6 => self.held = l.pin_digits(l.digits_to_bytes(self.held)),
            7 => {
                // SAFETY: the contract of `Writer::new`. The next store overwrites the 12 bytes of garbage.
                unsafe { if len >= 64 { l.store(at.cast(), self.held) } else { l.store_bytes(at, len, self.held) } }
                let (len, old) = (len.saturating_sub(VECTOR_BYTES), old.saturating_sub(VECTOR_BYTES));
                (self.writer, self.holding) = (Writer { at: at.wrapping_add(VECTOR_BYTES), len, old }, false);
            }
            _ => {}
        }
    }
}
