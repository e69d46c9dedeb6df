//! The sums of a product before they are moved to their lanes.
//!
//! Vector `k` of a product takes each digit of vector `i` of one factor times vector `k − i` of the other. The low
//! half for the digit in lane `r` belongs `r` lanes up, and its high half `r + 1`. *Part* `r` has all that belongs
//! `r` lanes up, from 0 to 4, so that one pass of unaligned loads can move it. The sums still have their starts.

use super::{START_BITS, STARTS};
use crate::arch::montgomery::DoubleLanes;
use crate::arch::{opaque, unroll};

/// What each part holds where it has no terms. After them comes one of zeros, which is never written.
const EMPTY: [u64; 6] = [STARTS[0].to_bits(), START_BITS, START_BITS, START_BITS, STARTS[1].to_bits(), 0];

/// For factors of `len` digits. A part has an empty vector before those of the product.
#[inline]
pub(super) fn memory_limbs(len: usize) -> usize {
    EMPTY.len() * (4 + 2 * len)
}

#[inline]
pub(super) fn prepare(memory: &mut [u64]) {
    let mut parts = memory.chunks_mut(memory.len() / EMPTY.len());
    parts.next_back().expect("there are parts").fill(0);
    parts.zip(EMPTY).for_each(|(part, empty)| part[..4].fill(empty));
}

/// Each method needs the memory to have been [prepared](prepare) for factors of the length that it is given.
#[derive(Clone, Copy)]
pub(super) struct Parts<L> {
    l: L,
    first: *mut u64,
    stride: usize,
}

impl<L: DoubleLanes> Parts<L> {
    #[inline]
    pub(super) fn of(l: L, memory: &mut [u64]) -> Self {
        Self { l, first: memory.as_mut_ptr().wrapping_add(4), stride: memory.len() / EMPTY.len() }
    }

    /// Vector `k` of part `r`.
    #[inline(always)]
    fn at(self, r: usize, k: usize) -> *mut u64 {
        self.first.wrapping_add(r * self.stride + 4 * k)
    }

    /// Writes vector `k` of each part, given the sums of the halves for each lane.
    #[inline(always)]
    pub(super) unsafe fn store(self, k: usize, [low, high]: [[L::F; 4]; 2]) {
        let l = self.l;
        // SAFETY: the contract of `Parts`.
        unsafe {
            l.fstore(self.at(0, k), low[0]);
            unroll!(r in 3 => { l.store(self.at(r + 1, k), l.add(l.to_bits(low[r + 1]), l.to_bits(high[r]))) });
            l.fstore(self.at(4, k), high[3]);
        }
    }

    /// Writes the parts of `x²`, for `V` vectors of `x` and of it `doubled`.
    #[inline(always)]
    pub(super) unsafe fn short_square<const V: usize>(self, x: *const u64, doubled: *const u64) {
        // The bound is hidden, so that the code is not four times as long.
        for r in 0..opaque(4) as usize {
            let (l, mut digits) = (self.l, [self.l.fsplat(0.0); V]);
            // SAFETY: the contract of `Parts`, and that of the caller.
            unsafe {
                unroll!(i in V => { digits[i] = l.with_bits(l.splat_from(x.add(4 * i + r))) });
                unroll!(v in V => {
                    self.square_column([x, doubled], &digits, r, 2 * v);
                    if v + 1 < V {
                        self.square_column([x, doubled], &digits, r, 2 * v + 1);
                    }
                });
            }
        }
    }

    /// The terms of vector `k` of a square for the `digits` in lane `r`.
    #[inline(always)]
    unsafe fn square_column<const V: usize>(
        self,
        [x, doubled]: [*const u64; 2],
        digits: &[L::F; V],
        r: usize,
        k: usize,
    ) {
        // The high halves for the lane below, or zeros.
        let (l, highs) = (self.l, self.at(if r == 0 { 5 } else { r }, k));
        let mut sums = [l.fsplat(STARTS[0]), l.fsplat(STARTS[1])];
        // SAFETY: as for `short_square`. Both `i` and `k − i` are under `V`.
        unsafe {
            unroll!(i in V => {
                if 2 * i <= k && k - i < V {
                    let vector = l.fload(if 2 * i == k { x } else { doubled }.add(4 * (k - i)));
                    sums = l.add_split(sums, digits[i], vector);
                }
            });
            l.store(self.at(r, k), l.add(l.to_bits(sums[0]), l.load(highs)));
            l.fstore(self.at(r + 1, k), sums[1]);
        }
    }

    /// Sums `count` vectors of the parts into `count + 1` of `columns`. It adds to those that are already `written`.
    #[inline(always)]
    pub(super) unsafe fn gather(self, columns: *mut u64, count: usize, written: usize) {
        let l = self.l;
        // SAFETY: the contract of `Parts`, and the caller's `columns` cover them.
        unsafe {
            for (r, &empty) in EMPTY[..5].iter().enumerate() {
                l.store(self.at(r, count), l.splat(empty));
            }
            for k in 0..count + 1 {
                let mut sum = l.add(l.splat(START_BITS.wrapping_mul(4).wrapping_neg()), l.load(self.at(0, k)));
                if k < written {
                    sum = l.add(sum, l.load(columns.add(4 * k)));
                }
                unroll!(r in 4 => { sum = l.add(sum, l.load(self.at(r + 1, k).sub(r + 1))) });
                l.store(columns.add(4 * k), sum);
            }
        }
    }
}
