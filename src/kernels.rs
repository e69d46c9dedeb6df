//! A back end together with the thresholds that choose among its kernels.

use crate::arch::{Backend, Kind, STRIP, Words};
use crate::thresholds::{Threshold, Thresholds};
use core::ptr;
use core::sync::atomic::{AtomicPtr, Ordering};

/// What every pass and every algorithm runs on.
#[derive(Clone, Copy)]
pub(crate) struct Kernels {
    backend: Backend,
    words: &'static Words,
    pub(crate) thresholds: Thresholds,
    /// The least of the thresholds above the basecases, for products and for squares.
    quadratic_under: [usize; 2],
    /// `[m − 1]`: an `n × m` product is one strip of words while `n` is under this.
    one_strip_under: [usize; STRIP],
}

/// An operand this long is always planned: it may deserve threads, or be over the limit.
const PLAIN_LIMBS: usize = 4096;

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

/// Null, or the entry of [`BAKED`] for [`Backend::current`].
static CURRENT: AtomicPtr<Kernels> = AtomicPtr::new(ptr::null_mut());

impl Kernels {
    /// With the baked thresholds.
    pub(crate) const fn new(backend: Backend) -> Self {
        Self::with_thresholds(backend, Thresholds::baked(backend))
    }

    pub(crate) const fn with_thresholds(backend: Backend, thresholds: Thresholds) -> Self {
        use Threshold::*;
        const fn least(thresholds: &Thresholds, keys: &[Threshold]) -> usize {
            let [first, rest @ ..] = keys else { return PLAIN_LIMBS };
            let (first, rest) = (thresholds.get(*first), least(thresholds, rest));
            if first < rest { first } else { rest }
        }
        let products = least(&thresholds, &[MulKaratsuba, MulToom3, ThinFft, MulFft, MulNtt]);
        let squares = least(&thresholds, &[SqrKaratsuba, SqrToom3, SqrFft, SqrNtt]);
        let (square, thin) = (thresholds.get(MulRadix52), thresholds.get(ThinRadix52));
        let (mut one_strip_under, mut m) = ([0; STRIP], 1);
        while m <= STRIP && m < products && m < thresholds.get(MulNearBase) {
            one_strip_under[m - 1] = match backend.has_ifma() {
                true if m >= square => 0,
                // Where `shape_reaches` turns true.
                true if m >= thin && square < PLAIN_LIMBS => (square - thin) * m / (m - thin + 1) + 1,
                _ => PLAIN_LIMBS,
            };
            m += 1;
        }
        Self { backend, words: backend.words(), thresholds, quadratic_under: [products, squares], one_strip_under }
    }

    /// The kernels of [`Backend::current`].
    #[inline]
    pub(crate) fn current() -> &'static Self {
        #[cold]
        fn choose() -> &'static Kernels {
            let kernels = &BAKED[Backend::current().kind() as usize];
            CURRENT.store(ptr::from_ref(kernels).cast_mut(), Ordering::Relaxed);
            kernels
        }
        Self::current_if_known().unwrap_or_else(choose)
    }

    /// [`Kernels::current`], if it has been called before.
    #[inline(always)]
    pub(crate) fn current_if_known() -> Option<&'static Self> {
        // SAFETY: it is null or points into a static that never changes.
        unsafe { CURRENT.load(Ordering::Relaxed).as_ref() }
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

    /// Whether an `n × m` product, `n ≥ m`, is over a threshold that falls from `square` to `thin`
    /// in step with `m / n`, as that of any method with a cost for each call does.
    #[inline]
    pub(crate) fn shape_reaches(&self, square: Threshold, thin: Threshold, n: usize, m: usize) -> bool {
        let (square, thin) = (self.thresholds.get(square), self.thresholds.get(thin));
        m >= square || m >= thin && (m - thin + 1) as u128 * n as u128 > (square - thin) as u128 * m as u128
    }

    /// Whether a product of these lengths is under every threshold above the basecases.
    #[inline]
    pub(crate) fn is_plain_product(&self, n: usize, m: usize) -> bool {
        n.min(m) < self.quadratic_under[0] && n.max(m) < PLAIN_LIMBS
    }

    /// Whether a product with these lengths, in this order, is a single strip of words.
    #[inline(always)]
    pub(crate) fn is_one_strip(&self, n: usize, m: usize) -> bool {
        self.one_strip_under.get(m.wrapping_sub(1)).is_some_and(|&limit| m <= n && n < limit)
    }

    /// [`Kernels::is_plain_product`] for a square.
    #[inline]
    pub(crate) fn is_plain_square(&self, n: usize) -> bool {
        n < self.quadratic_under[1]
    }
}
