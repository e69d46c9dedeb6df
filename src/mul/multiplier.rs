//! A value that fixes back end, algorithm and thresholds.

use super::algorithm::Algorithm;
use super::call::{self, Automatic};
use super::ladder::Ladder;
use super::method::Method;
use crate::arch::Backend;
use crate::error::{Error, fail};
use crate::kernels::Kernels;
use crate::thresholds::Thresholds;
use core::fmt;

/// Multiplies with a fixed back end, algorithm and thresholds: for tests, benchmarks and tuning.
///
/// Like the free functions, it is variable-time.
///
/// ```
/// use nikhilam::{Algorithm, Multiplier};
///
/// let multiplier = Multiplier::for_backend("scalar".parse()?).with_algorithm(Algorithm::Nikhilam);
/// let mut out = [0; 2];
/// multiplier.mul(&mut out, &[95], &[96]);
/// assert_eq!(out, [9120, 0]);
/// # Ok::<(), nikhilam::NameError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Multiplier {
    kernels: Kernels,
    algorithm: Algorithm,
    pub(super) parallel: bool,
}

impl Multiplier {
    /// The settings of [`mul`](crate::mul) and [`sqr`](crate::sqr).
    pub fn new() -> Self {
        Self { kernels: *Kernels::current(), algorithm: Algorithm::Auto, parallel: false }
    }

    /// On `backend`, with its baked thresholds.
    pub const fn for_backend(backend: Backend) -> Self {
        Self { kernels: Kernels::new(backend), algorithm: Algorithm::Auto, parallel: false }
    }

    /// Replaces the algorithm.
    #[must_use]
    pub const fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Replaces the thresholds.
    #[must_use]
    pub const fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { kernels: Kernels::with_thresholds(self.backend(), thresholds), ..self }
    }

    /// Lets large products use the threads of the current rayon pool.
    ///
    /// It is off by default, so that a dependency which turns on the feature starts no threads in
    /// a program that did not ask for them.
    #[cfg(feature = "parallel")]
    #[must_use]
    pub const fn with_parallel(self, parallel: bool) -> Self {
        Self { parallel, ..self }
    }

    /// Its back end.
    pub const fn backend(&self) -> Backend {
        self.kernels.backend()
    }

    /// Its algorithm.
    pub const fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Its thresholds.
    pub const fn thresholds(&self) -> Thresholds {
        self.kernels.thresholds
    }

    #[inline]
    pub(crate) const fn kernels(&self) -> &Kernels {
        &self.kernels
    }

    #[inline]
    pub(crate) fn ladder(&self) -> Ladder<'_> {
        Ladder::new(&self.kernels, self.algorithm, self.parallel)
    }

    /// The method that [`Multiplier::mul`] takes for these operands. Nothing is multiplied.
    #[inline]
    pub fn explain_mul(&self, a: &[u64], b: &[u64]) -> Method {
        call::method::<false>(self.ladder(), a, b)
    }

    /// The method that [`Multiplier::sqr`] takes for this operand. Nothing is multiplied.
    #[inline]
    pub fn explain_sqr(&self, a: &[u64]) -> Method {
        call::method::<true>(self.ladder(), a, a)
    }

    /// [`mul`](crate::mul) with these settings.
    #[track_caller]
    pub fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        if let Err(error) = self.try_mul(out, a, b) {
            fail(error)
        }
    }

    /// [`sqr`](crate::sqr) with these settings.
    #[track_caller]
    pub fn sqr(&self, out: &mut [u64], a: &[u64]) {
        if let Err(error) = self.try_sqr(out, a) {
            fail(error)
        }
    }

    /// [`try_mul`](crate::try_mul) with these settings.
    pub fn try_mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        call::product::<false>(self.ladder(), out, a, b, Automatic)
    }

    /// [`try_sqr`](crate::try_sqr) with these settings.
    pub fn try_sqr(&self, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
        call::product::<true>(self.ladder(), out, a, a, Automatic)
    }

    /// The most limbs of scratch that a product of `a_len` and `b_len` limbs uses.
    pub fn mul_scratch_limbs(&self, a_len: usize, b_len: usize) -> Result<usize, Error> {
        call::mul_scratch(self.ladder(), a_len, b_len)
    }

    /// The most limbs of scratch that the square of `len` limbs uses.
    pub fn sqr_scratch_limbs(&self, len: usize) -> Result<usize, Error> {
        call::sqr_scratch(self.ladder(), len)
    }

    /// [`limbs::add`](crate::limbs::add) with these settings.
    #[must_use = "this is the carry"]
    #[track_caller]
    #[inline]
    pub fn add(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        self.kernels.add(out, a, b)
    }

    /// [`limbs::sub`](crate::limbs::sub) with these settings.
    #[must_use = "this is the borrow"]
    #[track_caller]
    #[inline]
    pub fn sub(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        self.kernels.sub(out, a, b)
    }

    /// [`limbs::shl`](crate::limbs::shl) with these settings.
    #[track_caller]
    #[inline]
    pub fn shl(&self, out: &mut [u64], a: &[u64], bits: u32) -> u64 {
        self.kernels.shl(out, a, bits)
    }

    /// [`limbs::shr`](crate::limbs::shr) with these settings.
    #[track_caller]
    #[inline]
    pub fn shr(&self, out: &mut [u64], a: &[u64], bits: u32) -> u64 {
        self.kernels.shr(out, a, bits)
    }
}

impl Default for Multiplier {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Multiplier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Multiplier")
            .field("backend", &self.backend())
            .field("algorithm", &self.algorithm)
            .field("thresholds", &self.thresholds())
            .field("parallel", &self.parallel)
            .finish()
    }
}
