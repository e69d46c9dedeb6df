//! Multiplies digits into sums, by halving the operands until they fit a leaf.
//!
//! With `h` vectors in the low halves `a₀` and `b₀`, and `X` the place above them, Karatsuba is
//!
//! ```text
//! a·b = z₀ + (z₀ + z₂ − (a₀ − a₁)(b₀ − b₁))·X + z₂·X²,    z₀ = a₀·b₀,  z₂ = a₁·b₁
//! ```
//!
//! The differences must be digits again, so they get their carries. The three products stay sums, and
//! are added lane by lane with none. Each level thus makes the sums up to four times larger. Every function
//! here returns a *bound* on their magnitude, in units of `2^BITS`, which depends on the lengths alone. Where
//! the next level could pass [`Carry::LIMIT`], a [`squeeze`] comes first.

use super::carry::{Carry, SQUEEZED, squeeze};
use super::radix::{DigitRadix, Digits, Vector};
use crate::arch::Lanes;
use core::hint::select_unpredictable;

type Number<'a, R> = Digits<'a, Vector<R>>;

#[derive(Clone, Copy)]
pub(super) struct Splitter<R> {
    pub(super) radix: R,
    /// The vectors in the shorter operand from which it takes Karatsuba, which is variable-time. At least 2.
    pub(super) karatsuba: usize,
}

impl<R: DigitRadix> Splitter<R> {
    #[inline(always)]
    fn is_leaf(self, longer: usize, shorter: usize) -> bool {
        shorter < self.karatsuba && shorter <= R::LEAF_SHORTER && longer <= R::LEAF_LONGER
    }

    /// The vectors of scratch for operands of these lengths. A split takes `2h`, and after one or
    /// two, neither operand is over `h`.
    #[inline(always)]
    pub(super) fn scratch(self, mut longer: usize, shorter: usize) -> usize {
        let mut vectors = 0;
        while !self.is_leaf(longer, shorter.min(longer)) {
            longer = longer.div_ceil(2);
            vectors += 4 * longer;
        }
        vectors
    }

    /// Writes the sums of `a·b`, as many vectors as both have.
    #[inline(always)]
    pub(super) fn mul(self, sums: &mut [Vector<R>], a: Number<R>, b: Number<R>, scratch: &mut [Vector<R>]) -> usize {
        let (a, b) = if a.count >= b.count { (a, b) } else { (b, a) };
        if !self.is_leaf(a.vectors.len(), b.vectors.len()) {
            return self.split_mul(sums, a, b, scratch);
        }
        self.radix.leaf_mul(sums, a.vectors, b);
        2 * b.count
    }

    /// Writes the sums of `a²`.
    #[inline(always)]
    pub(super) fn sqr(self, sums: &mut [Vector<R>], a: Number<R>, scratch: &mut [Vector<R>]) -> usize {
        if !self.is_leaf(a.vectors.len(), a.vectors.len()) {
            return self.split_sqr(sums, a, scratch);
        }
        self.radix.leaf_sqr(sums, a);
        2 * a.count
    }

    #[inline(never)]
    fn split_mul(self, sums: &mut [Vector<R>], a: Number<R>, b: Number<R>, scratch: &mut [Vector<R>]) -> usize {
        let h = a.vectors.len().div_ceil(2);
        let ((a0, a1), (middle, scratch)) = (halves::<R>(a, h), scratch.split_at_mut(2 * h));
        if b.vectors.len() <= h || b.vectors.len() < self.karatsuba {
            return self.two_products(sums, (a0, a1), b, middle, scratch);
        }
        let ((b0, b1), (z0, z2)) = (halves::<R>(b, h), sums.split_at_mut(2 * h));
        let (a_gap, b_gap) = z0.split_at_mut(h);
        let negative = difference(self.radix, a_gap, a0.vectors, a1.vectors)
            != difference(self.radix, b_gap, b0.vectors, b1.vectors);
        let cross = self.mul(middle, Digits { vectors: a_gap, ..a0 }, Digits { vectors: b_gap, ..b0 }, scratch);
        let bounds = [self.mul(z0, a0, b0, scratch), cross, self.mul(z2, a1, b1, scratch)];
        add_middle(self.radix, sums, middle, negative, bounds)
    }

    /// `a₀·b + a₁·b·X`. The second overwrites the top of the first, which waits in `saved`.
    fn two_products(
        self,
        sums: &mut [Vector<R>],
        (a0, a1): (Number<R>, Number<R>),
        b: Number<R>,
        saved: &mut [Vector<R>],
        scratch: &mut [Vector<R>],
    ) -> usize {
        let (h, saved) = (a0.vectors.len(), &mut saved[..b.vectors.len()]);
        let low = &mut sums[..h + saved.len()];
        let low_bound = self.mul(low, a0, b, scratch);
        let low_bound = leave_room(self.radix, low, low_bound, 2);
        saved.copy_from_slice(&low[h..]);
        let high = &mut sums[h..];
        let high_bound = self.mul(high, a1, b, scratch);
        let high_bound = leave_room(self.radix, high, high_bound, 2);
        add::<R>(self.radix, high, saved);
        low_bound + high_bound
    }

    #[inline(never)]
    fn split_sqr(self, sums: &mut [Vector<R>], a: Number<R>, scratch: &mut [Vector<R>]) -> usize {
        let (radix, len, h) = (self.radix, a.vectors.len(), a.vectors.len().div_ceil(2));
        let ((a0, a1), (middle, scratch), (z0, z2)) =
            (halves::<R>(a, h), scratch.split_at_mut(2 * h), sums.split_at_mut(2 * h));
        if len >= self.karatsuba {
            difference(radix, &mut z0[..h], a0.vectors, a1.vectors);
            let cross = self.sqr(middle, Digits { vectors: &z0[..h], ..a0 }, scratch);
            let bounds = [self.sqr(z0, a0, scratch), cross, self.sqr(z2, a1, scratch)];
            return add_middle(radix, sums, middle, false, bounds);
        }
        // a₀² + 2·a₀·a₁·X + a₁²·X²
        let cross = &mut middle[..len];
        let bounds = [self.sqr(z0, a0, scratch), self.mul(cross, a0, a1, scratch), self.sqr(z2, a1, scratch)];
        let bound = leave_room(radix, sums, bounds[0].max(bounds[2]), 3) + 2 * leave_room(radix, cross, bounds[1], 3);
        (0..2).for_each(|_| add::<R>(radix, &mut sums[h..], cross));
        bound
    }
}

#[inline(always)]
fn halves<R: DigitRadix>(number: Number<R>, h: usize) -> (Number<R>, Number<R>) {
    let ((low, high), count) = (number.vectors.split_at(h), h * R::Lanes::N);
    (Digits { vectors: low, count }, Digits { vectors: high, count: number.count - count })
}

/// Squeezes `sums` unless `times` their bound is within the limit, and returns their bound.
#[inline(always)]
pub(super) fn leave_room<R: DigitRadix>(radix: R, sums: &mut [Vector<R>], bound: usize, times: usize) -> usize {
    if times * bound <= Carry::<R>::LIMIT {
        return bound;
    }
    squeeze(radix, sums);
    SQUEEZED
}

/// Adds `other` to the start of `sums`.
pub(super) fn add<R: DigitRadix>(radix: R, sums: &mut [Vector<R>], other: &[Vector<R>]) {
    let l = radix.lanes();
    l.vectorize(
        #[inline(always)]
        move || {
            for (sum, &other) in sums.iter_mut().zip(other) {
                *sum = l.add(*sum, other);
            }
        },
    )
}

/// Writes the digits of `|low − high|`, where `out` is as long as `low`, and `high` no longer. Returns
/// whether `low < high`.
#[inline(always)]
fn difference<R: DigitRadix>(radix: R, out: &mut [Vector<R>], low: &[Vector<R>], high: &[Vector<R>]) -> bool {
    let l = radix.lanes();
    l.vectorize(
        #[inline(always)]
        move || {
            let (zero, ones) = (l.splat(0), l.splat((1 << R::BITS) - 1));
            let (mut under, mut over) = (0, 0);
            // The highest lane that differs decides, and it is the highest bit of the two masks.
            for (i, &low) in low.iter().enumerate().rev() {
                let high = high.get(i).copied().unwrap_or(zero);
                (under, over) = (l.less(low, high), l.less(high, low));
                if under != over {
                    break;
                }
            }
            let negative = under > over;
            let ((low, low_top), (out, out_top)) = (low.split_at(high.len()), out.split_at_mut(high.len()));
            let (larger, smaller) = select_unpredictable(negative, (high, low), (low, high));
            // x − y is x + !y + 1, less the carry out of the top. If `low` is the smaller, its top is zero.
            let mut carry = Carry::new(radix, 1);
            for (out, (&larger, &smaller)) in out.iter_mut().zip(larger.iter().zip(smaller)) {
                *out = carry.digits(l.add(larger, l.sub(ones, smaller)), false);
            }
            for (out, &low) in out_top.iter_mut().zip(low_top) {
                *out = carry.digits(l.add(low, ones), false);
            }
            negative
        },
    )
}

/// With `z₀` and `z₂` in `sums`, adds `(z₀ + z₂ ∓ cross)·X`; `negative` is the sign of `cross`. The bounds
/// are those of `z₀`, `cross` and `z₂`.
///
/// In blocks of `h` vectors, `sums` is `q₀ q₁ q₂ q₃`. The new `q₁` is `q₀ + (q₁ + q₂)` and the new `q₂` is
/// `(q₁ + q₂) + q₃`, each with its half of `cross`.
#[inline(always)]
fn add_middle<R: DigitRadix>(
    radix: R,
    sums: &mut [Vector<R>],
    cross: &mut [Vector<R>],
    negative: bool,
    bounds: [usize; 3],
) -> usize {
    let (l, h) = (radix.lanes(), cross.len() / 2);
    let (z0, z2) = sums.split_at_mut(2 * h);
    let outer = leave_room(radix, z0, bounds[0], 4).max(leave_room(radix, z2, bounds[2], 4));
    let bound = 3 * outer + leave_room(radix, cross, bounds[1], 4);
    l.vectorize(
        #[inline(always)]
        move || {
            let ((q0, q1), (q2, q3), (cross0, cross1)) = (z0.split_at_mut(h), z2.split_at_mut(h), cross.split_at(h));
            let (q1, cross1) = (&mut q1[..h], &cross1[..h]);
            for i in 0..h {
                let shared = l.add(q1[i], q2[i]);
                let (low, high) = (l.add(shared, q0[i]), if i < q3.len() { l.add(shared, q3[i]) } else { shared });
                (q1[i], q2[i]) = if negative {
                    (l.add(low, cross0[i]), l.add(high, cross1[i]))
                } else {
                    (l.sub(low, cross0[i]), l.sub(high, cross1[i]))
                };
            }
        },
    );
    bound
}
