//! Residues modulo a prime `p < 2^50`, as signed integers in doubles, reduced lazily.
//!
//! Bounds are magnitudes in units of `p`. A sum is exact while it is under 8 (`2^53`).
//!
//! A product `a·b` subtracts `q·p`, with `q` the rounded product of `a`, `b` and `1/p`. The rounding
//! constant needs `|q| < 2^51`, that is `a·b < 2`. Three roundings put `q` within
//! `1/2 + 3·2^-53·2^50·a·b` of the quotient, so the result is at most `1/2 + 3·a·b/8`. Roots and
//! reduced values are at most 1/2, and a hair for the same roundings.
//!
//! So the forward passes keep values under 2.75 and the inverse passes under 1.125. The test below
//! follows each function here with these rules.

use super::primes::{GROUP_BITS, Prime, Roots};
use crate::arch::{Lanes, MAX_LANES, unroll};
use crate::mul::tree::{Family, ROOT_VECTORS, Ring};
use core::ops::Range;

/// Adding this rounds a double under `2^51` to an integer.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// The root node is modulo `X^len − 1`. The forward roots of a node are `t`, `t²` and `t·√−1`; the
/// inverse roots are the inverses of `t`, `t²` and `t³`.
#[derive(Clone, Copy)]
pub(super) struct Residues<L> {
    pub(super) l: L,
    pub(super) prime: &'static Prime,
    pub(super) p: f64,
    reciprocal: f64,
    inverse_quarter: f64,
}

impl<L: Lanes> Residues<L> {
    #[inline(always)]
    pub(super) fn new(l: L, prime: &'static Prime) -> Self {
        let p = prime.modulus as f64;
        Self { l, prime, p, reciprocal: 1.0 / p, inverse_quarter: prime.roots[1].quarter }
    }

    /// The integer nearest to `x / p`.
    #[inline(always)]
    fn quotient(&self, x: L::F) -> L::F {
        let l = self.l;
        l.fsub(l.fmul_add(x, l.fsplat(self.reciprocal), l.fsplat(ROUNDER)), l.fsplat(ROUNDER))
    }

    /// Limbs as residues: their high halves reduced, plus their low halves.
    #[inline(always)]
    pub(super) fn of_limbs(&self, limbs: L::U) -> L::F {
        let l = self.l;
        let (low, high) = (l.and(limbs, l.splat(u32::MAX.into())), l.shr(limbs, l.splat(32)));
        // A fused reduction is exact even at 2^64; the other kind needs the product's integer path.
        let high = if L::FUSED {
            self.reduce(self.scaled(high, 32))
        } else {
            self.mul(self.scaled(high, 0), l.fsplat(4294967296.0))
        };
        l.fadd(high, self.scaled(low, 0))
    }

    /// `small·2^exponent`, by way of the mantissa of `2^(52 + exponent)`.
    #[inline(always)]
    fn scaled(&self, small: L::U, exponent: u64) -> L::F {
        let (l, power) = (self.l, self.l.splat((1023 + 52 + exponent) << 52));
        l.fsub(l.with_bits(l.or(small, power)), l.with_bits(power))
    }

    #[inline(always)]
    fn sum_and_difference(&self, a: L::F, b: L::F) -> [L::F; 2] {
        [self.l.fadd(a, b), self.l.fsub(a, b)]
    }

    /// [`Ring::mul`] by a factor that a loop keeps: dividing that by `p` first shortens the chain.
    #[inline(always)]
    pub(super) fn scale(&self, a: L::F, factor: L::F) -> L::F {
        let (l, rounder) = (self.l, self.l.fsplat(ROUNDER));
        let quotient = l.fsub(l.fmul_add(a, l.fmul(factor, l.fsplat(self.reciprocal)), rounder), rounder);
        l.difference_of_products(a, factor, quotient, l.fsplat(self.p))
    }

    /// `t` of the four nodes from `first` on, or of as many of them as are its siblings.
    #[inline(always)]
    fn sibling_bases(&self, tables: &Roots, depth: u32, first: usize) -> [L::F; 4] {
        let (l, mut rest) = (self.l, first >> GROUP_BITS);
        // SAFETY: a row has `MAX_LANES` doubles.
        let mut shared = unsafe { l.fload(tables.lanes[depth as usize].as_ptr().cast()) };
        for group in &tables.groups[1..] {
            if rest != 0 {
                shared = self.mul(shared, l.fsplat(group[rest % group.len()]));
            }
            rest >>= GROUP_BITS;
        }
        let mut bases = [shared; 4];
        unroll!(i in 4 => { bases[i] = self.mul(shared, l.fsplat(tables.groups[0][(first + i) % (1 << GROUP_BITS)])) });
        unroll!(i in 4 => { bases[i] = self.reduce(bases[i]) });
        bases
    }

    /// The three roots of each of `K` nodes.
    #[inline(always)]
    fn roots_from<const INVERSE: bool, const K: usize>(&self, t: [L::F; K]) -> [[L::F; 3]; K] {
        let mut roots = [[self.l.fsplat(self.prime.roots[0].quarter); 3]; K];
        unroll!(i in K => { (roots[i][0], roots[i][1]) = (t[i], self.reduce(self.mul(t[i], t[i]))) });
        unroll!(i in K => { roots[i][2] = self.reduce(self.mul(t[i], roots[i][if INVERSE { 1 } else { 2 }])) });
        roots
    }

    /// # Safety
    /// Three vectors are writable at `to`, and at each of the next three entries.
    #[inline(always)]
    unsafe fn store_entries<const INVERSE: bool>(&self, to: *mut u64, t: [L::F; 4]) {
        let roots = self.roots_from::<INVERSE, 4>(t);
        // SAFETY: the caller's contract.
        unsafe {
            unroll!(i in 12 => { self.store(to.add((i / 3 * ROOT_VECTORS + i % 3) * L::N), roots[i / 3][i % 3]) });
        }
    }
}

impl<L: Lanes> Ring for Residues<L> {
    type Lanes = L;
    type Vector = L::F;
    const LIMBS: usize = L::N;

    #[inline(always)]
    fn lanes(&self) -> L {
        self.l
    }

    #[inline(always)]
    unsafe fn load(&self, from: *const u64) -> L::F {
        // SAFETY: the caller's contract.
        unsafe { self.l.fload(from) }
    }

    #[inline(always)]
    unsafe fn store(&self, to: *mut u64, v: L::F) {
        // SAFETY: the caller's contract.
        unsafe { self.l.fstore(to, v) }
    }

    #[inline(always)]
    fn zero(&self) -> L::F {
        self.l.fsplat(0.0)
    }

    #[inline(always)]
    fn transpose(&self, rows: &mut [L::F; MAX_LANES]) {
        self.l.transpose(rows);
    }

    #[inline(always)]
    fn top_roots<const INVERSE: bool>(&self, _depth: u32, index: usize) -> [L::F; 3] {
        self.roots_from::<INVERSE, 1>([self.l.fsplat(self.prime.roots[usize::from(INVERSE)].groups[0][index])])[0]
    }

    /// Computed, not stored: tables for a long product would be as large as its operands. All four
    /// siblings go through each step together, since one alone is a long chain of products.
    #[inline]
    fn sibling_roots(&self, depth: u32, nodes: Range<usize>, with_inverses: bool, family: &mut Family) -> *const u64 {
        let (ring, entries) = (*self, family.0.as_mut_ptr().cast::<u64>());
        self.l.vectorize(
            #[inline(always)]
            move || {
                let directions = 1 + usize::from(with_inverses);
                let mut roots = [[ring.zero(); 4]; 2];
                for (roots, tables) in roots.iter_mut().zip(&ring.prime.roots).take(directions) {
                    *roots = ring.sibling_bases(tables, depth, nodes.start);
                }
                // SAFETY: a family has room for four entries, each of three roots and their inverses.
                unsafe {
                    ring.store_entries::<false>(entries, roots[0]);
                    if with_inverses {
                        ring.store_entries::<true>(entries.add(3 * L::N), roots[1]);
                    }
                }
            },
        );
        entries
    }

    #[inline(always)]
    unsafe fn load_roots<const INVERSE: bool>(&self, entry: *const u64) -> [L::F; 3] {
        // SAFETY: the caller's contract.
        unsafe {
            let at = entry.add(if INVERSE { 3 * L::N } else { 0 });
            [self.load(at), self.load(at.add(L::N)), self.load(at.add(2 * L::N))]
        }
    }

    #[inline(always)]
    fn leaf_constants(&self, &[t, _, turned]: &[L::F; 3]) -> [L::F; 4] {
        [t, self.l.fsub(self.zero(), t), turned, self.l.fsub(self.zero(), turned)]
    }

    #[inline(always)]
    fn forward2(&self, x: [L::F; 2], roots: &[L::F; 3]) -> [L::F; 2] {
        self.sum_and_difference(self.reduce(x[0]), self.scale(x[1], roots[1]))
    }

    #[inline(always)]
    fn forward4(&self, x: [L::F; 4], roots: &[L::F; 3]) -> [L::F; 4] {
        let (even, odd) =
            (self.forward2([x[0], x[2]], roots), self.sum_and_difference(x[1], self.scale(x[3], roots[1])));
        let [y0, y1] = self.sum_and_difference(even[0], self.scale(odd[0], roots[0]));
        let [y2, y3] = self.sum_and_difference(even[1], self.scale(odd[1], roots[2]));
        [y0, y1, y2, y3]
    }

    #[inline(always)]
    fn inverse2(&self, y: [L::F; 2], roots: &[L::F; 3]) -> [L::F; 2] {
        let [sum, difference] = self.sum_and_difference(y[0], y[1]);
        [self.reduce(sum), self.scale(difference, roots[1])]
    }

    #[inline(always)]
    fn inverse4(&self, y: [L::F; 4], roots: &[L::F; 3]) -> [L::F; 4] {
        let (low, high) = (self.sum_and_difference(y[0], y[1]), self.sum_and_difference(y[2], y[3]));
        let [x0, x2] = self.sum_and_difference(self.reduce(low[0]), self.reduce(high[0]));
        let [x1, x3] = self.sum_and_difference(low[1], self.scale(high[1], self.l.fsplat(self.inverse_quarter)));
        [x0, self.scale(x1, roots[0]), self.scale(x2, roots[1]), self.scale(x3, roots[2])]
    }

    #[inline(always)]
    fn reduce(&self, a: L::F) -> L::F {
        self.l.fneg_mul_add(self.quotient(a), self.l.fsplat(self.p), a)
    }

    #[inline(always)]
    fn add(&self, a: L::F, b: L::F) -> L::F {
        self.l.fadd(a, b)
    }

    #[inline(always)]
    fn mul(&self, a: L::F, b: L::F) -> L::F {
        self.l.difference_of_products(a, b, self.quotient(self.l.fmul(a, b)), self.l.fsplat(self.p))
    }

    #[inline(always)]
    fn mul_add(&self, sum: L::F, a: L::F, b: L::F) -> L::F {
        self.add(sum, self.mul(a, b))
    }
}

#[cfg(test)]
mod tests {
    const HALF: f64 = 0.5 + 1e-9;
    const FORWARD: f64 = 2.75;
    const INVERSE: f64 = 1.125;

    fn add(a: f64, b: f64) -> f64 {
        assert!(a + b < 7.4, "a sum, or the multiple of p that reduces it, is inexact");
        a + b
    }

    fn mul(a: f64, b: f64) -> f64 {
        assert!(a * b < 1.99, "the quotient is too large to round");
        HALF + 3.0 * a * b / 8.0
    }

    /// The bounds hold for any number of passes, and so for every plan.
    #[test]
    fn no_value_leaves_the_exact_range() {
        assert!(add(mul(1e-5, 1e-5), 1e-5) <= FORWARD, "limbs");
        assert!((0..4).fold(HALF, |t, _| mul(t, HALF)) < 1.0, "roots");

        let even = add(HALF, mul(FORWARD, HALF));
        let odd = add(FORWARD, mul(FORWARD, HALF));
        assert!(add(even, mul(odd, HALF)) <= FORWARD, "forward");

        // A leaf's sum is reduced before it is stored.
        let wrapped = mul(HALF, HALF);
        assert!((0..7).fold(0.0, |sum, _| add(sum, mul(HALF, wrapped))) < 7.4, "product of leaves");
        assert!((0..4).fold(0.0, |sum, _| add(sum, mul(2.0 * HALF, wrapped))) < 7.4, "square of a leaf");

        let pair = add(INVERSE, INVERSE);
        let outputs = [add(HALF, HALF), mul(pair, HALF), mul(add(pair, mul(pair, HALF)), HALF)];
        assert!(outputs.iter().all(|&output| output <= INVERSE), "inverse");

        // Garner's digits must be under 1 for one conditional addition to make them non-negative.
        let digit = (0..3).fold(mul(INVERSE, HALF), |digit, _| digit.max(mul(add(digit, 1.001), HALF)));
        assert!(digit < 1.0, "remainders");
    }
}
