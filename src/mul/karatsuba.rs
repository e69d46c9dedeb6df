//! Karatsuba: the step in [`halves`], with the planner for its three products.

use super::Planner;
use crate::limbs::halves;

pub(super) fn mul_scratch(planner: Planner, n: usize, m: usize) -> usize {
    let h = n.div_ceil(2);
    let low = planner.mul_scratch(h, h);
    2 * h + if m == 2 * h { low } else { low.max(planner.mul_scratch(n - h, m - h)) }
}

pub(super) fn mul(planner: Planner, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    halves::mul(planner.kernels, out, a, b, scratch, |out, a, b, scratch| planner.mul(out, a, b, scratch));
}

pub(super) fn sqr_scratch(planner: Planner, n: usize) -> usize {
    let h = n.div_ceil(2);
    let low = planner.sqr_scratch(h);
    2 * h + if n == 2 * h { low } else { low.max(planner.sqr_scratch(n - h)) }
}

pub(super) fn sqr(planner: Planner, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    halves::sqr(planner.kernels, out, a, scratch, |out, a, scratch| planner.sqr(out, a, scratch));
}
