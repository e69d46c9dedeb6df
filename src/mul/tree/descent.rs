//! Down the lanes' subtrees from the crown, and back up.

use super::leaves::LastNodes;
use super::passes::Pass;
use super::ring::ROOT_VECTORS;
use super::{By, Tree};
use crate::mul::threads::{Shared, Threads};
use crate::scratch::Aligned;
use core::mem::MaybeUninit;
use core::ops::Range;

/// What a walk does at the leaves.
#[derive(Clone, Copy)]
enum Goal {
    Stop,
    Square,
    /// Multiply by this buffer, which goes down the tree too.
    Scattered(Shared),
    /// Multiply by the leaves in this buffer.
    Transformed(Shared),
}

/// One walk over the buffer at `data`.
struct Walk<'a> {
    tree: &'a Tree<'a>,
    data: Shared,
    goal: Goal,
}

impl Tree<'_> {
    /// Takes a scattered buffer down to its leaves.
    pub(in crate::mul) fn transform(&self, buffer: &mut [u64]) {
        self.walk(buffer, Goal::Stop);
    }

    /// Multiplies a scattered buffer, and leaves it ready to be gathered.
    pub(in crate::mul) fn multiply(&self, buffer: &mut [u64], by: By) {
        let limbs = self.geometry.limbs();
        let goal = match by {
            By::Itself => Goal::Square,
            By::Scattered(other) => Goal::Scattered(Shared::new(other[..limbs].as_mut_ptr())),
            By::Transformed(other) => Goal::Transformed(Shared::new(other[..limbs].as_ptr())),
        };
        self.walk(buffer, goal);
    }

    fn walk(&self, buffer: &mut [u64], goal: Goal) {
        let data = Shared::new(buffer[..self.geometry.limbs()].as_mut_ptr());
        // SAFETY: the buffers have been sliced to the length of the root.
        unsafe { Walk { tree: self, data, goal }.siblings(0, 0..1, self.threads) }
    }

    /// The entry of the `sibling`th of the nodes whose `entries` these are.
    #[inline]
    pub(super) fn entry(&self, entries: Shared, sibling: usize) -> Shared {
        Shared::new(entries.at(sibling * ROOT_VECTORS * self.geometry.lanes))
    }
}

impl Walk<'_> {
    #[inline]
    fn returns(&self) -> bool {
        !matches!(self.goal, Goal::Stop)
    }

    /// Walks the subtrees of `nodes`, which are siblings.
    ///
    /// # Safety
    /// They are nodes of the tree at which a pass starts, and no other thread touches them.
    unsafe fn siblings(&self, depth: u32, nodes: Range<usize>, threads: Threads) {
        let (tree, mut room) = (self.tree, Aligned(MaybeUninit::uninit()));
        let entries = Shared::new(tree.passes.entries(depth, nodes.clone(), self.returns(), &mut room));
        let entry = |index: usize| tree.entry(entries, index - nodes.start);
        // SAFETY: the caller's contract, and each thread takes other nodes.
        threads.split(nodes.clone(), |nodes, threads| unsafe {
            if depth + 2 == tree.geometry.levels && self.returns() {
                return self.last_nodes(depth, entry(nodes.start), nodes, None);
            }
            for index in nodes {
                self.node(depth, index, entry(index), threads);
            }
        });
    }

    /// # Safety
    /// As for [`Walk::siblings`]; `entry` holds the node's roots.
    #[inline]
    unsafe fn node(&self, depth: u32, index: usize, entry: Shared, threads: Threads) {
        let (Tree { passes, geometry, .. }, levels) = (self.tree, self.tree.geometry.levels_at(depth));
        if levels == 1 && geometry.odd_level_is_last && self.returns() {
            let (children, mut room) = (2 * index..2 * index + 2, Aligned(MaybeUninit::uninit()));
            let entries = Shared::new(passes.entries(depth + 1, children.clone(), true, &mut room));
            // SAFETY: the caller's contract, and the children have four leaves each.
            return unsafe { self.last_nodes(depth + 1, entries, children, Some(entry.at(0))) };
        }
        let (start, child_len) = (geometry.start(depth, index), geometry.stream_len >> (depth + levels));
        let pass = |buffer: Shared, columns: &Range<usize>| Pass {
            start: buffer.at(start + columns.start * geometry.vector_limbs),
            levels,
            stride: child_len * geometry.vector_limbs,
            count: columns.len(),
            entry: entry.at(0),
        };
        // Scattering and gathering do the passes of the crown.
        let below_crown = depth >= geometry.crown;
        // SAFETY: columns and children both partition the node.
        unsafe {
            if below_crown {
                threads.split(0..child_len, |columns, _| {
                    if let Goal::Scattered(other) = self.goal {
                        passes.forward(&pass(other, &columns));
                    }
                    passes.forward(&pass(self.data, &columns));
                });
            }
            if depth + levels < geometry.levels {
                self.siblings(depth + levels, index << levels..(index + 1) << levels, threads);
            }
            if below_crown && self.returns() {
                threads.split(0..child_len, |columns, _| passes.inverse(&pass(self.data, &columns)));
            }
        }
    }

    /// # Safety
    /// As for [`Walk::siblings`]. The nodes have four leaves each, and `entries` holds their roots.
    #[inline]
    unsafe fn last_nodes(&self, depth: u32, entries: Shared, nodes: Range<usize>, parent: Option<*const u64>) {
        let start = self.tree.geometry.start(depth, nodes.start);
        let other = if let Goal::Scattered(other) | Goal::Transformed(other) = self.goal { other } else { self.data };
        let nodes = LastNodes {
            start: self.data.at(start),
            other: other.at(start),
            other_is_transformed: matches!(self.goal, Goal::Transformed(_)),
            count: nodes.len(),
            leaf: self.tree.leaf,
            entries: entries.at(0),
            parent,
        };
        // SAFETY: the caller's contract. Siblings this small lie in one row, so they are consecutive.
        unsafe { self.tree.passes.multiply_leaves(&nodes) }
    }
}
