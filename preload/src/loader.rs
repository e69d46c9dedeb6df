//! Asks the dynamic loader where else a symbol is defined. Nothing here allocates, so it works with no memory left.

mod object;
mod unloading;

pub(crate) use object::loads;
pub(crate) use unloading::fingerprint;

use libc::{RTLD_DEFAULT, RTLD_NEXT, dlsym};
use object::{Handle, Object};
use std::ffi::{CStr, c_char, c_void};
use std::ops::Range;
use std::ptr::NonNull;

/// A symbol of an object that we hold open.
pub(crate) struct Definition {
    pub(crate) address: NonNull<c_void>,
    /// The object's `gmp_version`. A module that embeds part of GMP may have none.
    pub(crate) version: Option<&'static CStr>,
    /// Likewise its `mp_get_memory_functions`.
    pub(crate) memory_functions: Option<NonNull<c_void>>,
    /// Whether it may have come by `dlopen`.
    opened: bool,
    /// The object's place in the order of loading.
    rank: usize,
}

impl Definition {
    /// The object's own definition, not that of one which it needs. If it has one, it is left open for good.
    fn in_object(object: Object, symbol: &CStr) -> Option<Self> {
        let handle = object.open()?;
        let own = |symbol: &CStr| handle.find(symbol).filter(|found| object.span.contains(&found.addr().get()));
        let Some(address) = own(symbol) else {
            handle.close();
            return None;
        };
        // SAFETY: GMP declares `const char *const gmp_version`.
        let version = own(c"__gmp_version").map(|at| unsafe { CStr::from_ptr(at.cast::<*const c_char>().read()) });
        let memory_functions = own(c"__gmp_get_memory_functions");
        Some(Self { address, version, memory_functions, opened: object.after_loader, rank: object.rank })
    }

    fn at(address: NonNull<c_void>, symbol: &CStr) -> Option<Self> {
        Self::in_object(Object::holding(address.addr().get())?, symbol)
    }

    /// The next in the global scope.
    fn global(symbol: &CStr) -> Option<Self> {
        // SAFETY: a C string.
        Self::at(NonNull::new(unsafe { dlsym(RTLD_NEXT, symbol.as_ptr()) })?, symbol)
    }

    /// The first in any object that was loaded after ours, so that a call cannot go in a circle between us and another
    /// preloaded library.
    fn first(symbol: &CStr) -> Option<Self> {
        let ours = Object::ours()?.rank;
        (ours + 1..).map_while(Object::of_rank).find_map(|object| Self::in_object(object, symbol))
    }

    /// That of the object or of one that it needs, unless that is the library that has first claim on the symbol.
    fn needed_by(handle: Handle, symbol: &CStr) -> Option<Self> {
        // SAFETY: a C string.
        let claimed = unsafe { dlsym(RTLD_DEFAULT, symbol.as_ptr()) };
        let address = handle.find(symbol).filter(|address| address.as_ptr() != claimed)?;
        Self::at(address, symbol).filter(|found| Object::ours().is_some_and(|ours| ours.rank != found.rank))
    }

    /// Whether it can still go away, though we hold it open: see [`fingerprint`].
    pub(crate) fn may_vanish(&self) -> bool {
        self.opened && unloading::may_be_under_way()
    }
}

/// Runs a search. The host must not find our failed look-ups in its own `dlerror`.
fn searching<R>(search: impl FnOnce() -> R) -> R {
    unloading::prepare();
    let found = search();
    // SAFETY: it has no precondition.
    unsafe { libc::dlerror() };
    found
}

/// The definition that a call would have reached without us; failing that, the first in an object that `dlopen` kept
/// out of the global scope, as Python does with its modules.
pub(crate) fn find(symbol: &CStr) -> Option<Definition> {
    searching(|| Definition::global(symbol).or_else(|| Definition::first(symbol)))
}

/// The definition that some callers would have reached without us.
pub(crate) struct Binding {
    /// The addresses of the callers. Their object is left open for good, so that no other takes its place.
    pub(crate) callers: Range<usize>,
    pub(crate) definition: Option<Definition>,
    /// Whether the callers have no GMP of their own, so that the definition is just the process's first.
    pub(crate) is_guess: bool,
    /// Whether either object can still go away.
    pub(crate) may_vanish: bool,
}

/// Binds `symbol` as the loader would have for the code at `caller`.
pub(crate) fn bind(caller: usize, symbol: &CStr) -> Binding {
    searching(|| {
        let global = Definition::global(symbol);
        if global.as_ref().is_some_and(|global| !global.opened) {
            return Binding { callers: 0..usize::MAX, definition: global, is_guess: false, may_vanish: false };
        }
        // Generated code is in no object.
        const PAGE: usize = 4096;
        let unowned = (caller / PAGE * PAGE..(caller / PAGE + 1) * PAGE, usize::MAX, None);
        let (callers, rank, handle) =
            Object::holding(caller).map_or(unowned, |object| (object.span.clone(), object.rank, object.open()));
        let own = || Definition::needed_by(handle?, symbol);
        // The global scope comes first, but only as it was when the caller was loaded.
        let definition = match global {
            Some(global) if global.rank <= rank => Some(global),
            later => own().or(later),
        };
        let is_guess = definition.is_none();
        let definition = definition.or_else(|| Definition::first(symbol));
        Binding { callers, definition, is_guess, may_vanish: unloading::may_be_under_way() }
    })
}
