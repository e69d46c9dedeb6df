//! Tells dense operands from those worth a closer look, by reading a fixed number of limbs.

/// Whether a limb could belong to a run: it is zero or all ones.
#[inline(always)]
pub(super) fn is_fill(limb: u64) -> bool {
    limb.wrapping_add(1) <= 1
}

/// Whether `a` may have a run long enough to pay. A random operand fails but for a chance of 2^−59.
///
/// Evenly spaced samples meet any run that is longer than their spacing. Under 256 limbs, a run
/// shorter than a quarter saves less than the shortcut costs; beyond, a sixteenth saves about 3%.
#[inline(always)]
pub(crate) fn may_have_runs(a: &[u64]) -> bool {
    if a.len() < 256 { samples::<4>(a) } else { many_samples(a) }
}

#[inline(never)]
fn many_samples(a: &[u64]) -> bool {
    samples::<16>(a)
}

#[inline(always)]
fn samples<const COUNT: usize>(a: &[u64]) -> bool {
    // Off the simple fractions of the length, where a Solinas number has its islands.
    let spacing = a.len() / COUNT;
    let first = spacing - spacing * 3 / 8;
    (0..COUNT).any(|i| a.get(first + i * spacing).is_some_and(|&limb| is_fill(limb)))
}
