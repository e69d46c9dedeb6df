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

/// The baked kernels of every kind of back end.
static BAKED: [Kernels; Kind::ALL.len()] = {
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

impl Kernels {
    /// With the baked thresholds.
    pub(crate) const fn new(backend: Backend) -> Self {
        Self::with_thresholds(backend, Thresholds::baked(backend))
    }

    pub(crate) const fn with_thresholds(backend: Backend, thresholds: Thresholds) -> Self {
        Self { backend, words: backend.words(), thresholds }
    }

    /// [`Kernels::new`], with nothing to work out.
    #[inline]
    pub(crate) fn baked(backend: Backend) -> &'static Self {
        &BAKED[backend.kind() as usize]
    }

    /// The kernels of [`Backend::current`].
    #[inline]
    pub(crate) fn current() -> &'static Self {
        Self::baked(Backend::current())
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

    /// Whether an `n × m` product, `n ≥ m`, is over a threshold that falls from its value for `equal` lengths to
    /// that for `thin` shapes in step with `m / n`, as that of any method with a cost for each call does.
    #[inline]
    pub(crate) fn shape_reaches(&self, equal: Threshold, thin: Threshold, n: usize, m: usize) -> bool {
        let (equal, thin) = (self.thresholds.get(equal), self.thresholds.get(thin));
        m >= equal || m >= thin && (m - thin + 1) as u128 * n as u128 > (equal - thin) as u128 * m as u128
    }
}
