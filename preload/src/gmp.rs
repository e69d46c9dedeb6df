//! The real GMP's functions, for the calls that we hand back.
//!
//! A process may hold no GMP, part of one or several, and may load one at any time. So each function is looked up
//! by itself when it is first wanted, and one that is missing is looked for again now and then. No lock guards
//! this: racing threads each store a valid answer, and a fork can strand nobody.

use crate::{loader, signals};
use std::cell::Cell;
use std::ffi::{CStr, c_void};
use std::ptr::{NonNull, null_mut};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize};

/// One of GMP's functions, and what we know of it in this process.
pub(crate) struct Function {
    symbol: &'static CStr,
    /// Whether we call it in a way that only GMP 6 is known to allow.
    needs_sixth_series: bool,
    address: AtomicPtr<c_void>,
    /// The same, if it is there for good.
    direct: AtomicPtr<c_void>,
    /// That of its object, or zero if there is no need or no way to check it.
    fingerprint: AtomicUsize,
    other_series: AtomicBool,
    /// The value of [`SEARCH`] when it was last looked for in vain.
    missed_in: AtomicUsize,
}

pub(crate) static MUL: Function = Function::new(c"__gmpn_mul");
pub(crate) static MUL_N: Function = Function::new(c"__gmpn_mul_n");
pub(crate) static SQR: Function = Function::new(c"__gmpn_sqr");
pub(crate) static MULLO_N: Function = Function::new(c"__gmpn_mullo_n");
pub(crate) static MULMOD_BNM1: Function = Function::new(c"__gmpn_mulmod_bnm1");
pub(crate) static SQRMOD_BNM1: Function = Function::new(c"__gmpn_sqrmod_bnm1");
pub(crate) static SEC_MUL: Function = Function { needs_sixth_series: true, ..Function::new(c"__gmpn_sec_mul") };
pub(crate) static SEC_SQR: Function = Function { needs_sixth_series: true, ..Function::new(c"__gmpn_sec_sqr") };

/// Rises whenever the missing functions are due to be looked for again.
static SEARCH: AtomicUsize = AtomicUsize::new(1);

/// A function of GMP's that can be called.
#[derive(Clone, Copy)]
pub(crate) struct Address(NonNull<c_void>);

impl From<NonNull<c_void>> for Address {
    fn from(address: NonNull<c_void>) -> Self {
        Self(address)
    }
}

impl Address {
    pub(crate) fn pointer(self) -> *mut c_void {
        self.0.as_ptr()
    }

    /// # Safety
    /// `F` is the function's pointer type.
    pub(crate) unsafe fn cast<F: Copy>(self) -> F {
        // SAFETY: the caller's contract.
        unsafe { std::mem::transmute_copy(&self.0) }
    }
}

impl Function {
    pub(crate) const fn new(symbol: &'static CStr) -> Self {
        Self {
            symbol,
            needs_sixth_series: false,
            address: AtomicPtr::new(null_mut()),
            direct: AtomicPtr::new(null_mut()),
            fingerprint: AtomicUsize::new(0),
            other_series: AtomicBool::new(false),
            missed_in: AtomicUsize::new(0),
        }
    }

    /// Where it is, if it has been found and is still there.
    #[inline]
    pub(crate) fn known_address(&self) -> Option<Address> {
        let address = NonNull::new(self.address.load(Acquire))?;
        let fingerprint = self.fingerprint.load(Relaxed);
        (fingerprint == 0 || fingerprint == loader::fingerprint(address.addr().get())).then_some(Address(address))
    }

    /// Where it is, if it has been found and needs no check.
    #[inline(always)]
    pub(crate) fn direct_address(&self) -> Option<Address> {
        NonNull::new(self.direct.load(Acquire)).map(Address)
    }

    /// Where it is, if the process has it, for a call that writes this many limbs.
    #[inline]
    pub(crate) fn address(&self, limbs: usize) -> Option<Address> {
        self.known_address().or_else(|| self.look_up(limbs))
    }

    /// Whether it is from a GMP that is not of the sixth series, the only one whose internal contracts we know.
    #[inline]
    pub(crate) fn is_of_other_series(&self) -> bool {
        self.address(0).is_some() && self.other_series.load(Relaxed)
    }

    #[inline(never)]
    fn look_up(&self, limbs: usize) -> Option<Address> {
        let search = search_after(limbs);
        if self.missed_in.load(Relaxed) == search {
            return None;
        }
        self.address.store(null_mut(), Relaxed);
        let found = signals::deferred(|| loader::find(self.symbol));
        let version = found.as_ref().and_then(|found| found.version);
        let other_series = version.is_some_and(|version| !version.to_bytes().starts_with(b"6."));
        let Some(found) = found.filter(|_| !(other_series && self.needs_sixth_series)) else {
            self.missed_in.store(search, Relaxed);
            return None;
        };
        self.other_series.store(other_series, Relaxed);
        let may_vanish = signals::deferred(|| found.may_vanish());
        self.fingerprint.store(if may_vanish { loader::fingerprint(found.address.addr().get()) } else { 0 }, Relaxed);
        self.address.store(found.address.as_ptr(), Release);
        if !may_vanish {
            self.direct.store(found.address.as_ptr(), Release);
        }
        Some(Address(found.address))
    }
}

/// Counts limbs that this thread writes for want of a GMP, and returns [`SEARCH`], which rises each time that count
/// doubles. A search takes the loader's lock and up to milliseconds, so a host without GMP must see few of them.
fn search_after(limbs: usize) -> usize {
    const FIRST: usize = 1 << 18;
    thread_local!(static WRITTEN: Cell<usize> = const { Cell::new(0) });
    let before = WRITTEN.get();
    let after = before.saturating_add(limbs);
    WRITTEN.set(after);
    if after >= FIRST && after.leading_zeros() < before.leading_zeros() {
        SEARCH.fetch_add(1, Relaxed);
    }
    SEARCH.load(Relaxed)
}
