//! Long division, a limb at a time: Knuth's Algorithm D.
//!
//! Nearly always, the top two limbs of the remainder settle a quotient limb, and it needs no correction. Where the
//! [`Estimator`] is in doubt, the top three, divided by the top two of the divisor, give one that is right or one too
//! high. If it is too high, the divisor is added back.

use super::limb::{Estimator, wide};
use super::short;
use crate::kernels::Kernels;
use crate::limbs::sub_arrays;
use crate::witness;

/// Divides `x` by `d`, which is normalised, has two limbs or more, and is over the top `d.len()` limbs of `x`.
/// The quotient has a limb for each of the others. The remainder is left at the start of `x`.
#[inline]
pub(super) fn divide(kernels: &Kernels, quotient: &mut [u64], x: &mut [u64], d: &[u64]) {
    let m = d.len();
    if m <= short::LIMBS {
        return short::divide(quotient, x, d);
    }
    assert!(x.len() == quotient.len() + m);
    let mut rows = Rows::new(d[m - 1], d[m - 2], x);
    for (i, limb) in quotient.iter_mut().enumerate().rev() {
        let x = &mut x[i..][..m];
        if let Some(q) = rows.certain_limb() {
            rows.subtract(kernels, x, d, q);
            *limb = q;
            continue;
        }
        let q = rows.likely_limb();
        let negative = rows.try_subtract(kernels, x, d, q);
        if negative {
            rows.add_back(kernels, x, d);
        }
        *limb = q - u64::from(negative);
    }
    rows.store(&mut x[..m]);
}

/// The top three limbs of a remainder, in registers. Each row is given `x`, the next remainder's limbs in memory.
pub(crate) struct Rows {
    estimator: Estimator,
    top: [u64; 3],
    /// The top two before the borrow from the others. So the next limb need not wait for a whole row.
    early: u128,
}

impl Rows {
    /// For a divisor that starts with `high` and `low`, and a remainder at the end of `x`.
    #[inline(always)]
    pub(crate) fn new(high: u64, low: u64, x: &[u64]) -> Self {
        let top = top_of(x);
        Self { estimator: Estimator::new(high, low), top, early: wide(top[2], top[1]) }
    }

    #[inline(always)]
    pub(crate) fn certain_limb(&self) -> Option<u64> {
        self.estimator.limb(self.early)
    }

    /// A row, for the right limb.
    #[inline(always)]
    pub(crate) fn subtract(&mut self, kernels: &Kernels, x: &mut [u64], d: &[u64], q: u64) {
        let (m, q_wide) = (d.len(), u128::from(q));
        let low = q_wide * u128::from(d[m - 3]);
        let high = wide(d[m - 1], d[m - 2]).wrapping_mul(q_wide).wrapping_add(low >> 64);
        let (top, _) = sub_arrays([x[m - 3], self.top[0], self.top[1]], [low as u64, high as u64, (high >> 64) as u64]);
        self.early = wide(top[2], top[1]);
        self.top = sub_arrays(top, [kernels.sub_mul_limb(&mut x[..m - 3], &d[..m - 3], q), 0, 0]).0;
    }

    /// The right limb, or one more.
    #[inline(always)]
    pub(crate) fn likely_limb(&self) -> u64 {
        self.estimator.exact.likely_limb(self.top)
    }

    /// A row, for [`Rows::likely_limb`]. Returns whether that was too high.
    #[inline(always)]
    pub(crate) fn try_subtract(&mut self, kernels: &Kernels, x: &mut [u64], d: &[u64], q: u64) -> bool {
        x[d.len() - 2..].copy_from_slice(&self.top[..2]);
        let negative = kernels.sub_mul_limb(x, d, q) > self.top[2];
        self.load(x);
        negative
    }

    #[inline(always)]
    pub(crate) fn add_back(&mut self, kernels: &Kernels, x: &mut [u64], d: &[u64]) {
        witness::running("add back");
        let _ = kernels.add_assign(x, d);
        self.load(x);
    }

    /// Completes the remainder in `x`.
    #[inline(always)]
    pub(crate) fn store(&self, x: &mut [u64]) {
        let m = x.len();
        [x[m - 3], x[m - 2], x[m - 1]] = self.top;
    }

    #[inline(always)]
    fn load(&mut self, x: &[u64]) {
        self.top = top_of(x);
        self.early = wide(self.top[2], self.top[1]);
    }
}

#[inline(always)]
fn top_of(x: &[u64]) -> [u64; 3] {
    core::array::from_fn(|i| x[x.len() - 3 + i])
}
