//! The jump table of the free functions: the current back end's word kernel for each short length.
//!
//! A sum is bound by its loads and stores, three a limb, so each load that finds the kernel costs a third of a limb.
//! No lock guards the table: racing threads store the same values, and an empty entry only sends a call the long way.

use crate::arch::{Entry, Kernel, off_the_straight_path};
use crate::kernels::Kernels;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Lengths under this have entries. From here the long way costs under 5%.
const LENGTHS: usize = 128;

struct Table {
    /// `[sub][len]`
    sums: [[Entry<Kernel>; LENGTHS]; 2],
    /// `[left][len]`
    shifts: [[Entry<Kernel<u64>>; LENGTHS]; 2],
    filled: AtomicBool,
}

static TABLE: Table = Table {
    sums: [const { [const { Entry::empty() }; _] }; _],
    shifts: [const { [const { Entry::empty() }; _] }; _],
    filled: AtomicBool::new(false),
};

/// [`Kernels::current`], for the calls that found no entry. The first of them fills the table.
#[inline]
fn current() -> &'static Kernels {
    let kernels = Kernels::current();
    if !TABLE.filled.load(Relaxed) {
        fill(kernels);
    }
    kernels
}

#[cold]
fn fill(kernels: &Kernels) {
    for len in 0..LENGTHS {
        TABLE.sums[0][len].set(kernels.word_sum::<false>(len));
        TABLE.sums[1][len].set(kernels.word_sum::<true>(len));
        TABLE.shifts[0][len].set(kernels.word_shift::<false>(len));
        TABLE.shifts[1][len].set(kernels.word_shift::<true>(len));
    }
    TABLE.filled.store(true, Relaxed);
}

/// [`add`](super::add), or [`sub`](super::sub) if `SUB`.
#[inline(always)]
#[track_caller]
pub(super) fn sum<const SUB: bool>(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    // With the entry first, each test compiles to a comparison and a branch.
    if let Some(kernel) = TABLE.sums[usize::from(SUB)].get(a.len()).and_then(Entry::get)
        && out.len() == a.len()
        && b.len() == a.len()
    {
        // SAFETY: the kernel is the one for this length, and `out` is borrowed exclusively.
        return unsafe { kernel(out.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr()) } != 0;
    }
    off_the_straight_path();
    if SUB { sub_the_long_way(out, a, b) } else { add_the_long_way(out, a, b) }
}

/// [`shr`](super::shr), or [`shl`](super::shl) if `LEFT`.
#[inline(always)]
#[track_caller]
pub(super) fn shift<const LEFT: bool>(out: &mut [u64], a: &[u64], bits: u32) -> u64 {
    if let Some(kernel) = TABLE.shifts[usize::from(LEFT)].get(a.len()).and_then(Entry::get)
        && out.len() == a.len()
        && (1..64).contains(&bits)
    {
        // SAFETY: the kernel is the one for this length, and `out` is borrowed exclusively.
        return unsafe { kernel(out.as_mut_ptr(), a.as_ptr(), a.len(), bits.into()) };
    }
    off_the_straight_path();
    if LEFT { shl_the_long_way(out, a, bits) } else { shr_the_long_way(out, a, bits) }
}

// These are not generic, so that other crates do not compile the vector passes again.
#[inline(never)]
#[track_caller]
fn add_the_long_way(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    current().add(out, a, b)
}

#[inline(never)]
#[track_caller]
fn sub_the_long_way(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    current().sub(out, a, b)
}

#[inline(never)]
#[track_caller]
fn shl_the_long_way(out: &mut [u64], a: &[u64], bits: u32) -> u64 {
    current().shl(out, a, bits)
}

#[inline(never)]
#[track_caller]
fn shr_the_long_way(out: &mut [u64], a: &[u64], bits: u32) -> u64 {
    current().shr(out, a, bits)
}
