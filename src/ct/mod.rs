//! Constant-time products: branches and addresses depend on the lengths alone.
//!
//! They are quadratic and use no heap. For arithmetic
//! modulo a secret, see [`Montgomery`](crate::modular::Montgomery). `docs/crypto.md` says what is
//! promised and how it is checked. There has been no audit.

pub(crate) mod masked;
pub(crate) mod scan;
pub(crate) mod secret;

use crate::arch::Backend;
use crate::error::{Error, fail};
use crate::kernels::Kernels;
use crate::mul::fixed_time;

#[inline(always)]
fn lengths_agree(out: &[u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    let (out, a, b) = (out.len(), a.len(), b.len());
    if out == a + b { Ok(()) } else { Err(Error::OutputLength { out, a, b }) }
}

#[inline(always)]
#[track_caller]
fn check(out: &[u64], a: &[u64], b: &[u64]) {
    if let Err(error) = lengths_agree(out, a, b) {
        fail(error)
    }
}

/// Writes `a·b` to `out` in constant time. The operands may have any lengths.
///
/// # Panics
/// Unless `out` is as long as `a` and `b` together.
///
/// ```
/// let mut out = [0; 3];
/// nikhilam::ct::mul(&mut out, &[95, 1], &[96]);
/// assert_eq!(out, [9120, 96, 0]);
/// ```
#[inline]
#[track_caller]
pub fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    check(out, a, b);
    fixed_time::mul(Kernels::current(), out, a, b);
}

/// Writes `a²` to `out` in constant time.
///
/// # Panics
/// Unless `out` is twice as long as `a`.
///
/// ```
/// let mut out = [0; 2];
/// nikhilam::ct::sqr(&mut out, &[95]);
/// assert_eq!(out, [9025, 0]);
/// ```
#[inline]
#[track_caller]
pub fn sqr(out: &mut [u64], a: &[u64]) {
    check(out, a, a);
    fixed_time::sqr(Kernels::current(), out, a);
}

/// [`mul`], but a wrong output length is an error, and `out` is then untouched.
///
/// ```
/// assert!(nikhilam::ct::try_mul(&mut [0; 2], &[95], &[96]).is_ok());
/// assert!(nikhilam::ct::try_mul(&mut [0; 3], &[95], &[96]).is_err());
/// ```
#[inline]
pub fn try_mul(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    lengths_agree(out, a, b).map(|()| mul(out, a, b))
}

/// [`sqr`], but a wrong output length is an error, and `out` is then untouched.
///
/// ```
/// assert!(nikhilam::ct::try_sqr(&mut [0; 2], &[95]).is_ok());
/// assert!(nikhilam::ct::try_sqr(&mut [0; 1], &[95]).is_err());
/// ```
#[inline]
pub fn try_sqr(out: &mut [u64], a: &[u64]) -> Result<(), Error> {
    lengths_agree(out, a, a).map(|()| sqr(out, a))
}

/// The low and high halves of `a·b`, in constant time.
///
/// ```
/// let [low, high] = nikhilam::ct::mul_array(&[0, 95], &[0, 96]);
/// assert_eq!((low, high), ([0, 0], [9120, 0]));
/// ```
#[inline]
#[must_use]
pub fn mul_array<const N: usize>(a: &[u64; N], b: &[u64; N]) -> [[u64; N]; 2] {
    let mut out = [[0; N]; 2];
    mul(out.as_flattened_mut(), a, b);
    out
}

/// The low and high halves of `a²`, in constant time.
///
/// ```
/// assert_eq!(nikhilam::ct::sqr_array(&[u64::MAX]), [[1], [u64::MAX - 1]]);
/// ```
#[inline]
#[must_use]
pub fn sqr_array<const N: usize>(a: &[u64; N]) -> [[u64; N]; 2] {
    let mut out = [[0; N]; 2];
    sqr(out.as_flattened_mut(), a);
    out
}

/// [`mul`] on a chosen back end, for tests and benchmarks.
///
/// ```
/// for backend in nikhilam::Backend::available() {
///     let mut out = [0; 2];
///     nikhilam::ct::mul_on(backend, &mut out, &[95], &[96]);
///     assert_eq!(out, [9120, 0]);
/// }
/// ```
#[track_caller]
pub fn mul_on(backend: Backend, out: &mut [u64], a: &[u64], b: &[u64]) {
    check(out, a, b);
    fixed_time::mul(&Kernels::new(backend), out, a, b);
}

/// [`sqr`] on a chosen back end, for tests and benchmarks.
///
/// ```
/// let mut out = [0; 2];
/// nikhilam::ct::sqr_on(nikhilam::Backend::current(), &mut out, &[95]);
/// assert_eq!(out, [9025, 0]);
/// ```
#[track_caller]
pub fn sqr_on(backend: Backend, out: &mut [u64], a: &[u64]) {
    check(out, a, a);
    fixed_time::sqr(&Kernels::new(backend), out, a);
}
