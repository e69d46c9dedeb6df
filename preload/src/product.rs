//! `mpn_mul`, `mpn_mul_n` and `mpn_sqr`.
//!
//! GMP's contract for all three: the lengths are positive, the output has room for their sum and
//! overlaps no operand, and the operands may be the same.

use crate::gmp::{self, Address, Function};
use crate::policy::{SECRET_LIMBS, is_direct, is_ours, is_uncounted, serve};
use crate::unwinding::{contained, uncancelled};
use nikhilam::__private::{mpn_mul_or_else, mpn_sqr_or_else, mul_in_pieces, threshold};
use nikhilam::{Threshold, ct};
use std::slice::{from_raw_parts, from_raw_parts_mut};

// `mp_size_t` is `long`, and never negative here.
type Mul = unsafe extern "C-unwind" fn(*mut u64, *const u64, usize, *const u64, usize) -> u64;
type MulN = unsafe extern "C-unwind" fn(*mut u64, *const u64, *const u64, usize);
type Sqr = unsafe extern "C-unwind" fn(*mut u64, *const u64, usize);
type SecMul = unsafe extern "C-unwind" fn(*mut u64, *const u64, usize, *const u64, usize, *mut u64);
type SecSqr = unsafe extern "C-unwind" fn(*mut u64, *const u64, usize, *mut u64);

/// Writes `a·b`, and returns whether it did. It fails for lack of memory, past the length limit, or by a panic.
#[inline(never)]
pub(crate) fn multiply(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    multiply_as(a.len().max(b.len()) <= SECRET_LIMBS, out, a, b)
}

/// [`multiply`] in variable time at any length.
#[inline(never)]
pub(crate) fn multiply_public(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    multiply_as(false, out, a, b)
}

#[inline(always)]
fn multiply_as(is_secret: bool, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    contained(|| {
        #[cfg(test)]
        crate::tests::panic_if_asked(out);
        match (is_secret, std::ptr::eq(a, b)) {
            (true, true) => ct::try_sqr(out, a),
            (true, false) => ct::try_mul(out, a, b),
            (false, true) => nikhilam::try_sqr(out, a),
            (false, false) => nikhilam::try_mul(out, a, b),
        }
        .is_ok()
    })
}

/// Writes the low `out.len()` limbs of `a·b`, come what may.
#[inline(never)]
pub(crate) fn multiply_without_gmp(out: &mut [u64], a: &[u64], b: &[u64]) {
    mul_in_pieces(out, a, b, multiply)
}

/// Computes the product, or else returns the address of `function`, the one that the host called.
///
/// # Safety
/// GMP's contract.
#[inline(always)]
unsafe fn take(
    function: &Function,
    out: *mut u64,
    a: *const u64,
    n: usize,
    b: *const u64,
    m: usize,
) -> Option<Address> {
    // SAFETY: the caller's contract.
    let (out, a, b) = unsafe { (from_raw_parts_mut(out, n + m), from_raw_parts(a, n), from_raw_parts(b, m)) };
    let ours = is_ours(n, m);
    if ours && uncancelled(|| multiply(out, a, b)) {
        return None;
    }
    // Secrets do not go to `mpn_mul`, whose Karatsuba branches on values from about 20 limbs.
    let (is_secret, is_square) = (n <= SECRET_LIMBS, std::ptr::eq(a, b));
    let function = if is_secret { [&gmp::SEC_MUL, &gmp::SEC_SQR][usize::from(is_square)] } else { function };
    let real = match function.known_address() {
        Some(real) if !ours && is_uncounted() => real,
        _ => serve_product(function, out, a, b)?,
    };
    if !is_secret {
        return Some(real);
    }
    let (out, no_scratch) = (out.as_mut_ptr(), std::ptr::null_mut());
    // SAFETY: the caller's contract, and the signatures. In GMP 6, neither takes any scratch.
    unsafe {
        if is_square {
            real.cast::<SecSqr>()(out, a.as_ptr(), n, no_scratch)
        } else {
            real.cast::<SecMul>()(out, a.as_ptr(), n, b.as_ptr(), m, no_scratch)
        }
    }
    None
}

/// The long way: for the first call, counted ones, failed ones, and those for a function that has not been found.
#[cold]
#[inline(never)]
fn serve_product(function: &Function, out: &mut [u64], a: &[u64], b: &[u64]) -> Option<Address> {
    let wanted = || match a.len() {
        n @ ..=SECRET_LIMBS => n < threshold(Threshold::GmpSecret),
        _ => b.len() >= threshold(Threshold::GmpMul),
    };
    serve(function, out, |out| wanted() && multiply(out, a, b), |out| multiply_without_gmp(out, a, b))
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C-unwind" fn __gmpn_mul(
    out: *mut u64,
    a: *const u64,
    n: usize,
    b: *const u64,
    m: usize,
) -> u64 {
    // SAFETY: GMP's contract.
    unsafe { mpn_mul(out, a, n, b, m) }
}

/// Returns the top limb.
///
/// # Safety
/// GMP's contract, and `n ≥ m`.
#[inline(always)]
pub(crate) unsafe fn mpn_mul(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize) -> u64 {
    #[inline(never)]
    unsafe extern "C-unwind" fn general(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize) -> u64 {
        // SAFETY: GMP's contract, and its signature.
        unsafe {
            match take(&gmp::MUL, out, a, n, b, m) {
                Some(real) => real.cast::<Mul>()(out, a, n, b, m),
                None => *out.add(n + m - 1),
            }
        }
    }
    // SAFETY: GMP's contract.
    unsafe {
        let general = || general(out, a, n, b, m);
        if is_direct(n) { mpn_mul_or_else(out, a, n, b, m, general) } else { general() }
    }
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C-unwind" fn __gmpn_mul_n(out: *mut u64, a: *const u64, b: *const u64, n: usize) {
    // Not to GMP's `mpn_mul`, which passes equal lengths back to this function.
    #[inline(never)]
    unsafe extern "C-unwind" fn general(out: *mut u64, a: *const u64, b: *const u64, n: usize) -> u64 {
        // SAFETY: GMP's contract, and its signature.
        unsafe {
            if let Some(real) = take(&gmp::MUL_N, out, a, n, b, n) {
                real.cast::<MulN>()(out, a, b, n)
            }
        }
        0
    }
    // SAFETY: GMP's contract.
    unsafe {
        let general = || general(out, a, b, n);
        if is_direct(n) { mpn_mul_or_else(out, a, n, b, n, general) } else { general() }
    };
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C-unwind" fn __gmpn_sqr(out: *mut u64, a: *const u64, n: usize) {
    // SAFETY: GMP's contract.
    unsafe { mpn_sqr(out, a, n) }
}

/// # Safety
/// GMP's contract.
#[inline(always)]
pub(crate) unsafe fn mpn_sqr(out: *mut u64, a: *const u64, n: usize) {
    #[inline(never)]
    unsafe extern "C-unwind" fn general(out: *mut u64, a: *const u64, n: usize) {
        // SAFETY: GMP's contract, and its signature.
        unsafe {
            if let Some(real) = take(&gmp::SQR, out, a, n, a, n) {
                real.cast::<Sqr>()(out, a, n)
            }
        }
    }
    // SAFETY: GMP's contract.
    unsafe {
        let general = || general(out, a, n);
        if is_direct(n) { mpn_sqr_or_else(out, a, n, general) } else { general() }
    }
}
