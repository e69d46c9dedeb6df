//! Choices made with masks, all ones or all zeros, in place of branches.

use super::secret::{Secret, passes};
use crate::kernels::Kernels;

/// `x += y & mask`, wrapping, for equal lengths.
#[inline(always)]
pub(crate) fn add_masked(x: &mut [Secret], y: &[Secret], mask: Secret) {
    let mut carry = Secret::ZERO;
    for (x, &y) in x.iter_mut().zip(y) {
        (*x, carry) = x.carrying_add(y & mask, carry);
    }
}

/// Adds `carry` to `x`, passing through every limb wherever it stops. Returns the carry out.
#[inline(always)]
pub(crate) fn carry_through(x: &mut [Secret], mut carry: Secret) -> Secret {
    for x in x {
        (*x, carry) = x.carrying_add(carry, Secret::ZERO);
    }
    carry
}

/// `x = −x`, wrapping, if the mask is set.
#[inline(always)]
pub(crate) fn negate_masked(x: &mut [Secret], mask: Secret) {
    x.iter_mut().for_each(|limb| *limb = *limb ^ mask);
    carry_through(x, mask & 1);
}

/// Subtracts `m` from `x`, whose top bit is `carry`, unless that would make it negative.
#[inline]
pub(crate) fn subtract_once(kernels: &Kernels, x: &mut [Secret], carry: Secret, m: &[Secret]) {
    let borrow = passes::sub_assign(kernels, x, m);
    add_masked(x, m, (borrow & !carry).mask());
}

/// Shifts `x`, which is not zero, left until its top bit is set. `scratch` is as long.
///
/// The distance is secret, so each power of two is tried in turn, and kept if it loses no bit.
#[inline]
pub(crate) fn normalize(kernels: &Kernels, x: &mut [Secret], scratch: &mut [Secret]) {
    let n = x.len();
    for distance in (0..=(64 * n - 1).ilog2()).rev().map(|log| 1usize << log) {
        let (limbs, bits) = (distance / 64, distance as u32 % 64);
        scratch[..limbs].fill(Secret::ZERO);
        let lost = passes::shl(kernels, &mut scratch[limbs..], &x[..n - limbs], bits);
        let fits = x[n - limbs..].iter().fold(lost, |any, &limb| any | limb).equals(0);
        for (x, &shifted) in x.iter_mut().zip(&*scratch) {
            *x = *x ^ (*x ^ shifted) & fits;
        }
    }
}
