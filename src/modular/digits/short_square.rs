//! The square of `V` vectors of narrow digits, when half of its columns fit in the registers.
//!
//! A strip loads and stores its columns, and a short number is all edges. Here each column is stored once. The terms
//! are those of [`narrow`](super::narrow): with `N` lanes and a shift `s`, digit `N·i + s` times the vector at digit
//! `N·j − s` lands on vector `i + j`.

use crate::arch::montgomery::NarrowLanes;
use crate::arch::{MAX_LANES, opaque, unroll};
use crate::modular::strips::{clear, with_width};
use core::ops::RangeInclusive;

/// The lengths that have a kernel. Limbs are faster than any shorter one.
pub(super) const VECTORS: RangeInclusive<usize> = 6..=12;

/// The lanes that are above a digit of shift `s`, in the first vector that has any.
#[inline(always)]
pub(super) fn lanes_above<L: NarrowLanes>(l: L, s: usize) -> L::U {
    const LANES: [u64; MAX_LANES] = [0, 1, 2, 3, 4, 5, 6, 7];
    // SAFETY: no vector is longer.
    l.less_lanes(l.splat((2 * s % L::N) as u64), unsafe { l.load(LANES.as_ptr()) })
}

/// Writes `x²` to the `columns` vectors at `t`, for a count of `vectors` in [`VECTORS`].
///
/// # Safety
/// `x` has a vector of zeros on each side, and `columns ≥ 2·vectors`.
#[inline(always)]
pub(super) unsafe fn square<L: NarrowLanes>(l: L, vectors: usize, x: *const u64, t: *mut u64, columns: usize) {
    with_width!(
        12,
        vectors,
        |V| l.vectorize(
            #[inline(always)]
            // SAFETY: the caller's contract.
            move || unsafe {
                half::<L, V, 0>(l, x, t);
                half::<L, V, 1>(l, x, t);
                clear(l, t, 2 * V..columns);
            }
        ),
        12 11 10 9 8 7 6
    )
}

/// Writes the low (0) or the high (1) `V` vectors.
#[inline(always)]
unsafe fn half<L: NarrowLanes, const V: usize, const HALF: usize>(l: L, x: *const u64, t: *mut u64) {
    let mut sums = [l.splat(0); V];
    // SAFETY: the contract of `square`.
    unsafe {
        add_shifts::<L, V, HALF, 0>(l, &mut sums, x);
        add_shifts::<L, V, HALF, 1>(l, &mut sums, x);
        unroll!(v in V => {
            let (column, digits) = (HALF * V + v, l.load(x.add((HALF * V + v) / 2 * L::N)));
            let squares = l.spread(l.add_low(l.splat(0), digits, digits))[column % 2];
            l.store(t.add(L::N * column), l.add(l.add(sums[v], sums[v]), squares));
        });
    }
}

/// Adds the terms of the shifts under `N/2`, or if `LATE` those of the others. Each pair of digits counts once, so
/// `j` starts at `i + LATE`, where only some lanes count.
#[inline(always)]
unsafe fn add_shifts<L: NarrowLanes, const V: usize, const HALF: usize, const LATE: usize>(
    l: L,
    sums: &mut [L::U; V],
    x: *const u64,
) {
    let half = L::N.div_ceil(2);
    // The bound is hidden: unrolled, the loop would start all its loads at once, and spill them.
    for s in LATE * half..opaque((half + LATE * (L::N - half)) as u64) as usize {
        // SAFETY: the contract of `square`.
        unroll!(i in V => { unsafe { add_row::<L, V, HALF>(l, sums, x, s, i, i + LATE) } });
    }
}

/// Adds digit `N·i + s` times the vectors from `first` to `V`, where they land in this half.
#[inline(always)]
unsafe fn add_row<L: NarrowLanes, const V: usize, const HALF: usize>(
    l: L,
    sums: &mut [L::U; V],
    x: *const u64,
    s: usize,
    i: usize,
    first: usize,
) {
    if i + first >= (HALF + 1) * V {
        return;
    }
    // SAFETY: the contract of `square`.
    unsafe {
        let (digit, shifted) = (l.splat_from(x.add(L::N * i + s)), x.sub(s));
        unroll!(v in V => {
            if let Some(j) = (HALF * V + v).checked_sub(i).filter(|j| (first..=V).contains(j)) {
                let digit = if j == first { l.and(digit, lanes_above(l, s)) } else { digit };
                sums[v] = l.add_loaded(sums[v], digit, shifted.add(L::N * j));
            }
        });
    }
}
