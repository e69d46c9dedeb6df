//! A long operand times one limb, with no change of radix.
//!
//! Each lane cuts its limb at bit 52, as `x0 + x1·2^52`, and the factor is `y0 + y1·2^52`. Seven half
//! products give the lane's two limbs; the high ones move up a lane, and are added as any two numbers.

use crate::arch::Ifma;
use crate::limbs::Adder;
use core::mem::replace;

/// `out = a·factor`.
#[inline(always)]
pub(super) fn mul<L: Ifma>(l: L, out: &mut [u64], a: &[u64], factor: u64) {
    // A store across two cache lines costs double, so the vectors start where the output is aligned.
    let head = a.len().min(out.as_ptr().addr().wrapping_neg() / 8 % 8);
    let (vectors, tail) = a[head..].as_chunks::<8>();
    let end = a.len() - tail.len();
    let mut carry = singly(out, &a[..head], factor, 0);

    if let [first, second, .., last] = vectors {
        let (mut adder, mut below) = (Adder::<L, false>::new(l, 0), l.splat(carry));
        let mut finish = {
            #[inline(always)]
            |out: &mut [u64; 8], (low, high): (L::U, L::U)| {
                // SAFETY: a chunk is a vector.
                unsafe {
                    l.store(out.as_mut_ptr(), adder.next([(low, l.window(replace(&mut below, high), high, 7))])[0])
                }
            }
        };
        // The products run two vectors ahead of the sums, so that fewer instructions wait at once.
        let (out, ends) = out[head..end].as_chunks_mut::<8>().0.split_at_mut(vectors.len() - 2);
        let mut ahead = [products(l, first, factor), products(l, second, factor)];
        for (out, next) in out.iter_mut().zip(&vectors[2..]) {
            let due = ahead[0];
            ahead = [ahead[1], products(l, next, factor)];
            finish(out, due);
        }
        finish(&mut ends[0], ahead[0]);
        finish(&mut ends[1], ahead[1]);
        // A high limb is under 2^64 − 1, so it takes the carry.
        carry = ((u128::from(last[7]) * u128::from(factor)) >> 64) as u64 + adder.carry;
    } else {
        carry = singly(&mut out[head..], vectors.as_flattened(), factor, carry);
    }
    out[a.len()] = singly(&mut out[end..], tail, factor, carry);
}

/// The low and the high limb of each lane's product.
#[inline(always)]
fn products<L: Ifma>(l: L, limbs: &[u64; 8], factor: u64) -> (L::U, L::U) {
    // SAFETY: eight limbs are a vector.
    let (zero, x0, y0) = (l.splat(0), unsafe { l.load(limbs.as_ptr()) }, l.splat(factor));
    let (x1, y1) = (l.shr(x0, l.splat(52)), l.splat(factor >> 52));
    // The digits at bits 52 and 104. The one at bit 0 is a single half, so it carries nothing.
    let second = l.mul_add_low(l.mul_add_low(l.mul_add_high(zero, x0, y0), x0, y1), x1, y0);
    let third = l.mul_add_low(l.mul_add_high(l.mul_add_high(zero, x0, y1), x1, y0), x1, y1);
    (l.mul_add_low(l.shl(second, l.splat(52)), x0, y0), l.add(l.shr(second, l.splat(12)), l.shl(third, l.splat(40))))
}

/// Writes `a·factor + carry`, and returns its top limb.
#[inline(always)]
fn singly(out: &mut [u64], a: &[u64], factor: u64, mut carry: u64) -> u64 {
    for (out, &limb) in out.iter_mut().zip(a) {
        let sum = u128::from(limb) * u128::from(factor) + u128::from(carry);
        (*out, carry) = (sum as u64, (sum >> 64) as u64);
    }
    carry
}
