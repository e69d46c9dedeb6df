//! The checks of [`call`](crate::arguments::call), for functions with several outputs or with text.

use crate::arguments::{checked, guarded};
use crate::status::Status;
use std::ops::Range;
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// The memory that one call has been lent so far: its addresses, and whether it may be written.
#[derive(Default)]
pub(crate) struct Claims {
    spans: [(Range<usize>, bool); 4],
    count: usize,
}

/// The status of `work`, which claims its arguments one by one.
#[inline(always)]
pub(crate) fn with_claims(work: impl FnOnce(&mut Claims) -> Result<(), Status>) -> Status {
    guarded(|| work(&mut Claims::default()))
}

impl Claims {
    #[inline(always)]
    fn claim<T>(&mut self, start: *const T, len: usize, is_output: bool) -> Result<*const T, Status> {
        // The limit is on limbs, and one is worth up to 64 bytes of text.
        let (start, _) = checked(start, if size_of::<T>() == 1 { len.div_ceil(64) } else { len })?;
        let span = start.addr()..start.wrapping_add(len).addr();
        let clashes = |(other, written): &(Range<usize>, bool)| {
            (is_output || *written) && span.start.max(other.start) < span.end.min(other.end)
        };
        if self.spans[..self.count].iter().any(clashes) {
            return Err(Status::Overlap);
        }
        self.spans[self.count] = (span, is_output);
        self.count += 1;
        Ok(start)
    }

    /// # Safety
    /// If the pointer is aligned and not null, it covers its length until the call ends.
    #[inline(always)]
    pub(crate) unsafe fn input<'a, T>(&mut self, start: *const T, len: usize) -> Result<&'a [T], Status> {
        // SAFETY: the checks and the caller's contract.
        self.claim(start, len, false).map(|start| unsafe { from_raw_parts(start, len) })
    }

    /// # Safety
    /// As for [`Claims::input`], and it may be written.
    #[inline(always)]
    pub(crate) unsafe fn output<'a, T>(&mut self, start: *mut T, len: usize) -> Result<&'a mut [T], Status> {
        // SAFETY: the checks and the caller's contract.
        self.claim(start, len, true).map(|start| unsafe { from_raw_parts_mut(start.cast_mut(), len) })
    }

    /// One value, which the C caller does not want if the pointer is null.
    ///
    /// # Safety
    /// As for [`Claims::output`].
    #[inline(always)]
    pub(crate) unsafe fn optional<'a, T>(&mut self, value: *mut T) -> Result<&'a mut [T], Status> {
        // SAFETY: the caller's contract.
        unsafe { self.output(value, usize::from(!value.is_null())) }
    }
}
