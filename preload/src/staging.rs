//! Gives an operation outputs of the lengths that it wants, apart from its inputs, whatever the host passed.

use crate::unwinding::contained;
use nikhilam::Error;
use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::slice::from_raw_parts_mut;

/// Where a result goes.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) start: *mut u64,
    /// The limbs that may be written there. Any others of the result are zero, or are not wanted.
    pub(crate) room: usize,
    /// The limbs that the operation writes.
    pub(crate) len: usize,
}

impl Place {
    #[inline(always)]
    pub(crate) fn new(start: *mut u64, len: usize) -> Self {
        Self { start, room: len, len }
    }

    /// For a result that the host does not want.
    #[inline(always)]
    pub(crate) fn nowhere(len: usize) -> Self {
        Self { start: NonNull::dangling().as_ptr(), room: 0, len }
    }

    /// The input ends after this starts, and by less than both their lengths.
    #[inline(always)]
    pub(crate) fn overlaps(self, input: &[u64]) -> bool {
        input.as_ptr_range().end.addr().wrapping_sub(self.start.addr() + 1) < 8 * (self.len + input.len())
    }
}

/// Runs `work` on the places, or on scratch that is then copied to them. Returns nothing if it failed or panicked: the
/// inputs are then as they were, for another attempt.
///
/// # Safety
/// The places have their room, and do not overlap one another. `inputs` holds all that `work` reads and they may
/// overlap, and is not read again after a success.
#[inline(always)]
pub(crate) unsafe fn staged<const N: usize, const M: usize, R>(
    places: [Place; N],
    inputs: [&[u64]; M],
    work: impl FnOnce([&mut [u64]; N]) -> Result<R, Error>,
) -> Option<R> {
    let mut heap = Vec::new();
    let from_heap = |limbs| heap.try_reserve_exact(limbs).ok().map(|()| heap.as_mut_ptr());
    // SAFETY: the caller's contract.
    unsafe { stage(places, inputs, from_heap, |outputs| attempt(|| work(outputs))) }
}

/// [`staged`] with no scratch but the stack, for a caller that contains panics itself.
///
/// # Safety
/// As for [`staged`].
#[inline(always)]
pub(crate) unsafe fn staged_lightly<const N: usize, const M: usize, R>(
    places: [Place; N],
    inputs: [&[u64]; M],
    work: impl FnOnce([&mut [u64]; N]) -> Result<R, Error>,
) -> Option<R> {
    // SAFETY: the caller's contract.
    unsafe {
        stage(
            places,
            inputs,
            |_| None,
            #[inline(always)]
            |outputs| work(outputs).ok(),
        )
    }
}

/// # Safety
/// As for [`staged`], and `from_heap` gives so many limbs.
#[inline(always)]
unsafe fn stage<const N: usize, const M: usize, R>(
    places: [Place; N],
    inputs: [&[u64]; M],
    from_heap: impl FnOnce(usize) -> Option<*mut u64>,
    work: impl FnOnce([&mut [u64]; N]) -> Option<R>,
) -> Option<R> {
    const STACK_LIMBS: usize = 192;
    let (mut is_staged, mut limbs) = ([false; N], 0);
    for (place, is_staged) in places.iter().zip(&mut is_staged) {
        *is_staged = place.len > place.room || inputs.iter().any(|input| place.overlaps(input));
        limbs += if *is_staged { place.len } else { 0 };
    }
    let mut stack = MaybeUninit::<[u64; STACK_LIMBS]>::uninit();
    let mut scratch = if limbs > STACK_LIMBS { from_heap(limbs)? } else { stack.as_mut_ptr().cast() };
    let mut starts = [scratch; N];
    for i in 0..N {
        starts[i] = if is_staged[i] { scratch } else { places[i].start };
        scratch = scratch.wrapping_add(if is_staged[i] { places[i].len } else { 0 });
    }
    // SAFETY: each output is a place that is apart from all else, or its own part of the scratch.
    let result = work(std::array::from_fn(|i| unsafe { from_raw_parts_mut(starts[i], places[i].len) }))?;
    for i in 0..N {
        if is_staged[i] && places[i].room > 0 {
            // SAFETY: the caller's contract.
            unsafe { places[i].start.copy_from_nonoverlapping(starts[i], places[i].len.min(places[i].room)) }
        }
    }
    Some(result)
}

/// What `work` returns, unless it fails or panics.
#[inline(always)]
pub(crate) fn attempt<R>(work: impl FnOnce() -> Result<R, Error>) -> Option<R> {
    contained(
        #[inline(always)]
        || {
            let result = work().ok();
            #[cfg(test)]
            crate::tests::panic_if_due();
            result
        },
    )
}

/// The limbs up to the last that is not zero.
#[inline(always)]
pub(crate) fn significant(limbs: &[u64]) -> usize {
    limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)
}
