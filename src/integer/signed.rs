//! The passes that signs and roundings add to an operation on magnitudes.

use crate::kernels::Kernels;
use crate::limbs::{add_arrays, add_limb, no_carry, sub_arrays, sub_limb};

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
        negate(sum);
    }
    negative
}

/// [`accumulate`] with no call, for a term of `N` limbs.
#[inline(always)]
pub fn accumulate_array<const N: usize>(sum: &mut [u64], term: [u64; N], subtract: bool) -> bool {
    let (low, high) = sum.split_first_chunk_mut().expect("the sum has room");
    let carry;
    if !subtract {
        (*low, carry) = add_arrays(*low, term);
        no_carry(add_limb(high, carry.into()));
        return false;
    }
    (*low, carry) = sub_arrays(*low, term);
    let negative = sub_limb(high, carry.into());
    if negative {
        negate(sum);
    }
    negative
}

/// From the two's complement of a negative number to its magnitude.
#[inline]
fn negate(x: &mut [u64]) {
    x.iter_mut().for_each(|limb| *limb = !*limb);
    increment(x);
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
