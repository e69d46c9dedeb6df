//! Scratch that the caller keeps between products.

use super::call::{self, Automatic, Memory};
use super::multiplier::Multiplier;
use crate::error::Error;
use crate::scratch::{Buffer, STACK_LIMBS};
use core::fmt;

/// Working memory that grows to the largest product it has served, and is freed when dropped.
///
/// The library keeps one buffer of up to 128 MiB by itself (none without `std`). A workspace spares
/// the allocation and the page faults where that is not enough: for longer products, or for several
/// threads that multiply at once.
///
/// ```
/// use nikhilam::{Multiplier, Workspace};
///
/// let (multiplier, mut workspace) = (Multiplier::new(), Workspace::new());
/// workspace.reserve(multiplier.mul_scratch_limbs(5000, 5000)?)?;
/// let (a, mut out) = (vec![3; 5000], vec![0; 10000]);
/// multiplier.try_mul_in(&mut workspace, &mut out, &a, &a)?;
/// assert_eq!(out[..3], [9, 18, 27]);
/// # Ok::<(), nikhilam::Error>(())
/// ```
#[derive(Default)]
pub struct Workspace(Option<Buffer>);

impl Workspace {
    /// An empty one. It does not allocate.
    pub const fn new() -> Self {
        Self(None)
    }

    /// The limbs that it holds.
    pub fn limbs(&self) -> usize {
        self.0.as_ref().map_or(0, |buffer| buffer.len())
    }

    /// Grows it to at least `limbs` limbs. If that fails, it is left empty.
    pub fn reserve(&mut self, limbs: usize) -> Result<(), Error> {
        if self.limbs() < limbs {
            // Freed first, so that both never stand together.
            self.0 = None;
            self.0 = Some(Buffer::new(limbs)?);
        }
        Ok(())
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").field("limbs", &self.limbs()).finish()
    }
}

impl Memory for &mut Workspace {
    fn lend(self, limbs: usize, work: impl FnOnce(&mut [u64])) -> Result<(), Error> {
        if limbs <= STACK_LIMBS {
            return Automatic.lend(limbs, work);
        }
        self.reserve(limbs)?;
        work(&mut self.0.as_deref_mut().unwrap_or_default()[..limbs]);
        Ok(())
    }
}

impl Multiplier {
    /// [`Multiplier::try_mul`], with its scratch in `workspace`.
    #[inline]
    pub fn try_mul_in(&self, workspace: &mut Workspace, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        call::product::<false>(self.ladder(), out, a, b, workspace)
    }

    /// [`Multiplier::try_sqr`], with its scratch in `workspace`.
    #[inline]
    pub fn try_sqr_in(&self, workspace: &mut Workspace, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
        call::product::<true>(self.ladder(), out, a, a, workspace)
    }
}
