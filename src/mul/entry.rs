//! The free functions. For short operands the call is the cost, so they are a table jump.

use super::call::{self, Automatic};
use super::ladder::Ladder;
use super::table;
use crate::error::{Error, fail};

/// Writes `a·b` to `out`. Numbers are little-endian limbs; the operands may have any lengths.
///
/// It is **variable-time**: its branches depend on the values. For secrets use [`ct`](crate::ct).
/// With the built-in thresholds it does not allocate up to 128 limbs in each operand, but for the
/// FFT's roots of unity, which the first product to need them computes and keeps.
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
    if !table::jump_mul::<false>(out, a, b) {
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
    if !table::jump_sqr::<false>(out, a) {
        sqr_or_panic(out, a);
    }
}

/// [`mul`], but a wrong output length, a product over the limit or a failed allocation is an
/// error, and `out` is then untouched.
///
/// ```
/// let error = nikhilam::try_mul(&mut [0; 2], &[95, 1], &[96]).unwrap_err();
/// assert_eq!(error.to_string(), "the output has 2 limbs, but a product of 2 and 1 limbs needs 3");
/// ```
#[inline(always)]
pub fn try_mul(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    if table::jump_mul::<false>(out, a, b) { Ok(()) } else { mul_or_error(out, a, b) }
}

/// [`sqr`], with the errors of [`try_mul`].
#[inline(always)]
pub fn try_sqr(out: &mut [u64], a: &[u64]) -> Result<(), Error> {
    if table::jump_sqr::<false>(out, a) { Ok(()) } else { sqr_or_error(out, a) }
}

#[inline(never)]
#[track_caller]
fn mul_or_panic(out: &mut [u64], a: &[u64], b: &[u64]) {
    if let Err(error) = mul_or_error(out, a, b) {
        fail(error)
    }
}

#[inline(never)]
#[track_caller]
fn sqr_or_panic(out: &mut [u64], a: &[u64]) {
    if let Err(error) = sqr_or_error(out, a) {
        fail(error)
    }
}

#[inline(never)]
fn mul_or_error(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    call::product::<false>(Ladder::automatic(table::current()), out, a, b, Automatic)
}

#[inline(never)]
fn sqr_or_error(out: &mut [u64], a: &[u64]) -> Result<(), Error> {
    call::product::<true>(Ladder::automatic(table::current()), out, a, a, Automatic)
}
