//! The leaves of the tree of fractions. Multiplying a fraction by a power of the radix lifts its next digits above the
//! point. Fewer digits are then left, so the fraction is cut, as in the tree.

use super::notation::{GROUP_DIGITS, Notation};
use super::tree::MAX_LEAF_LIMBS;
use crate::arch::MAX_LANES;
use crate::arch::decimal::{DecimalLanes, with_decimal_lanes};
use crate::kernels::Kernels;
use crate::witness;
use core::mem::MaybeUninit;

/// A fraction keeps this many bits more than its digits are worth.
pub(super) const GUARD_BITS: u32 = 12;
/// The guard may add a limb.
const MAX_FRACTION_LIMBS: usize = MAX_LEAF_LIMBS + 1;

/// Writes the `leaf_digits` digits of each fraction of `len` limbs.
#[inline]
pub(super) fn print(
    kernels: &Kernels,
    notation: Notation,
    text: &mut [u8],
    fractions: &[u64],
    len: usize,
    leaf_digits: usize,
) {
    let done = if notation.is_decimal() {
        with_decimal_lanes!(kernels.backend(), |l| print_in_lanes(l, text, leaf_digits, fractions, len), 0)
    } else {
        0
    };
    for (text, fraction) in text.chunks_exact_mut(leaf_digits).zip(fractions.chunks_exact(len)).skip(done) {
        print_one(kernels, notation, text, fraction);
    }
}

/// The pieces of `width` bits that a fraction of so many digits keeps.
#[inline(always)]
fn kept(notation: Notation, digits: usize, width: usize) -> usize {
    (notation.bits(digits) as usize + GUARD_BITS as usize).div_ceil(width)
}

/// One leaf, a word at a time.
#[inline]
fn print_one(kernels: &Kernels, notation: Notation, text: &mut [u8], fraction: &[u64]) {
    let rest = &mut [0; MAX_FRACTION_LIMBS][..fraction.len()];
    rest.copy_from_slice(fraction);
    notation.specialise(
        #[inline(always)]
        |notation| {
            let mut next = |digits: usize| {
                let cut = rest.len().saturating_sub(kept(notation, digits, 64));
                kernels.mul_limb_assign(&mut rest[cut..], notation.word_base)
            };
            let mut text = text;
            while text.len() >= notation.word_digits {
                notation.spell(text, next(text.len()));
                text = &mut text[notation.word_digits..];
            }
            let mut last = [0; 64];
            notation.spell(&mut last, next(text.len()));
            text.copy_from_slice(&last[..text.len()]);
        },
    );
}

/// Decimal leaves, one in each lane. Returns how many it printed: it leaves any that would fill under half a vector.
#[inline]
#[cfg_attr(not(native = "x86_64"), allow(dead_code))]
fn print_in_lanes<L: DecimalLanes>(l: L, text: &mut [u8], leaf_digits: usize, fractions: &[u64], len: usize) -> usize {
    let mut done = 0;
    for (text, fractions) in text.chunks_mut(L::N * leaf_digits).zip(fractions.chunks(L::N * len)) {
        let leaves = text.len() / leaf_digits;
        if 2 * leaves >= L::N {
            witness::running("leaves in lanes");
            l.vectorize(
                #[inline(always)]
                || print_vector(l, text, leaf_digits, &fractions[..leaves * len], len),
            );
            done += leaves;
        }
    }
    done
}

/// Up to a vector of leaves. A fraction is held in halves of limbs, so that a half times 10⁸, plus a carry, fits in
/// a lane. What a lane holds above its half is ignored. Each pass multiplies twice, for sixteen digits.
#[inline(always)]
#[cfg_attr(not(native = "x86_64"), allow(dead_code))]
fn print_vector<L: DecimalLanes>(l: L, text: &mut [u8], leaf_digits: usize, fractions: &[u64], len: usize) {
    let (scale, half_bits, leaves) = (l.splat(100_000_000), l.splat(32), fractions.len() / len);
    // Idle lanes repeat the last leaf, and write its digits again.
    let leaf: [usize; MAX_LANES] = core::array::from_fn(|lane| lane.min(leaves - 1));
    let halves = &mut [MaybeUninit::<L::U>::uninit(); 2 * MAX_FRACTION_LIMBS][..2 * len];
    for (i, pair) in halves.chunks_exact_mut(2).enumerate() {
        let mut limbs = [0; MAX_LANES];
        (0..L::N).for_each(|lane| limbs[lane] = fractions[leaf[lane] * len + i]);
        // SAFETY: no vector has more lanes than the array.
        let limbs = unsafe { l.load(limbs.as_ptr()) };
        pair[0].write(limbs);
        pair[1].write(l.shr(limbs, half_bits));
    }
    for at in (0..leaf_digits).step_by(GROUP_DIGITS) {
        let cut = halves.len().saturating_sub(kept(Notation::DECIMAL, leaf_digits - at, 32));
        let mut carries = [l.splat(0); 2];
        for half in &mut halves[cut..] {
            // SAFETY: the loop above wrote them all.
            let half = unsafe { half.assume_init_mut() };
            for carry in &mut carries {
                *half = l.add(l.mul_halves(*half, scale), *carry);
                *carry = l.shr(*half, half_bits);
            }
        }
        for (at, carry) in [(at, carries[0]), (at + 8, carries[1])] {
            let mut spelled = [0; MAX_LANES];
            // SAFETY: no vector has more lanes than the array.
            unsafe { l.store(spelled.as_mut_ptr(), l.spell_eight(carry)) };
            for lane in 0..L::N {
                text[leaf[lane] * leaf_digits + at..][..8].copy_from_slice(&spelled[lane].to_le_bytes());
            }
        }
    }
}
