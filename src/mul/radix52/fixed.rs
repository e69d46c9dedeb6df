//! Kernels for short operands of a fixed length, where the general loop's tests and masks would cost
//! as much as its products.

use super::stream::{Reader, VECTOR_BYTES, Writer};
use super::strip;
use crate::arch::{Ifma, IfmaKernel, Kernel};
use core::cmp::Ordering;
use core::hint::assert_unchecked;
use core::slice::from_raw_parts;

/// Straight-line code for operands of `N` limbs, which are `W` vectors.
struct Whole<const N: usize, const W: usize, const SQUARE: bool>;

impl<const N: usize, const W: usize, const SQUARE: bool> IfmaKernel for Whole<N, W, SQUARE> {
    #[inline(always)]
    unsafe fn run<L: Ifma>(l: L, out: *mut u64, x: *const u64, _: usize, y: *const u64) -> u64 {
        // SAFETY: `x` and `y` cover `N` limbs, and `out` covers `2N` of its own.
        unsafe {
            let (writer, x) = (Writer::new(out.cast(), 16 * N, 0), Reader::new(from_raw_parts(x, N)));
            if const { SQUARE } {
                strip::sqr::<L, W, true>(l, writer, x, x);
                0
            } else {
                strip::mul::<L, W, true>(l, writer, x, Reader::new(from_raw_parts(y, N)));
                *out.add(2 * N - 1)
            }
        }
    }
}

/// A loop over a longer operand, times `N` limbs, which are `W` vectors.
struct Unequal<const N: usize, const W: usize>;

impl<const N: usize, const W: usize> IfmaKernel for Unequal<N, W> {
    #[inline(always)]
    unsafe fn run<L: Ifma>(l: L, out: *mut u64, x: *const u64, x_len: usize, y: *const u64) -> u64 {
        // SAFETY: `x` covers `x_len > N` limbs and `y` covers `N`; `out` covers their sum, and is its own.
        unsafe {
            assert_unchecked(x_len > N);
            let (x, y) = (Reader::new(from_raw_parts(x, x_len)), Reader::new(from_raw_parts(y, N)));
            strip::mul::<L, W, false>(l, Writer::new(out.cast(), 8 * (x_len + N), 0), x, y);
            *out.add(x_len + N - 1)
        }
    }
}

type Product<const N: usize, const W: usize> = Whole<N, W, false>;
type Square<const N: usize, const W: usize> = Whole<N, W, true>;

/// The kernel `$kernel<N, W>` for `N = $limbs`, if there is one.
macro_rules! for_length {
    ($l:ident, $kernel:ident, $limbs:ident) => {
        for_length!(@ $l, $kernel, $limbs, 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32)
    };
    (@ $l:ident, $kernel:ident, $limbs:ident, $($n:literal)*) => {
        match $limbs {
            $($n => Some($l.kernel::<$kernel<$n, { usize::div_ceil(8 * $n, VECTOR_BYTES) }>>()),)*
            _ => None,
        }
    };
}

/// The kernel for an `n × m` product, which returns the top limb.
#[inline]
pub(in crate::mul) fn product_kernel<L: Ifma>(l: L, n: usize, m: usize) -> Option<Kernel> {
    match n.cmp(&m) {
        Ordering::Less => None,
        Ordering::Equal => for_length!(l, Product, m),
        Ordering::Greater => for_length!(l, Unequal, m),
    }
}

/// The kernel for the square of `n` limbs.
#[inline]
pub(in crate::mul) fn square_kernel<L: Ifma>(l: L, n: usize) -> Option<Kernel> {
    for_length!(l, Square, n)
}
