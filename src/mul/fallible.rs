//! Whole products for the operations that are built on them. Each obtains its own scratch, and may fail.

use super::call::{self, Automatic};
use super::ladder::Ladder;
use super::{entry, table};
use crate::error::Error;
use crate::kernels::Kernels;
use crate::scratch::{Buffer, STACK_LIMBS, with_scratch};

impl<'a> Ladder<'a> {
    /// The settings of the free functions.
    #[inline]
    pub(crate) fn current() -> Ladder<'static> {
        Ladder::automatic(table::current())
    }

    #[inline]
    pub(crate) fn kernels(self) -> &'a Kernels {
        self.kernels
    }

    /// `out = a·b`.
    #[inline]
    pub(crate) fn try_mul(self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        if self.is_current() { entry::try_mul(out, a, b) } else { self.climb::<false>(out, a, b) }
    }

    /// `out = a²`.
    #[inline]
    pub(crate) fn try_sqr(self, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
        if self.is_current() { entry::try_sqr(out, a) } else { self.climb::<true>(out, a, a) }
    }

    /// Only the free functions' ladder has their kernels by reference: a `Multiplier` holds a copy.
    #[inline]
    fn is_current(self) -> bool {
        core::ptr::eq(self.kernels, table::current())
    }

    #[inline(never)]
    fn climb<const SQUARE: bool>(self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        call::product::<SQUARE>(self, out, a, b, Automatic)
    }
}

/// Runs `work` on `limbs` limbs that outlive the products inside it. Those keep the library's buffer for themselves.
#[inline]
pub(crate) fn with_temporary<R>(limbs: usize, work: impl FnOnce(&mut [u64]) -> Result<R, Error>) -> Result<R, Error> {
    // Recursions nest these, so only a small share of the stack's allowance goes to each.
    if limbs <= STACK_LIMBS / 5 { with_scratch(limbs, work)? } else { work(&mut Buffer::new(limbs)?) }
}
