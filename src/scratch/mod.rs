//! Working memory. A call obtains it once, before it touches the output, and lends it down as a
//! slice that each algorithm splits. Its contents on entry are arbitrary.

mod buffer;

pub(crate) use buffer::Buffer;

use crate::arch::native::make_readable;
use crate::error::Error;
use core::mem::MaybeUninit;

/// Scratch of up to this many limbs lives on the stack: enough for operands of 128 limbs, and little
/// enough for a host with a 128 KiB stack.
pub(crate) const STACK_LIMBS: usize = 2048;

/// Limbs in a cache line.
pub(crate) const LINE: usize = 8;

/// A value that starts on a cache line.
#[repr(align(64))]
pub(crate) struct Aligned<T>(pub(crate) T);

/// Runs `work` on `limbs` limbs of scratch that start on a cache line.
#[inline]
pub(crate) fn with_scratch<R>(limbs: usize, work: impl FnOnce(&mut [u64]) -> R) -> Result<R, Error> {
    // Under a page, the frame needs no stack probe.
    if limbs <= 448 {
        Ok(on_stack::<448, R>(limbs, work))
    } else if limbs <= STACK_LIMBS {
        Ok(on_stack::<STACK_LIMBS, R>(limbs, work))
    } else {
        let mut buffer = Buffer::reuse_or_new(limbs)?;
        let result = work(&mut buffer[..limbs]);
        buffer.keep();
        Ok(result)
    }
}

/// Runs `work` on `limbs ≤ CAPACITY` limbs of the stack.
#[inline(never)]
pub(crate) fn on_stack<const CAPACITY: usize, R>(limbs: usize, work: impl FnOnce(&mut [u64]) -> R) -> R {
    let mut memory = Aligned([MaybeUninit::<u64>::uninit(); CAPACITY]);
    let start = memory.0[..limbs].as_mut_ptr().cast();
    // SAFETY: the frame holds `limbs` limbs, which `make_readable` initialises.
    work(unsafe {
        make_readable(start, limbs);
        core::slice::from_raw_parts_mut(start, limbs)
    })
}

/// Skips under [`LINE`] limbs, to the start of a cache line.
#[inline]
pub(crate) fn align(scratch: &mut [u64]) -> &mut [u64] {
    let skip = scratch.as_ptr().addr().wrapping_neg() / 8 % LINE;
    &mut scratch[skip..]
}
