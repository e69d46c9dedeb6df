//! The work of `leaves.rs`, with a whole leaf in registers and straight-line code for each length.
//!
//! The table there costs two loads a term. That is free beside a term of the NTT, but a complex term is
//! only four multiply-adds, and on wide vectors the loads would make a whole product 3% slower, and a square 10%.

use super::leaves::{LONGEST, LastNodes};
use super::ring::{ROOT_VECTORS, Ring};
use crate::arch::{Lanes, unroll};
use core::mem::MaybeUninit;

/// # Safety
/// The pointers are as [`LastNodes`] describes them.
#[inline(always)]
pub(super) unsafe fn multiply<R: Ring>(ring: R, nodes: LastNodes) {
    let LastNodes { mut start, mut other, other_is_transformed, count, leaf, mut entries } = nodes;
    let (square, stride) = (other == start, leaf * R::LIMBS);
    // Writing the other factor's leaves here spares the cache from writing them back.
    let mut room = MaybeUninit::<[R::Vector; 4 * LONGEST]>::uninit();
    // SAFETY: the caller's contract, and `room` holds a node.
    unsafe {
        for _ in 0..count {
            let roots = &ring.load_roots::<false>(entries);
            let other_leaves = if square || other_is_transformed { other.cast_mut() } else { room.as_mut_ptr().cast() };
            for k in 0..leaf {
                let at = k * R::LIMBS;
                ring.store_column(start.add(at), stride, ring.forward4(ring.load_column(start.add(at), stride), roots));
                if other_leaves != other.cast_mut() {
                    ring.store_column(
                        other_leaves.add(at),
                        stride,
                        ring.forward4(ring.load_column(other.add(at), stride), roots),
                    );
                }
            }
            let constants = &ring.leaf_constants(roots);
            match leaf {
                3 => four_leaves::<R, 3>(ring, start, other_leaves, constants),
                4 => four_leaves::<R, 4>(ring, start, other_leaves, constants),
                5 => four_leaves::<R, 5>(ring, start, other_leaves, constants),
                6 => four_leaves::<R, 6>(ring, start, other_leaves, constants),
                _ => four_leaves::<R, LONGEST>(ring, start, other_leaves, constants),
            }
            let roots = &ring.load_roots::<true>(entries);
            for k in 0..leaf {
                let at = start.add(k * R::LIMBS);
                ring.store_column(at, stride, ring.inverse4(ring.load_column(at, stride), roots));
            }
            (start, other) = (start.add(4 * stride), other.add(4 * stride));
            entries = entries.add(ROOT_VECTORS * R::Lanes::N);
        }
    }
}

/// # Safety
/// Four leaves of `M` vectors are writable at `a`, and readable at `b`, which is `a` or does not overlap it.
#[inline(always)]
unsafe fn four_leaves<R: Ring, const M: usize>(ring: R, a: *mut u64, b: *const u64, constants: &[R::Vector; 4]) {
    for (i, &constant) in constants.iter().enumerate() {
        // SAFETY: the caller's contract.
        unsafe {
            let (a, b) = (a.add(i * M * R::LIMBS), b.add(i * M * R::LIMBS));
            if b == a {
                product::<R, M, true>(ring, a, b, constant)
            } else {
                product::<R, M, false>(ring, a, b, constant)
            }
        }
    }
}

/// `a = a·b mod (X^M − constant)`.
///
/// Coefficient `k` takes `y[j]` as it is for `j ≤ k`, and times the constant for `j > k`. So going down from
/// the top, each step multiplies one more `y[j]` by the constant, in place.
///
/// # Safety
/// As for [`four_leaves`], for one leaf. `b` is `a` for a `SQUARE`.
#[inline(always)]
unsafe fn product<R: Ring, const M: usize, const SQUARE: bool>(
    ring: R,
    a: *mut u64,
    b: *const u64,
    constant: R::Vector,
) {
    let (mut x, mut y) = ([ring.zero(); M], [ring.zero(); M]);
    for i in 0..M {
        // SAFETY: the caller's contract.
        unsafe {
            x[i] = ring.reduce(ring.load(a.add(i * R::LIMBS)));
            y[i] = if SQUARE { x[i] } else { ring.reduce(ring.load(b.add(i * R::LIMBS))) };
        }
    }
    unroll!(from_top in M => {
        let k = M - 1 - from_top;
        if let Some(wraps) = y.get_mut(k + 1) {
            *wraps = ring.mul(*wraps, constant);
        }
        // SAFETY: `k < M`.
        unsafe { ring.store(a.add(k * R::LIMBS), coefficient::<R, M, SQUARE>(ring, &x, &y, k)) };
    });
}

/// A square takes each cross product once, and doubles their sum, which is exact.
#[inline(always)]
fn coefficient<R: Ring, const M: usize, const SQUARE: bool>(
    ring: R,
    x: &[R::Vector; M],
    y: &[R::Vector; M],
    k: usize,
) -> R::Vector {
    let (mut sum, mut squares) = (ring.empty_sum(), ring.empty_sum());
    for (j, &y) in y.iter().enumerate() {
        let i = (M + k - j) % M;
        if !SQUARE || i < j {
            sum = ring.add_product(sum, x[i], y);
        } else if i == j {
            squares = ring.add_product(squares, x[i], y);
        }
    }
    let sum = ring.total(sum);
    if SQUARE { ring.reduce(ring.add(ring.add(sum, sum), ring.total(squares))) } else { sum }
}
