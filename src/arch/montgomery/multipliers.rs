//! The vector multipliers on which Montgomery products run, and the moves between lanes that they need.

use crate::arch::portable::Scalar;
use crate::arch::portable::model::Model;
use crate::arch::{Fma48, Ifma, Lanes};

/// Lanes that multiply digits: of 52 bits with IFMA, and otherwise of up to 32.
pub(crate) trait DigitLanes: Lanes {
    /// Whether a product comes in two halves, of which the high one belongs a digit up.
    const HALVES: bool;
    /// The most factors that fit in the registers beside as many sums, up to 10.
    const STRIP: usize;
    /// `sum` plus `a·b`, or plus its low half.
    fn add_low(self, sum: Self::U, a: Self::U, b: Self::U) -> Self::U;
    /// `sum` plus the high half of `a·b`, if there is one.
    fn add_high(self, sum: Self::U, a: Self::U, b: Self::U) -> Self::U;
    /// `a`, hidden from the optimiser, which might reorder a sum with no regard for latency, or turn
    /// a mask into a masked load.
    fn fence(self, a: Self::U) -> Self::U;

    /// The limb at `from` in every lane, by a load. From a register, the move would take turns from the multipliers.
    ///
    /// # Safety
    /// It is readable.
    #[inline(always)]
    unsafe fn splat_from(self, from: *const u64) -> Self::U {
        // SAFETY: the caller's contract.
        self.splat(unsafe { from.read_volatile() })
    }
}

/// IFMA lanes that hold the digits of one number, or of two.
pub(crate) trait WideLanes: DigitLanes + Ifma {
    /// Whether vectors live in registers, so that a kernel for each length is worth its code.
    const IN_REGISTERS: bool;
    /// The `P` limbs at `from`, 1 or 2, over and over.
    ///
    /// # Safety
    /// They are readable.
    unsafe fn splat_digit<const P: usize>(self, from: *const u64) -> Self::U;
    /// The first `P` lanes, 1 or 2, over and over.
    fn splat_lowest<const P: usize>(self, a: Self::U) -> Self::U;
    /// [`Ifma::window`] for a `from` that is no constant.
    fn window_at(self, low: Self::U, high: Self::U, from: usize) -> Self::U;
    /// The lanes of the low (0) or high (1) `half` of two vectors, `P` from each in turn.
    fn interleave<const P: usize>(self, pair: [Self::U; 2], half: usize) -> Self::U;
}

/// Lanes with 32-bit multipliers that hold the digits of one number.
pub(crate) trait NarrowLanes: DigitLanes {
    /// The low and the high half of the lanes of `a`, with a zero after each lane.
    fn spread(self, a: Self::U) -> [Self::U; 2];
    /// `sum` plus the product of the low and the high half of each lane.
    fn add_halves(self, sum: Self::U, halves: Self::U) -> Self::U;

    /// Lays out two vectors of halves for [`NarrowLanes::add_shifted_halves`].
    #[inline(always)]
    fn arrange(self, halves: [Self::U; 2]) -> [Self::U; 2] {
        halves
    }

    /// [`NarrowLanes::add_halves`] on two vectors, of which each is first added to `shift`. They are `arranged`.
    #[inline(always)]
    fn add_shifted_halves(self, sums: [Self::U; 2], shift: Self::U, arranged: [Self::U; 2]) -> [Self::U; 2] {
        [self.add_halves(sums[0], self.add(shift, arranged[0])), self.add_halves(sums[1], self.add(shift, arranged[1]))]
    }

    /// [`DigitLanes::add_low`] with the vector at `b`, which is loaded each time. The compiler would keep it in a
    /// register for its next use, and spill the sums.
    ///
    /// # Safety
    /// It is readable.
    #[inline(always)]
    unsafe fn add_loaded(self, sum: Self::U, a: Self::U, b: *const u64) -> Self::U {
        // SAFETY: the caller's contract.
        self.add_low(sum, a, unsafe { self.load(b) })
    }
}

/// The multipliers of two lanes take their factors side by side, so the low halves are kept apart from the high ones.
#[cfg(any(native = "aarch64", native = "wasm32"))]
impl<L: DigitLanes + crate::arch::Mul32> NarrowLanes for L {
    #[inline(always)]
    fn spread(self, a: L::U) -> [L::U; 2] {
        let zero = self.splat(0);
        [self.move_up(self.move_up(a, a), zero), self.move_up(a, zero)]
    }

    #[inline(always)]
    fn add_halves(self, sum: L::U, halves: L::U) -> L::U {
        self.add_low(sum, halves, self.shr(halves, self.splat(32)))
    }

    #[inline(always)]
    fn arrange(self, [first, second]: [L::U; 2]) -> [L::U; 2] {
        let down = self.splat(32);
        [self.narrow([first, second]), self.narrow([self.shr(first, down), self.shr(second, down)])]
    }

    #[inline(always)]
    fn add_shifted_halves(self, sums: [L::U; 2], shift: L::U, [lows, highs]: [L::U; 2]) -> [L::U; 2] {
        let [low, high] = self.arrange([shift; 2]);
        self.add_products(sums, self.add(lows, low), self.add(highs, high))
    }
}

/// Lanes that multiply digits of 48 bits as doubles.
#[cfg_attr(not(native = "x86_64"), allow(dead_code))]
pub(crate) trait DoubleLanes: Fma48 + DigitLanes {
    /// Adds `a·b` to the sums `[low, high]`, as one step of [`Fma48::sum_column`]. It is one method because the
    /// compiler would move the sums between registers, and spill them.
    fn add_split(self, sums: [Self::F; 2], a: Self::F, b: Self::F) -> [Self::F; 2];
}

impl DigitLanes for Model {
    const HALVES: bool = true;
    const STRIP: usize = 10;

    #[inline]
    fn add_low(self, sum: [u64; 8], a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        self.mul_add_low(sum, a, b)
    }

    #[inline]
    fn add_high(self, sum: [u64; 8], a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        self.mul_add_high(sum, a, b)
    }

    #[inline]
    fn fence(self, a: [u64; 8]) -> [u64; 8] {
        core::hint::black_box(a)
    }
}

impl WideLanes for Model {
    const IN_REGISTERS: bool = false;

    #[inline]
    unsafe fn splat_digit<const P: usize>(self, from: *const u64) -> [u64; 8] {
        // SAFETY: the caller's contract.
        core::array::from_fn(|i| unsafe { *from.add(i % P) })
    }

    #[inline]
    fn splat_lowest<const P: usize>(self, a: [u64; 8]) -> [u64; 8] {
        core::array::from_fn(|i| a[i % P])
    }

    #[inline]
    fn window_at(self, low: [u64; 8], high: [u64; 8], from: usize) -> [u64; 8] {
        self.window(low, high, from)
    }

    #[inline]
    fn interleave<const P: usize>(self, pair: [[u64; 8]; 2], half: usize) -> [u64; 8] {
        core::array::from_fn(|i| pair[i / P % 2][4 * half + i / (2 * P) * P + i % P])
    }
}

impl DigitLanes for Scalar {
    const HALVES: bool = false;
    const STRIP: usize = 1;

    #[inline]
    fn add_low(self, [sum]: [u64; 1], [a]: [u64; 1], [b]: [u64; 1]) -> [u64; 1] {
        [sum.wrapping_add(u64::from(a as u32) * u64::from(b as u32))]
    }

    #[inline]
    fn add_high(self, sum: [u64; 1], _: [u64; 1], _: [u64; 1]) -> [u64; 1] {
        sum
    }

    #[inline]
    fn fence(self, a: [u64; 1]) -> [u64; 1] {
        a.map(crate::arch::opaque)
    }
}

cfg_if::cfg_if! {
    if #[cfg(native = "x86_64")] {
        /// The back end's lanes, if its widest vector multiplier is one of 32 bits that beats its scalar one.
        #[inline]
        pub(crate) fn narrow_lanes(backend: crate::arch::Backend) -> Option<impl NarrowLanes> {
            crate::arch::x86_64::Avx2::of(backend)
        }
    } else if #[cfg(any(native = "aarch64", native = "wasm32"))] {
        /// The back end's lanes, if it has 32-bit multipliers.
        #[inline]
        pub(crate) fn narrow_lanes(backend: crate::arch::Backend) -> Option<impl NarrowLanes> {
            crate::arch::native::mul32(backend)
        }
    } else {
        /// No back end here has a vector multiplier.
        #[inline]
        pub(crate) fn narrow_lanes(_: crate::arch::Backend) -> Option<impl NarrowLanes> {
            None::<Scalar>
        }

        impl NarrowLanes for Scalar {
            #[inline]
            fn spread(self, a: [u64; 1]) -> [[u64; 1]; 2] {
                [a, [0]]
            }

            #[inline]
            fn add_halves(self, sum: [u64; 1], [halves]: [u64; 1]) -> [u64; 1] {
                self.add_low(sum, [halves], [halves >> 32])
            }
        }
    }
}

/// Evaluates `$body` with `$lanes` bound to the [`DigitLanes`] value of a back end that has one.
macro_rules! with_digit_lanes {
    ($backend:expr, |$lanes:ident| $body:expr) => {
        $crate::arch::with_ifma!($backend, |$lanes| $body, {
            let $lanes = $crate::arch::montgomery::narrow_lanes($backend).expect("the back end multiplies digits");
            $body
        })
    };
}
pub(crate) use with_digit_lanes;
