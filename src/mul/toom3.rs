//! Toom-3: five products of a third of the length.
//!
//! ```text
//! a = | a2 |  a1  |  a0  |     as polynomials in x = 2^(64k), k = ⌈n/3⌉,
//! b =   |b2|  b1  |  b0  |     evaluated at 0, 1, −1, 2 and ∞
//! ```
//!
//! With the product `c0 + … + c4·x⁴` and its values `v`, every step below is non-negative:
//!
//! ```text
//! (v2 − v−1)/3 = c1 + c2 + 3c3 + 5c4      (v1 − v−1)/2 = c1 + c3      v1 − v0 = c1 + c2 + c3 + c4
//! ```

use crate::kernels::Kernels;
use crate::limbs::{Products, no_carry, trim};
use crate::witness;

/// Whether an `n × m` product, `n ≥ m`, leaves something in `b2`.
#[inline]
pub(super) fn splits(n: usize, m: usize) -> bool {
    m > 2 * n.div_ceil(3) && n >= 5
}

/// The scratch for an `n × m` product, given that of its parts.
pub(super) fn scratch(n: usize, m: usize, part: impl Fn(usize, usize) -> usize) -> usize {
    let k = n.div_ceil(3);
    8 * (k + 1) + part(k + 1, k + 1).max(part(k, k)).max(part(n - 2 * k, m - 2 * k))
}

/// `out = a·b`, or `a²` if there is no `b`.
pub(super) fn mul(parts: impl Products, out: &mut [u64], a: &[u64], b: Option<&[u64]>, scratch: &mut [u64]) {
    witness::running("toom3");
    let (kernels, k) = (parts.kernels(), a.len().div_ceil(3));
    let (values, scratch) = scratch.split_at_mut(6 * (k + 1));
    let (operands, scratch) = scratch.split_at_mut(2 * (k + 1));
    let (at_one, values) = values.split_at_mut(2 * (k + 1));
    let (at_minus_one, at_two) = values.split_at_mut(2 * (k + 1));
    let (x, y) = operands.split_at_mut(k + 1);
    let mut product = |out: &mut [u64], x: &[u64], y: &[u64]| match b {
        Some(_) => parts.mul(out, x, y, scratch),
        None => parts.sqr(out, x, scratch),
    };

    // The values at −1 wait where the product at 2 will go.
    let (x_minus, y_minus) = at_two.split_at_mut(k + 1);
    let a_negative = evaluate_at_units(kernels, x, x_minus, a);
    let negative = b.is_some_and(|b| evaluate_at_units(kernels, y, y_minus, b) != a_negative);
    product(at_minus_one, x_minus, y_minus);
    product(at_one, x, y);
    move_to_two(kernels, x, a);
    if let Some(b) = b {
        move_to_two(kernels, y, b);
    }
    product(at_two, x, y);
    let (low, rest) = out.split_at_mut(2 * k);
    let (middle, high) = rest.split_at_mut(2 * k);
    product(low, &a[..k], &b.unwrap_or(a)[..k]);
    product(high, &a[2 * k..], &b.unwrap_or(a)[2 * k..]);

    let (c1, c2, c3) = (at_minus_one, at_one, at_two);
    no_carry(if negative { kernels.add_assign(c3, c1) } else { kernels.sub_assign(c3, c1) });
    divide_by_three(c3);
    no_carry(if negative { kernels.add_assign(c1, c2) } else { kernels.sub_from(c1, c2) });
    kernels.shr_assign(c1, 1);
    no_carry(kernels.sub_assign(c2, low));
    no_carry(kernels.sub_assign(c3, c2));
    kernels.shr_assign(c3, 1);
    no_carry(kernels.sub_assign(c3, high) | kernels.sub_assign(c3, high));
    no_carry(kernels.sub_assign(c2, c1) | kernels.sub_assign(c2, high));
    no_carry(kernels.sub_assign(c1, c3));

    middle.copy_from_slice(&c2[..2 * k]);
    for (at, term) in [(4 * k, &c2[2 * k..]), (k, c1), (3 * k, c3)] {
        no_carry(kernels.add_assign(&mut out[at..], trim(term)));
    }
}

/// Writes `a(1)` and `|a(−1)|`, and returns whether `a(−1) < 0`.
fn evaluate_at_units(kernels: &Kernels, at_one: &mut [u64], at_minus_one: &mut [u64], a: &[u64]) -> bool {
    let k = at_one.len() - 1;
    at_one[k] = kernels.add(&mut at_one[..k], &a[..k], &a[2 * k..]).into();
    let negative = kernels.abs_diff(at_minus_one, at_one, &a[k..2 * k]);
    no_carry(kernels.add_assign(at_one, &a[k..2 * k]));
    negative
}

/// `a(2) = 2·(a(1) + a2) − a0`
fn move_to_two(kernels: &Kernels, value: &mut [u64], a: &[u64]) {
    let k = value.len() - 1;
    no_carry(kernels.add_assign(value, &a[2 * k..]));
    kernels.shl_assign(value, 1);
    no_carry(kernels.sub_assign(value, &a[..k]));
}

/// For a multiple of 3. With `t = a·(B − 1)/3`, the quotient `q` has `q·(B − 1) = t`, so
/// `q = q·B − t`: each limb is the last less a limb of `t`, and no multiplication waits for another.
fn divide_by_three(a: &mut [u64]) {
    let mut previous = 0u64;
    for limb in a {
        let t = u128::from(*limb) * u128::from(u64::MAX / 3);
        let borrow;
        (*limb, borrow) = previous.overflowing_sub(t as u64);
        previous = limb.wrapping_sub((t >> 64) as u64 + u64::from(borrow));
    }
}
