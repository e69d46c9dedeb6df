//! Holding an object open is not always enough to keep it. If we find it during a call from a destructor, `dlclose` has
//! already settled on unloading it. What is found when that may be so is checked before each use.

use super::object::{Object, loader_address};
use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// From glibc 2.35. It takes no lock, and a few nanoseconds.
static FIND_OBJECT: AtomicPtr<c_void> = AtomicPtr::new(null_mut());

/// Makes [`fingerprint`] work.
pub(super) fn prepare() {
    // SAFETY: a C string.
    FIND_OBJECT.store(unsafe { libc::dlsym(libc::RTLD_DEFAULT, c"_dl_find_object".as_ptr()) }, Relaxed);
}

/// A value that changes if the object at `address` is unloaded or replaced, where the C library can tell.
#[inline(never)]
pub(crate) fn fingerprint(address: usize) -> usize {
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
    type FindObject = unsafe extern "C" fn(usize, &mut Found) -> c_int;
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

/// Whether this call may come from a destructor. It does not if the whole stack can be walked, and the loader is not
/// on it. Another thread's `dlclose` does not matter: it holds the lock that our look-up waits for.
#[inline(never)]
pub(super) fn may_be_under_way() -> bool {
    unsafe extern "C" {
        fn _Unwind_Backtrace(visit: unsafe extern "C" fn(*mut c_void, &mut Walk) -> c_int, walk: &mut Walk) -> c_int;
        fn _Unwind_GetIP(frame: *mut c_void) -> usize;
    }
    #[repr(C)]
    struct Walk {
        loader: [usize; 2],
        reached_the_end: bool,
    }
    unsafe extern "C" fn visit(frame: *mut c_void, walk: &mut Walk) -> c_int {
        // SAFETY: the unwinder passes a valid frame. The first function of a thread returns to address zero.
        let address = unsafe { _Unwind_GetIP(frame) };
        walk.reached_the_end = address == 0;
        (walk.loader[0]..walk.loader[1]).contains(&address).into()
    }
    let Some(Range { start, end }) = Object::holding(loader_address()).map(|loader| loader.span) else { return true };
    let mut walk = Walk { loader: [start, end], reached_the_end: false };
    // SAFETY: `visit` is given the type that it expects.
    unsafe { _Unwind_Backtrace(visit, &mut walk) };
    !walk.reached_the_end
}
