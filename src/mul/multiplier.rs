//! A value that fixes back end, algorithm and thresholds.

use super::dispatch::Dispatch;
use super::{Algorithm, entry, fixed_time, table};
use crate::arch::{Backend, Kernel};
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
    parallel: bool,
}

impl Multiplier {
    /// The settings of [`mul`](crate::mul) and [`sqr`](crate::sqr).
    ///
    /// ```
    /// assert_eq!(nikhilam::Multiplier::new().backend(), nikhilam::Backend::current());
    /// ```
    pub fn new() -> Self {
        Self::for_backend(Backend::current())
    }

    /// On `backend`, with its baked thresholds.
    ///
    /// ```
    /// use nikhilam::{Backend, Multiplier};
    ///
    /// for backend in Backend::available() {
    ///     assert_eq!(Multiplier::for_backend(backend).backend(), backend);
    /// }
    /// ```
    pub const fn for_backend(backend: Backend) -> Self {
        Self { kernels: Kernels::new(backend), algorithm: Algorithm::Auto, parallel: false }
    }

    /// Replaces the algorithm.
    ///
    /// ```
    /// use nikhilam::{Algorithm, Multiplier};
    ///
    /// assert_eq!(Multiplier::new().with_algorithm(Algorithm::Ntt).algorithm(), Algorithm::Ntt);
    /// ```
    #[must_use]
    pub const fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Replaces the thresholds.
    ///
    /// ```
    /// use nikhilam::{Method, Multiplier, Threshold};
    ///
    /// let early = Multiplier::new().thresholds().with(Threshold::MulKaratsuba, 2);
    /// let multiplier = Multiplier::new().with_thresholds(early);
    /// assert_eq!(multiplier.explain_mul(&[1, 2], &[3, 4]), Method::Karatsuba);
    /// ```
    #[must_use]
    pub const fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { kernels: Kernels::with_thresholds(self.backend(), thresholds), ..self }
    }

    /// Lets large products use the threads of the current rayon pool.
    ///
    /// It is off by default, so that a dependency which turns on the feature starts no threads in
    /// a program that did not ask for them.
    ///
    /// ```
    /// let (a, mut out) = (vec![3; 70_000], vec![0; 140_000]);
    /// nikhilam::Multiplier::new().with_parallel(true).sqr(&mut out, &a);
    /// assert_eq!(out[..3], [9, 18, 27]);
    /// ```
    #[cfg(feature = "parallel")]
    #[must_use]
    pub const fn with_parallel(self, parallel: bool) -> Self {
        Self { parallel, ..self }
    }

    /// Its back end.
    ///
    /// ```
    /// assert!(!nikhilam::Multiplier::new().backend().name().is_empty());
    /// ```
    pub const fn backend(&self) -> Backend {
        self.kernels.backend()
    }

    /// Its algorithm.
    ///
    /// ```
    /// assert_eq!(nikhilam::Multiplier::new().algorithm(), nikhilam::Algorithm::Auto);
    /// ```
    pub const fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Its thresholds.
    ///
    /// ```
    /// use nikhilam::{Backend, Multiplier, Thresholds};
    ///
    /// assert_eq!(Multiplier::new().thresholds(), Thresholds::baked(Backend::current()));
    /// ```
    pub const fn thresholds(&self) -> Thresholds {
        self.kernels.thresholds
    }

    #[inline]
    pub(crate) const fn kernels(&self) -> &Kernels {
        &self.kernels
    }

    #[inline]
    pub(super) fn dispatch(&self) -> Dispatch<'_> {
        Dispatch { kernels: &self.kernels, algorithm: self.algorithm, parallel: self.parallel }
    }

    /// Stands in for the free functions' jump table, so that a tuner sees what a shape gains from it.
    #[inline]
    fn jump(&self, kernel: impl FnOnce(&Kernels) -> Option<Kernel>) -> Option<Kernel> {
        if self.algorithm == Algorithm::Auto { kernel(&self.kernels) } else { None }
    }

    /// [`mul`](crate::mul) with these settings.
    ///
    /// ```
    /// let mut out = [0; 2];
    /// nikhilam::Multiplier::new().mul(&mut out, &[95], &[96]);
    /// assert_eq!(out, [9120, 0]);
    /// ```
    #[track_caller]
    pub fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        if let Err(error) = self.try_mul(out, a, b) {
            fail(error)
        }
    }

    /// [`sqr`](crate::sqr) with these settings.
    ///
    /// ```
    /// let mut out = [0; 2];
    /// nikhilam::Multiplier::new().sqr(&mut out, &[95]);
    /// assert_eq!(out, [9025, 0]);
    /// ```
    #[track_caller]
    pub fn sqr(&self, out: &mut [u64], a: &[u64]) {
        if let Err(error) = self.try_sqr(out, a) {
            fail(error)
        }
    }

    /// [`try_mul`](crate::try_mul) with these settings.
    ///
    /// ```
    /// assert!(nikhilam::Multiplier::new().try_mul(&mut [0; 3], &[95], &[96]).is_err());
    /// ```
    pub fn try_mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        let kernel = self.jump(|kernels| fixed_time::product_kernel(kernels, a.len(), b.len()));
        // SAFETY: the kernel is the one for these lengths.
        if unsafe { table::try_kernel(kernel, out, a, b) } {
            return Ok(());
        }
        entry::mul_with(self.dispatch(), out, a, b)
    }

    /// [`try_sqr`](crate::try_sqr) with these settings.
    ///
    /// ```
    /// assert!(nikhilam::Multiplier::new().try_sqr(&mut [0; 2], &[95]).is_ok());
    /// ```
    pub fn try_sqr(&self, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
        let kernel = self.jump(|kernels| fixed_time::square_kernel(kernels, a.len()));
        // SAFETY: the kernel is the one for this length.
        if unsafe { table::try_kernel(kernel, out, a, a) } {
            return Ok(());
        }
        entry::sqr_with(self.dispatch(), out, a)
    }

    /// The most limbs of scratch that a product of `a_len` and `b_len` limbs uses.
    ///
    /// ```
    /// assert!(nikhilam::Multiplier::new().mul_scratch_limbs(100_000, 100_000)? <= 5 * 200_000);
    /// # Ok::<(), nikhilam::Error>(())
    /// ```
    pub fn mul_scratch_limbs(&self, a_len: usize, b_len: usize) -> Result<usize, Error> {
        self.dispatch().mul_scratch(a_len, b_len)
    }

    /// The most limbs of scratch that the square of `len` limbs uses.
    ///
    /// ```
    /// assert!(nikhilam::Multiplier::new().sqr_scratch_limbs(100_000)? <= 5 * 200_000);
    /// # Ok::<(), nikhilam::Error>(())
    /// ```
    pub fn sqr_scratch_limbs(&self, len: usize) -> Result<usize, Error> {
        self.dispatch().sqr_scratch(len)
    }

    /// [`limbs::add`](crate::limbs::add) with these settings.
    ///
    /// ```
    /// let mut out = [0; 2];
    /// assert!(!nikhilam::Multiplier::new().add(&mut out, &[u64::MAX, 7], &[1]));
    /// assert_eq!(out, [0, 8]);
    /// ```
    #[must_use = "this is the carry"]
    #[track_caller]
    pub fn add(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        self.kernels.add(out, a, b)
    }

    /// [`limbs::sub`](crate::limbs::sub) with these settings.
    ///
    /// ```
    /// let mut out = [0; 2];
    /// assert!(nikhilam::Multiplier::new().sub(&mut out, &[0, 0], &[1]));
    /// assert_eq!(out, [u64::MAX; 2]);
    /// ```
    #[must_use = "this is the borrow"]
    #[track_caller]
    pub fn sub(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        self.kernels.sub(out, a, b)
    }

    /// [`limbs::shl`](crate::limbs::shl) with these settings.
    ///
    /// ```
    /// let mut out = [0; 2];
    /// assert_eq!(nikhilam::Multiplier::new().shl(&mut out, &[1 << 63, 1], 1), 0);
    /// assert_eq!(out, [0, 3]);
    /// ```
    #[track_caller]
    pub fn shl(&self, out: &mut [u64], a: &[u64], bits: u32) -> u64 {
        self.kernels.shl(out, a, bits)
    }

    /// [`limbs::shr`](crate::limbs::shr) with these settings.
    ///
    /// ```
    /// let mut out = [0; 2];
    /// assert_eq!(nikhilam::Multiplier::new().shr(&mut out, &[0, 3], 1), 0);
    /// assert_eq!(out, [1 << 63, 1]);
    /// ```
    #[track_caller]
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
