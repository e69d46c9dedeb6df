//! The vector operations that every algorithm is written over.
//!
//! A value of an implementing type proves that the CPU has its instructions, so only the methods
//! that touch memory are unsafe. No method branches on, or addresses by, the values in its lanes.

/// The most lanes that any back end has.
pub(crate) const MAX_LANES: usize = 8;

/// The bits of a radix-52 digit.
pub(crate) const RADIX52_MASK: u64 = (1 << 52) - 1;

/// Vectors of `N` 64-bit integers or doubles.
///
/// Code that uses them must be `#[inline(always)]` all the way up to a [`Lanes::vectorize`] call,
/// or each intrinsic becomes a call.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    /// Lanes in a vector: 1, 2, 4 or 8.
    const N: usize;
    /// Whether [`Lanes::fmul_add`] and [`Lanes::fneg_mul_add`] round once. If not, they round twice.
    const FUSED: bool;
    /// Unsigned integers. Arithmetic wraps.
    type U: Copy + Send + Sync;
    /// IEEE doubles.
    type F: Copy + Send + Sync;
    /// What [`Lanes::balanced_digits`] needs to know of a digit width.
    type Splitter: Copy + Send + Sync;

    /// Runs an `#[inline(always)]` closure in a function of its own, with the instructions enabled.
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R;

    fn splat(self, x: u64) -> Self::U;
    /// # Safety
    /// `N` limbs are readable.
    unsafe fn load(self, from: *const u64) -> Self::U;
    /// # Safety
    /// `N` limbs are writable.
    unsafe fn store(self, to: *mut u64, v: Self::U);

    fn add(self, a: Self::U, b: Self::U) -> Self::U;
    fn sub(self, a: Self::U, b: Self::U) -> Self::U;
    fn and(self, a: Self::U, b: Self::U) -> Self::U;
    fn or(self, a: Self::U, b: Self::U) -> Self::U;
    /// Shifts each lane left by its own count, under 64.
    fn shl(self, a: Self::U, bits: Self::U) -> Self::U;
    /// Shifts each lane right by its own count, under 64.
    fn shr(self, a: Self::U, bits: Self::U) -> Self::U;
    /// Bit `i` is set where lane `i` of `a` is under that of `b`.
    fn less(self, a: Self::U, b: Self::U) -> u32;
    /// Bit `i` is set where the lanes `i` are equal.
    fn equal(self, a: Self::U, b: Self::U) -> u32;
    /// All ones in each lane where `a` is under `b`, and zero in the others.
    fn less_lanes(self, a: Self::U, b: Self::U) -> Self::U;
    /// The top lane of `below`, followed by all but the top lane of `a`.
    fn move_up(self, below: Self::U, a: Self::U) -> Self::U;
    /// Adds `step` to each lane `i` for which bit `first + i` of `mask` is set; `first + N ≤ 32`.
    fn add_where(self, a: Self::U, step: Self::U, mask: u32, first: usize) -> Self::U;
    /// Transposes the first `N` rows.
    fn transpose(self, rows: &mut [Self::F; MAX_LANES]);

    fn to_bits(self, a: Self::F) -> Self::U;
    fn with_bits(self, a: Self::U) -> Self::F;
    fn fadd(self, a: Self::F, b: Self::F) -> Self::F;
    fn fsub(self, a: Self::F, b: Self::F) -> Self::F;
    fn fmul(self, a: Self::F, b: Self::F) -> Self::F;
    /// `a·b + c`
    fn fmul_add(self, a: Self::F, b: Self::F, c: Self::F) -> Self::F;
    /// `c − a·b`
    fn fneg_mul_add(self, a: Self::F, b: Self::F, c: Self::F) -> Self::F;

    /// Prepares to cut digits of `width ≤ 24` bits.
    fn splitter(self, width: u32) -> Self::Splitter;
    /// `N` digits from bit `bit` of the byte at `from`, in Booth's balanced form: the field as a signed
    /// value plus the top bit of the field below, so at most `2^(width − 1)` in magnitude.
    ///
    /// # Safety
    /// `bit` is a multiple of `N·width`, modulo 8. The bytes `from − 1..from + 32` are readable.
    unsafe fn balanced_digits(self, splitter: &Self::Splitter, from: *const u8, bit: usize) -> Self::F;

    /// Hints that the cache line at `address`, which need not be valid, will be wanted before long.
    #[inline(always)]
    fn prefetch(self, _address: *const u64) {}

    /// `a`. Where the compiler would otherwise run ahead and spill, no use of the result comes before an earlier store.
    #[inline(always)]
    fn pin(self, a: Self::F) -> Self::F {
        a
    }

    #[inline(always)]
    fn fsplat(self, x: f64) -> Self::F {
        self.with_bits(self.splat(x.to_bits()))
    }

    /// # Safety
    /// `N` limbs are readable.
    #[inline(always)]
    unsafe fn fload(self, from: *const u64) -> Self::F {
        // SAFETY: the caller's contract.
        self.with_bits(unsafe { self.load(from) })
    }

    /// # Safety
    /// `N` limbs are writable.
    #[inline(always)]
    unsafe fn fstore(self, to: *mut u64, v: Self::F) {
        // SAFETY: the caller's contract.
        unsafe { self.store(to, self.to_bits(v)) }
    }
}

/// Eight lanes with 52-bit multipliers. Eight digits are 52 bytes.
pub(crate) trait Ifma: Lanes {
    /// `sum` plus the low 52 bits of the product of the low 52 bits of `a` and `b`.
    fn mul_add_low(self, sum: Self::U, a: Self::U, b: Self::U) -> Self::U;
    /// `sum` plus the high 52 bits of the same product.
    fn mul_add_high(self, sum: Self::U, a: Self::U, b: Self::U) -> Self::U;
    /// [`Ifma::mul_add_low`] on `sums.0` and `a.0`, and [`Ifma::mul_add_high`] on `sums.1` and `a.1`,
    /// kept in program order: left free, the compiler gathers long runs of them and spills.
    #[inline(always)]
    fn mul_add_both(self, sums: (Self::U, Self::U), a: (Self::U, Self::U), b: Self::U) -> (Self::U, Self::U) {
        (self.mul_add_low(sums.0, a.0, b), self.mul_add_high(sums.1, a.1, b))
    }
    /// Lanes `from..from + 8` of `low` followed by `high`; `from ≤ 8` is a constant once inlined.
    fn window(self, low: Self::U, high: Self::U, from: usize) -> Self::U;
    /// Each lane of the low (0) or high (1) `half`, twice over.
    fn stutter(self, a: Self::U, half: usize) -> Self::U;
    /// Zeroes each lane `i` for which bit `i` of `mask` is clear.
    fn keep(self, a: Self::U, mask: u8) -> Self::U;
    /// The first 52 bytes as eight digits, with garbage above bit 52 of each.
    fn bytes_to_digits(self, bytes: Self::U) -> Self::U;
    /// The low 52 bits of eight lanes as 52 bytes, followed by garbage.
    fn digits_to_bytes(self, digits: Self::U) -> Self::U;
    /// Loads `min(count, 64)` bytes and pads them with zeros.
    ///
    /// # Safety
    /// That many bytes are readable.
    unsafe fn load_bytes(self, from: *const u8, count: usize) -> Self::U;
    /// [`Ifma::load_bytes`] for the last `count < 64` bytes of something longer.
    ///
    /// # Safety
    /// The 64 bytes that end with them are readable.
    unsafe fn load_last_bytes(self, from: *const u8, count: usize) -> Self::U;
    /// Stores the first `min(count, 64)` bytes.
    ///
    /// # Safety
    /// That many bytes are writable.
    unsafe fn store_bytes(self, to: *mut u8, count: usize, v: Self::U);
}

/// `for $i in 0..$count`, unrolled whatever the optimiser's budget, so that arrays indexed by `$i`
/// stay in registers. `$count` is a constant of at most 12.
#[cfg(not(debug_assertions))]
macro_rules! unroll {
    // The common literals spare the compiler the copies that would be thrown away.
    ($i:ident in 2 => $body:block) => { $crate::arch::unroll!(@each $i, 2, $body, 0 1); };
    ($i:ident in 3 => $body:block) => { $crate::arch::unroll!(@each $i, 3, $body, 0 1 2); };
    ($i:ident in 4 => $body:block) => { $crate::arch::unroll!(@each $i, 4, $body, 0 1 2 3); };
    ($i:ident in $count:expr => $body:block) => {
        const { assert!($count <= 12) };
        $crate::arch::unroll!(@each $i, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11);
    };
    (@each $i:ident, $count:expr, $body:block, $($value:literal)*) => {$(
        if const { $value < $count } {
            let $i: usize = core::convert::identity($value);
            $body
        }
    )*};
}
/// A debug build keeps the loop, and compiles several times faster for it.
#[cfg(debug_assertions)]
macro_rules! unroll {
    ($i:ident in $count:expr => $body:block) => {
        for $i in core::convert::identity(0..$count) $body
    };
}
pub(crate) use unroll;

/// Defines methods of [`Lanes`] or [`Ifma`] from intrinsics that touch no memory.
#[allow(unused_macros, reason = "targets with no vector back end")]
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` exists only where the CPU has these instructions.
            unsafe { $body }
        }
    )*};
}
#[allow(unused_imports, reason = "targets with no vector back end")]
pub(super) use intrinsics;
