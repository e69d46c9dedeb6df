//! Asks the dynamic loader where else a symbol is defined. Nothing here allocates, so it works with no memory left.

use libc::{PT_LOAD, RTLD_DEFAULT, RTLD_LAZY, RTLD_NEXT, RTLD_NOLOAD, dl_phdr_info, dlsym};
use std::ffi::{CStr, c_char, c_int, c_void};
use std::ops::Range;
use std::ptr::{NonNull, null_mut};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// A symbol of an object that we hold open.
pub(crate) struct Definition {
    pub(crate) address: NonNull<c_void>,
    /// The object's `gmp_version`. A module that embeds part of GMP may have none.
    pub(crate) version: Option<&'static CStr>,
    /// Whether it may have come by `dlopen`. If so, it can still go away: see [`fingerprint`].
    pub(crate) opened: bool,
}

/// The definition that a call would have reached without us; failing that, the first in an object that `dlopen` kept
/// out of the global scope, as Python does with its modules.
///
/// Only objects loaded after ours count, so a call cannot go in a circle between us and another preloaded library.
pub(crate) fn find(symbol: &CStr) -> Option<Definition> {
    // SAFETY: C strings; and the host must not find our failed look-ups in its own `dlerror`.
    unsafe {
        FIND_OBJECT.store(dlsym(RTLD_DEFAULT, c"_dl_find_object".as_ptr()), Relaxed);
        let next = dlsym(RTLD_NEXT, symbol.as_ptr());
        let found = (0..)
            .map_while(Object::after_ours)
            .filter(|object| next.is_null() || object.span.contains(&next.addr()))
            .find_map(|object| object.define(symbol));
        libc::dlerror();
        found
    }
}

/// From glibc 2.35. It takes no lock, and a few nanoseconds.
static FIND_OBJECT: AtomicPtr<c_void> = AtomicPtr::new(null_mut());

/// A value that changes if the object at `address` is unloaded or replaced, where the C library can tell.
///
/// Holding an object open is not enough. If we found it during a call from a destructor, `dlclose` had already
/// settled on unloading it.
#[inline(never)]
pub(crate) fn fingerprint(address: NonNull<c_void>) -> usize {
    /// `struct dl_find_object`, with room for every architecture's last fields.
    #[repr(C)]
    #[derive(Default)]
    struct Found {
        flags: u64,
        start: usize,
        end: usize,
        link_map: usize,
        unwind_table: usize,
        rest: [usize; 11],
    }
    type FindObject = unsafe extern "C" fn(NonNull<c_void>, &mut Found) -> c_int;
    let mut found = Found::default();
    // SAFETY: it is null or that function, which takes any address.
    unsafe {
        match std::mem::transmute::<*mut c_void, Option<FindObject>>(FIND_OBJECT.load(Relaxed)) {
            Some(find_object) if find_object(address, &mut found) == 0 => {
                found.start ^ found.end.rotate_left(21) ^ found.unwind_table.rotate_left(42)
            }
            _ => 0,
        }
    }
}

/// A copy of the loader's record, which another thread may free at any time.
struct Object {
    path: [u8; libc::PATH_MAX as usize],
    span: Range<usize>,
    /// The loader lists itself among the objects that the program started with, and the others after those.
    after_loader: bool,
}

impl Object {
    /// Objects come one at a time, because `dlopen` from within `dl_iterate_phdr` can deadlock.
    fn after_ours(index: usize) -> Option<Self> {
        struct Walk {
            object: Object,
            loader: u64,
            past_ours: bool,
            to_skip: usize,
        }

        unsafe extern "C" fn visit(record: *mut dl_phdr_info, _: usize, walk: *mut c_void) -> c_int {
            // SAFETY: the loader passes a valid record, and `walk` is the one below.
            let (record, walk) = unsafe { (&*record, &mut *walk.cast::<Walk>()) };
            walk.object.after_loader |= record.dlpi_addr == walk.loader;
            if !walk.past_ours {
                // SAFETY: as above.
                walk.past_ours = unsafe { span(record) }.contains(&(&raw const FIND_OBJECT).addr());
                return 0;
            }
            if walk.to_skip > 0 {
                walk.to_skip -= 1;
                return 0;
            }
            // SAFETY: as above; and the last byte of the path stays zero.
            unsafe {
                walk.object.span = span(record);
                libc::strncpy(walk.object.path.as_mut_ptr().cast(), record.dlpi_name, walk.object.path.len() - 1);
            }
            1
        }

        // SAFETY: this has no precondition. It gives zero if the loader was run as a program.
        let loader = unsafe { libc::getauxval(libc::AT_BASE) };
        let object = Self { path: [0; _], span: 0..0, after_loader: loader == 0 };
        let mut walk = Walk { object, loader, past_ours: false, to_skip: index };
        // SAFETY: `visit` is given the type that it expects.
        (unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut walk).cast()) } == 1).then_some(walk.object)
    }

    /// Its own definition, not that of an object which it needs. If it has one, it is left open for good.
    fn define(&self, symbol: &CStr) -> Option<Definition> {
        // SAFETY: C strings and a valid handle, of which we close only our own reference. GMP declares
        // `const char *const gmp_version`.
        unsafe {
            let handle = NonNull::new(libc::dlopen(self.path.as_ptr().cast(), RTLD_LAZY | RTLD_NOLOAD))?.as_ptr();
            let own = |symbol: &CStr| {
                NonNull::new(dlsym(handle, symbol.as_ptr())).filter(|found| self.span.contains(&found.addr().get()))
            };
            let Some(address) = own(symbol) else {
                libc::dlclose(handle);
                return None;
            };
            let version = own(c"__gmp_version").map(|version| CStr::from_ptr(version.cast::<*const c_char>().read()));
            Some(Definition { address, version, opened: self.after_loader })
        }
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
