//! The roots of each node, in the order that the descent reads them.
//!
//! They depend on the depth but not on the length, so every plan shares one table a depth. The
//! shallow ones are baked in; a deeper one is built on first use and kept, 6 MiB at most in all.

use super::circle::{TURN_BITS, root};
use crate::arch::Lanes;
use crate::mul::tree::{Entries, ROOT_VECTORS};
use crate::scratch::{Aligned, Buffer};
use core::marker::PhantomData;
use core::ops::Range;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering};

/// The parts of `t`, `t²` and `t³`.
const PARTS: usize = ROOT_VECTORS;
/// Nodes above this depth from the root are baked: all that products of 128 limbs reach.
const BAKED_DEPTH: u32 = 7;
/// The deepest node with roots.
pub(super) const MAX_DEPTH: u32 = TURN_BITS - 4;

/// The roots of node `index` at `depth` from the root of the whole tree.
///
/// The root node's constant `t⁴` is `i`, a quarter turn. A child has half of its parent's angle, and the
/// second child half a turn more. So the angle is `(1/4 + reverse(index)) / 2^depth` turns, where
/// `reverse` reverses `depth` bits.
const fn parts(depth: u32, index: usize) -> [f64; PARTS] {
    let reversed = ((index as u64).reverse_bits() >> 32 >> (32 - depth)) as u32;
    let steps = (4 * reversed + 1) << (MAX_DEPTH - depth);
    let (t, t2, t3) = (root(steps), root(2 * steps), root(3 * steps));
    [t.0, t.1, t2.0, t2.1, t3.0, t3.1]
}

/// The root node and its children.
pub(super) const TOP: [[f64; PARTS]; 3] = [parts(0, 0), parts(1, 0), parts(1, 1)];

/// Writes the entry of a node of the lanes' subtrees at `table[at..]`.
const fn write_entry(table: &mut [u64], at: usize, lanes: usize, depth: u32, index: usize) {
    let mut lane = 0;
    while lane < lanes {
        let (parts, mut part) = (parts(depth + lanes.ilog2(), lane << depth | index), 0);
        while part < PARTS {
            table[at + part * lanes + lane] = parts[part].to_bits();
            part += 1;
        }
        lane += 1;
    }
}

struct ShallowRoots<L>(PhantomData<L>);

impl<L: Lanes> ShallowRoots<L> {
    /// A heap: the entry of a node is number `2^depth + index`.
    const TABLE: &'static Aligned<[u64; PARTS << BAKED_DEPTH]> = &{
        let (mut table, mut number) = ([0; PARTS << BAKED_DEPTH], 1);
        while number * L::N < 1 << BAKED_DEPTH {
            write_entry(&mut table, number * PARTS * L::N, L::N, number.ilog2(), number - (1 << number.ilog2()));
            number += 1;
        }
        Aligned(table)
    };
}

/// By the logarithm of the lane count, then depth: null, or the limbs of a leaked [`Buffer`].
static BUILT: [[AtomicPtr<u64>; MAX_DEPTH as usize + 1]; 4] = [const { [const { AtomicPtr::new(null_mut()) }; _] }; _];

/// The entries of up to four nodes of the lanes' subtrees.
#[inline]
pub(super) fn of_nodes<L: Lanes>(depth: u32, nodes: Range<usize>, room: &mut Entries) -> &[u64] {
    let size = PARTS * L::N;
    assert!(nodes.start <= nodes.end && nodes.end <= 1 << depth);
    if depth + L::N.ilog2() < BAKED_DEPTH {
        return &ShallowRoots::<L>::TABLE.0[((1 << depth) + nodes.start) * size..][..nodes.len() * size];
    }
    let table = BUILT[L::N.ilog2() as usize][depth as usize].load(Ordering::Acquire);
    if table.is_null() {
        return build(L::N, depth, nodes, room);
    }
    // SAFETY: a published table has `2^depth` entries, and is never changed or freed.
    unsafe { core::slice::from_raw_parts(table.add(nodes.start * size), nodes.len() * size) }
}

/// Computes the entries, and publishes their whole table if there is memory for it: so a product
/// cannot fail here, with its output half written. There is no lock to strand; of two racing
/// threads, the loser frees its copy.
#[cold]
fn build(lanes: usize, depth: u32, nodes: Range<usize>, room: &mut Entries) -> &[u64] {
    let fill = |table: &mut [u64], nodes: Range<usize>| {
        nodes.enumerate().for_each(|(at, index)| write_entry(table, at * PARTS * lanes, lanes, depth, index));
    };
    if let Ok(mut table) = Buffer::new((PARTS * lanes) << depth) {
        fill(&mut table, 0..1 << depth);
        let slot = &BUILT[lanes.ilog2() as usize][depth as usize];
        if slot.compare_exchange(null_mut(), table.as_mut_ptr(), Ordering::Release, Ordering::Relaxed).is_ok() {
            core::mem::forget(table);
        }
    }
    let entries = room.0.write([0; _]);
    fill(entries, nodes);
    entries
}
