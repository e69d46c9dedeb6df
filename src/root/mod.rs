//! The square root with its remainder: Zimmermann's Karatsuba square root (INRIA report 3805, 1999).
//!
//! It is the schoolbook root with digits of half the length. Let `X` be the place of the root's high half, and
//! the number be `t·X² + a₁·X + a₀`. From the root `s` of `t`, with remainder `r`, the low half is
//! `q = ⌊(r·X + a₁)/2s⌋`. If that division leaves `u`, the remainder of `s·X + q` is `u·X + a₀ − q²`. For 2·10³ = 20|00,
//! with `X = 10`: `s = 4`, `r = 4`, `q = 40/8 = 5`, and `0 − 25` is negative, so the root is 44, and `−25 + 89` is left.
//!
//! As there, `q` can be one too high. It is never more, because the number is first shifted up until one of its
//! top two bits is set, so that `2s ≥ X`.

mod schoolbook;

use crate::div::long::{self, Wanted};
use crate::error::Error;
use crate::kernels::Kernels;
use crate::limbs::{add_limb, sub_limb, trim, write_padded};
use crate::mul::{Ladder, Multiplier, with_temporary};
use crate::thresholds::Threshold;
use crate::witness;

/// Writes `⌊√a⌋` to `root`, and what its square leaves of `a` to `remainder`. It is **variable-time**.
///
/// `root` needs at least `a.len().div_ceil(2)` limbs, and `remainder` at least `a.len() / 2 + 1`. Any more are set to zero.
///
/// # Errors
/// If an output is too short, or memory runs out. The outputs are then untouched.
///
/// ```
/// let (mut root, mut remainder) = ([0], [0]);
/// nikhilam::sqrt_rem(&mut root, &mut remainder, &[2000])?;
/// assert_eq!((root, remainder), ([44], [64]));
/// # Ok::<(), nikhilam::Error>(())
/// ```
#[inline]
pub fn sqrt_rem(root: &mut [u64], remainder: &mut [u64], a: &[u64]) -> Result<(), Error> {
    checked(Ladder::current(), root, remainder, a)
}

impl Multiplier {
    /// [`sqrt_rem`] with these settings.
    #[inline]
    pub fn sqrt_rem(&self, root: &mut [u64], remainder: &mut [u64], a: &[u64]) -> Result<(), Error> {
        checked(self.ladder(), root, remainder, a)
    }
}

#[inline]
fn checked(ladder: Ladder, root: &mut [u64], remainder: &mut [u64], a: &[u64]) -> Result<(), Error> {
    Error::check_room("root", root, a.len().div_ceil(2))?;
    Error::check_room("remainder", remainder, a.len() / 2 + 1)?;
    let (kernels, a) = (ladder.kernels(), trim(a));
    let Some(top) = a.last() else {
        write_padded(root, &[]);
        write_padded(remainder, &[]);
        return Ok(());
    };
    if let [low, ..] = *a
        && a.len() <= 2
    {
        let number = if a.len() == 2 { u128::from(*top) << 64 | u128::from(low) } else { low.into() };
        let shift = number.leading_zeros() / 2;
        let s = if a.len() == 2 { schoolbook::of_two_limbs(number << (2 * shift)).0 >> shift } else { low.isqrt() };
        let rest = number - u128::from(s) * u128::from(s);
        (root[0], remainder[0]) = (s, rest as u64);
        write_padded(&mut root[1..], &[]);
        write_padded(&mut remainder[1..], &[(rest >> 64) as u64][..a.len() - 1]);
        return Ok(());
    }
    // The number goes up by twice `shift` bits, and so its root by `shift`.
    let (n, odd) = (a.len().div_ceil(2), a.len() % 2);
    let shift = top.leading_zeros() / 2 + 32 * odd as u32;
    with_temporary(3 * n + 1 + scratch(kernels, n), |scratch| {
        let (x, scratch) = scratch.split_at_mut(2 * n + 1);
        let (s, scratch) = scratch.split_at_mut(n);
        x[0] = 0;
        kernels.shl(&mut x[odd..2 * n], a, 2 * shift % 64);
        normalised(ladder, s, x, scratch)?;
        // Dropping the low bits `e` of the root adds `2es − e²` to the remainder. The shift back removes the `e²`.
        let (r, dropped) = (&mut x[..=n], s[0] & ((1 << shift) - 1));
        r[n] += kernels.add_mul_limb(&mut r[..n], s, 2 * dropped);
        kernels.shr_assign(s, shift);
        kernels.shr_assign(&mut r[odd..], 2 * shift % 64);
        write_padded(root, s);
        write_padded(remainder, &r[odd..]);
        Ok(())
    })
}

/// For a square of half the root, or for the schoolbook method.
#[inline]
fn scratch(kernels: &Kernels, n: usize) -> usize {
    n.max(3 * n.min(kernels.thresholds.get(Threshold::SqrtHalves)) + 2)
}

/// The root of the `2n` limbs at the start of `x`, where `s` has `n`, and `x` has room for one more. The remainder is
/// left in the first `n + 1`. The scratch is [`scratch`] limbs.
#[inline]
fn normalised(ladder: Ladder, s: &mut [u64], x: &mut [u64], scratch: &mut [u64]) -> Result<(), Error> {
    let (kernels, n, l) = (ladder.kernels(), s.len(), s.len() / 2);
    if !kernels.reaches(Threshold::SqrtHalves, n) {
        schoolbook::root(kernels, s, x, scratch);
        return Ok(());
    }
    let (q, high) = s.split_at_mut(l);
    normalised(ladder, high, &mut x[2 * l..], scratch)?;

    // Halving the dividend, and not doubling the divisor, leaves that normalised. Since r ≤ 2s, the quotient is
    // at most X. If it is that, X − 1 is the most that the low half can be, and the remainder grows to match.
    let (h, dividend) = (n - l, &mut x[l..=n + l]);
    let odd = kernels.shr_assign(dividend, 1) >> 63;
    if dividend[l..n] == *high {
        witness::running("root's half overflows");
        q.fill(u64::MAX);
        dividend[l..].fill(0);
        let _ = kernels.add_assign(dividend, high);
    } else {
        long::divide(ladder, q, &mut dividend[..n], high, Wanted::QuotientAndRemainder)?;
        dividend[h] = 0;
    }
    kernels.shl_assign(&mut dividend[..=h], 1);
    dividend[0] |= odd;

    let (r, square) = (&mut x[..=n], &mut scratch[..2 * l]);
    ladder.try_sqr(square, q)?;
    if kernels.sub_assign(r, square) {
        // (s − 1)² = s² − 2(s − 1) − 1
        witness::running("root too high");
        let _ = (sub_limb(s, 1), kernels.add_assign(r, s), kernels.add_assign(r, s), add_limb(r, 1));
    }
    Ok(())
}
