//! The real GMP's functions on integers. They allocate, so in a process with two GMPs each caller must get its own.
//!
//! A caller is known by the address that its call returns to. Each function keeps a list of routes from ranges of such
//! addresses to definitions. The list only grows, and no lock guards it: racing threads each add a valid route.

use crate::gmp::Address;
use crate::loader::{self, Binding, fingerprint};
use crate::signals;
use std::alloc::{Layout, alloc};
use std::ffi::{CStr, c_void};
use std::ptr::{NonNull, null_mut};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize};

/// What a call would have reached without us.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub(crate) function: Address,
    /// The same GMP's `mp_get_memory_functions`, if it exports that.
    pub(crate) memory_functions: Option<Address>,
}

struct Route {
    /// The callers' first address, and how many they have.
    start: usize,
    len: usize,
    /// Set if the route can be followed with no more ado.
    direct: Option<Address>,
    target: Option<Target>,
    is_guess: bool,
    /// That of the callers and the target together, if either may vanish.
    fingerprint: Option<usize>,
    /// The loader's count of objects, by which a missing target is looked for again.
    loads: u64,
    next: *const Route,
}

/// An address in the last object that called, and that has a GMP of its own. Zero until there is one.
///
/// A function that ends in a call to us may jump instead, and then we see its own caller. If that has no GMP, the best
/// guess is that the same object is calling again.
static LAST_CALLER: AtomicUsize = AtomicUsize::new(0);

impl Route {
    fn new(Binding { callers, definition, is_guess, may_vanish }: Binding, loads: u64) -> Self {
        let target = definition.map(|found| Target {
            function: found.address.into(),
            memory_functions: found.memory_functions.map(Into::into),
        });
        let direct = target.filter(|_| !is_guess && !may_vanish).map(|target| target.function);
        let (start, len, next) = (callers.start, callers.len(), std::ptr::null());
        let route = Self { start, len, direct, target, is_guess, fingerprint: None, loads, next };
        Self { fingerprint: may_vanish.then(|| route.fingerprint()), ..route }
    }

    fn fingerprint(&self) -> usize {
        fingerprint(self.start)
            ^ self.target.map_or(0, |target| fingerprint(target.function.pointer().addr()).rotate_left(1))
    }

    #[inline(always)]
    fn serves(&self, caller: usize) -> bool {
        caller.wrapping_sub(self.start) < self.len
    }

    #[inline(always)]
    fn note_caller(&self) {
        // Threads would slow one another by storing the same value.
        if LAST_CALLER.load(Relaxed) != self.start {
            LAST_CALLER.store(self.start, Relaxed);
        }
    }
}

/// One of GMP's functions, and what we know of it in this process.
pub(crate) struct Function {
    symbol: &'static CStr,
    newest: AtomicPtr<Route>,
    /// The definition, if the program started with it, so that it is every caller's.
    for_all: AtomicPtr<c_void>,
}

impl Function {
    pub(crate) const fn new(symbol: &'static CStr) -> Self {
        Self { symbol, newest: AtomicPtr::new(null_mut()), for_all: AtomicPtr::new(null_mut()) }
    }

    /// The newest route for this caller.
    #[inline(always)]
    fn route(&self, caller: usize) -> Option<&'static Route> {
        // SAFETY: routes are never changed or freed once they are in the list.
        unsafe {
            let mut route = self.newest.load(Acquire).as_ref()?;
            while !route.serves(caller) {
                route = route.next.as_ref()?;
            }
            Some(route)
        }
    }

    /// Where the caller's is, if that has been found and needs no check.
    #[inline(always)]
    pub(crate) fn direct_address(&self, caller: usize) -> Option<Address> {
        if let Some(address) = NonNull::new(self.for_all.load(Acquire)) {
            return Some(address.into());
        }
        let route = self.route(caller)?;
        let address = route.direct?;
        route.note_caller();
        Some(address)
    }

    /// The caller's, if the process has one. One that was missing is looked for again if the caller `insists`, and
    /// something has been loaded since.
    #[inline(always)]
    pub(crate) fn target(&self, caller: usize, insists: bool) -> Option<Target> {
        match self.route(caller).filter(|route| route.direct.is_some()) {
            Some(route) => {
                route.note_caller();
                route.target
            }
            None => self.checked_target(caller, insists),
        }
    }

    #[inline(never)]
    fn checked_target(&self, caller: usize, insists: bool) -> Option<Target> {
        let (guess, is_guess) = self.follow(caller, insists);
        match LAST_CALLER.load(Relaxed) {
            last if is_guess && last != 0 => self.follow(last, insists).0.or(guess),
            _ => guess,
        }
    }

    /// The target of the caller's route, and whether that is a guess.
    fn follow(&self, caller: usize, insists: bool) -> (Option<Target>, bool) {
        let holds = |route: &&Route| {
            route.fingerprint.is_none_or(|print| print == route.fingerprint())
                && (route.target.is_some() || !insists || route.loads == signals::deferred(loader::loads))
        };
        let follow = |route: &Route| {
            if !route.is_guess {
                route.note_caller();
            }
            (route.target, route.is_guess)
        };
        self.route(caller).filter(holds).map_or_else(|| follow(&self.look_up(caller)), follow)
    }

    #[cold]
    fn look_up(&self, caller: usize) -> Route {
        let route = signals::deferred(|| {
            let loads = loader::loads();
            Route::new(loader::bind(caller, self.symbol), loads)
        });
        if let Some(address) = route.direct.filter(|_| route.len == usize::MAX) {
            self.for_all.store(address.pointer(), Release);
        }
        // SAFETY: the layout is a route's, and the copy is ours alone until it is in the list. With no memory, the next
        // call looks again.
        unsafe {
            let copy = alloc(Layout::new::<Route>()).cast::<Route>();
            if !copy.is_null() {
                let _ = self.newest.fetch_update(Release, Acquire, |next| {
                    copy.write(Route { next, ..route });
                    Some(copy)
                });
            }
        }
        route
    }
}
