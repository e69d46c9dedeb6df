//! Vectors of residues modulo a prime `p` just under `2^50`, signed and reduced lazily.
//!
//! With fused multiply-adds they are doubles; without, they are integers, which obey the same
//! rules with room to spare. The rules, for magnitudes in units of `p`:
//!
//! - A sum is exact while it is under 8 (`2^53`).
//! - A reduced value, or a constant, is at most 0.502.
//! - A product `a·b` subtracts `q·p`, with `q` the rounded product of `a`, `b` and `1/p`. Rounding
//!   needs `|q| < 2^51`, that is `a·b < 2`. The stored `1/p` is off by under 0.9 of a rounding, and one
//!   more precedes `q`. So `q` is within `1/2 + 1.9·2^-53·2^50·a·b` of the quotient, and the result is
//!   at most `1/2 + 0.24·a·b`. It is exact: `a·b` is its own rounding plus a double under `2^49`.

use super::channel::halves;
use super::primes::Prime;
use crate::arch::{Lanes, MAX_LANES};

/// Adding this rounds a double under `2^51` to an integer, and leaves it in the low bits.
pub(super) const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// The nearest signed integer to a double under `2^51`.
#[inline(always)]
pub(super) fn to_integer<L: Lanes>(l: L, x: L::F) -> L::U {
    l.sub(l.to_bits(l.fadd(x, l.fsplat(ROUNDER))), l.splat(ROUNDER.to_bits()))
}

#[derive(Clone, Copy)]
pub(super) struct Field<L> {
    pub(super) l: L,
    pub(super) prime: &'static Prime,
    // Copies, which a loop can keep in registers.
    modulus: i64,
    reciprocal: f64,
    fixed_reciprocal: i64,
    pub(super) inverse_quarter: i64,
}

impl<L: Lanes> Field<L> {
    #[inline(always)]
    pub(super) fn new(l: L, prime: &'static Prime) -> Self {
        let (modulus, inverse_quarter) = (prime.modulus as i64, prime.roots[1].quarter);
        Self {
            l,
            prime,
            modulus,
            reciprocal: 1.0 / modulus as f64,
            fixed_reciprocal: prime.fixed_reciprocal,
            inverse_quarter,
        }
    }

    #[inline(always)]
    pub(super) fn constant(&self, x: i64) -> L::U {
        self.l.splat(if const { L::FUSED } { (x as f64).to_bits() } else { x as u64 })
    }

    /// A constant for each lane.
    #[inline(always)]
    pub(super) fn constants(&self, row: &[i64]) -> L::U {
        // SAFETY: the slice is one vector long.
        let (l, row) = (self.l, unsafe { self.l.load(row[..L::N].as_ptr().cast()) });
        if const { L::FUSED } {
            self.sub(l.add(row, l.splat(ROUNDER.to_bits())), l.splat(ROUNDER.to_bits()))
        } else {
            row
        }
    }

    /// The residues of digits, given as limbs and the bits to add: each at most 0.503.
    #[inline(always)]
    pub(super) fn of_digits(&self, digits: (L::U, L::U)) -> L::U {
        if const { !L::FUSED } {
            return self.reduce(self.each(digits.0, digits.1, |limb, bit| limb - (limb >> 50) * self.modulus + bit));
        }
        // A fused reduction is exact even at 2^63.
        let (high, low) = halves(self.l, digits);
        self.add(self.reduce(self.l.to_bits(high)), self.l.to_bits(low))
    }

    /// The representative in `0..p` of a value under 1.
    #[inline(always)]
    pub(super) fn non_negative(&self, a: L::U) -> L::U {
        if const { !L::FUSED } {
            return self.each(a, a, |a, _| a + (self.modulus & a >> 63));
        }
        self.l.to_bits(self.l.fadd_if_negative(self.l.with_bits(a), self.p()))
    }

    /// A value under 2 as a signed integer.
    #[inline(always)]
    pub(super) fn to_integer(self, a: L::U) -> L::U {
        if const { L::FUSED } { to_integer(self.l, self.l.with_bits(a)) } else { a }
    }

    #[inline(always)]
    pub(super) fn add(&self, a: L::U, b: L::U) -> L::U {
        let l = self.l;
        if const { L::FUSED } { l.to_bits(l.fadd(l.with_bits(a), l.with_bits(b))) } else { l.add(a, b) }
    }

    #[inline(always)]
    pub(super) fn sub(&self, a: L::U, b: L::U) -> L::U {
        let l = self.l;
        if const { L::FUSED } { l.to_bits(l.fsub(l.with_bits(a), l.with_bits(b))) } else { l.sub(a, b) }
    }

    #[inline(always)]
    pub(super) fn reduce(&self, a: L::U) -> L::U {
        if const { !L::FUSED } {
            // p is within 2^-12 of 2^50, which serves as the divisor.
            return self.each(a, a, |a, _| a - ((a + (1 << 49)) >> 50) * self.modulus);
        }
        let (l, a) = (self.l, self.l.with_bits(a));
        l.to_bits(l.fneg_mul_add(self.rounded_product(a, l.fsplat(self.reciprocal)), self.p(), a))
    }

    #[inline(always)]
    pub(super) fn mul(&self, a: L::U, b: L::U) -> L::U {
        if const { !L::FUSED } {
            return self.scale(a, b);
        }
        let (l, a, b) = (self.l, self.l.with_bits(a), self.l.with_bits(b));
        self.remainder(a, b, self.rounded_product(l.fmul(a, b), l.fsplat(self.reciprocal)))
    }

    /// [`Field::mul`] by a factor under 2 that a loop keeps: dividing that by `p` first shortens the chain.
    #[inline(always)]
    pub(super) fn scale(&self, a: L::U, factor: L::U) -> L::U {
        if const { !L::FUSED } {
            return self.each(a, factor, |a, factor| {
                // factor / p, with 62 bits after the point.
                let ratio = ((i128::from(factor << 12) * i128::from(self.fixed_reciprocal)) >> 62) as i64;
                let quotient = ((i128::from(a << 2) * i128::from(ratio) + (1 << 63)) >> 64) as i64;
                a.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(self.modulus))
            });
        }
        let (l, a, factor) = (self.l, self.l.with_bits(a), self.l.with_bits(factor));
        self.remainder(a, factor, self.rounded_product(a, l.fmul(factor, l.fsplat(self.reciprocal))))
    }

    #[inline(always)]
    fn p(&self) -> L::F {
        self.l.fsplat(self.modulus as f64)
    }

    #[inline(always)]
    fn rounded_product(&self, a: L::F, b: L::F) -> L::F {
        let (l, rounder) = (self.l, self.l.fsplat(ROUNDER));
        l.fsub(l.fmul_add(a, b, rounder), rounder)
    }

    /// `a·b − quotient·p`
    #[inline(always)]
    fn remainder(&self, a: L::F, b: L::F, quotient: L::F) -> L::U {
        let (l, rounded) = (self.l, self.l.fmul(a, b));
        l.to_bits(l.fsub(l.fneg_mul_add(quotient, self.p(), rounded), l.fneg_mul_add(a, b, rounded)))
    }

    /// Applies `operation` to each pair of integer lanes.
    #[inline(always)]
    fn each(&self, a: L::U, b: L::U, operation: impl Fn(i64, i64) -> i64) -> L::U {
        let (mut x, mut y) = ([0; MAX_LANES], [0; MAX_LANES]);
        // SAFETY: no vector is longer than the arrays.
        unsafe {
            self.l.store(x.as_mut_ptr(), a);
            self.l.store(y.as_mut_ptr(), b);
            for i in 0..L::N {
                x[i] = operation(x[i] as i64, y[i] as i64) as u64;
            }
            self.l.load(x.as_ptr())
        }
    }
}
