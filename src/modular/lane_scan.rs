//! Looks up a secret index for each lane, by reading the whole table.

use super::strips::{MAX_WIDTH, with_width};
use crate::arch::montgomery::{DigitLanes, with_digit_lanes};
use crate::arch::{Backend, MAX_LANES, unroll};
use crate::ct::secret::Secret;

/// For each lane, copies to `out` the entry of `table` that has the lane's index. Each entry is as long as
/// `out`, which is whole vectors. The back end multiplies digits.
#[inline]
pub(super) fn lookup(backend: Backend, out: &mut [Secret], table: &[Secret], indices: &[Secret; MAX_LANES]) {
    with_digit_lanes!(backend, |l| scan(l, out, table, indices))
}

/// The masks are opaque: a masked load might skip its cache line.
#[inline(always)]
fn scan<L: DigitLanes>(l: L, out: &mut [Secret], table: &[Secret], indices: &[Secret; MAX_LANES]) {
    let (entries, vectors) = (table.len() / out.len(), out.len() / L::N);
    let (out, table, indices) = (out.as_mut_ptr().cast::<u64>(), table.as_ptr().cast::<u64>(), indices.as_ptr().cast());
    l.vectorize(
        #[inline(always)]
        // SAFETY: the sizes come from the slices, and the blocks tile an entry.
        move || unsafe {
            let (one, mut v) = (l.splat(1), 0);
            while v < vectors {
                let width = (vectors - v).min(MAX_WIDTH);
                with_width!(MAX_WIDTH, width, |G| {
                    let (mut chosen, mut distance) = ([l.splat(0); G], l.load(indices));
                    for entry in 0..entries {
                        let (mask, from) =
                            (l.fence(l.less_lanes(distance, one)), table.add(L::N * (entry * vectors + v)));
                        unroll!(g in G => { chosen[g] = l.or(chosen[g], l.and(l.load(from.add(L::N * g)), mask)) });
                        distance = l.sub(distance, one);
                    }
                    unroll!(g in G => { l.store(out.add(L::N * (v + g)), chosen[g]) });
                });
                v += width;
            }
        },
    )
}
