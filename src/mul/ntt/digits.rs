//! An operand as balanced digits of a whole limb each.
//!
//! Digit `i` is limb `i` read as signed, plus the top bit of the limb below. So it is at most `2^63`
//! in magnitude, and a number has one digit more than it has limbs.

use crate::arch::{Backend, Lanes, with_lanes};

/// The unit of [`squared_norm`]: `2^96`.
pub(super) const NORM_UNIT: f64 = (1u128 << 96) as f64;

/// A vector of limbs, and the bits to add to them.
///
/// # Safety
/// It is readable, and so is the limb before it.
#[inline(always)]
pub(super) unsafe fn load<L: Lanes>(l: L, window: *const u8) -> (L::U, L::U) {
    let window = window.cast::<u64>();
    // SAFETY: the caller's contract.
    unsafe { (l.load(window), l.shr(l.load(window.sub(1)), l.splat(63))) }
}

/// A digit as the sum of two exact doubles: a multiple of `2^32`, and the rest.
#[inline(always)]
pub(super) fn halves<L: Lanes>(l: L, (limbs, bits): (L::U, L::U)) -> (L::F, L::F) {
    // In the mantissa of 2^(52 + e), an integer is worth 2^e times itself. Adding 2^31 to the signed
    // high half makes it unsigned; that comes off again with the power.
    let (one, high_one) = ((1023 + 52) << 52, (1023 + 84) << 52);
    let low = l.add(l.or(l.and(limbs, l.splat(u32::MAX.into())), l.splat(one)), bits);
    let high = l.or(l.shr(l.add(limbs, l.splat(1 << 63)), l.splat(32)), l.splat(high_one));
    (
        l.fsub(l.with_bits(high), l.with_bits(l.splat(high_one | 1 << 31))),
        l.fsub(l.with_bits(low), l.with_bits(l.splat(one))),
    )
}

/// An upper bound on the sum of the squares of the digits, in units of [`NORM_UNIT`]. Each is rounded
/// away from zero at bit 48. It holds for the digits at a slice of a longer number too.
pub(super) fn squared_norm(backend: Backend, a: &[u64]) -> u64 {
    with_lanes!(backend, |l| l.vectorize(
        #[inline(always)]
        || {
            let rounded = a.iter().map(|&limb| u64::from(((limb >> 48) as i16).unsigned_abs()) + 1);
            rounded.fold(1, |sum, digit| sum + digit * digit)
        }
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::Integer;

    #[test]
    fn the_norm_is_never_underestimated() {
        let edges = [0, 1, (1 << 48) - 1, 1 << 48, (1 << 63) - 1, 1 << 63, (1 << 63) + 1, !0 << 48, (!0 << 48) - 1, !0];
        for (below, limb) in edges.iter().flat_map(|&below| edges.map(|limb| (below, limb))) {
            let digits =
                [i128::from(below as i64), i128::from(limb as i64) + i128::from(below >> 63), i128::from(limb >> 63)];
            let exact: Integer = digits.iter().map(|&digit| Integer::from(digit).square()).sum();
            let bound = Integer::from(squared_norm(Backend::current(), &[below, limb])) << 96;
            assert!(exact <= bound, "{below:#x} {limb:#x}");
        }
    }
}
