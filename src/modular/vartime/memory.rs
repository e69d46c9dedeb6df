//! Working memory for steps that nest.

use crate::error::Error;
use crate::scratch::{Buffer, on_stack};

/// A frame of this many limbs stays under a page, so several of them fit on a small stack.
const FRAME_LIMBS: usize = 448;

/// Runs `work` on `limbs` limbs of any content that start on a cache line.
///
/// It leaves the library's kept buffer free, for the long products that `work` calls.
#[inline]
pub(super) fn with_memory(limbs: usize, mut work: impl FnMut(&mut [u64]) -> Result<(), Error>) -> Result<(), Error> {
    let work: &mut dyn FnMut(&mut [u64]) -> Result<(), Error> = &mut work;
    if limbs <= FRAME_LIMBS { on_stack::<FRAME_LIMBS, _>(limbs, work) } else { work(&mut Buffer::new(limbs)?) }
}
