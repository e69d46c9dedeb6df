//! The host's memory functions, which own an integer's limbs and a returned string.
//!
//! They may throw or `longjmp`, so they are never called inside [`contained`](crate::unwinding::contained).

use crate::mpz::callers::Function;
use crate::policy::out_of_memory;
use crate::signals::deferred;

type Allocate = unsafe extern "C-unwind" fn(usize) -> *mut u8;
type Reallocate = unsafe extern "C-unwind" fn(*mut u8, usize, usize) -> *mut u8;
type Free = unsafe extern "C-unwind" fn(*mut u8, usize);
type GetMemoryFunctions = unsafe extern "C" fn(&mut Allocate, &mut Reallocate, &mut Free);

/// As `mp_set_memory_functions` takes them. Sizes are in bytes, and they do not fail.
#[derive(Clone, Copy)]
pub(crate) struct Memory {
    pub(crate) allocate: Allocate,
    pub(crate) reallocate: Reallocate,
    pub(crate) free: Free,
}

/// Who called which function.
#[derive(Clone, Copy)]
pub(crate) struct Call {
    pub(crate) function: &'static Function,
    pub(crate) caller: usize,
    /// Whether this is the first, light attempt. It gives up where the host's memory or staging on the heap is needed,
    /// so all of it can be inside one `contained`, and it compiles to half the instructions.
    pub(crate) is_light: bool,
}

impl Call {
    /// The memory functions of the caller's GMP, or `malloc` if there is none. If its GMP hides them, only that can
    /// make the call.
    #[inline(always)]
    pub(crate) fn memory(self) -> Option<Memory> {
        if self.is_light { None } else { self.find_memory() }
    }

    #[inline(never)]
    fn find_memory(self) -> Option<Memory> {
        static GET_MEMORY_FUNCTIONS: Function = Function::new(c"__gmp_get_memory_functions");
        let mut memory = Memory { allocate, reallocate, free };
        let target = self.function.target(self.caller, true).or_else(|| GET_MEMORY_FUNCTIONS.target(self.caller, true));
        if let Some(target) = target {
            let Memory { allocate, reallocate, free } = &mut memory;
            // SAFETY: its signature.
            unsafe { target.memory_functions?.cast::<GetMemoryFunctions>()(allocate, reallocate, free) }
        }
        Some(memory)
    }
}

unsafe extern "C-unwind" fn allocate(bytes: usize) -> *mut u8 {
    // SAFETY: `realloc` takes a null pointer.
    unsafe { reallocate(std::ptr::null_mut(), 0, bytes) }
}

unsafe extern "C-unwind" fn reallocate(block: *mut u8, _: usize, bytes: usize) -> *mut u8 {
    // SAFETY: with no GMP, the host's blocks are `malloc`'s.
    let block = deferred(|| unsafe { libc::realloc(block.cast(), bytes) });
    if block.is_null() { out_of_memory() } else { block.cast() }
}

unsafe extern "C-unwind" fn free(block: *mut u8, _: usize) {
    // SAFETY: as above.
    deferred(|| unsafe { libc::free(block.cast()) })
}
