//! Estimates of time, for choosing between the shortcut and the dense product.
//!
//! They follow the thresholds, so a tuned profile moves them too. The constants are fitted to a
//! Zen 5 core, and guessed for NEON; only their ratios matter.

use super::islands::Island;
use crate::kernels::Kernels;
use crate::thresholds::Threshold;

/// Costs count sixteenths of a cycle.
const CYCLE: u64 = 16;

/// A term that is worked in registers.
pub(super) const SHORT_TERM: u64 = 40 * CYCLE;

/// Setting up any other term.
const SET_UP: u64 = 70 * CYCLE;

/// A term that is a product of `n` and `m` limbs: its set-up, its product, and copying and adding it.
#[inline(always)]
pub(super) fn term(kernels: &Kernels, n: usize, m: usize, square: bool) -> u64 {
    SET_UP + (n + m) as u64 * CYCLE / 2 + dense(kernels, n, m, square)
}

/// A lower bound on all the terms of a product: no pair of limbs is cheaper than in the largest.
pub(super) fn least(kernels: &Kernels, rows: &[Island], columns: &[Island]) -> u64 {
    // The longest island, and the total length in sixteenths of it.
    let [(n, n_share), (m, m_share)] = [rows, columns].map(|islands| {
        let longest = islands.iter().map(Island::len).max().unwrap_or(1);
        (longest, 16 * islands.iter().map(|island| island.len() as u64).sum::<u64>() / longest as u64)
    });
    (rows.len() * columns.len()) as u64 * SET_UP
        + (term(kernels, n, m, false) - SET_UP).saturating_mul(n_share * m_share) / 256
}

/// A dense product of `n` and `m` limbs. A square takes about two thirds of that at every length.
#[inline(always)]
pub(super) fn dense(kernels: &Kernels, n: usize, m: usize, square: bool) -> u64 {
    let (n, m) = (n.max(m), n.min(m));
    let (transforms, karatsuba) = if square {
        (kernels.reaches(Threshold::SqrFft, n), Threshold::SqrKaratsuba)
    } else {
        (kernels.shape_reaches(Threshold::MulFft, Threshold::ThinFft, n, m), Threshold::MulKaratsuba)
    };
    let in_digits = if square { Threshold::SqrDigitKaratsuba } else { Threshold::MulDigitKaratsuba };
    let mut product = n as u64 * row(kernels, m, if kernels.backend().has_ifma() { in_digits } else { karatsuba });
    // The lesser of the two, so that dropping under a threshold never looks like a saving.
    if transforms {
        product = product.min(transform(kernels, n, m));
    }
    if square { product / 16 * 11 } else { product }
}

/// For each limb of the long operand, when the short one has `m`.
#[inline]
fn row(kernels: &Kernels, m: usize, karatsuba: Threshold) -> u64 {
    let mut levels = 0;
    while kernels.reaches(karatsuba, m >> levels) {
        levels += 1;
    }
    // The leaves' length keeps its fraction, or a limb less would seem to save several percent.
    let leaf = |per_limb: u64| (m as u64 * per_limb) >> levels;
    let words = CYCLE / 2 + leaf(kernels.backend().description().word_cost);
    let basecase = if kernels.backend().has_ifma() { words.min(44 + leaf(3)) } else { words };
    // Karatsuba makes three products of half the length, and a few passes, which in digits have no carries.
    let passes = if kernels.backend().has_ifma() { CYCLE } else { 8 * CYCLE };
    (0..levels).fold(basecase, |half, _| half * 3 / 2 + passes)
}

/// It is cut to the short operand, so only that length enters the logarithm.
#[inline]
fn transform(kernels: &Kernels, n: usize, m: usize) -> u64 {
    let level = kernels.backend().description().transform_cost;
    // `log₂ m + 3` in sixteenths, with straight lines between the powers of two.
    let whole = m.max(1).ilog2();
    let levels = 16 * u64::from(whole + 2) + ((16 * m as u64) >> whole);
    (n + m) as u64 * level * levels / 16
}
