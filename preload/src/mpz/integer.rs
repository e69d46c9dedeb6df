//! `mpz_t`, and how results are stored in one.

use super::memory::{Call, Memory};
use crate::staging::{Place, significant, staged, staged_lightly};
use nikhilam::Error;
use std::ffi::c_int;
use std::slice::from_raw_parts;

#[repr(C)]
pub(super) struct Integer {
    /// Zero if the limbs are not its own: it is read-only, or has never been written.
    pub(super) room: c_int,
    /// The count of limbs, the top one not zero, with the number's sign.
    pub(super) size: c_int,
    pub(super) limbs: *mut u64,
}

/// An input. Its limbs last until an output that shares them is stored.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) limbs: &'a [u64],
    pub(super) negative: bool,
}

/// # Safety
/// It is a valid integer.
#[inline(always)]
pub(super) unsafe fn value<'a>(z: *const Integer) -> Value<'a> {
    // SAFETY: the caller's contract. A read-only zero may have a null pointer.
    unsafe {
        Value { limbs: if (*z).size == 0 { &[] } else { from_raw_parts((*z).limbs, len(z)) }, negative: (*z).size < 0 }
    }
}

/// # Safety
/// It is a valid integer.
#[inline(always)]
pub(super) unsafe fn len(z: *const Integer) -> usize {
    // SAFETY: the caller's contract.
    unsafe { (*z).size.unsigned_abs() as usize }
}

impl Integer {
    #[inline(always)]
    pub(super) fn has_room(&self, limbs: usize) -> bool {
        limbs <= self.room as usize
    }

    #[inline(always)]
    pub(super) fn set_size(&mut self, limbs: usize, negative: bool) {
        self.size = if negative { -(limbs as c_int) } else { limbs as c_int };
    }

    /// Makes room for more limbs, and keeps the value. Returns nothing if only GMP can.
    ///
    /// # Safety
    /// It is a valid output of the call.
    #[inline(never)]
    pub(super) unsafe fn grow(&mut self, call: Call, limbs: usize) -> Option<()> {
        let memory = memory_for(call, limbs)?;
        // SAFETY: the limbs, if it has any, are from these functions.
        let block = unsafe {
            match self.room {
                0 => (memory.allocate)(8 * limbs),
                old => (memory.reallocate)(self.limbs.cast(), 8 * old as usize, 8 * limbs),
            }
        };
        (self.limbs, self.room) = (block.cast(), limbs as c_int);
        Some(())
    }
}

/// An integer that is to receive a result.
#[derive(Clone, Copy)]
pub(super) struct Output {
    /// Null if the host does not want this result.
    pub(super) z: *mut Integer,
    /// The limbs that the result can have. An integer with that much room keeps its limbs: hosts such as PARI lend
    /// GMP integers in memory that cannot be freed.
    pub(super) most: usize,
    /// The limbs that the operation writes, which are no fewer.
    pub(super) len: usize,
}

impl Output {
    #[inline(always)]
    pub(super) fn new(z: *mut Integer, len: usize) -> Self {
        Self { z, most: len, len }
    }
}

/// Has `work` write the magnitudes of the results and return which are negative, and stores them. Returns nothing if
/// that failed: the inputs are then as they were, and so is every output's memory.
///
/// An integer that needs more room gets a new block, and the old one is freed last. So nothing is copied, and an input
/// in the old one needs no staging.
///
/// # Safety
/// GMP's contract. `inputs` holds all that `work` reads of any integer.
#[inline(always)]
pub(super) unsafe fn store<const N: usize, const M: usize>(
    call: Call,
    outputs: [Output; N],
    inputs: [&[u64]; M],
    work: impl FnOnce([&mut [u64]; N]) -> Result<[bool; N], Error>,
) -> Option<()> {
    // SAFETY: the caller's contract. No reference to an integer lives while another is in use.
    unsafe {
        let (mut places, mut grows) = ([Place::nowhere(0); N], [false; N]);
        for (i, Output { z, most, len }) in outputs.into_iter().enumerate() {
            grows[i] = z.as_ref().is_some_and(|z| !z.has_room(most));
            places[i] =
                z.as_ref().map_or(Place::nowhere(len), |z| Place { start: z.limbs, room: z.room as usize, len });
        }
        let mut memory = None;
        if grows.iter().any(|&grows| grows) {
            let owner = memory.insert(memory_for(call, outputs.iter().fold(0, |most, output| most.max(output.len)))?);
            for i in 0..N {
                if grows[i] {
                    places[i] = Place::new((owner.allocate)(8 * places[i].len).cast(), places[i].len);
                }
            }
        }
        let done = if call.is_light { staged_lightly(places, inputs, work) } else { staged(places, inputs, work) };
        let Some(negative) = done else {
            for i in (0..N).filter(|&i| grows[i]) {
                (memory?.free)(places[i].start.cast(), 8 * places[i].room);
            }
            return None;
        };
        for i in 0..N {
            let (Some(z), Place { start, room, len }) = (outputs[i].z.as_mut(), places[i]) else { continue };
            z.set_size(significant(from_raw_parts(start, room.min(len))), negative[i]);
            if let Some(memory) = memory.filter(|_| grows[i]) {
                let (old, old_room) = (z.limbs, z.room as usize);
                (z.limbs, z.room) = (start, room as c_int);
                if old_room > 0 {
                    (memory.free)(old.cast(), 8 * old_room);
                }
            }
        }
        Some(())
    }
}

/// The memory functions for an integer of so many limbs. Returns nothing if only GMP can make one.
#[inline(always)]
fn memory_for(call: Call, limbs: usize) -> Option<Memory> {
    // GMP has its own way to end a program for an integer that is too long.
    call.memory().filter(|_| c_int::try_from(limbs).is_ok())
}
