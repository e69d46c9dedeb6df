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
//!   at most `1/2 + 0.24·a·b`.
//! - That result is exact, though `a·b` has 100 bits. Let `h` be `a·b` rounded to a double. A fused
//!   multiply-add rounds only once, at the end, so it finds both `h − q·p` and `h − a·b` exactly: they
//!   are integers under `2^53`. The result is their difference.

use super::digits::halves;
use super::primes::Prime;
use crate::arch::{Lanes, MAX_LANES};

/// Adding this rounds a double under `2^51` to an integer, and leaves it in the low bits.
pub(super) const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// A sum of products starts at this, so that it is always rounded to a multiple of `2^50`. It has room
/// for `2^101`, that is for 2 in units of `p²`.
const ANCHOR: f64 = ROUNDER * (1u64 << 50) as f64;

/// The integer nearest to `a·b`, which is under `2^51`.
#[inline(always)]
pub(super) fn rounded_product<L: Lanes>(l: L, a: L::F, b: L::F) -> L::F {
    let rounder = l.fsplat(ROUNDER);
    l.fsub(l.fmul_add(a, b, rounder), rounder)
}

/// A signed integer under `2^51`, as a double.
#[inline(always)]
fn to_double<L: Lanes>(l: L, x: L::U) -> L::F {
    l.fsub(l.with_bits(l.add(x, l.splat(ROUNDER.to_bits()))), l.fsplat(ROUNDER))
}

/// The modulus of the root of a tree. Its value is its number in the heap of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Root {
    /// `X^len − 1`
    Cyclic = 0,
    /// `X^len + 1`
    Negacyclic = 1,
}

#[derive(Clone, Copy)]
pub(super) struct Field<L> {
    pub(super) l: L,
    pub(super) prime: &'static Prime,
    pub(super) root: Root,
    // Copies, which a loop can keep in registers.
    modulus: i64,
    reciprocal: f64,
    fixed_reciprocal: i64,
    pub(super) quarter: i64,
}

impl<L: Lanes> Field<L> {
    #[inline(always)]
    pub(super) fn new(l: L, prime: &'static Prime, root: Root) -> Self {
        let (modulus, quarter) = (prime.modulus as i64, prime.quarter);
        Self {
            l,
            prime,
            root,
            modulus,
            reciprocal: 1.0 / modulus as f64,
            fixed_reciprocal: prime.fixed_reciprocal,
            quarter,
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
        if const { L::FUSED } { l.to_bits(to_double(l, row)) } else { row }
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

    /// A value under 2, as a double.
    #[inline(always)]
    pub(super) fn to_double(self, a: L::U) -> L::F {
        if const { L::FUSED } { self.l.with_bits(a) } else { to_double(self.l, a) }
    }

    /// The reverse of [`Field::to_double`].
    #[inline(always)]
    pub(super) fn of_double(&self, a: L::F) -> L::U {
        let l = self.l;
        if const { L::FUSED } {
            l.to_bits(a)
        } else {
            l.sub(l.to_bits(l.fadd(a, l.fsplat(ROUNDER))), l.splat(ROUNDER.to_bits()))
        }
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
        l.to_bits(l.fneg_mul_add(rounded_product(l, a, l.fsplat(self.reciprocal)), self.p(), a))
    }

    #[inline(always)]
    pub(super) fn mul(&self, a: L::U, b: L::U) -> L::U {
        if const { !L::FUSED } {
            return self.scale(a, b);
        }
        let (l, a, b) = (self.l, self.l.with_bits(a), self.l.with_bits(b));
        self.remainder(a, b, rounded_product(l, l.fmul(a, b), l.fsplat(self.reciprocal)))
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
        self.remainder(a, factor, rounded_product(l, a, l.fmul(factor, l.fsplat(self.reciprocal))))
    }

    /// A sum of products is kept unreduced, in two parts. With doubles, it is the first part, less
    /// [`ANCHOR`], less the second. With integers, they are its bits from 50 on, roughly, and its low 64.
    #[inline(always)]
    pub(super) fn empty_sum(&self) -> [L::U; 2] {
        [self.l.splat(if const { L::FUSED } { ANCHOR.to_bits() } else { 0 }), self.l.splat(0)]
    }

    /// Four operations, where a reduced product and its addition take seven.
    #[inline(always)]
    pub(super) fn add_product(&self, [high, low]: [L::U; 2], a: L::U, b: L::U) -> [L::U; 2] {
        let l = self.l;
        if const { !L::FUSED } {
            let top = self.each(a, b, |a, b| ((i128::from(a) * i128::from(b)) >> 50) as i64);
            return [l.add(high, top), l.add(low, self.each(a, b, i64::wrapping_mul))];
        }
        let (a, b, high) = (l.with_bits(a), l.with_bits(b), l.with_bits(high));
        let raised = l.fmul_add(a, b, high);
        // What the rounding added is at most 2^49, and so exact.
        [l.to_bits(raised), self.add(low, l.to_bits(l.fneg_mul_add(a, b, l.fsub(raised, high))))]
    }

    /// The reduced value of a sum of products.
    #[inline(always)]
    pub(super) fn total(&self, [high, low]: [L::U; 2]) -> L::U {
        if const { !L::FUSED } {
            return self.reduce(self.each(high, low, |high, low| {
                let quotient = ((i128::from(high << 2) * i128::from(self.fixed_reciprocal)) >> 64) as i64;
                low.wrapping_sub(quotient.wrapping_mul(self.modulus))
            }));
        }
        let high = self.l.to_bits(self.l.fsub(self.l.with_bits(high), self.l.fsplat(ANCHOR)));
        self.reduce(self.sub(self.reduce(high), low))
    }

    #[inline(always)]
    fn p(&self) -> L::F {
        self.l.fsplat(self.modulus as f64)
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
