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

/// The longest operand of the secret products that we take; but zero before the set-up, and while calls are counted.
static DIRECT_LIMBS: AtomicUsize = AtomicUsize::new(0);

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
    mut attempt: impl FnMut(&mut [u64]) -> bool,
    mut without_gmp: impl FnMut(&mut [u64]),
) -> Option<Address> {
    let mut real = None;
    unwinding::uncancelled(&mut || {
        if !IS_SET_UP.load(Relaxed) {
            set_up();
        }
        if !attempt(out) {
            real = function.address(out.len());
            if real.is_none() {
                without_gmp(out);
            }
        }
        stats::count(real.is_none());
    });
    real
}

#[cold]
fn set_up() {
    signals::deferred(|| {
        let secret_up_to = threshold(Threshold::GmpSecret).saturating_sub(1).min(SECRET_LIMBS);
        DIRECT_LIMBS.store(if stats::start() { 0 } else { secret_up_to }, Relaxed);
        IS_SET_UP.store(true, Relaxed);
    })
}
