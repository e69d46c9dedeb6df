//! Which calls we take and which go to GMP, settled at the first call.

use crate::{gmp, signals, stats};
use nikhilam::Backend;
use std::ptr::{from_ref, null_mut};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize};

/// Up to this length, products take no branch that depends on values: Nettle passes secrets.
pub(crate) const SECRET_LIMBS: usize = 32;

/// The lengths at which we beat GMP.
pub(crate) struct Policy {
    /// Of the longer operand, for the products under [`SECRET_LIMBS`].
    pub(crate) secret_up_to: usize,
    /// Of the shorter operand, as are the rest.
    pub(crate) product_from: usize,
    pub(crate) low_half_from: usize,
    pub(crate) wraparound_from: usize,
}

const NEVER: usize = usize::MAX;

const AVX512: Policy = Policy { secret_up_to: SECRET_LIMBS, product_from: 3, low_half_from: 24, wraparound_from: 300 };
const ADX: Policy = Policy { low_half_from: NEVER, ..AVX512 };
const SCALAR: Policy = Policy { secret_up_to: 8, product_from: NEVER, low_half_from: NEVER, wraparound_from: NEVER };
/// An estimate: GMP's assembly keeps the middle sizes, and the vector transforms are ours.
const OTHER_VECTORS: Policy = Policy { product_from: 600, wraparound_from: 600, ..SCALAR };
/// We know the contracts of GMP's internal functions only in its sixth series.
const UNKNOWN_GMP: Policy = Policy { wraparound_from: NEVER, ..ADX };
const NO_GMP: Policy = Policy { secret_up_to: SECRET_LIMBS, product_from: 0, low_half_from: 0, wraparound_from: 0 };

/// No lock guards the set-up: racing threads store the same values, and a fork can strand nobody.
static POLICY: AtomicPtr<Policy> = AtomicPtr::new(null_mut());

/// The policy's `secret_up_to` once we know it and that calls need no counting; until then, zero.
static DIRECT_LIMBS: AtomicUsize = AtomicUsize::new(0);

/// Whether a product whose longer operand has this length may jump to its kernel.
#[inline(always)]
pub(crate) fn is_direct(limbs: usize) -> bool {
    limbs <= DIRECT_LIMBS.load(Relaxed)
}

/// Counts a call, which `ours` computes if the policy lets it. Returns whether it did.
#[inline]
pub(crate) fn attempt(ours: impl FnOnce(&Policy) -> bool) -> bool {
    // SAFETY: it is null or points to a constant.
    let taken = ours(unsafe { POLICY.load(Acquire).as_ref() }.unwrap_or_else(set_up));
    stats::count(taken);
    taken
}

#[cold]
fn set_up() -> &'static Policy {
    signals::deferred(|| {
        let backend = Backend::current();
        let policy = match (gmp::find(), backend.name()) {
            (None, _) => &NO_GMP,
            (Some(version), _) if !version.to_bytes().starts_with(b"6.") => &UNKNOWN_GMP,
            (_, "avx512") => &AVX512,
            (_, "scalar") => &SCALAR,
            _ if backend.uses_adx() => &ADX,
            _ => &OTHER_VECTORS,
        };
        DIRECT_LIMBS.store(if stats::start() { 0 } else { policy.secret_up_to }, Relaxed);
        POLICY.store(from_ref(policy).cast_mut(), Release);
        policy
    })
}
