//! Straight-line kernels for short operands of equal length, where the loop's tests and masks would
//! cost as much as its products.

use super::stream::{Reader, VECTOR_BYTES, Writer};
use super::strip;
use crate::arch::{Ifma, IfmaKernel, Kernel};
use core::slice::from_raw_parts;

/// Operands of `N` limbs, which are `W` vectors.
struct Whole<const SQUARE: bool, const N: usize, const W: usize>;

impl<const SQUARE: bool, const N: usize, const W: usize> IfmaKernel for Whole<SQUARE, N, W> {
    #[inline(always)]
    unsafe fn run<L: Ifma>(l: L, out: *mut u64, x: *const u64, y: *const u64) -> u64 {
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

/// The kernel for a product of two operands of `n` limbs, which returns the top limb, or for a square.
#[inline]
pub(in crate::mul) fn kernel<L: Ifma, const SQUARE: bool>(l: L, n: usize) -> Option<Kernel> {
    macro_rules! among {
        ($($limbs:literal)*) => {
            match n {
                $($limbs => Some(l.kernel::<Whole<SQUARE, $limbs, { usize::div_ceil(8 * $limbs, VECTOR_BYTES) }>>()),)*
                _ => None,
            }
        };
    }
    among!(8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32)
}
