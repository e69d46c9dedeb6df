//! Constant-time products: branches and addresses depend on the lengths alone.
//!
//! The array forms never allocate. The slice forms do so only past 1300 limbs, for Karatsuba, and
//! do without if that fails. For arithmetic modulo a secret, see [`Montgomery`](crate::modular::Montgomery).
//! `docs/crypto.md` says what is promised and how it is checked. There has been no audit.

// Every function here and in `modular` is generic or `#[inline]`, so that it is compiled only into
// the programs that call it.

mod karatsuba;
pub(crate) mod masked;
pub(crate) mod scan;
pub(crate) mod secret;
pub(crate) mod wiped;

// For the tests that a misuse of it does not compile. It is not public.
#[doc(hidden)]
pub use secret::Secret as __Secret;

use crate::arch::Backend;
use crate::error::{Error, fail};
use crate::kernels::Kernels;
use crate::mul::{Multiplier, table};
use crate::scratch::STACK_LIMBS;
use secret::{Secret, passes};
use wiped::with_wiped;

#[inline]
fn check_lengths(out: usize, a: usize, b: usize) -> Result<(), Error> {
    if out == a + b { Ok(()) } else { Err(Error::OutputLength { out, a, b }) }
}

/// `out = a·b`, or `a²` if there is no `b`. Only if `MAY_ALLOCATE` does Karatsuba use the heap.
#[inline(never)]
#[track_caller]
fn product<const MAY_ALLOCATE: bool>(kernels: &Kernels, out: &mut [u64], a: &[u64], b: Option<&[u64]>) {
    let (out, a, b) = (Secret::slice_mut(out), Secret::slice(a), b.map(Secret::slice));
    let (n, m) = (a.len(), b.unwrap_or(a).len());
    if let Err(error) = check_lengths(out.len(), n, m) {
        fail(error)
    }
    let limbs = karatsuba::scratch_limbs(kernels, n, m, b.is_none());
    let splits = limbs > 0 && (MAY_ALLOCATE || limbs <= STACK_LIMBS);
    if !(splits && with_wiped(limbs, |scratch| karatsuba::product(kernels, out, a, b, scratch)).is_ok()) {
        passes::basecase(kernels, out, a, b);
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
        product::<true>(table::current(), out, a, Some(b));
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
        product::<true>(table::current(), out, a, None);
    }
}

/// [`mul`], but a wrong output length is an error, and `out` is then untouched.
#[inline]
pub fn try_mul(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    check_lengths(out.len(), a.len(), b.len()).map(|()| mul(out, a, b))
}

/// [`sqr`], but a wrong output length is an error, and `out` is then untouched.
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
        product::<false>(table::current(), out.as_flattened_mut(), a, Some(b));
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
        product::<false>(table::current(), out.as_flattened_mut(), a, None);
    }
    out
}

/// [`mul`] on a chosen back end, for tests and benchmarks.
#[inline]
#[track_caller]
pub fn mul_on(backend: Backend, out: &mut [u64], a: &[u64], b: &[u64]) {
    product::<true>(Kernels::baked(backend), out, a, Some(b));
}

/// [`sqr`] on a chosen back end, for tests and benchmarks.
#[inline]
#[track_caller]
pub fn sqr_on(backend: Backend, out: &mut [u64], a: &[u64]) {
    product::<true>(Kernels::baked(backend), out, a, None);
}

/// [`mul`], or [`sqr`] if there is no `b`, with a multiplier's thresholds. It is for the tuner, and not public.
#[doc(hidden)]
#[inline]
pub fn __product_with(multiplier: &Multiplier, out: &mut [u64], a: &[u64], b: Option<&[u64]>) {
    product::<true>(multiplier.kernels(), out, a, b);
}
