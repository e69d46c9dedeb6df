//! The digits into which a modulus is cut for a vector multiplier.

use crate::arch::Backend;
use crate::arch::montgomery::narrow_lanes;

/// The most digits of 52 bits. A column of a Montgomery product sums about four halves for each, in 64 bits.
pub(super) const MAX_WIDE_DIGITS: usize = 1000;

/// Numbers modulo an odd `m` of `n` limbs, as `d` digits in radix `D = 2^bits`.
///
/// The digits have *spare* bits beyond the limbs: `bits·d = 64n + spare`, with `8 ≤ spare < 64`. So
/// where a Montgomery product on limbs divides by `R = 2^(64n)`, one on digits divides by
/// `D^d = R·2^spare`, which is over `256m`. Factors under `64m` then have `a·b/D^d < 16m`. A reduction
/// that adds at most `48m` to that keeps them so, and nothing need be subtracted between products.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Radix {
    pub(super) backend: Backend,
    pub(super) limbs: usize,
    pub(super) digits: usize,
    pub(super) bits: u32,
}

impl Radix {
    /// The widest digits whose columns fit in a lane. `None` if there are none, or no multiplier for them.
    #[inline]
    pub(super) fn new(backend: Backend, limbs: usize) -> Option<Self> {
        let of = |bits: u32| Self { backend, limbs, digits: (64 * limbs + 8).div_ceil(bits as usize), bits };
        if backend.has_ifma() {
            return Some(of(52)).filter(|radix| radix.digits <= MAX_WIDE_DIGITS);
        }
        narrow_lanes(backend)?;
        // A column sums at most 2d + 1 whole products of digits. Carries add less than one more.
        [29, 28, 27, 26].into_iter().map(of).find(|radix| 2 * radix.digits + 2 <= 1 << (64 - 2 * radix.bits))
    }

    #[inline]
    pub(super) fn spare_bits(self) -> u32 {
        (self.bits as usize * self.digits - 64 * self.limbs) as u32
    }

    /// `D − 1`
    #[inline]
    pub(super) fn mask(self) -> u64 {
        (1 << self.bits) - 1
    }
}
