//! Constant-time products: branches and addresses depend on the lengths alone.
//!
//! The array forms never allocate. The slice forms do so only past 1300 limbs, for Karatsuba, and
//! do without if that fails. For arithmetic modulo a secret, see [`Montgomery`](crate::modular::Montgomery).
//! `docs/crypto.md` says what is promised and how it is checked. There has been no audit.

mod karatsuba;
pub(crate) mod masked;
pub(crate) mod passes;
pub(crate) mod scan;
pub(crate) mod secret;

use crate::arch::Backend;
use crate::error::{Error, fail};
use crate::kernels::Kernels;
use crate::mul::table;
use crate::scratch::STACK_LIMBS;
use secret::with_secret;

#[inline]
fn check_lengths(out: usize, a: usize, b: usize) -> Result<(), Error> {
    if out == a + b { Ok(()) } else { Err(Error::OutputLength { out, a, b }) }
}

/// `out = a·b`, or `a²` if there is no `b`. Only if `may_allocate` does Karatsuba use the heap.
#[inline(never)]
#[track_caller]
fn product(kernels: &Kernels, out: &mut [u64], a: &[u64], b: Option<&[u64]>, may_allocate: bool) {
    let (n, m) = (a.len(), b.unwrap_or(a).len());
    if let Err(error) = check_lengths(out.len(), n, m) {
        fail(error)
    }
    let limbs = karatsuba::scratch_limbs(kernels, n, m, b.is_none());
    let splits = limbs > 0 && (may_allocate || limbs <= STACK_LIMBS);
    if !(splits && with_secret(limbs, |scratch| karatsuba::product(kernels, out, a, b, scratch)).is_ok()) {
        karatsuba::basecase(kernels, out, a, b);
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
#[inline(always)]
#[track_caller]
pub fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    if !table::try_mul(out, a, b) {
        product(table::current(), out, a, Some(b), true);
    }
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
#[inline(always)]
#[track_caller]
pub fn sqr(out: &mut [u64], a: &[u64]) {
    if !table::try_sqr(out, a) {
        product(table::current(), out, a, None, true);
    }
}

/// [`mul`], but a wrong output length is an error, and `out` is then untouched.
///
/// ```
/// assert!(nikhilam::ct::try_mul(&mut [0; 2], &[95], &[96]).is_ok());
/// assert!(nikhilam::ct::try_mul(&mut [0; 3], &[95], &[96]).is_err());
/// ```
#[inline]
pub fn try_mul(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    check_lengths(out.len(), a.len(), b.len()).map(|()| mul(out, a, b))
}

/// [`sqr`], but a wrong output length is an error, and `out` is then untouched.
///
/// ```
/// assert!(nikhilam::ct::try_sqr(&mut [0; 2], &[95]).is_ok());
/// assert!(nikhilam::ct::try_sqr(&mut [0; 1], &[95]).is_err());
/// ```
#[inline]
pub fn try_sqr(out: &mut [u64], a: &[u64]) -> Result<(), Error> {
    check_lengths(out.len(), a.len(), a.len()).map(|()| sqr(out, a))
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
    if !table::try_mul(out.as_flattened_mut(), a, b) {
        product(table::current(), out.as_flattened_mut(), a, Some(b), false);
    }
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
    if !table::try_sqr(out.as_flattened_mut(), a) {
        product(table::current(), out.as_flattened_mut(), a, None, false);
    }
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
    product(Kernels::baked(backend), out, a, Some(b), true);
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
    product(Kernels::baked(backend), out, a, None, true);
}
