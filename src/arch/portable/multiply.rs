//! The product of two limbs, and sums of such products.

use crate::arch::opaque;

/// On WebAssembly a 128-bit product would be a call.
const BY_HALVES: bool = cfg!(all(target_family = "wasm", not(target_feature = "wide-arithmetic")));

/// `x·y + a + b ≤ (2^64 − 1)² + 2(2^64 − 1) = 2^128 − 1`, as `(low, high)`.
#[inline(always)]
pub(crate) fn mul_add(x: u64, y: u64, a: u64, b: u64) -> (u64, u64) {
    if BY_HALVES {
        return by_halves(x, y, a, b);
    }
    let sum = u128::from(x) * u128::from(y) + u128::from(a) + u128::from(b);
    (sum as u64, (sum >> 64) as u64)
}

/// The same bound holds for 32-bit halves, so each of the four products can take two more halves, and nothing carries.
#[inline(always)]
fn by_halves(x: u64, y: u64, a: u64, b: u64) -> (u64, u64) {
    let (low, high) = (|limb: u64| limb & 0xffff_ffff, |limb: u64| limb >> 32);
    let bottom = low(x) * low(y) + low(a) + low(b);
    let first = high(x) * low(y) + high(a) + high(bottom);
    let second = low(x) * high(y) + high(b) + low(first);
    (low(bottom) | second << 32, high(x) * high(y) + high(first) + high(second))
}

/// [`opaque`], on the targets where that costs nothing.
#[inline(always)]
fn hidden(x: u64) -> u64 {
    if cfg!(any(native = "x86_64", native = "aarch64")) { opaque(x) } else { x }
}

/// A sum of under `2^62` products.
#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    low: u128,
    top: u64,
}

impl Column {
    #[inline(always)]
    fn add(&mut self, term: u128) {
        let (low, carried) = self.low.overflowing_add(term);
        (self.low, self.top) = (low, self.top.wrapping_add(carried.into()));
    }

    /// Straight-line code needs this after each term, or the compiler saves the carries to count them at the end.
    #[inline(always)]
    pub(super) fn count_carries(&mut self) {
        self.top = hidden(self.top);
    }

    #[inline(always)]
    pub(super) fn add_product(&mut self, x: u64, y: u64) {
        if !BY_HALVES {
            return self.add(u128::from(x) * u128::from(y));
        }
        let (low, high) = by_halves(x, y, self.low as u64, 0);
        let (high, carried) = high.overflowing_add((self.low >> 64) as u64);
        (self.low, self.top) = (u128::from(high) << 64 | u128::from(low), self.top.wrapping_add(carried.into()));
    }

    #[inline(always)]
    pub(super) fn doubled(self) -> Self {
        // Three additions are quicker than the double shifts that the compiler would make of them.
        let mut sum = Self { top: self.top << 1, ..self };
        sum.add(self.low >> 64 << 64 | u128::from(hidden(self.low as u64)));
        sum
    }

    /// Adds `carry`, and returns the low limb. The rest is the next `carry`.
    #[inline(always)]
    pub(super) fn shift_out(mut self, carry: &mut u128) -> u64 {
        self.add(*carry);
        *carry = u128::from(self.top) << 64 | self.low >> 64;
        self.low as u64
    }
}

#[test]
fn halves_agree_with_the_wide_product() {
    let edges = [0, 1, 0xffff_ffff, 1 << 32, 1 << 63, 0x9e37_79b9_7f4a_7c15, u64::MAX << 32, u64::MAX];
    for choice in 0..edges.len().pow(4) {
        let [x, y, a, b] = [0, 1, 2, 3].map(|place| edges[choice / edges.len().pow(place) % edges.len()]);
        let (low, high) = by_halves(x, y, a, b);
        assert_eq!(
            u128::from(high) << 64 | u128::from(low),
            u128::from(x) * u128::from(y) + u128::from(a) + u128::from(b)
        );
    }
}
