//! Long division by a few limbs, with the divisor and the remainder in registers.
//!
//! It is the method of [`super::schoolbook`], whose rows would each cost a call. The dividend is shifted a limb at a
//! time as it is read, so a whole division needs no scratch.

use super::limb::{Estimator, OneLimb, TwoLimbs, wide};
use crate::limbs::add_arrays;
use crate::witness;
use core::array::from_fn;

/// The longest divisor. Past it, the remainder would not stay in registers.
pub(super) const LIMBS: usize = 8;

/// Calls `$function::<M>` for the `M` from 2 to [`LIMBS`] that is `$m`.
macro_rules! with_length {
    ($m:expr, $function:ident $arguments:tt) => {
        match $m {
            2 => $function::<2> $arguments,
            3 => $function::<3> $arguments,
            4 => $function::<4> $arguments,
            5 => $function::<5> $arguments,
            6 => $function::<6> $arguments,
            7 => $function::<7> $arguments,
            _ => $function::<LIMBS> $arguments,
        }
    };
}

/// As [`super::schoolbook::divide`].
#[inline]
pub(super) fn divide(quotient: &mut [u64], x: &mut [u64], d: &[u64]) {
    #[inline(never)]
    fn fixed<const M: usize>(quotient: &mut [u64], x: &mut [u64], d: &[u64]) {
        let (low, top) = x.split_at(quotient.len());
        let remainder = rows::<M>(quotient, from_fn(|j| top[j]), from_fn(|j| d[j]), |i| low[i]);
        x[..M].copy_from_slice(&remainder);
    }
    with_length!(d.len(), fixed(quotient, x, d))
}

/// A whole division, for a `d` of `m` limbs whose top one is not zero. `remainder` has as many, `a` at least as
/// many, and `quotient` has `a.len() + 1 − m`.
#[inline]
pub(super) fn div_rem(quotient: &mut [u64], remainder: &mut [u64], a: &[u64], d: &[u64]) {
    #[inline(never)]
    fn fixed<const M: usize>(quotient: &mut [u64], remainder: &mut [u64], a: &[u64], d: &[u64]) {
        whole::<M>(quotient, remainder, a, d)
    }
    with_length!(d.len(), fixed(quotient, remainder, a, d))
}

/// The `K` limbs of `a/d` and the remainder, with no call and no loop. `a` has `K + M − 1` limbs, and the top one of
/// `d` is not zero.
#[inline(always)]
pub fn div_in_registers<const K: usize, const M: usize>(a: &[u64], d: [u64; M]) -> ([u64; K], [u64; M]) {
    let (mut quotient, mut remainder) = ([0; K], [0; M]);
    if K == 1 && M == 1 {
        (quotient[0], remainder[0]) = (a[0] / d[0], a[0] % d[0]);
    } else if K == 1 && a[M - 1] < d[M - 1] {
        remainder.copy_from_slice(a);
    } else if M == 1 {
        remainder[0] = OneLimb::new(d[0]).div_rem(&mut quotient, &a[..K]);
    } else {
        whole::<M>(&mut quotient, &mut remainder, a, &d);
    }
    (quotient, remainder)
}

#[inline(always)]
fn whole<const M: usize>(quotient: &mut [u64], remainder: &mut [u64], a: &[u64], d: &[u64]) {
    let (d, remainder, limbs) = (&d[..M], &mut remainder[..M], quotient.len());
    assert!(limbs > 0 && a.len() == limbs + M - 1);
    let shift = d[M - 1].leading_zeros() % 64;
    let shifted = |x: &[u64], i: usize| {
        let limb = |i: usize| x.get(i).copied().unwrap_or(0);
        limb(i) << shift | limb(i.wrapping_sub(1)) >> 1 >> (63 - shift)
    };
    let rest = rows::<M>(quotient, from_fn(|j| shifted(a, limbs + j)), from_fn(|j| shifted(d, j)), |i| shifted(a, i));
    for (j, limb) in remainder.iter_mut().enumerate() {
        *limb = rest[j] >> shift | rest.get(j + 1).map_or(0, |above| above << 1 << (63 - shift));
    }
}

/// Divides `rest`, followed by a limb `below(i)` for each of the quotient's, and returns the remainder.
/// `d` is normalised and over `rest`.
#[inline(always)]
fn rows<const M: usize>(
    quotient: &mut [u64],
    mut rest: [u64; M],
    d: [u64; M],
    below: impl Fn(usize) -> u64,
) -> [u64; M] {
    if M == 2 {
        // The exact step gives the remainder too.
        let (top_two, mut top) = (TwoLimbs::new(d[1], d[0]), wide(rest[1], rest[0]));
        for (i, limb) in quotient.iter_mut().enumerate().rev() {
            (*limb, top) = top_two.step(top, below(i));
        }
        return from_fn(|j| (top >> (64 * j)) as u64);
    }
    let estimator = Estimator::new(d[M - 1], d[M - 2]);
    for (i, limb) in quotient.iter_mut().enumerate().rev() {
        let (certain, above) = (estimator.limb(wide(rest[M - 1], rest[M - 2])), rest[M - 1]);
        rest = from_fn(|j| if j == 0 { below(i) } else { rest[j - 1] });
        if let Some(q) = certain {
            sub_mul(&mut rest, &d, q);
            *limb = q;
        } else {
            (*limb, rest) = row_in_doubt(estimator.exact, above, rest, d);
        }
    }
    rest
}

/// `x −= q·d`. Returns the limb that is borrowed.
#[inline(always)]
fn sub_mul<const M: usize>(x: &mut [u64; M], d: &[u64; M], q: u64) -> u64 {
    x.iter_mut().zip(d).fold(0, |borrow, (x, &d)| {
        let term = u128::from(d) * u128::from(q) + u128::from(borrow);
        let under;
        (*x, under) = x.overflowing_sub(term as u64);
        (term >> 64) as u64 + u64::from(under)
    })
}

/// The quotient limb and the remainder of `x`, with the limb `above` it.
#[cold]
fn row_in_doubt<const M: usize>(top_two: TwoLimbs, above: u64, mut x: [u64; M], d: [u64; M]) -> (u64, [u64; M]) {
    let q = top_two.likely_limb([x[M - 2], x[M - 1], above]);
    if sub_mul(&mut x, &d, q) <= above {
        return (q, x);
    }
    witness::running("add back in registers");
    (q - 1, add_arrays(x, d).0)
}
