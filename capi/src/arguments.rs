//! Turns C's pointers and lengths into slices, refusing what can be seen to be wrong.

use crate::status::Status;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::{NonNull, slice_from_raw_parts, slice_from_raw_parts_mut};

/// A pointer that is not null, and a length.
#[inline(always)]
pub(crate) fn checked<T>(limbs: *const T, len: usize) -> Result<(*const T, usize), Status> {
    if len == 0 {
        Ok((NonNull::dangling().as_ptr(), 0))
    } else if len > nikhilam::MAX_PRODUCT_LIMBS {
        Err(Status::TooLong)
    } else if limbs.is_null() || !limbs.is_aligned() {
        Err(Status::BadPointer)
    } else {
        Ok((limbs, len))
    }
}

/// Runs `work` on the output and the inputs if they pass the checks.
///
/// # Safety
/// Each pointer that is aligned and not null covers its length.
#[inline(always)]
pub(crate) unsafe fn call<const N: usize>(
    (out, out_len): (*mut u64, usize),
    inputs: [(*const u64, usize); N],
    work: impl FnOnce(&mut [u64], [&[u64]; N]) -> Result<(), Status>,
) -> Status {
    guarded(
        #[inline(always)]
        || {
            let (out, out_len) = checked(out, out_len)?;
            let mut slices = [&[][..]; N];
            for (slice, (input, len)) in slices.iter_mut().zip(inputs) {
                let (input, len) = checked(input, len)?;
                if out.max(input) < out.wrapping_add(out_len).min(input.wrapping_add(len)) {
                    return Err(Status::Overlap);
                }
                // SAFETY: the checks and the caller's contract.
                *slice = unsafe { &*slice_from_raw_parts(input, len) };
            }
            // SAFETY: as above, and no input overlaps it.
            work(unsafe { &mut *slice_from_raw_parts_mut(out.cast_mut(), out_len) }, slices)
        },
    )
}

/// The status of `work`, which cannot unwind past here.
#[inline(always)]
pub(crate) fn guarded(work: impl FnOnce() -> Result<(), Status>) -> Status {
    catch_unwind(AssertUnwindSafe(work)).map_or(Status::Internal, |result| result.err().unwrap_or(Status::Ok))
}
