//! From the limbs of an operand to the top of its tree.

use super::ring::Complexes;
use crate::arch::{Lanes, MAX_LANES};
use crate::mul::tree::{Block, Padded};

/// Fills `block` from the balanced digits of `a`, and returns the sum of their squares.
///
/// That sum has at most `2^16` terms, so its relative error is far under what `bound.rs` leaves room for.
#[inline(always)]
pub(super) fn block<L: Lanes>(ring: Complexes<L>, block: Block, a: &Padded, width: u32) -> u64 {
    let (l, splitter) = (ring.0, ring.0.splitter(width));
    // Two sums take turns, so that neither waits for its last addition.
    let mut squares = [l.fsplat(0.0); 2];
    block.fill(
        ring,
        a,
        width as usize,
        #[inline(always)]
        |window, bit| {
            // SAFETY: a window is long enough, and `N` digits are read at a time.
            let digits = unsafe { l.balanced_digits(&splitter, window, bit) };
            squares = [squares[1], l.fmul_add(digits, digits, squares[0])];
            l.to_bits(digits)
        },
    );
    let mut lanes = [0; MAX_LANES];
    // SAFETY: no vector is longer than the array.
    unsafe { l.fstore(lanes.as_mut_ptr(), l.fadd(squares[0], squares[1])) };
    lanes[..L::N].iter().map(|&bits| f64::from_bits(bits)).sum::<f64>() as u64
}
