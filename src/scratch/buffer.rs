//! Limbs on the heap, and the one buffer that the library keeps between calls.

use super::LINE;
use crate::arch::native::make_readable;
use crate::error::Error;
use alloc::alloc::{Layout, alloc, dealloc};
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};
use core::ptr::{NonNull, null_mut};
use core::slice;
use core::sync::atomic::{AtomicPtr, Ordering};

/// The largest buffer that is kept, 128 MiB. Faulting in fresh pages would add a third to a product.
const KEPT_LIMBS: usize = 1 << 24;

/// The kept buffer. A call swaps it out while in use, so there is no lock: after a fork or a
/// `longjmp` in mid-product, the slot is merely empty.
static KEPT: AtomicPtr<u64> = AtomicPtr::new(null_mut());

/// Limbs of arbitrary content that start on a cache line. The line before them holds their count.
pub(crate) struct Buffer(NonNull<u64>);

// SAFETY: a buffer owns its memory, as a `Box<[u64]>` does.
unsafe impl Send for Buffer {}
// SAFETY: as above.
unsafe impl Sync for Buffer {}

fn layout(limbs: usize) -> Option<Layout> {
    Layout::array::<u64>(limbs.checked_add(LINE)?).ok()?.align_to(8 * LINE).ok()
}

impl Buffer {
    pub(crate) fn new(limbs: usize) -> Result<Self, Error> {
        let failure = Error::Alloc { bytes: limbs.saturating_mul(8) };
        let layout = layout(limbs).ok_or(failure)?;
        // SAFETY: the layout is at least a line long, and the count and the limbs lie within it.
        unsafe {
            let header = NonNull::new(alloc(layout)).ok_or(failure)?.cast::<u64>();
            ask_for_huge_pages(header.as_ptr().cast(), layout.size());
            make_readable(header.as_ptr(), limbs + LINE);
            header.write(limbs as u64);
            Ok(Self(header))
        }
    }

    /// At least `limbs` limbs: the kept buffer, if it is free and long enough.
    pub(super) fn reuse_or_new(limbs: usize) -> Result<Self, Error> {
        // SAFETY: the slot holds what `into_raw` gave, and the swap makes us its only owner.
        let kept = unsafe { Self::from_raw(KEPT.swap(null_mut(), Ordering::Acquire)) };
        kept.filter(|kept| kept.len() >= limbs).map_or_else(|| Self::new(limbs), Ok)
    }

    /// Keeps this buffer for the next call, unless it is too large or there is no `std`.
    pub(super) fn keep(self) {
        if cfg!(feature = "std") && self.len() <= KEPT_LIMBS {
            // SAFETY: as in `reuse_or_new`.
            drop(unsafe { Self::from_raw(KEPT.swap(self.into_raw(), Ordering::AcqRel)) });
        }
    }

    fn into_raw(self) -> *mut u64 {
        ManuallyDrop::new(self).0.as_ptr()
    }

    /// # Safety
    /// `raw` is null, or came from [`Buffer::into_raw`] and has no other owner.
    unsafe fn from_raw(raw: *mut u64) -> Option<Self> {
        NonNull::new(raw).map(Self)
    }
}

/// Large transforms miss the TLB and fault once a page; huge pages all but remove both costs.
fn ask_for_huge_pages(memory: *mut u8, bytes: usize) {
    const HUGE_PAGE: usize = 2 << 20;
    let skip = memory.addr().wrapping_neg() % HUGE_PAGE;
    let whole_pages = bytes.saturating_sub(skip) / HUGE_PAGE;
    if cfg!(feature = "std") && whole_pages > 0 {
        #[cfg(all(target_os = "linux", not(miri)))]
        // SAFETY: this advice changes no contents, and the range is ours. A refusal costs only speed.
        unsafe {
            libc::madvise(memory.add(skip).cast(), whole_pages * HUGE_PAGE, libc::MADV_HUGEPAGE)
        };
    }
}

impl Deref for Buffer {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        // SAFETY: `new` put the count in the header and that many readable limbs after it.
        unsafe { slice::from_raw_parts(self.0.add(LINE).as_ptr(), self.0.read() as usize) }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u64] {
        // SAFETY: as in `deref`, and `self` is borrowed exclusively.
        unsafe { slice::from_raw_parts_mut(self.0.add(LINE).as_ptr(), self.0.read() as usize) }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if let Some(layout) = layout(self.len()) {
            // SAFETY: `new` allocated it with this layout.
            unsafe { dealloc(self.0.as_ptr().cast(), layout) }
        }
    }
}
