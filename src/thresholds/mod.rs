//! The lengths at which one method takes over from another. They affect speed, never results.

mod key;

pub use key::Threshold;

use crate::arch::{Backend, Kind};
use core::fmt;

mod baked {
    use super::{Threshold, Thresholds};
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
    pub const NEVER: usize = usize::MAX;

    const NONE: Self = Self([Self::NEVER; Threshold::ALL.len()]);

    /// The profile built into the library for `backend`.
    pub const fn baked(backend: Backend) -> Self {
        Self::baked_for(backend.kind())
    }

    pub(crate) const fn baked_for(kind: Kind) -> Self {
        match kind {
            Kind::Scalar => baked::SCALAR,
            Kind::Avx2 | Kind::Avx2Adx => baked::AVX2,
            Kind::Avx512 | Kind::Model => baked::AVX512,
            Kind::Neon => baked::NEON,
        }
    }

    /// The value of one threshold, in limbs.
    #[inline]
    pub const fn get(&self, threshold: Threshold) -> usize {
        self.0[threshold as usize]
    }

    /// Replaces one value, raised to [`Threshold::minimum`] if it is under that.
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
