//! The digits into which a modulus is cut for a vector multiplier.

use crate::arch::montgomery::narrow_lanes;
use crate::arch::{Backend, Lanes};
use crate::kernels::Kernels;
use crate::thresholds::Threshold;
use core::ops::Range;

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
        [29, 28, 27, 26].into_iter().map(of).find(|radix| radix.digits + 4 <= radix.capacity())
    }

    /// [`Radix::new`] for a number in each lane. Four lanes always pay, and two do where one number's digits would.
    #[inline]
    pub(super) fn for_lanes(backend: Backend, limbs: usize) -> Option<Self> {
        fn count<L: Lanes>(_: L) -> usize {
            L::N
        }
        let has_two = narrow_lanes(backend).map(count) == Some(2);
        Self::new(backend, limbs).filter(|_| !has_two || Kernels::baked(backend).reaches(Threshold::PowDigits, limbs))
    }

    /// The products of narrow digits that a lane can sum.
    #[inline]
    fn capacity(self) -> usize {
        1 << (64 - 2 * self.bits)
    }

    /// The columns of a product that must pass on their carries before it is reduced, if the digits are narrow.
    ///
    /// Column `c` has `min(c + 1, 2d − 1 − c)` products, and the reduction adds up to `d` more. Carries and loose
    /// digits add less than three. A pass over the few columns that lack the room buys a bit in every digit.
    #[inline]
    pub(super) fn crowded_columns(self) -> Range<usize> {
        let room = (self.capacity() - self.digits - 3).min(self.digits);
        room..(2 * self.digits - 1 - room).max(room)
    }

    #[inline]
    pub(super) fn spare_bits(self) -> u32 {
        (self.bits as usize * self.digits - 64 * self.limbs) as u32
    }

    /// How many fit in a limb, even with a carry in each.
    #[inline]
    pub(super) fn digits_in_a_limb(self) -> usize {
        64 / (self.bits as usize + 1)
    }

    /// `D − 1`
    #[inline]
    pub(super) fn mask(self) -> u64 {
        (1 << self.bits) - 1
    }
}
