//! Complex doubles. `bound.rs` counts the roundings in this file, and its tests check the count.

use super::roots;
use crate::arch::{Lanes, unroll};
use crate::mul::tree::{Entries, Ring};
use core::ops::Range;

/// A vector of complex numbers; in memory, the real parts and then the imaginary.
pub(in crate::mul) struct Complex<L: Lanes> {
    pub(in crate::mul) re: L::F,
    pub(in crate::mul) im: L::F,
}

impl<L: Lanes> Clone for Complex<L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Lanes> Copy for Complex<L> {}

/// The root node is modulo `X^len − i`. The roots of a node are `t`, `t²` and `t³`.
#[derive(Clone, Copy)]
pub(in crate::mul) struct Complexes<L>(pub(in crate::mul) L);

impl<L: Lanes> Complexes<L> {
    #[inline(always)]
    fn sum_and_difference(&self, a: Complex<L>, b: Complex<L>) -> [Complex<L>; 2] {
        [self.add(a, b), Complex { re: self.0.fsub(a.re, b.re), im: self.0.fsub(a.im, b.im) }]
    }

    /// `[a + i·b, a − i·b]`
    #[inline(always)]
    fn quarter_turns(&self, a: Complex<L>, b: Complex<L>) -> [Complex<L>; 2] {
        let l = self.0;
        [
            Complex { re: l.fsub(a.re, b.im), im: l.fadd(a.im, b.re) },
            Complex { re: l.fadd(a.re, b.im), im: l.fsub(a.im, b.re) },
        ]
    }

    /// `[a + b·root, a − b·root]`, for real `a` and `b`.
    #[inline(always)]
    fn real_butterfly(&self, a: L::F, b: L::F, root: Complex<L>) -> [Complex<L>; 2] {
        let l = self.0;
        [
            Complex { re: l.fmul_add(b, root.re, a), im: l.fmul(b, root.im) },
            Complex { re: l.fneg_mul_add(b, root.re, a), im: l.fmul(b, l.fsub(l.fsplat(-0.0), root.im)) },
        ]
    }

    /// `a / root`, which is `a` times its conjugate.
    #[inline(always)]
    fn divide(&self, a: Complex<L>, root: Complex<L>) -> Complex<L> {
        let l = self.0;
        Complex {
            re: l.fmul_add(a.im, root.im, l.fmul(a.re, root.re)),
            im: l.fneg_mul_add(a.re, root.im, l.fmul(a.im, root.re)),
        }
    }
}

impl<L: Lanes> Ring for Complexes<L> {
    type Lanes = L;
    type Vector = Complex<L>;
    type Accumulator = Complex<L>;
    const PARTS: usize = 2;
    const LEAVES_IN_REGISTERS: bool = L::N == 2 || L::N >= 4 && L::FUSED;

    #[inline(always)]
    fn lanes(&self) -> L {
        self.0
    }

    #[inline(always)]
    fn of_parts(&self, [re, im]: [L::U; 2]) -> Complex<L> {
        Complex { re: self.0.with_bits(re), im: self.0.with_bits(im) }
    }

    #[inline(always)]
    fn parts(&self, v: Complex<L>) -> [L::U; 2] {
        [self.0.to_bits(v.re), self.0.to_bits(v.im)]
    }

    #[inline(always)]
    fn fold(&self, low: L::U, high: L::U) -> Complex<L> {
        self.of_parts([low, high])
    }

    #[inline(always)]
    fn top_roots<const INVERSE: bool>(&self, node: usize) -> [Complex<L>; 3] {
        let (parts, mut roots) = (&roots::TOP[node], [self.zero(); 3]);
        unroll!(i in 3 => { roots[i] = Complex { re: self.0.fsplat(parts[2 * i]), im: self.0.fsplat(parts[2 * i + 1]) } });
        roots
    }

    #[inline(always)]
    fn sibling_roots(&self, depth: u32, nodes: Range<usize>, _: bool, room: &mut Entries) -> *const u64 {
        roots::of_nodes::<L>(depth, nodes, room).as_ptr()
    }

    #[inline(always)]
    unsafe fn load_roots<const INVERSE: bool>(&self, at: *const u64) -> [Complex<L>; 3] {
        // SAFETY: an entry is three vectors.
        unsafe { [self.load(at), self.load(at.add(Self::LIMBS)), self.load(at.add(2 * Self::LIMBS))] }
    }

    #[inline(always)]
    fn leaf_constants(&self, &[t, ..]: &[Complex<L>; 3]) -> [Complex<L>; 4] {
        let (l, zero) = (self.0, self.0.fsplat(-0.0));
        let minus = Complex::<L> { re: l.fsub(zero, t.re), im: l.fsub(zero, t.im) };
        [t, minus, Complex { re: minus.im, im: t.re }, Complex { re: t.im, im: minus.re }]
    }

    #[inline(always)]
    fn forward2(&self, x: [Complex<L>; 2], roots: &[Complex<L>; 3]) -> [Complex<L>; 2] {
        self.sum_and_difference(x[0], self.mul(x[1], roots[1]))
    }

    #[inline(always)]
    fn forward4(&self, x: [Complex<L>; 4], roots: &[Complex<L>; 3]) -> [Complex<L>; 4] {
        let even = self.sum_and_difference(x[0], self.mul(x[2], roots[1]));
        let odd = self.sum_and_difference(self.mul(x[1], roots[0]), self.mul(x[3], roots[2]));
        let ([y0, y1], [y2, y3]) = (self.sum_and_difference(even[0], odd[0]), self.quarter_turns(even[1], odd[1]));
        [y0, y1, y2, y3]
    }

    #[inline(always)]
    fn half_full2(&self, x: [Complex<L>; 2], roots: &[Complex<L>; 3]) -> [Complex<L>; 2] {
        self.real_butterfly(x[0].re, x[1].re, roots[1])
    }

    #[inline(always)]
    fn half_full4(&self, x: [Complex<L>; 4], roots: &[Complex<L>; 3]) -> [Complex<L>; 4] {
        let (l, even) = (self.0, self.real_butterfly(x[0].re, x[2].re, roots[1]));
        let (re, im, last) = (l.fmul(x[1].re, roots[0].re), l.fmul(x[1].re, roots[0].im), x[3].re);
        let odd = [
            Complex { re: l.fmul_add(last, roots[2].re, re), im: l.fmul_add(last, roots[2].im, im) },
            Complex { re: l.fneg_mul_add(last, roots[2].re, re), im: l.fneg_mul_add(last, roots[2].im, im) },
        ];
        let ([y0, y1], [y2, y3]) = (self.sum_and_difference(even[0], odd[0]), self.quarter_turns(even[1], odd[1]));
        [y0, y1, y2, y3]
    }

    #[inline(always)]
    fn inverse2(&self, y: [Complex<L>; 2], roots: &[Complex<L>; 3]) -> [Complex<L>; 2] {
        let [sum, difference] = self.sum_and_difference(y[0], y[1]);
        [sum, self.divide(difference, roots[1])]
    }

    #[inline(always)]
    fn inverse4(&self, y: [Complex<L>; 4], roots: &[Complex<L>; 3]) -> [Complex<L>; 4] {
        let (low, high) = (self.sum_and_difference(y[0], y[1]), self.sum_and_difference(y[2], y[3]));
        let ([x0, x2], [x3, x1]) = (self.sum_and_difference(low[0], high[0]), self.quarter_turns(low[1], high[1]));
        [x0, self.divide(x1, roots[0]), self.divide(x2, roots[1]), self.divide(x3, roots[2])]
    }

    #[inline(always)]
    fn reduce(&self, a: Complex<L>) -> Complex<L> {
        a
    }

    #[inline(always)]
    fn add(&self, a: Complex<L>, b: Complex<L>) -> Complex<L> {
        Complex { re: self.0.fadd(a.re, b.re), im: self.0.fadd(a.im, b.im) }
    }

    #[inline(always)]
    fn mul(&self, a: Complex<L>, b: Complex<L>) -> Complex<L> {
        let l = self.0;
        Complex { re: l.fneg_mul_add(a.im, b.im, l.fmul(a.re, b.re)), im: l.fmul_add(a.re, b.im, l.fmul(a.im, b.re)) }
    }

    #[inline(always)]
    fn empty_sum(&self) -> Complex<L> {
        // The compiler knows that adding −0 changes nothing.
        Complex { re: self.0.fsplat(-0.0), im: self.0.fsplat(-0.0) }
    }

    #[inline(always)]
    fn total(&self, sum: Complex<L>) -> Complex<L> {
        sum
    }

    #[inline(always)]
    fn add_product(&self, sum: Complex<L>, a: Complex<L>, b: Complex<L>) -> Complex<L> {
        let l = self.0;
        Complex {
            re: l.fneg_mul_add(a.im, b.im, l.fmul_add(a.re, b.re, sum.re)),
            im: l.fmul_add(a.re, b.im, l.fmul_add(a.im, b.re, sum.im)),
        }
    }
}
