//! Lanes as arrays.

use crate::arch::{Lanes, MAX_LANES};
use core::array::from_fn;

/// `N` lanes in plain Rust. Products are not fused: without the instruction that is a libm call.
#[derive(Clone, Copy, Default)]
pub(crate) struct Arrays<const N: usize>(());

/// The lanes of the `scalar` back end.
pub(crate) type Scalar = Arrays<1>;

/// Defines methods that apply an expression to each lane.
macro_rules! lanewise {
    ($($name:ident($($argument:ident),*): $from:ident -> $to:ident = $lane:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Self::$from),*) -> Self::$to {
            from_fn(|i| {
                $(let $argument = $argument[i];)*
                $lane
            })
        }
    )*};
}

impl<const N: usize> Lanes for Arrays<N> {
    const N: usize = N;
    const FUSED: bool = false;
    type U = [u64; N];
    type F = [f64; N];
    type Splitter = u32;

    #[inline(never)]
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, x: u64) -> [u64; N] {
        [x; N]
    }

    #[inline(always)]
    unsafe fn load(self, from: *const u64) -> [u64; N] {
        // SAFETY: the caller's contract.
        unsafe { from.cast::<[u64; N]>().read_unaligned() }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u64, v: [u64; N]) {
        // SAFETY: the caller's contract.
        unsafe { to.cast::<[u64; N]>().write_unaligned(v) }
    }

    lanewise! {
        add(a, b): U -> U = a.wrapping_add(b);
        sub(a, b): U -> U = a.wrapping_sub(b);
        and(a, b): U -> U = a & b;
        or(a, b): U -> U = a | b;
        shl(a, bits): U -> U = a << bits;
        shr(a, bits): U -> U = a >> bits;
        to_bits(a): F -> U = a.to_bits();
        with_bits(a): U -> F = f64::from_bits(a);
        fadd(a, b): F -> F = a + b;
        fsub(a, b): F -> F = a - b;
        fmul(a, b): F -> F = a * b;
        fmul_add(a, b, c): F -> F = a * b + c;
        fmul_sub(a, b, c): F -> F = a * b - c;
        fneg_mul_add(a, b, c): F -> F = c - a * b;
        difference_of_products(a, b, c, d): F -> F =
            (a as i64).wrapping_mul(b as i64).wrapping_sub((c as i64).wrapping_mul(d as i64)) as f64;
        fadd_if_negative(a, b): F -> F = a + f64::from_bits(b.to_bits() & u64::from(a < 0.0).wrapping_neg());
    }

    #[inline(always)]
    fn less(self, a: [u64; N], b: [u64; N]) -> u32 {
        (0..N).fold(0, |mask, i| mask | u32::from(a[i] < b[i]) << i)
    }

    #[inline(always)]
    fn equal(self, a: [u64; N], b: [u64; N]) -> u32 {
        (0..N).fold(0, |mask, i| mask | u32::from(a[i] == b[i]) << i)
    }

    #[inline(always)]
    fn add_where(self, a: [u64; N], step: [u64; N], mask: u32, first: usize) -> [u64; N] {
        from_fn(|i| a[i].wrapping_add(step[i] & u64::from(mask >> (first + i) & 1).wrapping_neg()))
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [[f64; N]; MAX_LANES]) {
        let old = *rows;
        for (i, row) in rows.iter_mut().take(N).enumerate() {
            *row = from_fn(|j| old[j][i]);
        }
    }

    #[inline(always)]
    fn splitter(self, width: u32) -> u32 {
        width
    }

    #[inline(always)]
    unsafe fn balanced_digits(self, &width: &u32, number: *const u8, index: usize) -> [f64; N] {
        from_fn(|i| {
            // Counted from the byte before the number, the bit under the field is at this position.
            let bit = (index + i) * width as usize + 7;
            // SAFETY: `N` digits span at most 24 bytes, and the caller vouches for 32.
            let window = u32::from_le_bytes(unsafe { number.sub(1).add(bit / 8).cast::<[u8; 4]>().read() });
            let doubled = (window << (31 - width - bit as u32 % 8)) as i32 >> (31 - width);
            f64::from((doubled + 1) >> 1)
        })
    }
}
