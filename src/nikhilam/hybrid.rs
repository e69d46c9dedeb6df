//! The paper's Algorithm 3: subtractive Karatsuba, down to Algorithm 2 under the threshold n0.
//!
//! The paper assumes equal, even lengths. Here n is the longer length, the low half is the larger,
//! and an operand that fits in the low half is left whole.

use super::bit_serial;
use crate::kernels::Kernels;
use crate::limbs::{halves, no_carry};
use crate::thresholds::Threshold;
use crate::witness;

/// Each level holds at most `2⌈n/2⌉` limbs, and a leaf is under n0 and no longer than a half.
fn scratch(kernels: &Kernels, mut n: usize, leaf_scratch: impl Fn(usize) -> usize) -> usize {
    let n0 = kernels.thresholds.get(Threshold::Hybrid);
    let mut limbs = leaf_scratch(if n < n0 { n } else { n.div_ceil(2).min(n0 - 1) });
    while n >= n0 {
        n = n.div_ceil(2);
        limbs += 2 * n;
    }
    limbs
}

pub(crate) fn mul_scratch(kernels: &Kernels, n: usize, m: usize) -> usize {
    if n == 0 || m == 0 { 0 } else { scratch(kernels, n.max(m), |leaf| bit_serial::mul_scratch(leaf, leaf)) }
}

pub(crate) fn sqr_scratch(kernels: &Kernels, n: usize) -> usize {
    scratch(kernels, n, bit_serial::sqr_scratch)
}

/// `out = a·b`.
pub(crate) fn mul(kernels: &Kernels, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    witness::running("hybrid");
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if b.is_empty() || !kernels.reaches(Threshold::Hybrid, a.len()) {
        bit_serial::mul(kernels, out, a, b, scratch);
    } else if halves::splits(a.len(), b.len()) {
        halves::mul(kernels, out, a, b, scratch, |out, a, b, scratch| mul(kernels, out, a, b, scratch));
    } else {
        // With `b1 = 0`, the step is `a0·b + a1·b·B^h`.
        let (a0, a1) = a.split_at(a.len().div_ceil(2));
        let (overlap, scratch) = scratch.split_at_mut(b.len());
        mul(kernels, &mut out[..a0.len() + b.len()], a0, b, scratch);
        let high = &mut out[a0.len()..];
        overlap.copy_from_slice(&high[..b.len()]);
        mul(kernels, high, a1, b, scratch);
        no_carry(kernels.add_assign(high, overlap));
    }
}

/// `out = a²`. For equal operands Algorithm 2 is Algorithm 1, which the leaves call directly.
pub(crate) fn sqr(kernels: &Kernels, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    witness::running("hybrid");
    if kernels.reaches(Threshold::Hybrid, a.len()) {
        halves::sqr(kernels, out, a, scratch, |out, a, scratch| sqr(kernels, out, a, scratch));
    } else {
        bit_serial::sqr(kernels, out, a, scratch);
    }
}
