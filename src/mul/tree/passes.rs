//! The loops that a tree runs below its top, behind one interface for every ring and back end.

use super::leaves::{self, LastNodes};
use super::register_leaves;
use super::ring::{Entries, Ring};
use crate::arch::Lanes;
use core::ops::Range;

/// The butterflies of one or two `levels` of a node, on `count` columns.
///
/// Picture the node as 2 or 4 rows, `stride` limbs apart: its halves or quarters on the way down,
/// and then its children or grandchildren. A butterfly replaces one column.
#[derive(Clone, Copy)]
pub(in crate::mul) struct Pass {
    pub(super) start: *mut u64,
    pub(super) levels: u32,
    pub(super) stride: usize,
    pub(super) count: usize,
    /// The node's roots.
    pub(super) entry: *const u64,
}

/// A [`Ring`] with its types erased.
pub(in crate::mul) trait Passes: Sync {
    fn lanes(&self) -> usize;
    /// [`Ring::LIMBS`]
    fn vector_limbs(&self) -> usize;
    /// Whether [`Passes::multiply_leaves`] can take a [`LastNodes::parent`].
    fn takes_parent(&self) -> bool;
    /// [`Ring::sibling_roots`]
    fn entries(&self, depth: u32, nodes: Range<usize>, with_inverses: bool, room: &mut Entries) -> *const u64;
    /// # Safety
    /// The columns are writable, and the entry is from [`Passes::entries`].
    unsafe fn forward(&self, pass: &Pass);
    /// # Safety
    /// As for [`Passes::forward`], and the entry has its inverses.
    unsafe fn inverse(&self, pass: &Pass);
    /// # Safety
    /// The pointers are as [`LastNodes`] describes them.
    unsafe fn multiply_leaves(&self, nodes: &LastNodes);
}

impl<R: Ring> Passes for R {
    fn lanes(&self) -> usize {
        R::Lanes::N
    }

    fn vector_limbs(&self) -> usize {
        R::LIMBS
    }

    fn takes_parent(&self) -> bool {
        register_leaves::takes_parent::<R>()
    }

    fn entries(&self, depth: u32, nodes: Range<usize>, with_inverses: bool, room: &mut Entries) -> *const u64 {
        self.sibling_roots(depth, nodes, with_inverses, room)
    }

    unsafe fn forward(&self, pass: &Pass) {
        Ring::lanes(self).vectorize(
            #[inline(always)]
            // SAFETY: the caller's contract.
            move || unsafe { butterflies::<R, false>(*self, *pass) },
        )
    }

    unsafe fn inverse(&self, pass: &Pass) {
        Ring::lanes(self).vectorize(
            #[inline(always)]
            // SAFETY: the caller's contract.
            move || unsafe { butterflies::<R, true>(*self, *pass) },
        )
    }

    unsafe fn multiply_leaves(&self, nodes: &LastNodes) {
        Ring::lanes(self).vectorize(
            #[inline(always)]
            // SAFETY: the caller's contract.
            move || unsafe {
                if const { R::LEAVES_IN_REGISTERS } {
                    register_leaves::multiply(*self, *nodes)
                } else {
                    leaves::multiply(*self, *nodes)
                }
            },
        )
    }
}

/// # Safety
/// As for [`Passes::forward`] or [`Passes::inverse`].
#[inline(always)]
unsafe fn butterflies<R: Ring, const INVERSE: bool>(ring: R, Pass { start, levels, stride, count, entry }: Pass) {
    // SAFETY: the caller's contract.
    unsafe {
        let (roots, mut at, end) = (&ring.load_roots::<INVERSE>(entry), start, start.add(count * R::LIMBS));
        if levels == 2 {
            while at != end {
                let x = ring.load_column(at, stride);
                let y = if const { INVERSE } { ring.inverse4(x, roots) } else { ring.forward4(x, roots) };
                ring.store_column(at, stride, y);
                at = at.add(R::LIMBS);
            }
        } else {
            while at != end {
                let x = [ring.load(at), ring.load(at.add(stride))];
                let y = if const { INVERSE } { ring.inverse2(x, roots) } else { ring.forward2(x, roots) };
                ring.store(at, y[0]);
                ring.store(at.add(stride), y[1]);
                at = at.add(R::LIMBS);
            }
        }
    }
}
