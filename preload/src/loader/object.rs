//! The loader's list of objects.

use libc::{PT_LOAD, RTLD_LAZY, RTLD_NOLOAD, dl_phdr_info};
use std::ffi::{CStr, c_int, c_void};
use std::ops::Range;
use std::ptr::NonNull;

/// A copy of the loader's record, which another thread may free at any time.
pub(super) struct Object {
    pub(super) span: Range<usize>,
    /// Its place in the list, which is in the order of loading.
    pub(super) rank: usize,
    /// The loader lists itself among the objects that the program started with, and the others after those.
    pub(super) after_loader: bool,
}

/// Shows `visit` each record until it returns true, and returns whether it did.
fn walk(mut visit: &mut dyn FnMut(&dl_phdr_info) -> bool) -> bool {
    unsafe extern "C" fn each(record: *mut dl_phdr_info, _: usize, visit: *mut c_void) -> c_int {
        // SAFETY: the loader passes a valid record, and `visit` is the one below.
        unsafe { (*visit.cast::<&mut dyn FnMut(&dl_phdr_info) -> bool>())(&*record).into() }
    }
    // SAFETY: `each` is given the type that it expects.
    unsafe { libc::dl_iterate_phdr(Some(each), (&raw mut visit).cast()) == 1 }
}

/// How many objects have ever been loaded.
pub(crate) fn loads() -> u64 {
    let mut loads = 0;
    walk(&mut |record| {
        loads = record.dlpi_adds;
        true
    });
    loads
}

/// Where the loader itself is, or zero if it was run as a program.
pub(super) fn loader_address() -> usize {
    // SAFETY: this has no precondition.
    unsafe { libc::getauxval(libc::AT_BASE) as usize }
}

impl Object {
    fn first(wanted: impl Fn(&Self) -> bool) -> Option<Self> {
        let loader = loader_address();
        let mut object = Self { span: 0..0, rank: 0, after_loader: loader == 0 };
        let found = walk(&mut |record| {
            object.after_loader |= record.dlpi_addr as usize == loader;
            // SAFETY: the record is the loader's.
            object.span = unsafe { span(record) };
            let found = wanted(&object);
            object.rank += usize::from(!found);
            found
        });
        found.then_some(object)
    }

    pub(super) fn of_rank(rank: usize) -> Option<Self> {
        Self::first(|object| object.rank == rank)
    }

    pub(super) fn holding(address: usize) -> Option<Self> {
        Self::first(|object| object.span.contains(&address))
    }

    pub(super) fn ours() -> Option<Self> {
        static INSIDE: u8 = 0;
        Self::holding((&raw const INSIDE).addr())
    }

    /// Keeps it loaded until the handle is closed.
    #[inline(never)]
    pub(super) fn open(&self) -> Option<Handle> {
        // The path is copied, because `dlopen` from within `dl_iterate_phdr` can deadlock.
        let mut path = [0; libc::PATH_MAX as usize];
        // SAFETY: the record is the loader's, its name is a C string, and the last byte of the path stays zero.
        unsafe {
            let found = walk(&mut |record| {
                span(record) == self.span
                    && !libc::strncpy(path.as_mut_ptr(), record.dlpi_name, path.len() - 1).is_null()
            });
            NonNull::new(found.then(|| libc::dlopen(path.as_ptr(), RTLD_LAZY | RTLD_NOLOAD))?).map(Handle)
        }
    }
}

/// A reference of our own to an object.
pub(super) struct Handle(NonNull<c_void>);

impl Handle {
    /// A symbol of the object, or of one that it needs.
    pub(super) fn find(&self, symbol: &CStr) -> Option<NonNull<c_void>> {
        // SAFETY: an open handle and a C string.
        NonNull::new(unsafe { libc::dlsym(self.0.as_ptr(), symbol.as_ptr()) })
    }

    pub(super) fn close(self) {
        // SAFETY: an open handle, which is given up.
        unsafe { libc::dlclose(self.0.as_ptr()) };
    }
}

/// The addresses that an object occupies.
///
/// # Safety
/// The record is the loader's.
unsafe fn span(record: &dl_phdr_info) -> Range<usize> {
    // SAFETY: the caller's contract.
    let headers = unsafe { std::slice::from_raw_parts(record.dlpi_phdr, record.dlpi_phnum.into()) };
    // Segments are listed by rising address.
    let segments = || headers.iter().filter(|header| header.p_type == PT_LOAD);
    let start = segments().next().map_or(0, |first| first.p_vaddr);
    let end = segments().next_back().map_or(0, |last| last.p_vaddr + last.p_memsz);
    record.dlpi_addr.wrapping_add(start) as usize..record.dlpi_addr.wrapping_add(end) as usize
}
