//! The half-gcd, as in Möller's *On Schönhage's algorithm and subquadratic integer gcd computation* (2008).
//!
//! It takes all the steps that leave two numbers of `n` limbs with more than `s = ⌊n/2⌋ + 1` each. The matrix's entries
//! are then under `B^(n − s) ≤ B^(s − 1)`. So if these are the tops of longer numbers, above `p` limbs, the same steps
//! leave those with more than `p + s − 1` limbs, whatever lay below.

use super::lehmer;
use super::matrix::{Rows, times_both};
use super::pair::Pair;
use crate::error::Error;
use crate::mul::{Ladder, with_temporary};
use crate::scratch::Buffer;
use crate::thresholds::Threshold;
use crate::witness;

/// Takes the steps of the half-gcd of all but the `low` limbs, and returns whether there were any.
#[inline]
pub(super) fn reduce_by_tops(ladder: Ladder, pair: &mut Pair, rows: &mut Rows, low: usize) -> Result<bool, Error> {
    witness::running("half-gcd");
    // On the heap, since the recursion is deep.
    let room = (pair.len() - low).div_ceil(2) + 1;
    let mut limbs = Buffer::new(4 * room)?;
    let (mut matrix, [a, b]) = (Rows::of_identity(&mut limbs, room), &mut pair.0);
    if !reduce(ladder, &mut Pair::new(&mut a[low..], &mut b[low..]), &mut matrix)? {
        return Ok(false);
    }
    apply_below(ladder, [a, b], low, &matrix)?;
    pair.shorten();
    rows.times(ladder, &matrix).map(|()| true)
}

/// The half-gcd. Returns whether it took any step.
#[inline]
fn reduce(ladder: Ladder, pair: &mut Pair, matrix: &mut Rows) -> Result<bool, Error> {
    let (n, mut advanced) = (pair.len(), false);
    let floor = n / 2 + 1;
    if pair.shorter() <= floor {
        return Ok(false);
    }
    let step = |pair: &mut Pair, matrix: &mut Rows| {
        Ok::<_, Error>(lehmer::step(pair, matrix, floor) || pair.divide(ladder, matrix, Some(floor))?)
    };
    if ladder.kernels().reaches(Threshold::HalfGcd, n) {
        // Each call takes off about a quarter. A large quotient may have to be passed between them.
        advanced = reduce_by_tops(ladder, pair, matrix, n / 2)?;
        while pair.len() > 3 * n / 4 + 1 {
            if !step(pair, matrix)? {
                return Ok(advanced);
            }
            advanced = true;
        }
        if pair.len() > floor + 2 {
            advanced |= reduce_by_tops(ladder, pair, matrix, 2 * floor + 1 - pair.len())?;
        }
    }
    while step(pair, matrix)? {
        advanced = true;
    }
    Ok(advanced)
}

/// Multiplies the `low` limbs by the inverse of the matrix, as the tops have been. The numbers only fall, so a carry
/// out of them is undone by a borrow.
#[inline]
fn apply_below(ladder: Ladder, [a, b]: [&mut [u64]; 2], low: usize, matrix: &Rows) -> Result<(), Error> {
    let (kernels, [[m00, m01], [m10, m11]]) = (ladder.kernels(), matrix.entries());
    with_temporary(2 * low, |scratch| {
        let (old_a, old_b) = scratch.split_at_mut(low);
        old_a.copy_from_slice(&a[..low]);
        old_b.copy_from_slice(&b[..low]);
        a[..low].fill(0);
        b[..low].fill(0);
        let spread = |old: &[u64], entries, own: &mut [u64], other: &mut [u64]| {
            times_both(ladder, old, entries, |index, product| {
                let _ = if index == 0 { kernels.add_assign(own, product) } else { kernels.sub_assign(other, product) };
            })
        };
        spread(old_a, [m11, m10], a, b)?;
        spread(old_b, [m00, m01], b, a)
    })
}
