//! The butterflies and roots of the NTT.
//!
//! The forward roots of a node are `t`, `t²` and `t³`, and the inverse roots are their inverses. By the
//! rules in `field.rs`, the forward passes keep values under `3.2·p` and the
//! inverse passes under `0.98·p`. The tests in `ranges.rs` prove it of the code in this file.

use super::field::{Field, Root};
use super::primes::{GROUP_BITS, Roots};
use crate::arch::{Lanes, unroll};
use crate::mul::tree::{Entries, ROOT_VECTORS, Ring};
use core::ops::Range;

impl<L: Lanes> Field<L> {
    #[inline(always)]
    fn sum_and_difference(&self, a: L::U, b: L::U) -> [L::U; 2] {
        [self.add(a, b), self.sub(a, b)]
    }

    /// `a·√−1`, or `a / √−1`.
    #[inline(always)]
    fn turn<const INVERSE: bool>(&self, a: L::U) -> L::U {
        self.scale(a, self.constant(if INVERSE { -self.quarter } else { self.quarter }))
    }

    /// Writes three roots to each of four entries: those of the nodes from `first` on, or of as many of
    /// them as are its siblings. All four go through each step together, since one alone is a long chain
    /// of products.
    ///
    /// # Safety
    /// Three vectors are writable at `to`, and at each of the next three entries.
    #[inline(always)]
    unsafe fn write_roots(&self, to: *mut u64, tables: &Roots, depth: u32, first: usize) {
        let mut shared = self.constants(&tables.lanes[depth as usize][self.root as usize * L::N..]);
        let (mut rest, mut group) = (first >> GROUP_BITS, 1);
        while rest != 0 {
            shared = self.mul(shared, self.constant(tables.groups[group][rest % (1 << GROUP_BITS)]));
            (rest, group) = (rest >> GROUP_BITS, group + 1);
        }
        let (mut t, mut squares) = ([shared; 4], [shared; 4]);
        unroll!(i in 4 => {
            t[i] = self.reduce(self.mul(shared, self.constant(tables.groups[0][(first + i) % (1 << GROUP_BITS)])));
        });
        unroll!(i in 4 => { squares[i] = self.reduce(self.mul(t[i], t[i])) });
        unroll!(i in 4 => {
            let third = self.reduce(self.mul(t[i], squares[i]));
            // SAFETY: the caller's contract.
            unsafe {
                let entry = to.add(i * ROOT_VECTORS * L::N);
                self.store(entry, t[i]);
                self.store(entry.add(L::N), squares[i]);
                self.store(entry.add(2 * L::N), third);
            }
        });
    }
}

impl<L: Lanes> Ring for Field<L> {
    type Lanes = L;
    type Vector = L::U;
    type Accumulator = [L::U; 2];
    const PARTS: usize = 1;
    const LEAVES_IN_REGISTERS: bool = false;

    #[inline(always)]
    fn lanes(&self) -> L {
        self.l
    }

    #[inline(always)]
    fn of_parts(&self, [v, _]: [L::U; 2]) -> L::U {
        v
    }

    #[inline(always)]
    fn parts(&self, v: L::U) -> [L::U; 2] {
        [v; 2]
    }

    #[inline(always)]
    fn fold(&self, low: L::U, high: L::U) -> L::U {
        if self.root == Root::Cyclic { self.add(low, high) } else { self.sub(low, high) }
    }

    #[inline(always)]
    fn top_roots<const INVERSE: bool>(&self, node: usize) -> [L::U; 3] {
        let root = self.root as usize;
        let number = if node == 0 { root } else { 2 * root + node - 1 };
        let [first, second, third] = self.prime.roots[usize::from(INVERSE)].top[number];
        [self.constant(first), self.constant(second), self.constant(third)]
    }

    /// Computed, not stored: tables for a long product would be as large as its operands.
    #[inline]
    fn sibling_roots(&self, depth: u32, nodes: Range<usize>, with_inverses: bool, room: &mut Entries) -> *const u64 {
        let entries = room.0.as_mut_ptr().cast::<u64>();
        self.l.vectorize(
            #[inline(always)]
            move || {
                let ring = *self;
                for (direction, tables) in ring.prime.roots.iter().enumerate().take(1 + usize::from(with_inverses)) {
                    // SAFETY: `room` holds four entries, each of three roots and their inverses.
                    unsafe { ring.write_roots(entries.add(3 * direction * L::N), tables, depth, nodes.start) };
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
    fn leaf_constants(&self, &[t, ..]: &[L::U; 3]) -> [L::U; 4] {
        let turned = self.turn::<false>(t);
        [t, self.sub(self.zero(), t), turned, self.sub(self.zero(), turned)]
    }

    #[inline(always)]
    fn forward2(&self, x: [L::U; 2], roots: &[L::U; 3]) -> [L::U; 2] {
        self.sum_and_difference(self.reduce(x[0]), self.scale(x[1], roots[1]))
    }

    #[inline(always)]
    fn forward4(&self, x: [L::U; 4], roots: &[L::U; 3]) -> [L::U; 4] {
        // Only one product waits for another, which leaves the CPU the most to overlap.
        let odd = self.sum_and_difference(self.scale(x[1], roots[0]), self.scale(x[3], roots[2]));
        let even = self.forward2([x[0], x[2]], roots);
        let [y0, y1] = self.sum_and_difference(even[0], odd[0]);
        let [y2, y3] = self.sum_and_difference(even[1], self.turn::<false>(odd[1]));
        [y0, y1, y2, y3]
    }

    #[inline(always)]
    fn half_full2(&self, x: [L::U; 2], _: &[L::U; 3]) -> [L::U; 2] {
        [x[0]; 2]
    }

    #[inline(always)]
    fn half_full4(&self, x: [L::U; 4], roots: &[L::U; 3]) -> [L::U; 4] {
        let odd = self.scale(x[1], roots[0]);
        let ([y0, y1], [y2, y3]) =
            (self.sum_and_difference(x[0], odd), self.sum_and_difference(x[0], self.turn::<false>(odd)));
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
        let [x1, x3] = self.sum_and_difference(low[1], self.turn::<true>(high[1]));
        [self.reduce(x0), self.scale(x1, roots[0]), self.scale(x2, roots[1]), self.scale(x3, roots[2])]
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
    fn empty_sum(&self) -> [L::U; 2] {
        Field::empty_sum(self)
    }

    #[inline(always)]
    fn add_product(&self, sum: [L::U; 2], a: L::U, b: L::U) -> [L::U; 2] {
        Field::add_product(self, sum, a, b)
    }

    #[inline(always)]
    fn total(&self, sum: [L::U; 2]) -> L::U {
        Field::total(self, sum)
    }
}
