//! `mpz_gcd`, `mpz_gcdext` and `mpz_invert`.

use super::integer::{Integer, Output, len, store, value};
use super::memory::Call;
use nikhilam::__private::Operations;
use nikhilam::Error;
use std::ffi::c_int;

/// The most limbs that the gcd of numbers of these lengths can have.
fn gcd_limbs(n: usize, m: usize) -> usize {
    if n.min(m) == 0 { n.max(m) } else { n.min(m) }
}

/// # Safety
/// GMP's contract.
unsafe fn gcd(call: Call, operations: Operations, g: *mut Integer, [a, b]: [*const Integer; 2]) -> Option<()> {
    // SAFETY: the caller's contract.
    unsafe {
        let (a, b) = (value(a).limbs, value(b).limbs);
        store(call, [Output::new(g, gcd_limbs(a.len(), b.len()))], [a, b], |[g]| {
            operations.gcd(g, a, b).map(|()| [false])
        })
    }
}

/// # Safety
/// GMP's contract. Any output may be null.
unsafe fn with_cofactors(
    call: Call,
    operations: Operations,
    [g, s, t]: [*mut Integer; 3],
    [a, b]: [*const Integer; 2],
) -> Option<()> {
    // SAFETY: the caller's contract.
    unsafe {
        let (a, b, wants_t) = (value(a), value(b), !t.is_null());
        let (n, m) = (a.limbs.len(), b.limbs.len());
        let outputs = [Output::new(g, gcd_limbs(n, m)), Output::new(s, m.max(1)), Output::new(t, n.max(1))];
        store(call, outputs, [a.limbs, b.limbs], |[g, s, t]| {
            let s_is_negative = operations.gcd_and_cofactor(g, s, a.limbs, b.limbs)?;
            let t_is_negative = wants_t && operations.other_cofactor(t, [g, s, a.limbs, b.limbs], s_is_negative)?;
            Ok([false, s_is_negative != a.negative, t_is_negative != b.negative])
        })
    }
}

/// Returns whether there is an inverse. If not, `z` keeps its value.
///
/// # Safety
/// GMP's contract.
unsafe fn invert(call: Call, operations: Operations, z: *mut Integer, [a, m]: [*const Integer; 2]) -> Option<c_int> {
    // SAFETY: the caller's contract.
    unsafe {
        let (a, m) = (value(a), value(m).limbs);
        let mut exists = !m.is_empty();
        let stored = store(call, [Output::new(z, m.len())], [a.limbs, m], |[out]| {
            exists = exists && operations.inverse(out, a.limbs, a.negative, m)?;
            if exists { Ok([false]) } else { Err(Error::ZeroDivisor) }
        });
        (stored.is_some() || !exists).then_some(exists.into())
    }
}

export_mpz! {
    __gmpz_gcd(g: *mut Integer, a: *const Integer, b: *const Integer) -> (),
    GmpGcd at len(a).min(len(b)), |call, operations| gcd(call, operations, g, [a, b]),
}

export_mpz! {
    __gmpz_gcdext(g: *mut Integer, s: *mut Integer, t: *mut Integer, a: *const Integer, b: *const Integer) -> (),
    GmpGcd at len(a).min(len(b)), |call, operations| with_cofactors(call, operations, [g, s, t], [a, b]),
}

export_mpz! {
    __gmpz_invert(z: *mut Integer, a: *const Integer, m: *const Integer) -> c_int,
    GmpGcd at len(a).min(len(m)), |call, operations| invert(call, operations, z, [a, m]),
}
