//! Division by one limb or two, with multiplications by a reciprocal in place of the divide instruction.
//!
//! The method and its proofs are Möller and Granlund's (IEEE Trans. Computers 60, 2011). For a normalised
//! divisor `d` of `k` limbs, the reciprocal is `⌊(B^(k+1) − 1)/d⌋ − B`. It gives a quotient limb that is right or
//! one too high, or rarely one too low, and a fraction against which the remainder shows which.

use crate::witness;
use core::hint::select_unpredictable;

#[inline(always)]
pub(crate) fn wide(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[cold]
fn too_low() {
    witness::running("limb estimate too low");
}

/// A divisor of one limb.
#[derive(Clone, Copy)]
pub(crate) struct OneLimb {
    normalised: u64,
    reciprocal: u64,
    shift: u32,
}

impl OneLimb {
    /// For a divisor that is not zero.
    #[inline]
    pub(crate) const fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        let normalised = divisor << shift;
        // Taking B·d off the dividend first leaves a quotient of one limb, which is one instruction on x86.
        let reciprocal = (((!normalised as u128) << 64 | u64::MAX as u128) / normalised as u128) as u64;
        Self { normalised, reciprocal, shift }
    }

    /// The quotient and remainder of `high·B + low` by the normalised divisor, which is over `high`.
    #[inline(always)]
    pub(crate) fn step(self, high: u64, low: u64) -> (u64, u64) {
        let (d, estimate) =
            (self.normalised, (u128::from(self.reciprocal) * u128::from(high)).wrapping_add(wide(high, low)));
        let q = ((estimate >> 64) as u64).wrapping_add(1);
        let r = low.wrapping_sub(q.wrapping_mul(d));
        let (q, r) = select_unpredictable(r > estimate as u64, (q.wrapping_sub(1), r.wrapping_add(d)), (q, r));
        if r < d {
            return (q, r);
        }
        too_low();
        (q + 1, r - d)
    }

    /// Writes the quotient, which is as long as `a`, and returns the remainder.
    #[inline]
    pub(crate) fn div_rem(self, quotient: &mut [u64], a: &[u64]) -> u64 {
        // The bits that the shift moves from a limb into the one above.
        let spill = |limb: Option<&u64>| limb.map_or(0, |limb| limb >> 1 >> (63 - self.shift));
        let mut remainder = spill(a.last());
        for (i, q) in quotient[..a.len()].iter_mut().enumerate().rev() {
            (*q, remainder) = self.step(remainder, a[i] << self.shift | spill(a.get(i.wrapping_sub(1))));
        }
        remainder >> self.shift
    }
}

/// A normalised divisor of two limbs.
#[derive(Clone, Copy)]
pub(crate) struct TwoLimbs {
    divisor: u128,
    reciprocal: u64,
}

impl TwoLimbs {
    #[inline]
    pub(crate) fn new(high: u64, low: u64) -> Self {
        // The top limb's reciprocal is up to four too high. Each overflow of (B + v)·d past B³ takes one or two off.
        let mut v = OneLimb::new(high | 1 << 63).reciprocal;
        let (mut middle, over) = high.wrapping_mul(v).overflowing_add(low);
        let twice = over & (middle >= high);
        v -= u64::from(over) + u64::from(twice);
        middle = middle.wrapping_sub(high.wrapping_mul(u64::from(over) + u64::from(twice)));
        let (rest, over) = (u128::from(v) * u128::from(low)).overflowing_add(wide(middle, 0));
        v -= u64::from(over) + u64::from(over & (rest >= wide(high, low)));
        Self { divisor: wide(high, low), reciprocal: v }
    }

    /// The quotient of three limbs whose top two are not over the divisor, or `B − 1` if that is less.
    #[cold]
    pub(crate) fn likely_limb(self, [low, middle, high]: [u64; 3]) -> u64 {
        if wide(high, middle) == self.divisor {
            witness::running("equal top limbs");
            return u64::MAX;
        }
        self.step(wide(high, middle), low).0
    }

    /// The quotient and remainder of `top·B + low`, for `top` under the divisor.
    #[inline(always)]
    pub(crate) fn step(self, top: u128, low: u64) -> (u64, u128) {
        let (d, estimate) = (self.divisor, (u128::from(self.reciprocal) * (top >> 64)).wrapping_add(top));
        let q = (estimate >> 64) as u64;
        let r = wide((top as u64).wrapping_sub(q.wrapping_mul((d >> 64) as u64)), low);
        let r = r.wrapping_sub(u128::from(q) * u128::from(d as u64)).wrapping_sub(d);
        let (q, r) =
            select_unpredictable((r >> 64) as u64 >= estimate as u64, (q, r.wrapping_add(d)), (q.wrapping_add(1), r));
        if r < d {
            return (q, r);
        }
        too_low();
        (q + 1, r - d)
    }
}

/// Finds a quotient limb in under half the time of [`TwoLimbs::step`], unless it is in doubt.
///
/// The remainder's top two limbs, times a reciprocal of two, give the limb and one more of *fraction*. In units of
/// that, cutting the remainder and the divisor are worth under 2 each, the reciprocal's floor 1, and the low products
/// that are left out 3. A caller may be one off in the last of the two limbs, for 2 more.
#[derive(Clone, Copy)]
pub(crate) struct Estimator {
    pub(crate) exact: TwoLimbs,
    /// The second limb of the reciprocal.
    finer: u64,
}

impl Estimator {
    /// Over twice the error. So a limb that is certain leaves a remainder whose top two limbs are well under the divisor's.
    const DOUBT: u64 = 32;

    #[inline]
    pub(crate) fn new(high: u64, low: u64) -> Self {
        let exact = TwoLimbs::new(high, low);
        // What B + v times the divisor leaves of B³ − 1.
        let rest = !exact.divisor.wrapping_mul(wide(1, exact.reciprocal));
        Self { exact, finer: exact.step(rest, u64::MAX).0 }
    }

    /// The quotient limb for a remainder that starts with `top`, if it is certain.
    #[inline(always)]
    pub(crate) fn limb(self, top: u128) -> Option<u64> {
        let (high, low, v) = (top >> 64, u128::from(top as u64), u128::from(self.exact.reciprocal));
        let small = ((high * u128::from(self.finer)) >> 64) + ((low * v) >> 64);
        let estimate = top.wrapping_add(high * v).wrapping_add(small);
        ((estimate as u64).wrapping_add(Self::DOUBT) >= 2 * Self::DOUBT).then_some((estimate >> 64) as u64)
    }
}
