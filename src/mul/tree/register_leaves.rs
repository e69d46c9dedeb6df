//! The work of `leaves.rs`, with a whole leaf in registers and straight-line code for each length.
//!
//! The table there costs two loads a term. That is free beside a term of the NTT, but a complex term is
//! only four multiply-adds, and on wide vectors the loads would make a whole product 3% slower, and a square 10%.
//!
//! Eight lanes come with 32 registers, which is room for a butterfly of radix 8. There an odd level is done
//! here, with the last two, which saves it a pass of its own: 5 to 10% of a product.

use super::leaves::{LONGEST, LastNodes};
use super::ring::{ROOT_VECTORS, Ring};
use crate::arch::{Lanes, unroll};
use core::mem::MaybeUninit;
use core::ptr::read_volatile;

pub(super) const fn takes_parent<R: Ring>() -> bool {
    R::LEAVES_IN_REGISTERS && R::Lanes::N == 8
}

/// # Safety
/// The pointers are as [`LastNodes`] describes them.
#[inline(always)]
pub(super) unsafe fn multiply<R: Ring>(ring: R, nodes: LastNodes) {
    let LastNodes { mut start, mut other, other_is_transformed, count, leaf, mut entries, parent } = nodes;
    let (goes_down, node_limbs, entry_limbs) =
        (other != start && !other_is_transformed, 4 * leaf * R::LIMBS, ROOT_VECTORS * R::Lanes::N);
    let parent = if const { takes_parent::<R>() } { parent } else { None };
    // The nodes that go down and up together.
    let together = if parent.is_some() { 2 } else { 1 };
    // Writing the other factor's leaves here spares the cache from writing them back.
    let mut room = MaybeUninit::<[R::Vector; 8 * LONGEST]>::uninit();
    // SAFETY: the caller's contract, and `room` holds two nodes.
    unsafe {
        for _ in 0..count / together {
            let other_leaves = if goes_down { room.as_mut_ptr().cast() } else { other.cast_mut() };
            let (mut from, mut to) = (start.cast_const(), start);
            for _ in 0..1 + usize::from(goes_down) {
                pass::<R, false>(ring, from, to, leaf, entries, parent);
                (from, to) = (other, other_leaves);
            }
            for node in 0..together {
                let constants = &ring.leaf_constants(&ring.load_roots::<false>(entries.add(node * entry_limbs)));
                let (a, b) = (start.add(node * node_limbs), other_leaves.add(node * node_limbs));
                match leaf {
                    3 if const { !takes_parent::<R>() } => four_leaves::<R, 3>(ring, a, b, constants),
                    4 => four_leaves::<R, 4>(ring, a, b, constants),
                    5 => four_leaves::<R, 5>(ring, a, b, constants),
                    6 => four_leaves::<R, 6>(ring, a, b, constants),
                    LONGEST => four_leaves::<R, LONGEST>(ring, a, b, constants),
                    _ => unreachable!("no such leaves"),
                }
            }
            pass::<R, true>(ring, start, start, leaf, entries, parent);
            (start, other) = (start.add(together * node_limbs), other.add(together * node_limbs));
            entries = entries.add(together * entry_limbs);
        }
    }
}

/// The butterflies between a node and its four leaves, or between a `parent` and its eight.
///
/// # Safety
/// Those leaves are readable at `from` and writable at `to`, and `entries` holds the roots of each node.
#[inline(always)]
unsafe fn pass<R: Ring, const INVERSE: bool>(
    ring: R,
    from: *const u64,
    to: *mut u64,
    leaf: usize,
    entries: *const u64,
    parent: Option<*const u64>,
) {
    let stride = leaf * R::LIMBS;
    // SAFETY: the caller's contract.
    unsafe {
        let first = &ring.load_roots::<INVERSE>(entries);
        let Some(parent) = parent else {
            for at in (0..leaf).map(|k| k * R::LIMBS) {
                let x = ring.load_column(from.add(at), stride);
                let y = if const { INVERSE } { ring.inverse4(x, first) } else { ring.forward4(x, first) };
                ring.store_column(to.add(at), stride, y);
            }
            return;
        };
        let (parent, second) =
            (&ring.load_roots::<INVERSE>(parent), &ring.load_roots::<INVERSE>(entries.add(ROOT_VECTORS * R::Lanes::N)));
        for at in (0..leaf).map(|k| k * R::LIMBS) {
            let (mut x, mut y) =
                (ring.load_column(from.add(at), stride), ring.load_column(from.add(at + 4 * stride), stride));
            if const { INVERSE } {
                (x, y) = (ring.inverse4(x, first), ring.inverse4(y, second));
                unroll!(i in 4 => { [x[i], y[i]] = ring.inverse2([x[i], y[i]], parent) });
                ring.store_column(to.add(at), stride, x);
                ring.store_column(to.add(at + 4 * stride), stride, y);
            } else {
                unroll!(i in 4 => { [x[i], y[i]] = ring.forward2([x[i], y[i]], parent) });
                ring.store_column(to.add(at), stride, ring.forward4(x, first));
                ring.store_column(to.add(at + 4 * stride), stride, ring.forward4(y, second));
            }
        }
    }
}

/// # Safety
/// Four leaves of `M` vectors are writable at `a`, and readable at `b`, which is `a` or does not overlap it.
#[inline(always)]
unsafe fn four_leaves<R: Ring, const M: usize>(ring: R, a: *mut u64, b: *const u64, constants: &[R::Vector; 4]) {
    for (i, constant) in constants.iter().enumerate() {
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
    constant: &R::Vector,
) {
    let (mut x, mut y, kept) = ([ring.zero(); M], [ring.zero(); M], *constant);
    for i in 0..M {
        // SAFETY: the caller's contract.
        unsafe {
            x[i] = ring.reduce(ring.load(a.add(i * R::LIMBS)));
            y[i] = if SQUARE { x[i] } else { ring.reduce(ring.load(b.add(i * R::LIMBS))) };
        }
    }
    // The longest leaves fill NEON's 32 registers, so there the constant stays in memory and the steps keep in order.
    let is_crowded = const { R::Lanes::N == 2 && R::Lanes::FUSED && M >= 5 };
    unroll!(from_top in M => {
        let k = M - 1 - from_top;
        if let Some(wraps) = y.get_mut(k + 1) {
            *wraps = if is_crowded {
                // SAFETY: a reference is valid for reads.
                ring.mul(ring.pin(*wraps), unsafe { read_volatile(constant) })
            } else {
                ring.mul(*wraps, kept)
            };
        }
        if is_crowded {
            pin_all::<R, M, SQUARE>(ring, &mut x, &mut y, k);
        }
        // SAFETY: `k < M`.
        unsafe { ring.store(a.add(k * R::LIMBS), coefficient::<R, M, SQUARE>(ring, &x, &y, k)) };
    });
}

/// Pins `y`, ending with the one that starts the sums. In a square, `x` goes on sharing the registers of those
/// that have not wrapped.
#[inline(always)]
fn pin_all<R: Ring, const M: usize, const SQUARE: bool>(
    ring: R,
    x: &mut [R::Vector; M],
    y: &mut [R::Vector; M],
    k: usize,
) {
    unroll!(from_top in M => {
        let i = M - 1 - from_top;
        y[i] = ring.pin(y[i]);
        if SQUARE && i <= k {
            x[i] = y[i];
        }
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
