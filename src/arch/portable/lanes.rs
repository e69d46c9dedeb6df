//! Lanes as arrays.

use crate::arch::{Lanes, MAX_LANES};
use core::array::from_fn;

/// The lanes of the `scalar` back end.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scalar(());

/// The lanes of the software model.
#[derive(Clone, Copy, Default)]
pub(crate) struct Model(());

/// Its lanes for the code of NEON and WebAssembly.
#[derive(Clone, Copy, Default)]
pub(crate) struct PairModel(());

/// Defines methods that apply an expression to each lane.
macro_rules! lanewise {
    (#[$inline:meta] $($name:ident($($argument:ident),*): $from:ident -> $to:ident = $lane:expr;)*) => {$(
        #[$inline]
        fn $name(self, $($argument: Self::$from),*) -> Self::$to {
            let mut result = [Default::default(); Self::N];
            let mut i = 0;
            while i < Self::N {
                $(let $argument = $argument[i];)*
                result[i] = $lane;
                i += 1;
            }
            result
        }
    )*};
}

/// Products are not fused: without the instruction that would be a libm call.
macro_rules! arrays {
    (#[$inline:meta] $name:ident, $n:literal) => {
        impl Lanes for $name {
            const N: usize = $n;
            const FUSED: bool = false;
            type U = [u64; $n];
            type F = [f64; $n];
            type Splitter = u32;

            #[inline(never)]
            fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
                work()
            }

            #[$inline]
            fn splat(self, x: u64) -> [u64; $n] {
                [x; $n]
            }

            #[$inline]
            unsafe fn load(self, from: *const u64) -> [u64; $n] {
                // SAFETY: the caller's contract.
                unsafe { from.cast::<[u64; $n]>().read_unaligned() }
            }

            #[$inline]
            unsafe fn store(self, to: *mut u64, v: [u64; $n]) {
                // SAFETY: the caller's contract.
                unsafe { to.cast::<[u64; $n]>().write_unaligned(v) }
            }

            lanewise! {
                #[$inline]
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
                fneg_mul_add(a, b, c): F -> F = c - a * b;
            }

            #[$inline]
            fn less(self, a: [u64; $n], b: [u64; $n]) -> u32 {
                (0..$n).fold(0, |mask, i| mask | u32::from(a[i] < b[i]) << i)
            }

            #[$inline]
            fn equal(self, a: [u64; $n], b: [u64; $n]) -> u32 {
                (0..$n).fold(0, |mask, i| mask | u32::from(a[i] == b[i]) << i)
            }

            #[$inline]
            fn less_lanes(self, a: [u64; $n], b: [u64; $n]) -> [u64; $n] {
                from_fn(|i| u64::from(a[i] < b[i]).wrapping_neg())
            }

            #[$inline]
            fn move_up(self, below: [u64; $n], a: [u64; $n]) -> [u64; $n] {
                from_fn(|i| if i == 0 { below[$n - 1] } else { a[i - 1] })
            }

            #[$inline]
            fn add_where(self, a: [u64; $n], step: [u64; $n], mask: u32, first: usize) -> [u64; $n] {
                from_fn(|i| a[i].wrapping_add(step[i] & u64::from(mask >> (first + i) & 1).wrapping_neg()))
            }

            #[$inline]
            fn transpose(self, rows: &mut [[f64; $n]; MAX_LANES]) {
                let old = *rows;
                for (i, row) in rows.iter_mut().take($n).enumerate() {
                    *row = from_fn(|j| old[j][i]);
                }
            }

            #[$inline]
            fn splitter(self, width: u32) -> u32 {
                width
            }

            #[$inline]
            unsafe fn balanced_digits(self, &width: &u32, from: *const u8, bit: usize) -> [f64; $n] {
                from_fn(|i| {
                    // Counted from the byte before, the bit under the field is at this position.
                    let bit = bit + i * width as usize + 7;
                    // SAFETY: `N` digits span at most 24 bytes, and the caller vouches for 32.
                    let window = u32::from_le_bytes(unsafe { from.sub(1).add(bit / 8).cast::<[u8; 4]>().read() });
                    let doubled = (window << (31 - width - bit as u32 % 8)) as i32 >> (31 - width);
                    f64::from((doubled + 1) >> 1)
                })
            }
        }
    };
}

arrays!(
    #[inline(always)]
    Scalar,
    1
);
// Inlined, the model would be nine tenths of the library's code, and of its compile time.
arrays!(
    #[inline(never)]
    Model,
    8
);
arrays!(
    #[inline]
    PairModel,
    2
);
