//! GMP's two partial products, cut from a whole one: twice the work, which pays where it is done twice as fast.
//!
//! Below, `B = 2^64`. Each `multiply(out, a, b)` writes a whole product and returns true, or refuses.

use crate::limbs;
use crate::scratch::on_stack;

/// The whole product behind a low half lives in this many limbs of stack. Little is lost by the limit: for longer
/// operands GMP's own low half is mostly one whole product, which it asks of us.
const WHOLE_LIMBS: usize = 512;

/// The longest operands of [`low_half`].
pub const LOW_HALF_LIMBS: usize = WHOLE_LIMBS / 2;

/// Writes `a·b mod B^n` for three slices of `n` limbs, and returns whether it did. Past [`LOW_HALF_LIMBS`] it refuses.
#[inline]
pub fn low_half(out: &mut [u64], a: &[u64], b: &[u64], multiply: impl Fn(&mut [u64], &[u64], &[u64]) -> bool) -> bool {
    out.len() <= LOW_HALF_LIMBS
        && on_stack::<WHOLE_LIMBS, _>(2 * out.len(), |whole| {
            let done = multiply(whole, a, b);
            out.copy_from_slice(&whole[..out.len()]);
            done
        })
}

/// Writes `a·b mod (B^n − 1)` to the `n` limbs of `out`, and returns whether it did. Neither operand is longer than
/// `out`, and their product is no shorter. If it is longer, `scratch` has room for it.
///
/// As GMP requires, a non-zero multiple of the modulus comes out as all ones, and only zero as zero.
#[inline]
pub fn wraparound(
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    scratch: &mut [u64],
    multiply: impl Fn(&mut [u64], &[u64], &[u64]) -> bool,
) -> bool {
    if out.len() == a.len() + b.len() {
        return multiply(out, a, b);
    }
    let whole = &mut scratch[..a.len() + b.len()];
    if !multiply(whole, a, b) {
        return false;
    }
    // B^n counts as 1, so the high part is added to the low, and so is the carry out of that sum.
    let (low, high) = whole.split_at(out.len());
    if limbs::add(out, low, high) {
        // The sum is at most 2(B^n − 1), so this stops within `out`.
        for limb in out {
            *limb = limb.wrapping_add(1);
            if *limb != 0 {
                break;
            }
        }
    }
    true
}
