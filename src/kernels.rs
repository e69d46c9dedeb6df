//! A back end together with the thresholds that choose among its kernels.

use crate::arch::{Backend, Kind, Words};
use crate::thresholds::{Threshold, Thresholds};

/// What every pass and every algorithm runs on.
#[derive(Clone, Copy)]
pub(crate) struct Kernels {
    backend: Backend,
    words: &'static Words,
    pub(crate) thresholds: Thresholds,
}

impl Kernels {
    /// With the baked thresholds.
    pub(crate) const fn new(backend: Backend) -> Self {
        Self { backend, words: backend.words(), thresholds: Thresholds::baked(backend) }
    }

    /// The kernels of [`Backend::current`].
    #[inline]
    pub(crate) fn current() -> &'static Self {
        static BY_KIND: [Kernels; Kind::ALL.len()] = {
            // SAFETY: only the entry of a `Backend` value is ever used.
            let mut all = [Kernels::new(unsafe { Backend::assume(Kind::Scalar) }); Kind::ALL.len()];
            let mut i = 0;
            while i < all.len() {
                // SAFETY: as above.
                all[i] = Kernels::new(unsafe { Backend::assume(Kind::ALL[i]) });
                i += 1;
            }
            all
        };
        &BY_KIND[Backend::current().kind() as usize]
    }

    #[inline]
    pub(crate) const fn backend(&self) -> Backend {
        self.backend
    }

    #[inline]
    pub(crate) const fn words(&self) -> &'static Words {
        self.words
    }

    /// Whether `limbs` is at or over a threshold.
    #[inline]
    pub(crate) fn reaches(&self, threshold: Threshold, limbs: usize) -> bool {
        limbs >= self.thresholds.get(threshold)
    }
}
