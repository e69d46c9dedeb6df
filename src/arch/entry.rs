//! An entry of a jump table: a kernel's address, which any thread may read or write without a lock.

use super::{Kernel, Product};
use core::marker::PhantomData;
use core::mem::transmute_copy;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// # Safety
/// The type is a function pointer.
pub(crate) unsafe trait Function: Copy {}

// SAFETY: it is one.
unsafe impl Function for Product {}
// SAFETY: it is one.
unsafe impl<Y> Function for Kernel<Y> {}

/// An atomic `Option<F>`.
pub(crate) struct Entry<F>(AtomicPtr<()>, PhantomData<F>);

impl<F: Function> Entry<F> {
    pub(crate) const fn empty() -> Self {
        const { assert!(size_of::<Option<F>>() == size_of::<*mut ()>()) };
        Self(AtomicPtr::new(null_mut()), PhantomData)
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> Option<F> {
        // SAFETY: it is what `set` stored, or null, which is `None`.
        unsafe { transmute_copy(&self.0.load(Relaxed)) }
    }

    #[inline]
    pub(crate) fn set(&self, kernel: Option<F>) {
        // SAFETY: an optional function pointer is an address, or null.
        self.0.store(unsafe { transmute_copy(&kernel) }, Relaxed);
    }
}
