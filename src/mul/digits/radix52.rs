//! Radix 2^52, on AVX-512's integer multiplier. Eight digits are 52 bytes. Its leaves are [`horner`].

use super::columns52;
use super::horner::{self, WIDEST};
use super::radix::{DigitRadix, Digits};
use crate::arch::{Ifma, unroll};

#[derive(Clone, Copy)]
pub(in crate::mul) struct Radix52<L>(pub(in crate::mul) L);

impl<L: Ifma> DigitRadix for Radix52<L> {
    type Lanes = L;
    type Frame = [u64; crate::scratch::STACK_LIMBS];
    const NAME: &str = "radix-52 schoolbook";
    const BITS: usize = 52;
    const LEAF_SHORTER: usize = WIDEST;
    const LEAF_LONGER: usize = WIDEST;
    /// Its sums then stay within half the limit.
    const BAND_SHORTER: usize = 63;
    const BAND_LONGER: usize = usize::MAX;

    #[inline(always)]
    fn lanes(self) -> L {
        self.0
    }

    /// It leaves garbage above each digit.
    #[inline(always)]
    unsafe fn load(self, from: *const u8, left: usize, len: usize) -> L::U {
        let l = self.0;
        // SAFETY: each load stays within the number.
        l.bytes_to_digits(unsafe {
            match left {
                64.. => l.load(from.cast()),
                _ if len >= 64 => l.load_last_bytes(from, left),
                _ => l.load_bytes(from, left),
            }
        })
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8, left: usize, digits: L::U) {
        let (l, bytes) = (self.0, self.0.digits_to_bytes(digits));
        // SAFETY: each store stays within the number.
        unsafe { if left >= 64 { l.store(to.cast(), bytes) } else { l.store_bytes(to, left, bytes) } }
    }

    #[inline]
    fn leaf_mul(self, sums: &mut [L::U], a: &[L::U], b: Digits<L::U>) {
        leaf::<L, false>(self.0, sums, a, b)
    }

    #[inline]
    fn leaf_band(self, sums: &mut [L::U], a: &[L::U], b: &[L::U], first: usize) {
        let b = lanes_of::<L>(b, 8 * b.len()).as_chunks().0;
        self.0.vectorize(
            #[inline(always)]
            move || columns52::band(self.0, sums, a, b, first),
        )
    }

    #[inline]
    fn leaf_sqr(self, sums: &mut [L::U], a: Digits<L::U>) {
        leaf::<L, true>(self.0, sums, a.vectors, a)
    }
}

/// The first `count` lanes of `vectors`, in memory.
#[inline(always)]
fn lanes_of<L: Ifma>(vectors: &[L::U], count: usize) -> &[u64] {
    // SAFETY: a vector is eight limbs.
    &(unsafe { core::slice::from_raw_parts(vectors.as_ptr().cast(), 8 * vectors.len()) })[..count]
}

#[inline(always)]
fn leaf<L: Ifma, const SQUARE: bool>(l: L, sums: &mut [L::U], a: &[L::U], b: Digits<L::U>) {
    let b = lanes_of::<L>(b.vectors, b.count);
    macro_rules! widths {
        ($($width:literal)*) => {
            match a.len() {
                $($width => leaf_of_width::<L, $width, SQUARE>(l, sums, a, b),)*
                _ => leaf_of_width::<L, WIDEST, SQUARE>(l, sums, a, b),
            }
        };
    }
    widths!(1 2 3 4 5 6 7 8 9)
}

#[inline(always)]
fn leaf_of_width<L: Ifma, const W: usize, const SQUARE: bool>(l: L, sums: &mut [L::U], a: &[L::U], b: &[u64]) {
    l.vectorize(
        #[inline(always)]
        move || {
            let a: [L::U; W] = *<&[L::U; W]>::try_from(a).expect("a leaf is at most `WIDEST` vectors");
            assert!(!SQUARE || b.len() > 8 * (W - 1));
            let [low, high] = horner::product::<L, W, SQUARE>(l, &a, b).0;
            let (first, rest) = sums.split_at_mut(W);
            unroll!(k in W => { first[k] = low[k] });
            unroll!(k in W => {
                let Some(sum) = rest.get_mut(k) else { return };
                *sum = high[k];
            });
        },
    )
}
