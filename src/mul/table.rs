//! The jump table: the ladder's answers for the short shapes that one kernel can do, on the current back end.
//!
//! It is empty until [`current`] has run. No lock guards it: racing threads store the same values,
//! and an empty entry only sends a call the long way. Every kernel in it is constant-time.

use super::basecase;
use super::call::MAX_PRODUCT_LIMBS;
use super::ladder::{Basecase, Ladder, Rung, StackRung};
use crate::arch::{Kernel, STRIP, try_kernel};
use crate::kernels::Kernels;
use core::mem::transmute;
use core::ptr::{from_ref, null_mut};
use core::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::Relaxed};

/// Lengths under this have entries. A power of two, so that one comparison tests two lengths.
const SIDE: usize = 32;

/// An `Option<Kernel>`.
struct Entry(AtomicPtr<()>);

impl Entry {
    const fn empty() -> Self {
        Self(AtomicPtr::new(null_mut()))
    }

    #[inline(always)]
    fn get(&self) -> Option<Kernel> {
        // SAFETY: it is null, or what `set` stored.
        unsafe { transmute::<*mut (), Option<Kernel>>(self.0.load(Relaxed)) }
    }

    fn set(&self, kernel: Option<Kernel>) {
        self.0.store(kernel.map_or(null_mut(), |kernel| kernel as *mut ()), Relaxed);
    }
}

struct Table {
    products: [[Entry; SIDE]; SIDE],
    squares: [Entry; SIDE],
    /// `[m]`: a kernel for `n × m` limbs, and the bound that `n` must be under.
    strips: [(Entry, AtomicUsize); STRIP + 1],
    /// Null until the rest is filled.
    kernels: AtomicPtr<Kernels>,
}

static TABLE: Table = Table {
    products: [const { [const { Entry::empty() }; _] }; _],
    squares: [const { Entry::empty() }; _],
    strips: [const { (Entry::empty(), AtomicUsize::new(0)) }; _],
    kernels: AtomicPtr::new(null_mut()),
};

/// [`Kernels::current`], for the calls that found no entry. The first of them fills the table.
#[inline]
pub(crate) fn current() -> &'static Kernels {
    // SAFETY: it is null or points into a static that never changes.
    unsafe { TABLE.kernels.load(Relaxed).as_ref() }.unwrap_or_else(fill)
}

#[cold]
fn fill() -> &'static Kernels {
    let kernels = Kernels::current();
    let ladder = Ladder::automatic(kernels);
    for n in 1..SIDE {
        let rung = (!ladder.probes_sqr(n)).then(|| ladder.sqr_rung(n));
        TABLE.squares[n].set(rung.and_then(quadratic).and_then(|rung| basecase::square_kernel(kernels, rung, n)));
        for m in 1..SIDE {
            let rung = certain_basecase(ladder, n.max(m), n.min(m));
            TABLE.products[n][m].set(rung.and_then(|rung| basecase::product_kernel(kernels, rung, n, m)));
        }
    }
    for m in 1..=STRIP {
        TABLE.strips[m].0.set(Some(kernels.words().mul_strip[m - 1]));
        TABLE.strips[m].1.store(strip_bound(ladder, m), Relaxed);
    }
    TABLE.kernels.store(from_ref(kernels).cast_mut(), Relaxed);
    kernels
}

fn quadratic(rung: Rung) -> Option<Basecase> {
    if let Rung::Stack(StackRung::Basecase(basecase)) = rung { Some(basecase) } else { None }
}

/// The basecase of an `n × m` product, `n ≥ m`, if the ladder takes one whatever the operands.
#[inline(never)]
fn certain_basecase(ladder: Ladder, n: usize, m: usize) -> Option<Basecase> {
    if ladder.probes_mul(m) { None } else { quadratic(ladder.mul_rung(n, m)) }
}

/// The least `n ≥ SIDE` for which an `n × m` product leaves words. A longer one never comes back to them.
fn strip_bound(ladder: Ladder, m: usize) -> usize {
    let (mut low, mut high) = (SIDE, MAX_PRODUCT_LIMBS - m + 1);
    while low < high {
        let middle = low.midpoint(high);
        if certain_basecase(ladder, middle, m) == Some(Basecase::Words) { low = middle + 1 } else { high = middle }
    }
    low
}

/// The kernel for an `n × m` product. It returns the top limb.
#[inline(always)]
pub(crate) fn product(n: usize, m: usize) -> Option<Kernel> {
    if n | m < SIDE {
        return TABLE.products[n][m].get();
    }
    let (entry, bound) = TABLE.strips.get(m)?;
    if n < bound.load(Relaxed) { entry.get() } else { None }
}

/// The kernel for the square of `n` limbs.
#[inline(always)]
pub(crate) fn square(n: usize) -> Option<Kernel> {
    TABLE.squares.get(n)?.get()
}

/// Writes `a·b` if the table can and the lengths agree, and returns whether it did.
#[inline(always)]
pub(crate) fn try_mul(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    if let ([low, high], &[a], &[b]) = (&mut *out, a, b) {
        let product = u128::from(a) * u128::from(b);
        (*low, *high) = (product as u64, (product >> 64) as u64);
        return true;
    }
    // SAFETY: the kernel is the one for these lengths.
    unsafe { try_kernel(product(a.len(), b.len()), out, a, b) }
}

/// [`try_mul`] for a square.
#[inline(always)]
pub(crate) fn try_sqr(out: &mut [u64], a: &[u64]) -> bool {
    if a.len() == 1 {
        return try_mul(out, a, a);
    }
    // SAFETY: the kernel is the one for this length.
    unsafe { try_kernel(square(a.len()), out, a, a) }
}
