//! A product that cannot fail, for callers that have no way to report an error.
//!
//! When a product is refused, for lack of memory or for its length, both operands are cut into pieces, and the
//! products of the pieces are summed. Shorter pieces need less memory and more time. The last resort needs none.

use alloc::vec::Vec;

/// Pieces of this length are multiplied, and their product is held, on the stack.
const STACK_PIECE: usize = 128;

/// Writes the low `out.len()` limbs of `a·b`, which are at most all of them.
///
/// `multiply(out, a, b)` writes a whole product and returns true, or refuses, whenever it likes. Whole products of up
/// to 128 limbs in each operand are constant-time if it is.
pub fn mul_in_pieces(out: &mut [u64], a: &[u64], b: &[u64], multiply: impl Fn(&mut [u64], &[u64], &[u64]) -> bool) {
    let mut piece = a.len().max(b.len());
    if out.len() == a.len() + b.len() {
        if multiply(out, a, b) {
            return;
        } else if piece <= STACK_PIECE {
            return schoolbook(out, a, b);
        }
        piece = piece.div_ceil(2);
    }
    while piece > STACK_PIECE {
        let (mut buffer, limbs) = (Vec::new(), piece.min(a.len()) + piece.min(b.len()));
        if buffer.try_reserve_exact(limbs).is_ok() {
            buffer.resize(limbs, 0);
            if sum_pieces(out, a, b, piece, &mut buffer, &multiply) {
                return;
            }
        }
        piece = piece.div_ceil(2);
    }
    if !sum_pieces(out, a, b, STACK_PIECE, &mut [0; 2 * STACK_PIECE], &multiply) {
        schoolbook(out, a, b);
    }
}

/// Cuts the operands every `piece` limbs, and returns whether no product was refused. Each goes through `buffer`.
fn sum_pieces(
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    piece: usize,
    buffer: &mut [u64],
    multiply: &impl Fn(&mut [u64], &[u64], &[u64]) -> bool,
) -> bool {
    out.fill(0);
    for (i, x) in a.chunks(piece).enumerate() {
        for (y, offset) in b.chunks(piece).zip((i * piece..out.len()).step_by(piece)) {
            let product = &mut buffer[..x.len() + y.len()];
            if !multiply(product, x, y) {
                return false;
            }
            let mut limbs = out[offset..].iter_mut();
            let mut carry = add_multiple(&mut limbs, product, 1);
            while carry != 0
                && let Some(limb) = limbs.next()
            {
                *limb = limb.wrapping_add(1);
                carry = u64::from(*limb == 0);
            }
        }
    }
    true
}

/// Shares no code with the other products, and branches on lengths alone.
fn schoolbook(out: &mut [u64], a: &[u64], b: &[u64]) {
    out.fill(0);
    for (offset, &factor) in (0..out.len()).zip(b) {
        let mut limbs = out[offset..].iter_mut();
        let carry = add_multiple(&mut limbs, a, factor);
        // No row before this one has reached that limb.
        if let Some(limb) = limbs.next() {
            *limb = carry;
        }
    }
}

/// Adds `a·factor` to the next `a.len()` of `limbs`, or to as many as there are, and returns the carry.
#[inline]
fn add_multiple(limbs: &mut core::slice::IterMut<u64>, a: &[u64], factor: u64) -> u64 {
    a.iter().zip(limbs).fold(0, |carry, (&digit, limb)| {
        // At most (2^64 − 1)² + 2(2^64 − 1) = 2^128 − 1.
        let sum = u128::from(digit) * u128::from(factor) + u128::from(*limb) + u128::from(carry);
        *limb = sum as u64;
        (sum >> 64) as u64
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    #[test]
    fn whatever_is_refused_the_result_is_exact() {
        let rng = &mut StdRng::seed_from_u64(1);
        for (n, m) in [(1, 1), (32, 7), (128, 128), (129, 1), (3, 700), (257, 256), (1025, 300), (1000, 1000)] {
            for all_ones in [false, true] {
                let [a, b] =
                    [n, m].map(|len| Vec::from_iter((0..len).map(|_| if all_ones { !0 } else { rng.random() })));
                let mut want = alloc::vec![0; n + m];
                crate::mul(&mut want, &a, &b);
                // The last two refuse a short final piece after others have been summed.
                let rules: [fn(usize) -> bool; 6] =
                    [|_| true, |_| false, |len| len <= 256, |len| len <= 600, |len| len == 256, |len| len % 2 == 0];
                for (rule, accepts) in rules.iter().enumerate() {
                    for kept in [1, n, n + m - 1, n + m] {
                        let mut out = alloc::vec![0x5a; kept];
                        mul_in_pieces(&mut out, &a, &b, |out, a, b| {
                            out.fill(0xa5);
                            accepts(out.len()) && crate::try_mul(out, a, b).is_ok()
                        });
                        assert!(out == want[..kept], "{kept} limbs of {n} × {m}, by rule {rule}");
                    }
                }
            }
        }
    }
}
