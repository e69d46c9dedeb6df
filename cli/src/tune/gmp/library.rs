//! A shared library, opened at run time and never closed.

use libc::{PF_W, PROT_READ, PROT_WRITE, PT_LOAD, dl_phdr_info};
use std::ffi::{CStr, CString, OsStr, c_int, c_void};
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::ptr::{NonNull, with_exposed_provenance_mut};

#[derive(Clone, Copy)]
pub struct Library(NonNull<c_void>);

// SAFETY: the loader's handles may be used from any thread.
unsafe impl Send for Library {}
// SAFETY: as above.
unsafe impl Sync for Library {}

impl Library {
    pub fn open(name: &OsStr) -> Option<Self> {
        let name = CString::new(name.as_bytes()).ok()?;
        // SAFETY: a C string. The file is the system's, or the one that the user named.
        NonNull::new(unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_NOW) }).map(Self)
    }

    /// # Safety
    /// `T` is the type of a pointer to the symbol.
    pub unsafe fn symbol<T>(&self, name: &CStr) -> Option<T> {
        // SAFETY: the caller's contract.
        unsafe {
            NonNull::new(libc::dlsym(self.0.as_ptr(), name.as_ptr())).map(|found| std::mem::transmute_copy(&found))
        }
    }

    /// Sends the library's own calls of `function` to `stand_in`, just where a preload would catch them: in the table of
    /// addresses that the loader has filled in. Returns whether that could be written.
    ///
    /// # Safety
    /// `function` is in the library, `stand_in` can take its place, and no other thread is using the library.
    pub unsafe fn redirect(&self, function: usize, stand_in: usize) -> bool {
        // SAFETY: these segments are the library's data, in which a word with this value is a pointer to `function`.
        writable_segments(function).into_iter().all(|segment| unsafe {
            let first_page = segment.start - segment.start % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            // The loader may have made the table read-only.
            let pages = with_exposed_provenance_mut(first_page);
            if libc::mprotect(pages, segment.end - first_page, PROT_READ | PROT_WRITE) != 0 {
                return false;
            }
            let words =
                (segment.start.div_ceil(8)..segment.end / 8).map(|index| with_exposed_provenance_mut(8 * index));
            words.filter(|word: &*mut usize| word.read() == function).for_each(|word| word.write(stand_in));
            true
        })
    }
}

/// The data of the loaded object that holds `address`.
fn writable_segments(address: usize) -> Vec<Range<usize>> {
    type Search = (usize, Vec<Range<usize>>);
    unsafe extern "C" fn visit(object: *mut dl_phdr_info, _: usize, search: *mut c_void) -> c_int {
        // SAFETY: the loader passes a valid record, and `search` is the one below.
        let (base, headers, (address, writable)) = unsafe {
            let headers = std::slice::from_raw_parts((*object).dlpi_phdr, (*object).dlpi_phnum.into());
            ((*object).dlpi_addr, headers, &mut *search.cast::<Search>())
        };
        let segments = headers.iter().filter(|header| header.p_type == PT_LOAD).map(|header| {
            let start = base.wrapping_add(header.p_vaddr) as usize;
            (start..start + header.p_memsz as usize, header.p_flags)
        });
        if segments.clone().any(|(range, _)| range.contains(address)) {
            writable.extend(segments.filter(|(_, flags)| flags & PF_W != 0).map(|(range, _)| range));
        }
        0
    }
    let mut search: Search = (address, vec![]);
    // SAFETY: `visit` is given the type that it expects.
    unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut search).cast()) };
    search.1
}
