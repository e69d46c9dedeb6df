//! Karatsuba in the caller's scratch: the step in [`halves`], with `parts` for its three products.

use crate::limbs::{Products, halves};

pub(super) fn mul_scratch(parts: impl Products, n: usize, m: usize) -> usize {
    let h = n.div_ceil(2);
    let low = parts.mul_scratch(h, h);
    2 * h + if m == 2 * h { low } else { low.max(parts.mul_scratch(n - h, m - h)) }
}

pub(super) fn mul(parts: impl Products, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    halves::mul(parts.kernels(), out, a, b, scratch, |out, a, b, scratch| parts.mul(out, a, b, scratch));
}

pub(super) fn sqr_scratch(parts: impl Products, n: usize) -> usize {
    let h = n.div_ceil(2);
    let low = parts.sqr_scratch(h);
    2 * h + if n == 2 * h { low } else { low.max(parts.sqr_scratch(n - h)) }
}

pub(super) fn sqr(parts: impl Products, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    halves::sqr(parts.kernels(), out, a, scratch, |out, a, scratch| parts.sqr(out, a, scratch));
}
