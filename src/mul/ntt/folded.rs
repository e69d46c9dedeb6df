//! A long product from two of half the length, for half the scratch.
//!
//! Let `B = 2^64`, and write the product's polynomial, modulo `X^2n − 1`, as `Low + X^n·High`. Its
//! remainders modulo `X^n − 1` and `X^n + 1` are `Low + High` and `Low − High`. That is the first level of
//! the tree, but its root is 1 in every channel. So it can be undone on integers, after the Chinese
//! remainders: with `X = B`, the two convolutions give numbers `U` and `V`, and then
//!
//! ```text
//! High = (U − V) / 2        Low = V + High
//! ```
//!
//! `V` is made in the low half of the output and `U` in the high half, one after the other, with the same
//! scratch. The result is the product modulo `B^2n − 1`.

use super::field::Root;
use crate::limbs::add_signed;

/// Writes `Low + B^n·High` to `out`, which has over `n` limbs and at most `2n`, and returns the signed carry.
///
/// `convolve(root, limbs)` writes the low limbs of `U` or `V`, and returns the carry if they are all `n`.
pub(super) fn multiply(out: &mut [u64], n: usize, mut convolve: impl FnMut(Root, &mut [u64]) -> i128) -> i128 {
    // `High` is under 2^94 times `B^len`, so two limbs more than `len` determine it. Those of `U` make
    // room for themselves by starting two limbs early.
    let len = out.len() - n;
    let v_carry = convolve(Root::Negacyclic, &mut out[..n]);
    let v_top = [out[n - 2], out[n - 1]];
    let (u, spare) = out[n - 2..].split_at_mut(n.min(len + 2));
    let u_carry = convolve(Root::Cyclic, u);
    spare.iter_mut().zip([u_carry as u64, (u_carry >> 64) as u64]).for_each(|(limb, carry)| *limb = carry);
    let mut u = [out[n - 2], out[n - 1]];
    out[n - 2..n].copy_from_slice(&v_top);

    let (low, high) = out.split_at_mut(n);
    let v_above = low[len..].iter().take(2).rfold(v_carry, |above, &limb| above << 64 | i128::from(limb));
    // A limb of `High` takes a bit from the next limb of the difference, so that is found one step ahead.
    let (mut difference, mut borrow) = u[0].overflowing_sub(low[0]);
    let (mut carry, mut high_above) = (0, 0);
    for i in 0..len {
        u = [u[1], high[i]];
        let next = if i + 1 < len {
            let wide = i128::from(u[0]) - i128::from(low[i + 1]) - i128::from(borrow);
            borrow = wide < 0;
            wide as u64
        } else {
            let above = (i128::from(u[1]) << 64 | i128::from(u[0])).wrapping_sub(v_above) - i128::from(borrow);
            high_above = above >> 1;
            above as u64
        };
        (high[i], difference) = (difference >> 1 | next << 63, next);
        let sum = u128::from(low[i]) + u128::from(high[i]) + u128::from(carry);
        (low[i], carry) = (sum as u64, (sum >> 64) as u64);
    }
    let low_carry = v_carry + add_signed(&mut low[len..], high_above + i128::from(carry));
    high_above + add_signed(high, low_carry)
}
