//! A back end together with the thresholds that choose among its kernels.

use crate::arch::{Backend, Family, Kind, Words};
use crate::thresholds::{Threshold, Thresholds};
use core::ptr::{from_ref, null_mut};
use core::sync::atomic::{AtomicPtr, Ordering};

/// What every pass and every algorithm runs on.
#[derive(Clone, Copy)]
pub(crate) struct Kernels {
    backend: Backend,
    words: &'static Words,
    pub(crate) thresholds: Thresholds,
}

const FAMILIES: usize = Family::ALL.len();

/// The baked kernels of every kind of back end, on every family of CPUs.
static BAKED: [Kernels; Kind::ALL.len() * FAMILIES] = {
    // SAFETY: only the entry of a `Backend` value is ever used.
    let mut all = [Kernels::new(unsafe { Backend::assume(Kind::Scalar) }); _];
    let mut i = 0;
    while i < all.len() {
        // SAFETY: as above.
        all[i] = Kernels::new(unsafe { Backend::assume(Kind::ALL[i / FAMILIES]) }.on(Family::ALL[i % FAMILIES]));
        i += 1;
    }
    all
};

/// Null until the first call. No lock guards it: racing threads each work it out, and the first to finish wins.
static CURRENT: AtomicPtr<Kernels> = AtomicPtr::new(null_mut());

impl Kernels {
    /// With the baked thresholds.
    pub(crate) const fn new(backend: Backend) -> Self {
        Self::with_thresholds(backend, Thresholds::baked(backend))
    }

    pub(crate) const fn with_thresholds(backend: Backend, thresholds: Thresholds) -> Self {
        Self { backend, words: backend.words(), thresholds }
    }

    /// The kernels of the free functions, if they run on `backend`, and otherwise its baked ones.
    #[inline]
    pub(crate) fn baked(backend: Backend) -> &'static Self {
        Some(Self::current()).filter(|current| current.backend == backend).unwrap_or(Self::built_in(backend))
    }

    #[inline]
    fn built_in(backend: Backend) -> &'static Self {
        &BAKED[backend.kind() as usize * FAMILIES + backend.family() as usize]
    }

    /// The kernels of the free functions: those of [`Backend::current`], with any profile that the environment names.
    #[inline]
    pub(crate) fn current() -> &'static Self {
        // SAFETY: it is null or points to a value that never changes and is never freed.
        unsafe { CURRENT.load(Ordering::Acquire).as_ref() }.unwrap_or_else(Self::choose)
    }

    #[cold]
    fn choose() -> &'static Self {
        let (backend, chosen) = (Backend::current(), Self::built_in);
        #[cfg(feature = "profile")]
        let chosen = |backend| match Thresholds::from_environment(backend) {
            Some(thresholds) => &*Box::leak(Box::new(Self::with_thresholds(backend, thresholds))),
            None => chosen(backend),
        };
        let _ = CURRENT.compare_exchange(
            null_mut(),
            from_ref(chosen(backend)).cast_mut(),
            Ordering::AcqRel,
            Ordering::Acquire,
        );
        Self::current()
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
