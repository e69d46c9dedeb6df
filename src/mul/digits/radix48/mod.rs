//! Radix 2^48, on doubles with a fused multiply-add. Four digits are three limbs.
//!
//! [`column`] has the exact sums, and [`leaf`] the products that are made of them. Here those meet the conversions: each
//! shape that needs no Karatsuba goes from limbs to limbs in one function.

mod column;
pub(crate) mod descending;
mod leaf;

use super::convert::{Reader, Writer, vectors_in};
use super::radix::{DigitRadix, Digits};
use crate::arch::Fma48;
use crate::arch::native::with_default_rounding;
use crate::witness;
use column::{RUN, to_doubles};
use leaf::Frame;

const SHORTER: usize = RUN;
/// Only the stack limits these: the vectors of a longer operand at a time, those of a square, and those of a band.
const PIECE: usize = 40;
const SQUARE_VECTORS: usize = 40;
const BAND_VECTORS: usize = 48;

#[derive(Clone, Copy)]
pub(in crate::mul) struct Radix48<L>(pub(in crate::mul) L);

/// A closure to be returned, which may use the vector instructions of the function that calls it.
macro_rules! inlined {
    ($closure:expr) => {
        core::convert::identity(
            #[inline(always)]
            $closure,
        )
    };
}

impl<L: Fma48> DigitRadix for Radix48<L> {
    type Lanes = L;
    type Frame = [u64; crate::scratch::STACK_LIMBS];
    const NAME: &str = "radix-48 schoolbook";
    const BITS: usize = 48;
    const LEAF_SHORTER: usize = SHORTER;
    const LEAF_LONGER: usize = PIECE;

    #[inline(always)]
    fn lanes(self) -> L {
        self.0
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u8, left: usize, _: usize) -> L::U {
        // SAFETY: the caller's contract. A vector is whole limbs, so what is left is too.
        unsafe { self.0.load_48(from.cast(), left / 8) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8, left: usize, digits: L::U) {
        // SAFETY: as above.
        unsafe { self.0.store_48(to.cast(), left / 8, digits) }
    }

    #[inline(always)]
    fn prepare(self, work: impl FnOnce()) {
        with_default_rounding(work)
    }

    #[inline]
    fn leaf_mul(self, sums: &mut [L::U], a: &[L::U], b: Digits<L::U>) {
        self.leaf_band(sums, a, b.vectors, 0)
    }

    #[inline]
    fn leaf_sqr(self, sums: &mut [L::U], a: Digits<L::U>) {
        self.0.vectorize(
            #[inline(always)]
            move || Frame::<L, SHORTER, SHORTER>::new().square(self.0, self.doubles(a.vectors), filling(sums)),
        )
    }

    #[inline]
    fn leaf_band(self, sums: &mut [L::U], a: &[L::U], b: &[L::U], first: usize) {
        self.0.vectorize(
            #[inline(always)]
            move || {
                let (columns, a, b) = (first..first + sums.len(), self.doubles(a), self.doubles(b));
                Frame::<L, SHORTER, PIECE>::new().product(self.0, columns, a, b, filling(sums))
            },
        )
    }

    #[inline(always)]
    fn try_short<const SQUARE: bool>(self, out: &mut [u64], [a, b]: [&[u64]; 2]) -> bool {
        if SQUARE && a.len() > 3 * SQUARE_VECTORS || !SQUARE && b.len() > 3 * SHORTER && a.len() > 3 * BAND_VECTORS {
            return false;
        }
        witness::running(Self::NAME);
        let l = self.0;
        if !SQUARE && b.len() > 3 * SHORTER {
            self.band::<BAND_VECTORS>(out, [a, b], 0, false)
        } else if const { !SQUARE } {
            self.run(
                #[inline(always)]
                move || {
                    let (a, b) = (self.reading(a, false), self.reading(b, false));
                    Frame::<L, SHORTER, PIECE>::new().product(l, 0..a.0 + b.0, a, b, self.writing(out))
                },
            )
        } else if a.len() <= 3 * SHORTER {
            self.run(
                #[inline(always)]
                move || Frame::<L, SHORTER, SHORTER>::new().square(l, self.reading(a, false), self.writing(out)),
            )
        } else {
            self.run(
                #[inline(always)]
                move || {
                    Frame::<L, SQUARE_VECTORS, SQUARE_VECTORS>::new().square(
                        l,
                        self.reading(a, false),
                        self.writing(out),
                    )
                },
            )
        }
        true
    }

    #[inline(always)]
    fn try_short_band(self, out: &mut [u64], [a, b]: [&[u64]; 2], first: usize, raised: bool) -> bool {
        match a.len().div_ceil(3) {
            ..=SHORTER => self.band::<SHORTER>(out, [a, b], first, raised),
            vectors if vectors <= BAND_VECTORS => self.band::<BAND_VECTORS>(out, [a, b], first, raised),
            _ => return false,
        }
        true
    }
}

impl<L: Fma48> Radix48<L> {
    #[inline]
    fn band<const VECTORS: usize>(self, out: &mut [u64], [a, b]: [&[u64]; 2], first: usize, raised: bool) {
        self.run(
            #[inline(always)]
            move || {
                let (a, b) = (self.reading(a, raised), self.reading(b, raised));
                let columns = first..(first + vectors_in::<Self>(out.len())).min(a.0 + b.0);
                Frame::<L, VECTORS, VECTORS>::new().product(self.0, columns, a, b, self.writing(out))
            },
        );
    }

    #[inline(always)]
    fn run(self, work: impl FnOnce()) {
        with_default_rounding(
            #[inline(always)]
            || self.0.vectorize(work),
        )
    }

    /// The vectors in a number, and a function that gives each in turn. One that is `raised` is first moved up by the
    /// fewest limbs that make it whole vectors.
    #[inline(always)]
    fn reading(self, number: &[u64], raised: bool) -> (usize, impl FnMut(usize) -> L::F) {
        let (head, tail) = number.split_at(if raised { number.len() % 3 } else { 0 });
        let first = match *head {
            [limb] => Some(Reader::new(self, &[0, 0, limb]).next()),
            [low, high] => Some(Reader::new(self, &[0, low, high]).next()),
            _ => None,
        };
        let mut reader = Reader::new(self, tail);
        let vector = inlined!(move |i: usize| match first {
            Some(first) if i == 0 => to_doubles(self.0, first),
            _ => to_doubles(self.0, reader.next()),
        });
        (vectors_in::<Self>(number.len()), vector)
    }

    /// The same for digits.
    #[inline(always)]
    fn doubles(self, vectors: &[L::U]) -> (usize, impl FnMut(usize) -> L::F) {
        (vectors.len(), inlined!(move |i: usize| to_doubles(self.0, vectors[i])))
    }

    /// A function that takes the sums of `out` in turn.
    #[inline(always)]
    fn writing(self, out: &mut [u64]) -> impl FnMut(L::U) {
        let mut writer = Writer::<_, true>::new(self, out);
        inlined!(move |sums: L::U| writer.push(sums, false))
    }
}

/// The same, for sums that stay so.
#[inline(always)]
fn filling<V>(sums: &mut [V]) -> impl FnMut(V) {
    let mut places = sums.iter_mut();
    inlined!(move |sums: V| if let Some(place) = places.next() {
        *place = sums
    })
}
