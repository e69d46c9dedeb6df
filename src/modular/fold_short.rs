//! Folding in registers, for the `2^k − c` of elliptic curves: a few limbs, and a small `c`.
//!
//! With `spare = 64n − k`, the limb boundary `B^n` is congruent to `c′ = c·2^spare`. The first fold
//! is there, so it needs no shift; the second is at bit `k`.

use crate::ct::masked::mask;
use crate::ct::secret::wipe;
use crate::kernels::Kernels;
use crate::mul::basecase;

/// A modulus `2^k − c` of 3 to 9 limbs whose `c′` fits in a limb.
#[derive(Clone, Copy)]
pub(super) struct ShortFold {
    c: u64,
    spare: u32,
}

/// Evaluates `$body` with the constant `$n` equal to `$limbs`.
macro_rules! with_limbs {
    ($limbs:expr, |$n:ident| $body:expr) => { with_limbs!($limbs, |$n| $body, 3 4 5 6 7 8 9) };
    ($limbs:expr, |$n:ident| $body:expr, $($value:literal)*) => {
        match $limbs {
            $($value => {
                const $n: usize = $value;
                $body
            })*
            _ => unreachable!("a short fold has 3 to 9 limbs"),
        }
    };
}

impl ShortFold {
    pub(super) fn new(limbs: usize, k: usize, c: &[u64]) -> Option<Self> {
        let (&[c], spare) = (c, 64 * limbs - k) else { return None };
        ((3..=9).contains(&limbs) && spare <= c.leading_zeros() as usize).then_some(Self { c, spare: spare as u32 })
    }

    #[inline(always)]
    fn fold<const N: usize>(self, out: &mut [u64], [low, high]: &[[u64; N]; 2]) {
        let (Self { c, spare }, mut x, mut carry) = (self, [0; N], 0);
        for i in 0..N {
            let sum = u128::from(c << spare) * u128::from(high[i]) + u128::from(low[i]) + u128::from(carry);
            (x[i], carry) = (sum as u64, (sum >> 64) as u64);
        }
        // The bits from k up, given the limb above `x`, which then loses them.
        let split = |x: &mut [u64; N], above: u64| {
            let top = u128::from(above) << (spare % 64) | u128::from(x[N - 1] >> 1 >> (63 - spare));
            x[N - 1] &= u64::MAX >> spare;
            top
        };
        // top < (c′ + 1)·2^spare, so (top + 1)·c ≤ (c′ + 1)·c′ < 2^128 < 2^k. Thus y = x + top·c is
        // under 2m, and y + c reaches 2^k just when y ≥ m; without that bit it is then y − m.
        let term = (split(&mut x, carry) + 1).wrapping_mul(c.into());
        let mut carry = false;
        for (i, x) in x.iter_mut().enumerate() {
            let addend = [term as u64, (term >> 64) as u64, 0][i.min(2)];
            let sum = u128::from(*x) + u128::from(addend) + u128::from(carry);
            (*x, carry) = (sum as u64, sum >> 64 != 0);
        }
        let mut borrow = c & mask(split(&mut x, carry.into()) == 0);
        for (out, x) in out[..N].iter_mut().zip(x) {
            let under;
            (*out, under) = x.overflowing_sub(borrow);
            borrow = under.into();
        }
    }

    /// `out = x mod m`, where `x` is twice as long.
    pub(super) fn reduce(self, out: &mut [u64], x: &[u64]) {
        with_limbs!(out.len(), |N| self.fold::<N>(out, x.as_chunks().0.first_chunk().expect("there are two halves")))
    }

    /// `out = a·b mod m`, or the square if there is no `b`. All are as long as the modulus.
    #[inline]
    pub(super) fn product(self, kernels: &Kernels, out: &mut [u64], a: &[u64], b: Option<&[u64]>) {
        with_limbs!(out.len(), |N| {
            let mut halves = [[0; N]; 2];
            match b {
                Some(b) => basecase::mul(kernels, halves.as_flattened_mut(), &a[..N], &b[..N]),
                None => basecase::sqr(kernels, halves.as_flattened_mut(), &a[..N]),
            }
            self.fold(out, &halves);
            wipe(halves.as_flattened_mut());
        })
    }
}
