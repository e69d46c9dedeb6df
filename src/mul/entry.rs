//! The free functions.

use super::Algorithm;
use super::dispatch::{Automatic, Dispatch};
use crate::error::{Error, fail};
use crate::kernels::Kernels;

fn dispatch() -> Dispatch<'static> {
    Dispatch { kernels: Kernels::current(), algorithm: Algorithm::Auto, parallel: false }
}

/// Writes `a·b` to `out`.
pub fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    try_mul(out, a, b).unwrap_or_else(|error| fail(error))
}

/// Writes `a²` to `out`.
pub fn sqr(out: &mut [u64], a: &[u64]) {
    try_sqr(out, a).unwrap_or_else(|error| fail(error))
}

/// [`mul`] that returns its errors.
pub fn try_mul(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    dispatch().mul(out, a, b, Automatic)
}

/// [`sqr`] that returns its errors.
pub fn try_sqr(out: &mut [u64], a: &[u64]) -> Result<(), Error> {
    dispatch().sqr(out, a, Automatic)
}
