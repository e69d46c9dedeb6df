//! Radix 2^28, on two lanes with 32-bit multipliers. Two digits are seven bytes. Nothing here branches on a value.
//!
//! A product of two digits fits in a lane, so [`columns`] has no halves to keep apart. A leaf then makes them: it
//! moves the high bits of each column to the next. A product that needs no Karatsuba goes from limbs to limbs at once.

mod columns;

use super::convert::{Reader, vectors_in};
use super::radix::{DigitRadix, Digits};
use crate::arch::{Mul32, unroll};
use crate::scratch::STACK_LIMBS;
use crate::witness;
use columns::{BLOCK, Block, MAX_DIGITS, MAX_TERMS, Operand, Room};
use core::marker::PhantomData;

const BITS: usize = 28;
const MASK: u64 = (1 << BITS) - 1;

#[derive(Clone, Copy)]
pub(in crate::mul) struct Radix28<L>(pub(in crate::mul) L);

impl<L: Mul32> DigitRadix for Radix28<L> {
    type Lanes = L;
    /// Narrow digits take more room.
    type Frame = [u64; STACK_LIMBS * 5 / 4];
    const NAME: &str = "radix-28 schoolbook";
    const BITS: usize = BITS;
    const REACH: usize = 8;
    const LEAF_SHORTER: usize = MAX_TERMS / 2;
    const LEAF_LONGER: usize = MAX_DIGITS / 2;

    #[inline(always)]
    fn lanes(self) -> L {
        self.0
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u8, left: usize, _: usize) -> L::U {
        // SAFETY: the caller's contract.
        let word = unsafe { load_word(from, left) };
        self.0.of_lanes([word, word >> BITS])
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8, left: usize, digits: L::U) {
        let [low, high] = self.0.to_lanes(digits);
        // SAFETY: the caller's contract.
        unsafe { store_word(to, left, low & MASK | high << BITS) }
    }

    #[inline]
    fn leaf_mul(self, sums: &mut [L::U], a: &[L::U], b: Digits<L::U>) {
        self.leaf_band(sums, a, b.vectors, 0)
    }

    #[inline(never)]
    fn leaf_band(self, sums: &mut [L::U], a: &[L::U], b: &[L::U], first: usize) {
        assert!(a.len().min(b.len()) <= Self::LEAF_SHORTER && first + sums.len() <= a.len() + b.len());
        let (mut x, mut y) = (Room::new(), Room::new());
        let (x, y) = (self.of_digits(&mut x, a), self.of_digits(&mut y, b));
        // SAFETY: the columns are under the sum of the lengths.
        self.to_sums(sums, |k| unsafe { columns::product(self.0, x, y, 2 * first + k) })
    }

    #[inline(never)]
    fn leaf_sqr(self, sums: &mut [L::U], a: Digits<L::U>) {
        assert!(a.vectors.len() <= Self::LEAF_SHORTER && sums.len() <= 2 * a.vectors.len());
        let mut x = Room::new();
        let x = self.of_digits(&mut x, a.vectors);
        // SAFETY: as above.
        self.to_sums(sums, |k| unsafe { columns::square(self.0, x, k) })
    }

    #[inline(always)]
    fn try_short<const SQUARE: bool>(self, out: &mut [u64], [a, b]: [&[u64]; 2]) -> bool {
        let fits = Self::is_leaf(a, b);
        if fits {
            witness::running(Self::NAME);
            if SQUARE { self.square(out, a) } else { self.low_product(out, a, b) }
        }
        fits
    }

    #[inline(always)]
    fn try_short_band(self, out: &mut [u64], [a, b]: [&[u64]; 2], first: usize, raised: bool) -> bool {
        let fits = first == 0 && !raised && Self::is_leaf(a, b);
        if fits {
            self.low_product(out, a, b)
        }
        fits
    }
}

impl<L: Mul32> Radix28<L> {
    #[inline(always)]
    fn is_leaf(a: &[u64], b: &[u64]) -> bool {
        a.len() <= Self::LEAF_LONGER * Self::BYTES / 8 && b.len() <= Self::LEAF_SHORTER * Self::BYTES / 8
    }

    /// As much of `a·b` as `out` holds.
    #[inline(never)]
    fn low_product(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        assert!(out.len() <= a.len() + b.len());
        let (mut x, mut y) = (Room::new(), Room::new());
        let (x, y) = (self.of_limbs(&mut x, a), self.of_limbs(&mut y, b));
        // SAFETY: the digits cover the operands, so a column that starts in `out` is under the sum of their lengths.
        self.to_limbs(out, |k| unsafe { columns::product(self.0, x, y, k) })
    }

    #[inline(never)]
    fn square(self, out: &mut [u64], a: &[u64]) {
        assert!(out.len() <= 2 * a.len());
        let mut x = Room::new();
        let x = self.of_limbs(&mut x, a);
        // SAFETY: as above.
        self.to_limbs(out, |k| unsafe { columns::square(self.0, x, k) })
    }

    #[inline(always)]
    fn of_limbs<'a>(self, room: &'a mut Room, number: &[u64]) -> Operand<'a> {
        let (l, mut reader) = (self.0, Reader::new(self, number));
        let mask = l.splat(MASK << 32 | MASK);
        room.fill(l, vectors_in::<Self>(number.len()), || l.and(l.narrow([reader.next(), reader.next()]), mask))
    }

    #[inline(always)]
    fn of_digits<'a>(self, room: &'a mut Room, vectors: &[L::U]) -> Operand<'a> {
        let (l, mut rest) = (self.0, vectors.iter().copied());
        room.fill(l, vectors.len(), || l.narrow([(); 2].map(|()| rest.next().unwrap_or(l.splat(0)))))
    }

    /// Fills `sums` from the `block` at each column. A sum is its column's low bits and the high bits from below.
    #[inline(always)]
    fn to_sums(self, sums: &mut [L::U], mut block: impl FnMut(usize) -> Block<L>) {
        let (l, mut below) = (self.0, self.0.splat(0));
        for (index, sums) in sums.chunks_mut(BLOCK / 2).enumerate() {
            let columns = block(BLOCK * index);
            unroll!(i in 4 => {
                let high = l.shr(columns[i], l.splat(BITS as u64));
                if let Some(sum) = sums.get_mut(i) {
                    *sum = l.add(l.and(columns[i], l.splat(MASK)), l.move_up(below, high));
                }
                below = high;
            });
        }
    }

    /// Fills `out` likewise. The carries run in general registers, which would otherwise be idle.
    #[inline(always)]
    fn to_limbs(self, out: &mut [u64], mut block: impl FnMut(usize) -> Block<L>) {
        let (mut writer, mut k) = (ColumnWriter::new(out), 0);
        while writer.left > 0 {
            let columns = block(k);
            if writer.left > BLOCK / 2 * Self::BYTES {
                // The same steps, but here the compiler knows that each has room.
                unroll!(i in 4 => { writer.push(self.0.to_lanes(columns[i]), 8) });
            } else {
                unroll!(i in 4 => { writer.push(self.0.to_lanes(columns[i]), writer.left) });
            }
            k += BLOCK;
        }
    }
}

/// Writes a number to limbs, given its whole columns in order. `convert::Writer` takes sums, and carries in vectors.
struct ColumnWriter<'a> {
    at: *mut u8,
    /// The bytes from `at` to the end.
    left: usize,
    carry: u64,
    out: PhantomData<&'a mut [u64]>,
}

impl<'a> ColumnWriter<'a> {
    #[inline(always)]
    fn new(out: &'a mut [u64]) -> Self {
        Self { at: out.as_mut_ptr().cast(), left: size_of_val(out), carry: 0, out: PhantomData }
    }

    /// `room` is `left`, or 8 if that is less.
    #[inline(always)]
    fn push(&mut self, [low, high]: [u64; 2], room: usize) {
        debug_assert!(room.min(8) == self.left.min(8));
        let low = low + self.carry;
        let high = high + (low >> BITS);
        if room > 0 {
            // SAFETY: `left` bytes of a whole number of limbs remain.
            unsafe { store_word(self.at, room, low & MASK | high << BITS) };
        }
        let step = room.min(7);
        (self.at, self.left, self.carry) = (self.at.wrapping_add(step), self.left - step, high >> BITS);
    }
}

/// Eight bytes, or the `left ≥ 1` that end a number and then zeros.
///
/// # Safety
/// The number is readable limbs.
#[inline(always)]
unsafe fn load_word(from: *const u8, left: usize) -> u64 {
    let before = 8usize.saturating_sub(left);
    // SAFETY: these are the next eight bytes or the last eight.
    unsafe { from.sub(before).cast::<u64>().read_unaligned() >> (8 * before) }
}

/// Stores eight bytes, or the `left ≥ 1` that end a number.
///
/// # Safety
/// The number is writable limbs.
#[inline(always)]
unsafe fn store_word(to: *mut u8, left: usize, word: u64) {
    let before = 8usize.saturating_sub(left);
    // SAFETY: as in `load_word`.
    unsafe {
        let to = to.sub(before).cast::<u64>();
        let kept = if before > 0 { to.read_unaligned() & ((1 << (8 * before)) - 1) } else { 0 };
        to.write_unaligned(kept | word << (8 * before));
    }
}
