//! Memory that is wiped after use.

use crate::error::Error;
use crate::scratch::{Buffer, with_scratch};
use core::ops::{Deref, DerefMut};
use zeroize::Zeroize;

/// Zeroes `limbs` with stores that the optimiser must keep.
#[inline]
pub(crate) fn wipe(limbs: &mut [u64]) {
    limbs.zeroize();
}

/// Runs `work` on `limbs` limbs of scratch, and wipes them.
#[inline]
pub(crate) fn with_secret<R>(limbs: usize, work: impl FnOnce(&mut [u64]) -> R) -> Result<R, Error> {
    with_scratch(limbs, |scratch| {
        let result = work(scratch);
        wipe(scratch);
        result
    })
}

/// Limbs on the heap that start on a cache line, and are wiped when dropped.
pub(crate) struct Secret(Buffer);

impl Secret {
    pub(crate) fn zeroed(limbs: usize) -> Result<Self, Error> {
        let mut buffer = Buffer::new(limbs)?;
        buffer.fill(0);
        Ok(Self(buffer))
    }

    pub(crate) fn copy_of(limbs: &[u64]) -> Result<Self, Error> {
        let mut buffer = Buffer::new(limbs.len())?;
        buffer.copy_from_slice(limbs);
        Ok(Self(buffer))
    }
}

impl Clone for Secret {
    fn clone(&self) -> Self {
        Self::copy_of(self).unwrap_or_else(|error| crate::error::fail(error))
    }
}

impl Deref for Secret {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl DerefMut for Secret {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}

impl Drop for Secret {
    fn drop(&mut self) {
        wipe(self);
    }
}
