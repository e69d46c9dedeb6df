//! What the products in a digit radix need from a back end, beyond [`Lanes`] and [`Ifma`].

use super::words::Product;
use super::{Ifma, Lanes, unroll};
use core::ops::Range;

/// The body of a [`Product`] kernel, written over [`Ifma`].
pub(crate) trait IfmaBody {
    /// If `secret`, it must not branch on the operands' values.
    ///
    /// # Safety
    /// That of [`Product`], for the shapes that the implementation names.
    unsafe fn run<L: Ifma>(l: L, out: *mut u64, x: (*const u64, usize), y: (*const u64, usize), secret: bool) -> u64;
}

/// Turns generic code into kernels that a table can jump to, with their arguments in registers.
pub(crate) trait IfmaKernels: Ifma {
    /// `K`, compiled once with these instructions enabled, behind an entry for each value of `secret`.
    fn product_kernel<K: IfmaBody>(self, secret: bool) -> Product;
}

/// Four lanes that multiply 48-bit digits as doubles, with fused multiply-adds. Four digits are three limbs.
#[cfg_attr(not(native = "x86_64"), allow(dead_code))]
pub(crate) trait Fma48: Lanes {
    /// The first `min(limbs, 3)` limbs as four digits.
    ///
    /// # Safety
    /// That many are readable, and `limbs ≥ 1`.
    unsafe fn load_48(self, from: *const u64, limbs: usize) -> Self::U;
    /// Stores the low 48 bits of each lane as the first `min(limbs, 3)` limbs. If there is a fourth, it gets garbage.
    ///
    /// # Safety
    /// `min(limbs, 4)` limbs are writable, and `limbs ≥ 1`.
    unsafe fn store_48(self, to: *mut u64, limbs: usize, digits: Self::U);
    /// The top two lanes of `below`, followed by the low two of `a`.
    fn move_up_two(self, below: Self::U, a: Self::U) -> Self::U;
    /// Each lane of `a`, in all the lanes of a vector of its own.
    fn splat_each(self, a: Self::F) -> [Self::F; 4];
    /// Four `low` and four `high`, from their `starts`. For each of `terms` entries `row` of `rows`, with `x`
    /// one vector further down each time, and for each `r < 4`:
    ///
    /// ```text
    /// higher = fma(x, row[r], high[r]);  low[r] += fma(x, row[r], high[r] − higher);  high[r] = higher
    /// ```
    ///
    /// It is one method because the compiler's version of this loop has half as many instructions again.
    ///
    /// # Safety
    /// `terms ≥ 1`. That many entries start at `rows`, and that many vectors end with the one at `x`.
    unsafe fn sum_column(
        self,
        starts: [Self::F; 2],
        x: *const Self::F,
        rows: *const [Self::F; 4],
        terms: usize,
    ) -> [[Self::F; 4]; 2];
}

/// The products on words that run beside [`Fma48`] in a division. Below, `B = 2^64`.
#[cfg_attr(not(native = "x86_64"), allow(dead_code))]
pub(crate) trait StepProducts: Copy {
    /// `x·y/B⁴`, from the partial products that reach it: too low by under 7.
    fn high_product(self, x: [u64; 4], y: &[u64; 4]) -> [u64; 4];
    /// `sum + x·y` modulo `B⁷`.
    fn add_low_product(self, sum: [u64; 7], x: &[u64; 3], y: &[u64; 7]) -> [u64; 7];
}

/// Two lanes with 32-bit multipliers. A vector also serves as *four* digits of 32 bits, lowest first.
#[allow(dead_code, reason = "x86-64 has only the model")]
pub(crate) trait Mul32: Lanes {
    /// The 32 bits at `from`, four times.
    ///
    /// # Safety
    /// They are readable.
    unsafe fn splat_32(self, from: *const u32) -> Self::U;
    /// The low halves of the four lanes.
    fn narrow(self, lanes: [Self::U; 2]) -> Self::U;
    /// The top one of the four `below`, followed by the low three of `a`.
    fn move_up_32(self, below: Self::U, a: Self::U) -> Self::U;
    /// Adds the four products of `a` and `b` to the four lanes of `sums`.
    fn add_products(self, sums: [Self::U; 2], a: Self::U, b: Self::U) -> [Self::U; 2];

    /// Eight `sums`. For each two digits `[even, odd]` of `pairs`, with `x` two digits further down each time, and for
    /// each `c < 8`:
    ///
    /// ```text
    /// sums[c] += (x[c] + even)·(x[c + 1] + odd)
    /// ```
    ///
    /// # Safety
    /// Those digits are readable, and under `2^31`.
    #[inline(always)]
    unsafe fn add_crossed_pairs(
        self,
        mut sums: [Self::U; 4],
        mut x: *const u32,
        mut pairs: Range<*const u32>,
    ) -> [Self::U; 4] {
        // SAFETY: the caller's contract.
        unsafe {
            while pairs.start != pairs.end {
                let (even, odd) = (self.splat_32(pairs.start), self.splat_32(pairs.start.add(1)));
                unroll!(half in 2 => {
                    // No sum of two digits leaves its 32 bits, so wide lanes can add them.
                    let factor = |at: usize, digit| self.add(self.load(x.add(4 * half + at).cast()), digit);
                    let (low, high) = (2 * half, 2 * half + 1);
                    [sums[low], sums[high]] = self.add_products([sums[low], sums[high]], factor(0, even), factor(1, odd));
                });
                (x, pairs.start) = (x.wrapping_sub(2), pairs.start.add(2));
            }
        }
        sums
    }

    #[inline(always)]
    fn of_lanes(self, lanes: [u64; 2]) -> Self::U {
        const { assert!(Self::N == 2) };
        // SAFETY: that is a vector.
        unsafe { self.load(lanes.as_ptr()) }
    }

    #[inline(always)]
    fn to_lanes(self, a: Self::U) -> [u64; 2] {
        const { assert!(Self::N == 2) };
        let mut lanes = [0; 2];
        // SAFETY: that is a vector.
        unsafe { self.store(lanes.as_mut_ptr(), a) };
        lanes
    }
}
