//! The root of a short number, a limb at a time. Below, `B = 2^64`.
//!
//! With the root `s` so far, and half of the remainder in `y`, the next limb `q` takes `q·(s·B + q/2)` from `y`. That
//! is a row of long division, by a divisor that ends in half of its own quotient. From two limbs of `s` on, that end
//! is among the limbs that the estimate of `q` cuts.

use crate::div::limb::wide;
use crate::div::schoolbook::Rows;
use crate::kernels::Kernels;
use crate::limbs::{add_arrays, sub_arrays, two_by_two};

/// As [`super::normalised`], with scratch of `3n + 2` limbs.
#[inline]
pub(super) fn root(kernels: &Kernels, root: &mut [u64], x: &mut [u64], scratch: &mut [u64]) {
    let n = root.len();
    if n == 1 {
        let (limb, rest) = of_two_limbs(wide(x[1], x[0]));
        (root[0], x[0], x[1]) = (limb, rest as u64, (rest >> 64) as u64);
        return;
    }
    let ([low, high], rest) = of_four_limbs(core::array::from_fn(|i| x[2 * n - 4 + i]));
    x[2 * n - 4..][..3].copy_from_slice(&rest[..3]);
    if n == 2 {
        return root.copy_from_slice(&[low, high]);
    }
    // Each has a limb below its units, for the halves.
    let (s, y) = scratch[..3 * n + 1].split_at_mut(n + 1);
    y[0] = kernels.shr(&mut y[1..], &x[..2 * n - 1], 1);
    let mut rows = Rows::new(high, low, &y[..2 * n - 1]);
    (s[n - 1], s[n]) = (low, high);
    for j in (0..n - 2).rev() {
        let (d, certain) = (&mut s[j..], rows.certain_limb());
        let (y, q) = (&mut y[2 * j..][..d.len()], certain.unwrap_or_else(|| rows.likely_limb()));
        (d[0], d[1]) = (q << 63, q >> 1);
        if certain.is_some() {
            rows.subtract(kernels, y, d, q);
        } else if rows.try_subtract(kernels, y, d, q) {
            // One less takes `s·B + q − 1/2` less.
            (d[0], d[1]) = (1 << 63, q - 1);
            rows.add_back(kernels, y, d);
            continue;
        }
        d[1] = q;
    }
    rows.store(&mut y[..=n]);
    x[n] = kernels.shl(&mut x[..n], &y[1..=n], 1);
    x[0] |= y[0] >> 63;
    root.copy_from_slice(&s[1..]);
}

/// Zimmermann's step with halves of a limb.
#[inline]
fn of_four_limbs(x: [u64; 4]) -> ([u64; 2], [u64; 4]) {
    let (s, r) = of_two_limbs(wide(x[3], x[2]));
    let q = ((r << 63 | u128::from(x[1] >> 1)) / u128::from(s)).min(u64::MAX.into()) as u64;
    let (rest, negative) = sub_arrays(x, two_by_two([q, s], [q, s]));
    if !negative {
        return ([q, s], rest);
    }
    // The high half is right, so `q` is not zero.
    let q = q - 1;
    ([q, s], add_arrays(rest, [q << 1 | 1, s << 1 | q >> 63, 1, 0]).0)
}

/// The same with halves of 32 bits.
#[inline]
pub(super) fn of_two_limbs(a: u128) -> (u64, u128) {
    let top = (a >> 64) as u64;
    let s = top.isqrt();
    let q = (((top - s * s) << 31 | (a as u64) >> 33) / s).min(u32::MAX.into());
    let root = s << 32 | q;
    let root = root - u64::from(u128::from(root) * u128::from(root) > a);
    (root, a - u128::from(root) * u128::from(root))
}
