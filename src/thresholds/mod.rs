//! The lengths at which one method takes over from another. They affect speed, never results.

mod key;
#[cfg(feature = "profile")]
mod profile;

pub use key::Threshold;
#[cfg(feature = "profile")]
pub use profile::{Profile, ProfileError};

use crate::arch::{Backend, Kind};
use core::fmt;

/// A profile as the build script leaves it.
#[cfg_attr(not(feature = "profile"), allow(dead_code))]
struct Baked {
    cpu: Option<&'static str>,
    estimate: bool,
    thresholds: Thresholds,
}

impl Baked {
    const fn of(kind: Kind) -> Self {
        match kind {
            Kind::Scalar => baked::SCALAR,
            Kind::Avx2 | Kind::Avx2Adx => baked::AVX2,
            Kind::Avx512 | Kind::Model => baked::AVX512,
            Kind::Neon => baked::NEON,
        }
    }
}

mod baked {
    use super::{Baked, Thresholds};
    include!(concat!(env!("OUT_DIR"), "/profiles.rs"));
}

/// A value for each [`Threshold`]. Any combination gives exact products.
///
/// ```
/// use nikhilam::{Backend, Threshold, Thresholds};
///
/// let thresholds = Thresholds::baked(Backend::current()).with(Threshold::MulKaratsuba, 40);
/// assert_eq!(thresholds.get(Threshold::MulKaratsuba), 40);
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Thresholds([usize; Threshold::ALL.len()]);

impl Thresholds {
    /// The value that turns a method off.
    ///
    /// ```
    /// use nikhilam::{Multiplier, Threshold, Thresholds};
    ///
    /// let without_fft = Multiplier::new().thresholds().with(Threshold::MulFft, Thresholds::NEVER);
    /// assert_eq!(without_fft.get(Threshold::MulFft), Thresholds::NEVER);
    /// ```
    pub const NEVER: usize = usize::MAX;

    /// The profile built into the library for `backend`.
    ///
    /// ```
    /// use nikhilam::{Backend, Multiplier, Thresholds};
    ///
    /// assert_eq!(Thresholds::baked(Backend::current()), Multiplier::new().thresholds());
    /// ```
    pub const fn baked(backend: Backend) -> Self {
        Baked::of(backend.kind()).thresholds
    }

    /// The value of one threshold, in limbs.
    ///
    /// ```
    /// assert!(nikhilam::Multiplier::new().thresholds().get(nikhilam::Threshold::MulKaratsuba) >= 2);
    /// ```
    #[inline]
    pub const fn get(&self, threshold: Threshold) -> usize {
        self.0[threshold as usize]
    }

    /// Replaces one value, raised to [`Threshold::minimum`] if it is under that.
    ///
    /// ```
    /// use nikhilam::{Multiplier, Threshold};
    ///
    /// let thresholds = Multiplier::new().thresholds().with(Threshold::MulKaratsuba, 0);
    /// assert_eq!(thresholds.get(Threshold::MulKaratsuba), 2);
    /// ```
    #[must_use]
    pub const fn with(mut self, threshold: Threshold, limbs: usize) -> Self {
        let minimum = threshold.minimum();
        self.0[threshold as usize] = if limbs < minimum { minimum } else { limbs };
        self
    }
}

impl fmt::Debug for Thresholds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(Threshold::ALL.iter().map(|&key| (key.name(), self.get(key)))).finish()
    }
}

#[cfg(feature = "profile")]
impl Profile {
    /// A record of `thresholds`, as measured for `backend` on `cpu`.
    ///
    /// ```
    /// use nikhilam::{Backend, Profile, Thresholds};
    ///
    /// let backend = Backend::current();
    /// let profile = Profile::new(backend, "my CPU", Thresholds::baked(backend));
    /// assert!(profile.to_string().contains("cpu = \"my CPU\""));
    /// ```
    pub fn new(backend: Backend, cpu: &str, thresholds: Thresholds) -> Self {
        let backend = profile::BACKENDS.into_iter().find(|&name| name == backend.name());
        Self { backend, cpu: Some(cpu.into()), estimate: false, values: thresholds.0.map(Some) }
    }

    /// The profile built into the library for `backend`.
    ///
    /// ```
    /// use nikhilam::{Backend, Profile, Thresholds};
    ///
    /// let backend = Backend::current();
    /// assert_eq!(Profile::baked(backend).thresholds(backend), Thresholds::baked(backend));
    /// ```
    pub fn baked(backend: Backend) -> Self {
        let Baked { cpu, estimate, thresholds } = Baked::of(backend.kind());
        Self { cpu: cpu.map(Into::into), estimate, ..Self::new(backend, "", thresholds) }
    }

    /// Its values, and for each key that it lacks the one baked in for `backend`.
    ///
    /// ```
    /// use nikhilam::{Backend, Multiplier, Profile};
    ///
    /// let profile: Profile = "version = 1\n[thresholds]\nmul_fft = 300".parse()?;
    /// let multiplier = Multiplier::new().with_thresholds(profile.thresholds(Backend::current()));
    /// assert_eq!(multiplier.thresholds().get(nikhilam::Threshold::MulFft), 300);
    /// # Ok::<(), nikhilam::ProfileError>(())
    /// ```
    pub fn thresholds(&self, backend: Backend) -> Thresholds {
        let defaults = Thresholds::baked(backend).0;
        Thresholds(core::array::from_fn(|index| self.values[index].unwrap_or(defaults[index])))
    }
}
