//! Long division, a limb at a time: Knuth's Algorithm D.
//!
//! The top three limbs of the remainder, divided by the top two of the divisor, give a quotient limb that is
//! right or one too high. It is too high for about 2 in `B` random inputs, and the divisor is then added back.

use super::limb::TwoLimbs;
use crate::kernels::Kernels;
use crate::witness;

/// Divides `x` by `d`, which is normalised, has two limbs or more, and is over the top `d.len()` limbs of `x`.
/// The quotient has a limb for each of the others. The remainder is left at the start of `x`.
#[inline]
pub(super) fn divide(kernels: &Kernels, quotient: &mut [u64], x: &mut [u64], d: &[u64]) {
    // A call costs more than a row this short.
    let in_registers = |x: &mut [u64], d: &[u64], q: u64| {
        x.iter_mut().zip(d).fold(0, |borrow, (x, &d)| {
            let (term, old) = (u128::from(d) * u128::from(q) + u128::from(borrow), *x);
            *x = old.wrapping_sub(term as u64);
            (term >> 64) as u64 + u64::from(old < term as u64)
        })
    };
    match d.len() {
        2 => rows(kernels, quotient, x, &d[..2], in_registers),
        3 => rows(kernels, quotient, x, &d[..3], in_registers),
        4 => rows(kernels, quotient, x, &d[..4], in_registers),
        5 => rows(kernels, quotient, x, &d[..5], in_registers),
        6 => rows(kernels, quotient, x, &d[..6], in_registers),
        _ => rows(kernels, quotient, x, d, |x, d, q| kernels.sub_mul_limb(x, d, q)),
    }
}

#[inline(always)]
fn rows(
    kernels: &Kernels,
    quotient: &mut [u64],
    x: &mut [u64],
    d: &[u64],
    sub_mul: impl Fn(&mut [u64], &[u64], u64) -> u64,
) {
    let m = d.len();
    assert!(m >= 2 && x.len() == quotient.len() + m);
    let (top_two, top_of) =
        (TwoLimbs::new(d[m - 1], d[m - 2]), |x: &[u64]| u128::from(x[m - 1]) << 64 | u128::from(x[m - 2]));
    // The top two limbs of the remainder stay in registers.
    let mut top = top_of(&x[quotient.len()..]);
    for (i, limb) in quotient.iter_mut().enumerate().rev() {
        let x = &mut x[i..][..m];
        if top == top_two.divisor {
            *limb = largest_limb(kernels, x, d);
            top = top_of(x);
            continue;
        }
        let (q, rest) = top_two.step(top, x[m - 2]);
        let negative;
        (top, negative) = rest.overflowing_sub(sub_mul(&mut x[..m - 2], &d[..m - 2], q).into());
        *limb = q - u64::from(negative);
        if negative {
            top =
                top.wrapping_add(top_two.divisor).wrapping_add(add_back(kernels, &mut x[..m - 2], &d[..m - 2]).into());
        }
    }
    (x[m - 2], x[m - 1]) = (top as u64, (top >> 64) as u64);
}

/// Where the remainder starts as the divisor does, the quotient limb is `B − 1`. `x` is all but its top limb.
#[cold]
fn largest_limb(kernels: &Kernels, x: &mut [u64], d: &[u64]) -> u64 {
    witness::running("equal top limbs");
    x[d.len() - 1] = d[d.len() - 2];
    kernels.sub_mul_limb(x, d, u64::MAX);
    u64::MAX
}

#[cold]
fn add_back(kernels: &Kernels, x: &mut [u64], d: &[u64]) -> bool {
    witness::running("add back");
    kernels.add_assign(x, d)
}
