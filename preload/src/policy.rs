//! Which calls we take and which go to GMP.

use crate::gmp::{Address, Function};
use crate::{signals, stats, unwinding};
use nikhilam::__private::threshold;
use nikhilam::Threshold;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Up to this length, products take no branch that depends on values: Nettle passes secrets.
pub(crate) const SECRET_LIMBS: usize = 32;

/// No lock guards the set-up: racing threads store the same values, and a fork can strand nobody.
static IS_SET_UP: AtomicBool = AtomicBool::new(false);

/// Whether the set-up is done and calls are not being counted, so that a call may skip [`serve`].
static IS_UNCOUNTED: AtomicBool = AtomicBool::new(false);

/// The longest operand of the secret products that we take, once [`IS_UNCOUNTED`] holds; until then, zero.
static DIRECT_LIMBS: AtomicUsize = AtomicUsize::new(0);

/// The shortest operand of the longer products that we take, likewise; until then, out of reach.
static UNCOUNTED_FROM: AtomicUsize = AtomicUsize::new(usize::MAX);

#[inline(always)]
pub(crate) fn is_uncounted() -> bool {
    IS_UNCOUNTED.load(Relaxed)
}

/// Whether an `n × m` product, `n ≥ m`, is ours with no more ado. [`serve`] would add a fifth to a short one's time.
#[inline(always)]
pub(crate) fn is_ours(n: usize, m: usize) -> bool {
    if n > SECRET_LIMBS { m >= UNCOUNTED_FROM.load(Relaxed) } else { is_direct(n) }
}

/// Whether a product whose longer operand has this length may jump to its kernel.
#[inline(always)]
pub(crate) fn is_direct(limbs: usize) -> bool {
    limbs <= DIRECT_LIMBS.load(Relaxed)
}

/// Settles a call that writes `out`, in the first of three ways that works.
///
/// 1. `attempt` computes it if we beat GMP at its lengths and have the memory, and returns whether it did.
/// 2. The process has GMP's `function`. This returns its address, and the caller hands it the call.
/// 3. `without_gmp` computes it, and cannot fail.
#[inline(always)]
pub(crate) fn serve(
    function: &Function,
    out: &mut [u64],
    attempt: impl FnOnce(&mut [u64]) -> bool,
    without_gmp: impl FnOnce(&mut [u64]),
) -> Option<Address> {
    unwinding::uncancelled(|| settle(function, out, attempt, without_gmp))
}

#[inline(never)]
fn settle(
    function: &Function,
    out: &mut [u64],
    attempt: impl FnOnce(&mut [u64]) -> bool,
    without_gmp: impl FnOnce(&mut [u64]),
) -> Option<Address> {
    if !IS_SET_UP.load(Relaxed) {
        set_up();
    }
    let real = if attempt(out) {
        None
    } else {
        function.address(out.len()).or_else(|| {
            without_gmp(out);
            None
        })
    };
    stats::count(real.is_none());
    real
}

#[cold]
fn set_up() {
    signals::deferred(|| {
        let (secret_under, from) = (threshold(Threshold::GmpSecret), threshold(Threshold::GmpMul));
        if !stats::start() {
            DIRECT_LIMBS.store(secret_under.saturating_sub(1).min(SECRET_LIMBS), Relaxed);
            UNCOUNTED_FROM.store(from, Relaxed);
            IS_UNCOUNTED.store(true, Relaxed);
        }
        IS_SET_UP.store(true, Relaxed);
    })
}
