//! Adds up signed terms in the output, writing each limb between them once.

use crate::kernels::Kernels;
use crate::limbs::{add_limb, sub_limb};

/// With `B = 2^64`, the value `out[..written] + excess·B^written`, modulo `B^out.len()`.
///
/// The limbs above `written` are not there yet, so a borrow that would run through all of them
/// stops in `excess`. (In decimal, after the term −35 the digits are 65 and the excess is −1. If the next term is six
/// places up, the gap is filled with nines, once, and the −1 goes into that term.) With terms in the order of their offsets, no carry travels further than a term is long.
pub(super) struct Sum<'a> {
    kernels: &'a Kernels,
    out: &'a mut [u64],
    written: usize,
    excess: i64,
}

impl<'a> Sum<'a> {
    #[inline]
    pub(super) fn new(kernels: &'a Kernels, out: &'a mut [u64]) -> Self {
        Self { kernels, out, written: 0, excess: 0 }
    }

    /// Adds `±term·B^offset`, where `write(term, scratch)` produces the `len` limbs of the term: in
    /// place if they overlap nothing, or else at the front of `scratch`.
    #[inline]
    pub(super) fn add(
        &mut self,
        offset: usize,
        len: usize,
        negative: bool,
        scratch: &mut [u64],
        write: impl FnOnce(&mut [u64], &mut [u64]),
    ) {
        let end = offset + len;
        let in_place = offset >= self.written && end <= self.out.len();
        self.extend(if in_place { offset } else { end.min(self.out.len()) });
        let (buffer, scratch) = scratch.split_at_mut(if in_place { 0 } else { len });
        let term = if in_place { &mut self.out[offset..end] } else { &mut *buffer };
        write(term, scratch);
        if in_place {
            // −term = !term + 1 − B^len.
            if negative {
                term.iter_mut().for_each(|limb| *limb = !*limb);
            }
            let (pending, borrowed) = (self.excess + i64::from(negative), i64::from(negative));
            let carry = if pending < 0 {
                -i64::from(sub_limb(term, pending.unsigned_abs()))
            } else {
                i64::from(add_limb(term, pending.unsigned_abs()))
            };
            (self.written, self.excess) = (end, carry - borrowed);
        } else {
            let limbs = &mut self.out[offset..self.written];
            let term = &buffer[..len.min(limbs.len())];
            if negative {
                self.excess -= i64::from(self.kernels.sub_assign(limbs, term));
            } else {
                self.excess += i64::from(self.kernels.add_assign(limbs, term));
            }
        }
    }

    /// Adds `±term·B^offset`, where every term so far had `N` limbs and an offset no higher.
    #[inline(always)]
    pub(super) fn add_fixed<const N: usize>(&mut self, offset: usize, term: [u64; N], negative: bool) {
        self.extend(self.out.len().min(offset + N));
        let (flip, mut carry) = (u64::from(negative).wrapping_neg(), u64::from(negative));
        for (limb, term) in self.out[offset..].iter_mut().zip(term) {
            let sum = u128::from(*limb) + u128::from(term ^ flip) + u128::from(carry);
            (*limb, carry) = (sum as u64, (sum >> 64) as u64);
        }
        self.excess += carry as i64 - i64::from(negative);
    }

    #[inline]
    pub(super) fn finish(mut self) {
        self.extend(self.out.len());
    }

    /// Writes the limbs up to `end`, as the sign extension of `excess`.
    #[inline(always)]
    fn extend(&mut self, end: usize) {
        if let Some([first, rest @ ..]) = self.out.get_mut(self.written..end) {
            *first = self.excess as u64;
            (self.written, self.excess) = (end, self.excess >> 63);
            // Only a constant fill becomes `memset`, which has the widest stores.
            match self.excess {
                _ if rest.is_empty() => {}
                0 => rest.fill(0),
                _ => rest.fill(u64::MAX),
            }
        }
    }
}
