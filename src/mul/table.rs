//! The jump table: the ladder's answers for the short shapes that one kernel can do, on the current back end.
//!
//! It is empty until [`current`] has run. No lock guards it: racing threads store the same values,
//! and an empty entry only sends a call the long way.
//!
//! Callers say whether their operands are `SECRET`. Those get only kernels that do not branch on values.

use super::call::MAX_PRODUCT_LIMBS;
use super::ladder::{Basecase, Ladder, Rung, StackRung, mul_basecase, sqr_basecase};
use super::{basecase, words};
use crate::arch::portable::mul_add;
use crate::arch::{Entry, Product, off_the_straight_path, try_kernel};
use crate::kernels::Kernels;
use core::ptr::{from_ref, null_mut};
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicPtr, AtomicUsize};

/// Lengths under this have entries. A power of two, so that one comparison tests two lengths.
const SIDE: usize = 32;

struct Table {
    /// `[secret][n][m]`
    products: [[[Entry<Product>; SIDE]; SIDE]; 2],
    /// `[secret][n]`
    squares: [[Entry<Product>; SIDE]; 2],
    /// `[m]`: a kernel on words for `n × m` limbs, and the bound that `n` must be under.
    strips: [(Entry<Product>, AtomicUsize); SIDE],
    /// Null until the rest is filled.
    kernels: AtomicPtr<Kernels>,
}

static TABLE: Table = Table {
    products: [const { [const { [const { Entry::empty() }; _] }; _] }; _],
    squares: [const { [const { Entry::empty() }; _] }; _],
    strips: [const { (Entry::empty(), AtomicUsize::new(0)) }; _],
    kernels: AtomicPtr::new(null_mut()),
};

/// [`Kernels::current`], for the calls that found no entry. The first of them fills the table.
#[inline]
pub(crate) fn current() -> &'static Kernels {
    // SAFETY: it is null, or points to a value that never changes and is never freed.
    unsafe { TABLE.kernels.load(Acquire).as_ref() }.unwrap_or_else(fill)
}

#[cold]
fn fill() -> &'static Kernels {
    let kernels = Kernels::current();
    let ladder = Ladder::automatic(kernels);
    for n in 1..SIDE {
        let public = if ladder.probes_sqr(n) { None } else { quadratic(ladder.sqr_rung(n)) };
        for (secret, rung) in [(false, public), (true, Some(sqr_basecase(kernels, n, true)))] {
            TABLE.squares[usize::from(secret)][n]
                .set(rung.and_then(|rung| basecase::kernel::<true>(kernels, rung, n, n, secret)));
        }
        for m in 1..SIDE {
            let (long, short) = (n.max(m), n.min(m));
            for (secret, rung) in
                [(false, certain_basecase(ladder, long, short)), (true, Some(mul_basecase(kernels, long, short, true)))]
            {
                TABLE.products[usize::from(secret)][n][m]
                    .set(rung.and_then(|rung| basecase::kernel::<false>(kernels, rung, n, m, secret)));
            }
        }
    }
    for m in 1..SIDE {
        TABLE.strips[m].0.set(words::product_kernel(kernels.words(), SIDE, m));
        TABLE.strips[m].1.store(strip_bound(ladder, m), Relaxed);
    }
    TABLE.kernels.store(from_ref(kernels).cast_mut(), Release);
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

/// The least `n ≥ SIDE` for which an `n × m` product leaves words. If that is past `SIDE`, a longer one never
/// comes back to them.
fn strip_bound(ladder: Ladder, m: usize) -> usize {
    let on_words = |n| certain_basecase(ladder, n, m) == Some(Basecase::Words);
    let (mut low, mut high) = (SIDE, if on_words(SIDE) { MAX_PRODUCT_LIMBS - m + 1 } else { SIDE });
    while low < high {
        let middle = low.midpoint(high);
        if on_words(middle) { low = middle + 1 } else { high = middle }
    }
    low
}

/// The kernel for an `n × m` product. It returns the top limb.
#[inline(always)]
pub(crate) fn product<const SECRET: bool>(n: usize, m: usize) -> Option<Product> {
    if n | m < SIDE {
        return TABLE.products[usize::from(SECRET)][n][m].get();
    }
    off_the_straight_path();
    let (entry, bound) = TABLE.strips.get(m)?;
    if n < bound.load(Relaxed) { entry.get() } else { None }
}

/// The kernel for the square of `n` limbs.
#[inline(always)]
pub(crate) fn square<const SECRET: bool>(n: usize) -> Option<Product> {
    TABLE.squares[usize::from(SECRET)].get(n)?.get()
}

/// Writes `a·b` if the table can and the lengths agree, and returns whether it did.
#[inline(always)]
pub(super) fn jump_mul<const SECRET: bool>(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    if let ([low, high], &[a], &[b]) = (&mut *out, a, b) {
        (*low, *high) = mul_add(a, b, 0, 0);
        return true;
    }
    // SAFETY: the kernel is the one for these lengths.
    unsafe { try_kernel(product::<SECRET>(a.len(), b.len()), out, a, b) }
}

/// [`jump_mul`] for a square.
#[inline(always)]
pub(super) fn jump_sqr<const SECRET: bool>(out: &mut [u64], a: &[u64]) -> bool {
    if a.len() == 1 {
        return jump_mul::<SECRET>(out, a, a);
    }
    // SAFETY: the kernel is the one for this length.
    unsafe { try_kernel(square::<SECRET>(a.len()), out, a, a) }
}

/// [`jump_mul`] in constant time.
#[inline(always)]
pub(crate) fn try_mul(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    jump_mul::<true>(out, a, b)
}

/// [`jump_sqr`] in constant time.
#[inline(always)]
pub(crate) fn try_sqr(out: &mut [u64], a: &[u64]) -> bool {
    jump_sqr::<true>(out, a)
}
