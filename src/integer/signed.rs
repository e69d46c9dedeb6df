//! The passes that signs and roundings add to an operation on magnitudes.

use crate::kernels::Kernels;
use crate::limbs::{add_limb, no_carry};

/// Adds `term` to `sum`, which has room for the carry, or subtracts it. Returns whether the difference is negative;
/// `sum` is then its magnitude.
#[inline]
pub fn accumulate(sum: &mut [u64], term: &[u64], subtract: bool) -> bool {
    let kernels = Kernels::current();
    if !subtract {
        no_carry(kernels.add_assign(sum, term));
        return false;
    }
    let negative = kernels.sub_assign(sum, term);
    if negative {
        sum.iter_mut().for_each(|limb| *limb = !*limb);
        increment(sum);
    }
    negative
}

/// Replaces a residue `x` that is not zero by `m − x`. Both have the same length.
#[inline]
pub fn complement(x: &mut [u64], m: &[u64]) {
    if x.iter().any(|&limb| limb != 0) {
        no_carry(Kernels::current().sub_from(x, m));
    }
}

/// Adds one to `x`, which has room for the carry.
#[inline]
pub fn increment(x: &mut [u64]) {
    no_carry(add_limb(x, 1));
}
