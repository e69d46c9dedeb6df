//! The last pass down, the products of the leaves, and the first pass back.

use super::descent::{Walk, radix4};
use super::{Goal, ROOT_VECTORS, Ring, Shared};
use crate::arch::{Lanes, unroll};
use core::ops::Range;

impl<R: Ring> Walk<R> {
    /// Finishes up to four nodes of four leaves each.
    ///
    /// # Safety
    /// The nodes lie within the buffers, no other thread touches them, and `entries` holds their roots.
    pub(super) unsafe fn last_nodes(&self, entries: Shared, nodes: Range<usize>) {
        let l = self.ring.lanes();
        // SAFETY: the caller's contract.
        unsafe {
            match (self.goal, self.leaf) {
                (Goal::Stop, _) => l.vectorize(
                    #[inline(always)]
                    move || self.stop(entries, nodes),
                ),
                (_, 4) => l.vectorize(
                    #[inline(always)]
                    move || self.turn::<4>(entries, nodes),
                ),
                (_, 5) => l.vectorize(
                    #[inline(always)]
                    move || self.turn::<5>(entries, nodes),
                ),
                (_, 6) => l.vectorize(
                    #[inline(always)]
                    move || self.turn::<6>(entries, nodes),
                ),
                (_, _) => l.vectorize(
                    #[inline(always)]
                    move || self.turn::<7>(entries, nodes),
                ),
            }
        }
    }

    /// # Safety
    /// As for [`Walk::last_nodes`].
    #[inline(always)]
    unsafe fn stop(&self, entries: Shared, nodes: Range<usize>) {
        let (ring, data, leaf) = (&{ self.ring }, self.data, self.leaf);
        for (sibling, index) in nodes.enumerate() {
            let entry = entries.at(sibling * ROOT_VECTORS * R::Lanes::N);
            // SAFETY: the caller's contract.
            unsafe {
                radix4::<R, false>(
                    ring,
                    data.at(4 * index * leaf * R::LIMBS),
                    leaf * R::LIMBS,
                    leaf,
                    &ring.load_roots::<false>(entry),
                )
            };
        }
    }

    /// # Safety
    /// As for [`Walk::last_nodes`], with leaves of `M` coefficients.
    #[inline(always)]
    unsafe fn turn<const M: usize>(&self, entries: Shared, nodes: Range<usize>) {
        let (ring, data, goal, stride) = (&{ self.ring }, self.data, self.goal, M * R::LIMBS);
        for (sibling, index) in nodes.enumerate() {
            let entry = entries.at(sibling * ROOT_VECTORS * R::Lanes::N);
            let start = 4 * index * stride;
            // SAFETY: the caller's contract.
            unsafe {
                let roots = ring.load_roots::<false>(entry);
                radix4::<R, false>(ring, data.at(start), stride, M, &roots);
                for (leaf, &constant) in ring.leaf_constants(&roots).iter().enumerate() {
                    let at = start + leaf * stride;
                    match goal {
                        Goal::Multiply(other) => multiply::<R, M>(ring, data.at(at), other.at(at), constant),
                        _ => square::<R, M>(ring, data.at(at), constant),
                    }
                }
                radix4::<R, true>(ring, data.at(start), stride, M, &ring.load_roots::<true>(entry));
            }
        }
    }
}

/// # Safety
/// `M` vectors are readable.
#[inline(always)]
unsafe fn load_leaf<R: Ring, const M: usize>(ring: &R, from: *const u64) -> [R::Vector; M] {
    let mut leaf = [ring.zero(); M];
    // SAFETY: the caller's contract.
    unsafe {
        unroll!(i in M => { leaf[i] = ring.load(from.add(i * R::LIMBS)) });
    }
    leaf
}

/// `a = a·b mod (X^M − constant)`.
///
/// Going down from the top coefficient, each `b[k]` starts to wrap just after its own turn.
///
/// # Safety
/// `M` vectors are writable at `a` and readable at `b`.
#[inline(always)]
unsafe fn multiply<R: Ring, const M: usize>(ring: &R, a: *mut u64, b: *const u64, constant: R::Vector) {
    // SAFETY: the caller's contract.
    let (mut x, mut y) = unsafe { (load_leaf::<R, M>(ring, a), load_leaf::<R, M>(ring, b)) };
    // One reduced factor keeps a product in range.
    unroll!(i in M => { y[i] = ring.reduce(y[i]) });
    unroll!(from_top in M => {
        let k = M - 1 - from_top;
        if let Some(wraps) = y.get_mut(k + 1) {
            *wraps = ring.mul(*wraps, constant);
        }
        unroll!(i in M => { x[i] = ring.pin(x[i]) });
        // SAFETY: `k < M`.
        unsafe { ring.store(a.add(k * R::LIMBS), ring.reduce(product_coefficient(ring, &x, &y, k))) };
    });
}

#[inline(always)]
fn product_coefficient<R: Ring, const M: usize>(
    ring: &R,
    x: &[R::Vector; M],
    y: &[R::Vector; M],
    k: usize,
) -> R::Vector {
    let mut sum = ring.mul(x[k], y[0]);
    unroll!(j in M - 1 => { sum = ring.mul_add(sum, x[(M + k - j - 1) % M], y[j + 1]) });
    sum
}

/// `a = a² mod (X^M − constant)`, with each cross product once.
///
/// # Safety
/// `M` vectors are writable at `a`.
#[inline(always)]
unsafe fn square<R: Ring, const M: usize>(ring: &R, a: *mut u64, constant: R::Vector) {
    // SAFETY: the caller's contract.
    let mut x = unsafe { load_leaf::<R, M>(ring, a) };
    unroll!(i in M => { x[i] = ring.reduce(x[i]) });
    let mut y = x;
    unroll!(from_top in M => {
        let k = M - 1 - from_top;
        if let Some(wraps) = y.get_mut(k + 1) {
            *wraps = ring.mul(*wraps, constant);
        }
        // Up to `k`, both still hold one value, which needs one register.
        unroll!(i in M => {
            x[i] = ring.pin(x[i]);
            y[i] = if i <= k { x[i] } else { y[i] };
        });
        // SAFETY: `k < M`.
        unsafe { ring.store(a.add(k * R::LIMBS), ring.reduce(square_coefficient(ring, &x, &y, k))) };
    });
}

#[inline(always)]
fn square_coefficient<R: Ring, const M: usize>(
    ring: &R,
    x: &[R::Vector; M],
    y: &[R::Vector; M],
    k: usize,
) -> R::Vector {
    // The cross products are doubled, which is exact, before the squares join them.
    let mut sum = None;
    unroll!(squares in 2 => {
        sum = sum.map(#[inline(always)] |cross| ring.add(cross, cross));
        unroll!(j in M => {
            let i = (M + k - j) % M;
            if i <= j && (i == j) == (squares == 1) {
                sum = Some(if let Some(sum) = sum { ring.mul_add(sum, x[i], y[j]) } else { ring.mul(x[i], y[j]) });
            }
        });
    });
    sum.unwrap_or(ring.zero())
}
