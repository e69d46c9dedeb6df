//! Folding in registers, for the `2^k − c` of elliptic curves: a few limbs, and a small `c`.
//!
//! Let the modulus have `n` limbs, of which `spare = 64n − k` bits are unused. Then `2^(64n)` is
//! congruent to `c′ = c·2^spare`. The first fold is at that limb boundary, so it needs no shift; the
//! second is at bit `k`.

use crate::ct::secret::{Secret, passes};
use crate::kernels::Kernels;
use crate::modular::arithmetic::with_limbs;

/// A modulus `2^k − c` of 3 to 9 limbs whose `c′` fits in a limb.
#[derive(Clone, Copy)]
pub(super) struct ShortFold {
    c: u64,
    spare: u32,
}

impl ShortFold {
    #[inline]
    pub(super) fn new(limbs: usize, k: usize, c: &[u64]) -> Option<Self> {
        let (&[c], spare) = (c, 64 * limbs - k) else { return None };
        ((3..=9).contains(&limbs) && spare <= c.leading_zeros() as usize).then_some(Self { c, spare: spare as u32 })
    }

    #[inline(always)]
    fn fold<const N: usize>(self, out: &mut [Secret], [low, high]: &[[Secret; N]; 2]) {
        const ZERO: Secret = Secret::ZERO;
        let (Self { c, spare }, mut x, mut carry) = (self, [ZERO; N], ZERO);
        for i in 0..N {
            (x[i], carry) = high[i].mul_add(c << spare, low[i], carry);
        }
        // The two limbs of the bits from k up, given the limb above `x`, which then loses them.
        let split = |x: &mut [Secret; N], above: Secret| {
            let top = (above << spare | x[N - 1] >> 1 >> (63 - spare), above >> 1 >> (63 - spare));
            x[N - 1] = x[N - 1] & u64::MAX >> spare;
            top
        };
        // top < (c′ + 1)·2^spare, so (top + 1)·c ≤ (c′ + 1)·c′ < 2^128 < 2^k. Thus y = x + top·c is
        // under 2m, and y + c reaches 2^k just when y ≥ m; without that bit it is then y − m.
        let top = split(&mut x, carry);
        let (term_low, term_high) = top.0.mul_add(c, c.into(), ZERO);
        let term = [term_low, top.1.wrapping_mul(c).wrapping_add(term_high), ZERO];
        let mut carry = ZERO;
        for (i, x) in x.iter_mut().enumerate() {
            (*x, carry) = x.carrying_add(term[i.min(2)], carry);
        }
        let mut borrow = split(&mut x, carry).0.equals(0) & c;
        for (out, x) in out[..N].iter_mut().zip(x) {
            (*out, borrow) = x.borrowing_sub(borrow);
        }
    }

    /// `out = x mod m`, where `x` is twice as long.
    #[inline]
    pub(super) fn reduce(self, out: &mut [Secret], x: &[Secret]) {
        with_limbs!(out.len() => 3 4 5 6 7 8 9, |N| self.fold::<N>(out, x.as_chunks().0.first_chunk().expect("there are two halves")))
    }

    /// `out = a·b mod m`, or the square if there is no `b`. All are as long as the modulus.
    #[inline]
    pub(super) fn product(self, kernels: &Kernels, out: &mut [Secret], a: &[Secret], b: Option<&[Secret]>) {
        with_limbs!(out.len() => 3 4 5 6 7 8 9, |N| {
            let mut halves = [[Secret::ZERO; N]; 2];
            passes::basecase(kernels, halves.as_flattened_mut(), &a[..N], b.map(|b| &b[..N]));
            self.fold(out, &halves);
            passes::wipe(halves.as_flattened_mut());
        })
    }
}
