//! Memory for secrets, which is wiped after use.

use super::secret::Secret;
use super::secret::passes::wipe;
use crate::error::Error;
use crate::scratch::{Buffer, with_scratch};
use core::ops::{Deref, DerefMut};

/// Runs `work` on `limbs` limbs of scratch, and wipes them.
#[inline]
pub(crate) fn with_wiped<R>(limbs: usize, work: impl FnOnce(&mut [Secret]) -> R) -> Result<R, Error> {
    with_scratch(limbs, |scratch| {
        let scratch = Secret::slice_mut(scratch);
        let result = work(scratch);
        wipe(scratch);
        result
    })
}

/// Limbs on the heap that start on a cache line, and are wiped when dropped.
pub(crate) struct Wiped(Buffer);

impl Wiped {
    #[inline]
    pub(crate) fn zeroed(limbs: usize) -> Result<Self, Error> {
        let mut buffer = Buffer::new(limbs)?;
        buffer.fill(0);
        Ok(Self(buffer))
    }

    #[inline]
    pub(crate) fn copy_of(limbs: &[Secret]) -> Result<Self, Error> {
        let mut copy = Self(Buffer::new(limbs.len())?);
        copy.copy_from_slice(limbs);
        Ok(copy)
    }
}

impl Clone for Wiped {
    #[inline]
    fn clone(&self) -> Self {
        Self::copy_of(self).unwrap_or_else(|error| crate::error::fail(error))
    }
}

impl Deref for Wiped {
    type Target = [Secret];

    #[inline]
    fn deref(&self) -> &[Secret] {
        Secret::slice(&self.0)
    }
}

impl DerefMut for Wiped {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Secret] {
        Secret::slice_mut(&mut self.0)
    }
}

impl Drop for Wiped {
    #[inline]
    fn drop(&mut self) {
        wipe(self);
    }
}
