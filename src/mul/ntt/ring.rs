//! The butterflies and roots of the NTT. The root node is modulo `X^len + 1`.
//!
//! The forward roots of a node are `t`, `t²` and `t·√−1`; the inverse roots are the inverses of `t`,
//! `t²` and `t³`. By the rules in `field.rs`, the forward passes keep values under `2.25·p` and the
//! inverse passes under `0.98·p`; the test below follows each function here with those rules.

use super::channel::{Channel, Sink, Source};
use super::field::Field;
use super::primes::{GROUP_BITS, Roots};
use crate::arch::{Lanes, MAX_LANES, unroll};
use crate::mul::tree::{Family, ROOT_VECTORS, Ring};
use core::ops::Range;

impl<L: Lanes> Field<L> {
    #[inline(always)]
    fn sum_and_difference(&self, a: L::U, b: L::U) -> [L::U; 2] {
        [self.add(a, b), self.sub(a, b)]
    }

    /// `t` of the four nodes from `first` on, or of as many of them as are its siblings.
    #[inline(always)]
    fn sibling_bases(&self, tables: &Roots, depth: u32, first: usize) -> [L::U; 4] {
        let (mut shared, mut rest) = (self.constants(&tables.lanes[depth as usize][L::N..]), first >> GROUP_BITS);
        for group in &tables.groups[1..] {
            if rest != 0 {
                shared = self.mul(shared, self.constant(group[rest % group.len()]));
            }
            rest >>= GROUP_BITS;
        }
        let mut bases = [shared; 4];
        unroll!(i in 4 => { bases[i] = self.mul(shared, self.constant(tables.groups[0][(first + i) % (1 << GROUP_BITS)])) });
        unroll!(i in 4 => { bases[i] = self.reduce(bases[i]) });
        bases
    }

    /// The three roots of each of `K` nodes.
    #[inline(always)]
    fn roots_from<const INVERSE: bool, const K: usize>(&self, t: [L::U; K]) -> [[L::U; 3]; K] {
        let mut roots = [[self.constant(self.prime.roots[0].quarter); 3]; K];
        unroll!(i in K => { (roots[i][0], roots[i][1]) = (t[i], self.reduce(self.mul(t[i], t[i]))) });
        unroll!(i in K => { roots[i][2] = self.reduce(self.mul(t[i], roots[i][if INVERSE { 1 } else { 2 }])) });
        roots
    }

    /// # Safety
    /// Three vectors are writable at `to`, and at each of the next three entries.
    #[inline(always)]
    unsafe fn store_entries<const INVERSE: bool>(&self, to: *mut u64, t: [L::U; 4]) {
        let roots = self.roots_from::<INVERSE, 4>(t);
        // SAFETY: the caller's contract.
        unsafe {
            unroll!(i in 12 => { self.store(to.add((i / 3 * ROOT_VECTORS + i % 3) * L::N), roots[i / 3][i % 3]) });
        }
    }
}

impl<L: Lanes> Ring for Field<L> {
    type Lanes = L;
    type Vector = L::U;
    const LIMBS: usize = L::N;

    #[inline(always)]
    fn lanes(&self) -> L {
        self.l
    }

    #[inline(always)]
    unsafe fn load(&self, from: *const u64) -> L::U {
        // SAFETY: the caller's contract.
        unsafe { self.l.load(from) }
    }

    #[inline(always)]
    unsafe fn store(&self, to: *mut u64, v: L::U) {
        // SAFETY: the caller's contract.
        unsafe { self.l.store(to, v) }
    }

    #[inline(always)]
    fn zero(&self) -> L::U {
        self.constant(0)
    }

    #[inline(always)]
    fn transpose(&self, rows: &mut [L::U; MAX_LANES]) {
        let mut doubles = [self.l.with_bits(rows[0]); MAX_LANES];
        unroll!(i in L::N => { doubles[i] = self.l.with_bits(rows[i]) });
        self.l.transpose(&mut doubles);
        unroll!(i in L::N => { rows[i] = self.l.to_bits(doubles[i]) });
    }

    #[inline(always)]
    fn top_roots<const INVERSE: bool>(&self, depth: u32, index: usize) -> [L::U; 3] {
        self.roots_from::<INVERSE, 1>([
            self.constant(self.prime.roots[usize::from(INVERSE)].groups[0][(1 << depth) + index])
        ])[0]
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
    unsafe fn load_roots<const INVERSE: bool>(&self, entry: *const u64) -> [L::U; 3] {
        // SAFETY: the caller's contract.
        unsafe {
            let at = entry.add(if INVERSE { 3 * L::N } else { 0 });
            [self.load(at), self.load(at.add(L::N)), self.load(at.add(2 * L::N))]
        }
    }

    #[inline(always)]
    fn leaf_constants(&self, &[t, _, turned]: &[L::U; 3]) -> [L::U; 4] {
        [t, self.sub(self.zero(), t), turned, self.sub(self.zero(), turned)]
    }

    #[inline(always)]
    fn forward2(&self, x: [L::U; 2], roots: &[L::U; 3]) -> [L::U; 2] {
        self.sum_and_difference(self.reduce(x[0]), self.scale(x[1], roots[1]))
    }

    #[inline(always)]
    fn forward4(&self, x: [L::U; 4], roots: &[L::U; 3]) -> [L::U; 4] {
        let (even, odd) =
            (self.forward2([x[0], x[2]], roots), self.sum_and_difference(x[1], self.scale(x[3], roots[1])));
        let [y0, y1] = self.sum_and_difference(even[0], self.scale(odd[0], roots[0]));
        let [y2, y3] = self.sum_and_difference(even[1], self.scale(odd[1], roots[2]));
        [y0, y1, y2, y3]
    }

    #[inline(always)]
    fn inverse2(&self, y: [L::U; 2], roots: &[L::U; 3]) -> [L::U; 2] {
        let [sum, difference] = self.sum_and_difference(y[0], y[1]);
        [self.reduce(sum), self.scale(difference, roots[1])]
    }

    #[inline(always)]
    fn inverse4(&self, y: [L::U; 4], roots: &[L::U; 3]) -> [L::U; 4] {
        let (low, high) = (self.sum_and_difference(y[0], y[1]), self.sum_and_difference(y[2], y[3]));
        let [x0, x2] = self.sum_and_difference(low[0], high[0]);
        let [x1, x3] = self.sum_and_difference(low[1], self.scale(high[1], self.constant(self.inverse_quarter)));
        [self.reduce(x0), self.scale(x1, roots[0]), self.scale(x2, roots[1]), self.scale(x3, roots[2])]
    }

    #[inline(always)]
    fn pin(&self, a: L::U) -> L::U {
        self.l.to_bits(self.l.pin(self.l.with_bits(a)))
    }

    #[inline(always)]
    fn reduce(&self, a: L::U) -> L::U {
        Field::reduce(self, a)
    }

    #[inline(always)]
    fn add(&self, a: L::U, b: L::U) -> L::U {
        Field::add(self, a, b)
    }

    #[inline(always)]
    fn mul(&self, a: L::U, b: L::U) -> L::U {
        Field::mul(self, a, b)
    }

    #[inline(always)]
    fn mul_add(&self, sum: L::U, a: L::U, b: L::U) -> L::U {
        self.add(sum, self.mul(a, b))
    }
}

impl<L: Lanes> Channel for Field<L> {
    #[inline(always)]
    fn read(&self, digits: &Source, index: usize, _: usize) -> L::U {
        let Some(digits) = digits.load(self.l, index) else { return self.zero() };
        self.of_digits(digits)
    }

    #[inline(always)]
    fn write(&self, digits: &Sink, index: usize, _: usize, v: L::U) {
        digits.store(self.l, index, v);
    }
}

#[cfg(test)]
mod tests {
    const HALF: f64 = 0.502;
    const FORWARD: f64 = 2.25;
    const INVERSE: f64 = 0.98;

    fn add(a: f64, b: f64) -> f64 {
        assert!(a + b < 7.4, "a sum is inexact");
        a + b
    }

    fn mul(a: f64, b: f64) -> f64 {
        assert!(a * b < 1.99, "the quotient is too large to round");
        HALF + 0.24 * a * b
    }

    #[test]
    fn each_reciprocal_is_within_nine_tenths_of_a_rounding() {
        for p in super::super::primes::PRIMES.iter().map(|prime| prime.modulus as f64) {
            assert!((1.0 / p).mul_add(p, -1.0).abs() < 0.9 * f64::EPSILON / 2.0);
        }
    }

    /// The bounds hold for any number of passes, and so for every plan.
    #[test]
    fn no_value_leaves_the_exact_range() {
        assert!(add(HALF, 1e-5) <= FORWARD, "digits");
        assert!((0..4).fold(HALF, |t, _| mul(t, HALF)) < 1.0, "roots");

        let even = add(HALF, mul(FORWARD, HALF));
        let odd = add(FORWARD, mul(FORWARD, HALF));
        assert!(add(even, mul(odd, HALF)) <= FORWARD, "forward");

        // A leaf's sum is reduced before it is stored.
        let wrapped = mul(HALF, HALF);
        assert!((0..7).fold(0.0, |sum, _| add(sum, mul(FORWARD, wrapped))) < 7.4, "product of leaves");
        assert!((0..7).fold(0.0, |sum, _| add(sum, mul(HALF, wrapped))) < 7.4, "square of a leaf");

        let pair = add(INVERSE, INVERSE);
        let outputs = [mul(add(pair, pair), HALF), mul(pair, HALF), mul(add(pair, mul(pair, HALF)), HALF)];
        assert!(outputs.iter().all(|&output| output <= INVERSE), "inverse");

        // Garner's digits must be under 1 for one conditional addition to make them non-negative.
        let digit = (0..3).fold(mul(INVERSE, HALF), |digit, _| digit.max(mul(add(digit, 1.001), HALF)));
        assert!(digit < 1.0, "remainders");
    }
}
