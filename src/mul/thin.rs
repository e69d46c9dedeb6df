//! Thin products on several threads.
//!
//! ```text
//! a = |    high    | gap |    low    |
//! ```
//!
//! With a gap as long as `b`, the products of `low` and `high` do not overlap, so each thread writes
//! its own part of the output. The gap's product is added afterwards.

use super::Planner;
use crate::limbs::no_carry;
use crate::scratch::LINE;

/// Whether the gap of an `n × m` product is small enough to be worth it.
#[inline]
pub(super) fn splits(n: usize, m: usize) -> bool {
    m > 0 && n / 12 >= m
}

/// The length of `low`, and the scratch of its product, padded to keep the threads off one line.
fn low_side(planner: Planner, n: usize, m: usize) -> (usize, usize) {
    let len = (n - m) / 2;
    (len, planner.half().mul_scratch(len, m) + LINE)
}

pub(super) fn scratch(planner: Planner, n: usize, m: usize) -> usize {
    let (len, low) = low_side(planner, n, m);
    (low + planner.half().mul_scratch(n - m - len, m)).max(2 * m + planner.mul_scratch(m, m))
}

pub(super) fn mul(planner: Planner, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (m, half) = (b.len(), planner.half());
    let (len, low_scratch) = low_side(planner, a.len(), m);
    let ((low_out, high_out), (low_scratch, high_scratch)) =
        (out.split_at_mut(len + m), scratch.split_at_mut(low_scratch));
    planner
        .threads_for(usize::MAX)
        .join(|| half.mul(low_out, &a[..len], b, low_scratch), || half.mul(high_out, &a[len + m..], b, high_scratch));
    let (gap, scratch) = scratch.split_at_mut(2 * m);
    planner.mul(gap, &a[len..len + m], b, scratch);
    no_carry(planner.kernels.add_assign(&mut out[len..], gap));
}
