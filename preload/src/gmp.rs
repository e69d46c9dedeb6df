//! Finds the real GMP's functions, for the calls that we hand back.

use libc::{RTLD_DEFAULT, RTLD_LAZY, RTLD_NEXT, RTLD_NOLOAD, dl_phdr_info, dlsym};
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// A function of GMP's that we hand calls to.
#[derive(Clone, Copy)]
pub(crate) enum Function {
    Mul,
    MulN,
    Sqr,
    MulloN,
    MulmodBnm1,
    SqrmodBnm1,
    SecMul,
    SecSqr,
}

/// In the order of [`Function`].
const SYMBOLS: [&CStr; 8] = [
    c"__gmpn_mul",
    c"__gmpn_mul_n",
    c"__gmpn_sqr",
    c"__gmpn_mullo_n",
    c"__gmpn_mulmod_bnm1",
    c"__gmpn_sqrmod_bnm1",
    c"__gmpn_sec_mul",
    c"__gmpn_sec_sqr",
];

static ADDRESSES: [AtomicPtr<c_void>; SYMBOLS.len()] = [const { AtomicPtr::new(null_mut()) }; SYMBOLS.len()];

impl Function {
    /// GMP's own version of this function, once [`find`] has run. Without one, it ends the process.
    ///
    /// # Safety
    /// `F` is the function's pointer type.
    pub(crate) unsafe fn real<F: Copy>(self) -> F {
        let address = ADDRESSES[self as usize].load(Relaxed);
        if address.is_null() {
            let symbol = SYMBOLS[self as usize];
            eprintln!("libnikhilam_gmp: cannot compute this call of {symbol:?}, and found no GMP to hand it to");
            std::process::abort();
        }
        // SAFETY: the caller's contract.
        unsafe { std::mem::transmute_copy(&address) }
    }
}

/// Looks up the real functions, and returns GMP's version if the process has a GMP.
pub(crate) fn find() -> Option<&'static CStr> {
    // A GMP that came in through `dlopen`, as Python's modules bring it, is not in the global scope.
    let (library, version) = version_in(RTLD_NEXT).or_else(|| loaded_objects().iter().find_map(|name| open(name)))?;
    for (symbol, address) in SYMBOLS.iter().zip(&ADDRESSES) {
        // SAFETY: a valid handle and a C string.
        address.store(unsafe { dlsym(library, symbol.as_ptr()) }, Relaxed);
    }
    Some(version)
}

type Library = *mut c_void;

fn version_in(library: Library) -> Option<(Library, &'static CStr)> {
    // SAFETY: a valid handle; GMP declares `const char *const gmp_version`.
    unsafe {
        let version = dlsym(library, c"__gmp_version".as_ptr()).cast::<*const c_char>().as_ref();
        // The host must not find our failed look-up in its own `dlerror`.
        libc::dlerror();
        Some((library, CStr::from_ptr(*version?)))
    }
}

/// The loaded object of this name, if it is or needs GMP. It stays open, so its addresses stay valid.
fn open(name: &CStr) -> Option<(Library, &'static CStr)> {
    // SAFETY: with `RTLD_NOLOAD` this runs no code of the object's.
    let library = unsafe { libc::dlopen(name.as_ptr(), RTLD_LAZY | RTLD_NOLOAD) };
    if library == RTLD_DEFAULT {
        return None;
    }
    version_in(library).or_else(|| {
        // SAFETY: this drops only the reference that we took.
        unsafe { libc::dlclose(library) };
        None
    })
}

fn loaded_objects() -> Vec<CString> {
    unsafe extern "C" fn collect(object: *mut dl_phdr_info, _: usize, names: *mut c_void) -> c_int {
        // SAFETY: the loader passes a valid record, and `names` is the vector below.
        unsafe {
            let name = (*object).dlpi_name;
            // The program itself has no name, and its scope would lead back to us.
            if !name.is_null() && *name != 0 {
                (*names.cast::<Vec<CString>>()).push(CStr::from_ptr(name).into());
            }
        }
        0
    }
    let mut names = Vec::new();
    // SAFETY: `collect` is given the type that it expects.
    unsafe { libc::dl_iterate_phdr(Some(collect), (&raw mut names).cast()) };
    names
}
