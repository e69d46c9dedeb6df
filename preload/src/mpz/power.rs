//! Powers, with a modulus and without.

use super::integer::{Integer, Output, Value, len, store, value};
use super::memory::Call;
use crate::policy::division_by_zero;
use crate::secret;
use nikhilam::__private::{Operations, complement, power_limbs, with_limbs};
use nikhilam::{Error, Threshold, modular};
use std::slice::from_ref;

fn is_odd(x: &[u64]) -> bool {
    x.first().is_some_and(|low| low % 2 == 1)
}

fn unsigned(limb: &u64) -> Value<'_> {
    Value { limbs: &from_ref(limb)[..usize::from(*limb != 0)], negative: false }
}

/// Stores a power modulo `m` of `base`, given a way to `raise` its magnitude.
///
/// # Safety
/// GMP's contract.
#[inline(always)]
unsafe fn store_residue(
    call: Call,
    z: *mut Integer,
    [base, exponent, m]: [Value; 3],
    raise: impl FnOnce(&mut [u64]) -> Result<(), Error>,
) -> Option<()> {
    // SAFETY: the caller's contract.
    unsafe {
        store(call, [Output::new(z, m.limbs.len())], [base.limbs, exponent.limbs, m.limbs], |[out]| {
            raise(out)?;
            if base.negative && is_odd(exponent.limbs) {
                complement(out, m.limbs);
            }
            Ok([false])
        })
    }
}

/// # Safety
/// GMP's contract.
#[inline]
unsafe fn pow_mod(call: Call, operations: Operations, z: *mut Integer, inputs: [Value; 3]) -> Option<()> {
    let [base, exponent, m] = inputs;
    let raise = |out: &mut [u64], base: &[u64]| match operations.pow_vartime(out, base, exponent.limbs, m.limbs) {
        Ok(()) => Ok(()),
        Err(modular::Error::Memory(error)) => Err(error),
        Err(_) => Err(Error::ZeroDivisor),
    };
    let mut divides_by_zero = m.limbs.is_empty();
    let work = |out: &mut [u64]| {
        if !exponent.negative {
            return raise(out, base.limbs);
        }
        with_limbs(out.len(), |inverse| {
            divides_by_zero = !operations.inverse(inverse, base.limbs, false, m.limbs)?;
            if divides_by_zero { Err(Error::ZeroDivisor) } else { raise(out, inverse) }
        })
    };
    // SAFETY: the caller's contract.
    let stored = if m.limbs.is_empty() { None } else { unsafe { store_residue(call, z, inputs, work) } };
    if divides_by_zero && call.function.target(call.caller, false).is_none() { division_by_zero() } else { stored }
}

/// # Safety
/// GMP's contract.
unsafe fn secret_pow_mod(call: Call, z: *mut Integer, inputs @ [base, exponent, m]: [Value; 3]) -> Option<()> {
    if !is_odd(m.limbs) || exponent.negative {
        division_by_zero();
    }
    // SAFETY: the caller's contract.
    unsafe { store_residue(call, z, inputs, |out| secret::power(out, base.limbs, exponent.limbs, m.limbs)) }
}

/// About the limbs of the odd part of a power. The rest is only a shift.
#[inline(always)]
fn odd_limbs(base: Value, exponent: u64) -> usize {
    let (Some(top), Some(low)) = (base.limbs.last(), base.limbs.first()) else { return 0 };
    let bits = (64 * base.limbs.len()).saturating_sub((1 + top.leading_zeros() + low.trailing_zeros()) as usize);
    if exponent < 2 { 0 } else { bits.saturating_mul(exponent as usize) / 64 }
}

/// # Safety
/// GMP's contract.
#[inline(never)]
unsafe fn pow(call: Call, operations: Operations, z: *mut Integer, base: Value, exponent: u64) -> Option<()> {
    let (output, negative) = (Output::new(z, power_limbs(base.limbs, exponent)), base.negative && exponent % 2 == 1);
    // SAFETY: the caller's contract.
    unsafe {
        store(call, [output], [base.limbs], |[out]| operations.power(out, base.limbs, exponent).map(|()| [negative]))
    }
}

// A negative exponent starts with an inverse.
export_mpz! {
    __gmpz_powm(z: *mut Integer, base: *const Integer, exponent: *const Integer, m: *const Integer) -> (),
    GmpPowMod at if (*exponent).size < 0 && is_handed_on(Threshold::GmpGcd, len(m)) { 0 } else { len(m) },
    |call, operations| pow_mod(call, operations, z, [value(base), value(exponent), value(m)]),
}

export_mpz! {
    __gmpz_powm_ui(z: *mut Integer, base: *const Integer, exponent: u64, m: *const Integer) -> (),
    GmpPowMod at len(m), |call, operations| pow_mod(call, operations, z, [value(base), unsigned(&exponent), value(m)]),
}

export_mpz! {
    __gmpz_powm_sec(z: *mut Integer, base: *const Integer, exponent: *const Integer, m: *const Integer) -> (),
    GmpPowSecret at if (*exponent).size > 0 && is_odd(value(m).limbs) { secret::length(len(exponent), len(m)) } else { 0 },
    |call, _| secret_pow_mod(call, z, [value(base), value(exponent), value(m)]),
}

export_mpz! {
    __gmpz_pow_ui(z: *mut Integer, base: *const Integer, exponent: u64) -> (),
    GmpPow at odd_limbs(value(base), exponent), |call, operations| pow(call, operations, z, value(base), exponent),
}

export_mpz! {
    __gmpz_ui_pow_ui(z: *mut Integer, base: u64, exponent: u64) -> (),
    GmpPow at odd_limbs(unsigned(&base), exponent),
    |call, operations| pow(call, operations, z, unsigned(&base), exponent),
}
