//! The free functions. For short operands the call is the cost, so they are a table jump.

use super::dispatch::{Automatic, Dispatch};
use super::{Algorithm, karatsuba, table};
use crate::error::{Error, fail};

/// Writes `a·b` to `out`. Numbers are little-endian limbs; the operands may have any lengths.
///
/// It is **variable-time**: its branches depend on the values. For secrets use [`ct`](crate::ct).
/// Up to 128 limbs in each operand it does not allocate.
///
/// # Panics
/// Where [`try_mul`] returns an error: above all, unless `out.len() == a.len() + b.len()`.
///
/// ```
/// let mut out = [0; 3];
/// nikhilam::mul(&mut out, &[95, 1], &[96]);
/// assert_eq!(out, [9120, 96, 0]);
/// ```
#[inline(always)]
#[track_caller]
pub fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    if !table::try_mul(out, a, b) {
        mul_or_panic(out, a, b);
    }
}

/// Writes `a²` to `out`, faster than [`mul`] would. It is **variable-time** too.
///
/// # Panics
/// Where [`try_sqr`] returns an error: above all, unless `out.len() == 2 * a.len()`.
///
/// ```
/// let mut out = [0; 2];
/// nikhilam::sqr(&mut out, &[u64::MAX]);
/// assert_eq!(out, [1, u64::MAX - 1]);
/// ```
#[inline(always)]
#[track_caller]
pub fn sqr(out: &mut [u64], a: &[u64]) {
    if !table::try_sqr(out, a) {
        sqr_or_panic(out, a);
    }
}

/// [`mul`], but a wrong output length, a product over the limit or a failed allocation is an
/// error, and `out` is then untouched.
///
/// ```
/// let mut out = [0; 2];
/// assert!(nikhilam::try_mul(&mut out, &[95], &[96]).is_ok());
/// assert!(nikhilam::try_mul(&mut out, &[95, 1], &[96]).is_err());
/// ```
#[inline(always)]
pub fn try_mul(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    if table::try_mul(out, a, b) { Ok(()) } else { mul_or_error(out, a, b) }
}

/// [`sqr`], with the errors of [`try_mul`].
///
/// ```
/// let mut out = [0; 2];
/// nikhilam::try_sqr(&mut out, &[95])?;
/// assert_eq!(out, [9025, 0]);
/// # Ok::<(), nikhilam::Error>(())
/// ```
#[inline(always)]
pub fn try_sqr(out: &mut [u64], a: &[u64]) -> Result<(), Error> {
    if table::try_sqr(out, a) { Ok(()) } else { sqr_or_error(out, a) }
}

#[inline]
fn current() -> Dispatch<'static> {
    Dispatch { kernels: table::current(), algorithm: Algorithm::Auto, parallel: false }
}

#[inline(never)]
#[track_caller]
fn mul_or_panic(out: &mut [u64], a: &[u64], b: &[u64]) {
    if let Err(error) = mul_with(current(), out, a, b) {
        fail(error)
    }
}

#[inline(never)]
#[track_caller]
fn sqr_or_panic(out: &mut [u64], a: &[u64]) {
    if let Err(error) = sqr_with(current(), out, a) {
        fail(error)
    }
}

#[inline(never)]
fn mul_or_error(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    mul_with(current(), out, a, b)
}

#[inline(never)]
fn sqr_or_error(out: &mut [u64], a: &[u64]) -> Result<(), Error> {
    sqr_with(current(), out, a)
}

/// Goes straight to the arithmetic when there is nothing to plan.
#[inline(always)]
pub(super) fn mul_with(dispatch: Dispatch, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    let plain = dispatch.algorithm == Algorithm::Auto && dispatch.kernels.is_plain_product(a.len(), b.len());
    if plain && out.len() == a.len() + b.len() && !dispatch.mul_passes_probe(a, b) {
        karatsuba::plain_mul(dispatch.kernels, out, a, b);
        return Ok(());
    }
    plan_mul(dispatch, out, a, b)
}

/// [`mul_with`] for a square.
#[inline(always)]
pub(super) fn sqr_with(dispatch: Dispatch, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
    let plain = dispatch.algorithm == Algorithm::Auto && dispatch.kernels.is_plain_square(a.len());
    if plain && out.len() == 2 * a.len() && !dispatch.sqr_passes_probe(a) {
        karatsuba::plain_sqr(dispatch.kernels, out, a);
        return Ok(());
    }
    plan_sqr(dispatch, out, a)
}

#[inline(never)]
fn plan_mul(dispatch: Dispatch, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    dispatch.mul(out, a, b, Automatic)
}

#[inline(never)]
fn plan_sqr(dispatch: Dispatch, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
    dispatch.sqr(out, a, Automatic)
}
