//! The lengths at which one method takes over from another. They affect speed, never results.

#[cfg(feature = "profile")]
mod environment;
mod key;
#[cfg(feature = "profile")]
mod profile;

pub use key::Threshold;
#[cfg(feature = "profile")]
pub use profile::{Profile, ProfileError};

use crate::arch::{Backend, Family, Kind};
use core::fmt;

/// A profile as the build script leaves it.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "profile"), allow(dead_code))]
struct Baked {
    cpu: Option<&'static str>,
    estimate: bool,
    thresholds: Thresholds,
}

/// For each of [`Kind::ALL`], then of [`Family::ALL`].
static BAKED: [[Baked; Family::ALL.len()]; Kind::ALL.len()] = include!(concat!(env!("OUT_DIR"), "/profiles.rs"));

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
    pub const NEVER: usize = key::NEVER;

    /// The profile built into the library for `backend` on this family of CPUs.
    pub const fn baked(backend: Backend) -> Self {
        BAKED[backend.kind() as usize][backend.family() as usize].thresholds
    }

    /// Those of the profile that `NIKHILAM_PROFILE` names, if it can be used.
    #[cfg(feature = "profile")]
    pub(crate) fn from_environment(backend: Backend) -> Option<Self> {
        environment::named(backend).map(|profile| profile.thresholds(backend))
    }

    /// The value of one threshold, in limbs.
    #[inline]
    pub const fn get(&self, threshold: Threshold) -> usize {
        self.0[threshold as usize]
    }

    /// Replaces one value, raised to [`Threshold::minimum`] if it is under that.
    ///
    /// The keys for the variants of Karatsuba on limbs follow `mul_karatsuba` and `sqr_karatsuba`, so set those two first.
    #[must_use]
    pub const fn with(mut self, threshold: Threshold, limbs: usize) -> Self {
        threshold.set(&mut self.0, limbs);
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
    pub fn new(backend: Backend, cpu: &str, thresholds: Thresholds) -> Self {
        let backend = Kind::names().find(|&name| name == backend.name());
        Self { backend, cpu: Some(cpu.into()), estimate: false, values: thresholds.0.map(Some) }
    }

    /// The profile built into the library for `backend`.
    pub fn baked(backend: Backend) -> Self {
        let Baked { cpu, estimate, thresholds } = BAKED[backend.kind() as usize][backend.family() as usize];
        Self { cpu: cpu.map(Into::into), estimate, ..Self::new(backend, "", thresholds) }
    }

    /// Its values, and for each key that it lacks the one baked in for `backend`.
    pub fn thresholds(&self, backend: Backend) -> Thresholds {
        Thresholds(self.over(Thresholds::baked(backend).0))
    }
}
