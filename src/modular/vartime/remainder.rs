//! Remainders of public numbers. Throughout, `B = 2^64`.
//!
//! Long divisions are those of [`crate::div`]. What is here needs no quotient, and is faster for it: a long number is
//! folded by products, and a product by one limb takes a single row.

use crate::arch::STRIP;
use crate::div::limb::{TwoLimbs, wide};
use crate::div::long::{self, Wanted};
use crate::error::Error;
use crate::limbs::trim;
use crate::modular::arithmetic::{carve, set, with_limbs};
use crate::mul::{Ladder, with_temporary};
use core::hint::select_unpredictable;

/// `x mod m`
#[inline]
pub(super) fn by_limb(x: &[u64], m: u64) -> u64 {
    let (rest, mut sum) = match *x {
        [] => return 0,
        [x] => return x % m,
        [ref rest @ .., low, high] => (rest, wide(high, low)),
    };
    if !rest.is_empty() {
        // The sum stays in two limbs: what leaves them comes back times c ≡ B².
        let c = u128::MAX % u128::from(m) + 1;
        for &limb in rest.iter().rev() {
            let (next, carry) = ((sum >> 64) * (c as u64 as u128)).overflowing_add(wide(sum as u64, limb));
            sum = next + select_unpredictable(carry, c, 0);
        }
    }
    (sum % u128::from(m)) as u64
}

/// Limb `i` of `x·2^up`, for `up < 64`. Those outside it are zero.
#[inline(always)]
fn shifted(x: &[u64], i: usize, up: u32) -> u64 {
    let limb = |i: usize| x.get(i).copied().unwrap_or(0);
    (wide(limb(i), limb(i.wrapping_sub(1))) << (up % 64) >> 64) as u64
}

/// `x·B^zeros mod m`, for an `m` of two limbs.
#[inline]
pub(super) fn by_two_limbs(x: &[u64], zeros: usize, m: u128) -> u128 {
    let (shift, d) = (m.leading_zeros() % 64, m << (m.leading_zeros() % 64));
    let (reciprocal, rest) = (TwoLimbs::new((d >> 64) as u64, d as u64), (zeros + x.len()).saturating_sub(1));
    let limb = |i: usize| shifted(x, i.wrapping_sub(zeros), shift);
    // The top limb is only the bits that the shift moved out, so it is under that of d.
    (0..rest).rev().fold(wide(limb(rest + 1), limb(rest)), |top, i| reciprocal.step(top, limb(i)).1) >> shift
}

/// Products by one limb modulo `m`, which has at least three limbs.
pub(super) struct ByLimb<'a> {
    divisor: Divisor<'a>,
    /// Of the top two limbs of `m·2^shift`, whose top bit is set.
    reciprocal: TwoLimbs,
    shift: u32,
}

impl<'a> ByLimb<'a> {
    #[inline]
    pub(super) fn new(divisor: Divisor<'a>) -> Self {
        let (m, n) = (divisor.modulus, divisor.modulus.len());
        let shift = m[n - 1].leading_zeros();
        Self { divisor, reciprocal: TwoLimbs::new(shifted(m, n - 1, shift), shifted(m, n - 2, shift)), shift }
    }

    /// The quotient of `x` with the limb `over` it, or one more. Only their top limbs need be shifted.
    #[inline(always)]
    fn quotient(&self, x: &[u64], over: u64) -> u64 {
        let top = [x[x.len() - 3], x[x.len() - 2], x[x.len() - 1], over];
        self.reciprocal.likely_limb([1, 2, 3].map(|i| shifted(&top, i, self.shift)))
    }

    /// `x = x·limb mod m`, for `x < m`.
    #[inline]
    pub(super) fn mul(&self, x: &mut [u64], limb: u64) {
        let (kernels, m) = (self.divisor.ladder.kernels(), self.divisor.modulus);
        let too_high = if x.len() <= STRIP {
            with_limbs!(x.len() => 3 4 5 6 7 8, |N| self.in_registers(&mut x[..N], &m[..N], limb))
        } else {
            let over = kernels.mul_limb_assign(x, limb);
            let q = self.quotient(x, over);
            kernels.sub_mul_limb(x, m, q) != over
        };
        if too_high {
            let _ = kernels.add_assign(x, m);
        }
    }

    /// [`ByLimb::mul`] where two calls would cost more than the rows. Returns whether `m` is still to be added.
    #[inline(always)]
    fn in_registers(&self, x: &mut [u64], m: &[u64], limb: u64) -> bool {
        let over = x.iter_mut().fold(0, |carry, x| {
            let product = u128::from(*x) * u128::from(limb) + u128::from(carry);
            *x = product as u64;
            (product >> 64) as u64
        });
        let q = self.quotient(x, over);
        over != x.iter_mut().zip(m).fold(0, |owed, (x, &m)| {
            let product = u128::from(q) * u128::from(m) + u128::from(owed);
            let borrow;
            (*x, borrow) = x.overflowing_sub(product as u64);
            (product >> 64) as u64 + u64::from(borrow)
        })
    }
}

/// A modulus of at least two limbs, with no zero limb at its top.
#[derive(Clone, Copy)]
pub(super) struct Divisor<'a> {
    pub(super) ladder: Ladder<'a>,
    pub(super) modulus: &'a [u64],
}

impl Divisor<'_> {
    /// `out = x·2^up mod m`, where `out` is as long as the modulus. After an error it is untouched.
    #[inline(always)]
    pub(super) fn remainder(&self, out: &mut [u64], x: &[u64], up: u64) -> Result<(), Error> {
        /// A division this short costs no more than finding scratch for it, and checking its shape twice.
        const LIMBS: usize = 3 * STRIP + 1;
        let (n, zeros) = (out.len(), (up / 64) as usize);
        let len = zeros + x.len() + usize::from(!up.is_multiple_of(64));
        if up == 0 && (len < n || len == n && x[n - 1] < self.modulus[n - 1]) {
            set(out, x);
            return Ok(());
        }
        if n > STRIP || len > LIMBS {
            return self.long_remainder(out, x, up);
        }
        let quotient = &mut [0; LIMBS][..(len + 1).saturating_sub(n)];
        if up == 0 {
            return self.ladder.div_rem(quotient, out, x, self.modulus);
        }
        let mut dividend = [0; LIMBS];
        for i in 0..len - zeros {
            dividend[zeros + i] = shifted(x, i, up as u32);
        }
        self.ladder.div_rem(quotient, out, &dividend[..len], self.modulus)
    }

    /// `x = 2x mod m`, for `x < m`.
    #[inline]
    pub(super) fn double(&self, x: &mut [u64]) {
        let kernels = self.ladder.kernels();
        if kernels.mul_limb_assign(x, 2) != 0 || x.iter().rev().ge(self.modulus.iter().rev()) {
            let _ = kernels.sub_assign(x, self.modulus);
        }
    }

    #[inline]
    fn long_remainder(&self, out: &mut [u64], x: &[u64], up: u64) -> Result<(), Error> {
        let (n, x) = (out.len(), trim(x));
        // Shortening costs two divisions with quotients of `step` limbs, so it needs twice that to gain.
        let step = n.max(2 * STRIP);
        if x.len() < n + 4 * step {
            return self.divide(out, x, up);
        }
        let step = step.max(x.len().isqrt());
        with_temporary(3 * (n + step), |memory| {
            let [short, scratch] = carve(memory, [n + step, 2 * (n + step)]);
            self.shorten(short, x, scratch)?;
            self.divide(out, short, up)
        })
    }

    /// Sets `short` to a number congruent to `x`, by Horner's rule. `scratch` is twice as long.
    ///
    /// The limbs that a step pushes out of `short` come back times `c = B^short.len() mod m`.
    #[inline]
    fn shorten(&self, short: &mut [u64], x: &[u64], scratch: &mut [u64]) -> Result<(), Error> {
        let (kernels, n, len) = (self.ladder.kernels(), self.modulus.len(), short.len());
        let [product, c] = carve(scratch, [len, n]);
        self.divide(c, &[1], 64 * len as u64)?;
        let (rest, top) = x.split_at(x.len() - len);
        short.copy_from_slice(top);
        for piece in rest.rchunks(len - n) {
            let (kept, product) = (len - piece.len(), &mut product[..n + piece.len()]);
            self.ladder.try_mul(product, &short[kept..], c)?;
            short.copy_within(..kept, piece.len());
            short[..piece.len()].copy_from_slice(piece);
            // After a carry, `short` is under the product, and so has room for c.
            if kernels.add_assign(short, product) {
                let _ = kernels.add_assign(short, c);
            }
        }
        Ok(())
    }

    /// [`Divisor::remainder`] by long division.
    #[inline]
    fn divide(&self, out: &mut [u64], x: &[u64], up: u64) -> Result<(), Error> {
        let (kernels, n) = (self.ladder.kernels(), out.len());
        let shift = self.modulus[n - 1].leading_zeros();
        let (zeros, bits) = (((up + u64::from(shift)) / 64) as usize, (up as u32).wrapping_add(shift) % 64);
        let len = n.max(zeros + x.len() + 1) + 1;
        with_temporary(2 * len, |memory| {
            let [u, quotient, normalized] = carve(memory, [len, len - n, n]);
            let mut d = self.modulus;
            if shift > 0 {
                kernels.shl(normalized, d, shift);
                d = normalized;
            }
            let (below, above) = u.split_at_mut(zeros);
            let (middle, above) = above.split_at_mut(x.len());
            set(below, &[]);
            set(above, &[kernels.shl(middle, x, bits)]);
            // The top `n` limbs must be under the divisor.
            let mut used = trim(u).len().max(n);
            used += usize::from(u[used - 1] >= d[n - 1]);
            long::divide(self.ladder, &mut quotient[..used - n], &mut u[..used], d, Wanted::QuotientAndRemainder)?;
            kernels.shr(out, &u[..n], shift);
            Ok(())
        })
    }
}
