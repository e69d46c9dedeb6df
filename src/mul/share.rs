//! Shares a thin product between two threads.
//!
//! ```text
//! a = |    high    | gap |    low    |
//! ```
//!
//! With a gap as long as `b`, the products of `low` and `high` do not overlap, so each thread writes
//! its own part of the output. The gap's product is added afterwards.

use super::threads::Threads;
use crate::limbs::{Products, no_carry};
use crate::scratch::LINE;

/// Whether the gap of an `n × m` product is small enough to be worth it.
#[inline]
pub(super) fn splits(n: usize, m: usize) -> bool {
    m > 0 && n / 12 >= m
}

/// The length of `low`, and the scratch of its product, padded to keep the threads off one line.
fn low_side(side: impl Products, n: usize, m: usize) -> (usize, usize) {
    let len = (n - m) / 2;
    (len, side.mul_scratch(len, m) + LINE)
}

/// The scratch of [`mul`].
pub(super) fn scratch<P: Products>([whole, side]: [P; 2], n: usize, m: usize) -> usize {
    let (len, low) = low_side(side, n, m);
    (low + side.mul_scratch(n - m - len, m)).max(2 * m + whole.mul_scratch(m, m))
}

/// `out = a·b`. The products of `whole` may use all the `threads`, and those of `side` half of them.
pub(super) fn mul<P: Products>(
    [whole, side]: [P; 2],
    threads: Threads,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    scratch: &mut [u64],
) {
    let m = b.len();
    let (len, low_scratch) = low_side(side, a.len(), m);
    let ((low_out, high_out), (low_scratch, high_scratch)) =
        (out.split_at_mut(len + m), scratch.split_at_mut(low_scratch));
    threads
        .join(|| side.mul(low_out, &a[..len], b, low_scratch), || side.mul(high_out, &a[len + m..], b, high_scratch));
    let (gap, scratch) = scratch.split_at_mut(2 * m);
    whole.mul(gap, &a[len..len + m], b, scratch);
    no_carry(whole.kernels().add_assign(&mut out[len..], gap));
}
