//! Limbs between two inaccessible pages, so that a load or a store past either end faults.

use std::{ptr, slice};

/// Surrounds the limbs in use, and catches a store that stops short of a guard page.
const CANARY: u64 = 0xca9a_12b1_4d5c_0ffe;

/// Where limbs lie: so many limbs after the first guard page, or before the second.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Front(usize),
    Back(usize),
}

pub struct Guarded {
    mapping: *mut u8,
    page: usize,
    bytes: usize,
    used: std::ops::Range<usize>,
}

impl Guarded {
    /// Room for `limbs` limbs, up to a cache line from either guard.
    pub fn new(limbs: usize) -> Self {
        // SAFETY: a fresh private mapping, of which all but the first and last pages are opened.
        unsafe {
            let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let bytes = (8 * (limbs + 8)).next_multiple_of(page);
            let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
            let mapping = libc::mmap(ptr::null_mut(), bytes + 2 * page, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(mapping, libc::MAP_FAILED);
            assert_eq!(libc::mprotect(mapping.byte_add(page), bytes, libc::PROT_READ | libc::PROT_WRITE), 0);
            Self { mapping: mapping.cast(), page, bytes, used: 0..0 }
        }
    }

    fn all(&mut self) -> &mut [u64] {
        // SAFETY: these are the opened pages, and `self` is borrowed exclusively.
        unsafe { slice::from_raw_parts_mut(self.mapping.add(self.page).cast(), self.bytes / 8) }
    }

    /// A copy of `limbs` at `place`.
    pub fn put(&mut self, limbs: &[u64], place: Place) -> &mut [u64] {
        let start = match place {
            Place::Front(gap) => gap,
            Place::Back(gap) => self.bytes / 8 - gap - limbs.len(),
        };
        self.used = start..start + limbs.len();
        let all = self.all();
        all.fill(CANARY);
        let copy = &mut all[start..][..limbs.len()];
        copy.copy_from_slice(limbs);
        copy
    }

    /// Whether everything outside the last copy is as [`Guarded::put`] left it.
    pub fn is_intact(&mut self) -> bool {
        let used = self.used.clone();
        let all = self.all();
        all[..used.start].iter().chain(&all[used.end..]).all(|&limb| limb == CANARY)
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `new` made, and no borrow of it is left.
        unsafe { libc::munmap(self.mapping.cast(), self.bytes + 2 * self.page) };
    }
}
