//! Choices made with masks, all ones or all zeros, in place of branches.

use super::passes;
use crate::arch::opaque;
use crate::kernels::Kernels;

/// All ones if `condition` holds.
#[inline(always)]
pub(crate) fn mask(condition: bool) -> u64 {
    opaque(u64::from(condition).wrapping_neg())
}

/// `x += y & mask`, wrapping, for equal lengths.
#[inline(always)]
pub(crate) fn add_masked(x: &mut [u64], y: &[u64], mask: u64) {
    let mut carry = 0;
    for (x, &y) in x.iter_mut().zip(y) {
        let sum = u128::from(*x) + u128::from(y & mask) + carry;
        (*x, carry) = (sum as u64, sum >> 64);
    }
}

/// `x += limb`, through every limb. Returns the carry.
#[inline(always)]
pub(crate) fn add_limb(x: &mut [u64], mut limb: u64) -> u64 {
    for x in x {
        let carry;
        (*x, carry) = x.overflowing_add(limb);
        limb = carry.into();
    }
    limb
}

/// `x = −x`, wrapping, where the mask is set.
#[inline(always)]
pub(crate) fn negate_masked(x: &mut [u64], mask: u64) {
    x.iter_mut().for_each(|limb| *limb ^= mask);
    add_limb(x, mask & 1);
}

/// Subtracts `m` from `x`, whose top bit is `carry`, unless that would make it negative.
#[inline]
pub(crate) fn subtract_once(kernels: &Kernels, x: &mut [u64], carry: bool, m: &[u64]) {
    let borrow = passes::sub_assign(kernels, x, m);
    add_masked(x, m, mask(borrow & !carry));
}

/// Shifts `x`, which is not zero, left until its top bit is set. `scratch` is as long.
///
/// The distance is secret, so each power of two is tried in turn, and kept if it loses no bit.
pub(crate) fn normalize(kernels: &Kernels, x: &mut [u64], scratch: &mut [u64]) {
    let n = x.len();
    for distance in (0..=(64 * n - 1).ilog2()).rev().map(|log| 1usize << log) {
        let (limbs, bits) = (distance / 64, distance as u32 % 64);
        scratch[..limbs].fill(0);
        let lost = kernels.shl(&mut scratch[limbs..], &x[..n - limbs], bits);
        let fits = mask(x[n - limbs..].iter().fold(lost, |any, &limb| any | limb) == 0);
        for (x, &shifted) in x.iter_mut().zip(&*scratch) {
            *x ^= (*x ^ shifted) & fits;
        }
    }
}
