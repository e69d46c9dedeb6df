//! Division by two limbs or more: the choice of method, and the loop over the blocks of the quotient.

use super::block::{self, Transforms};
use super::direct::directly;
use super::near_base::NearDivisor;
pub(crate) use super::wanted::Wanted;
use crate::error::Error;
use crate::kernels::Kernels;
use crate::limbs::{add_limb, compare, sub_limb};
use crate::mul::{Ladder, with_temporary};
use crate::thresholds::Threshold;
use crate::witness;

#[derive(Clone, Copy)]
pub(super) enum Division {
    /// [`directly`].
    Direct,
    NearBase(NearDivisor),
    /// With this many limbs in each.
    Blocks(usize),
}

impl Division {
    /// For a normalised divisor and a quotient of `limbs` limbs. The reciprocal of a `prepared` divisor costs nothing.
    #[inline]
    pub(super) fn choose(kernels: &Kernels, d: &[u64], limbs: usize, prepared: bool) -> Self {
        let m = d.len();
        if kernels.reaches(Threshold::DivNearBase, m)
            && let Some(near) = NearDivisor::detect(d)
        {
            return Self::NearBase(near);
        }
        // The reciprocal's cost is spread over the longer of the two lengths.
        let (shorter, longer) = (m.min(limbs), m.max(limbs));
        let pays = match prepared {
            true => kernels.reaches(Threshold::PreparedDivBlocks, shorter),
            false => {
                kernels.reaches(Threshold::ThinDivBlocks, shorter) && kernels.reaches(Threshold::DivBlocks, longer)
            }
        };
        if !pays {
            return Self::Direct;
        }
        // A longer block needs a dearer reciprocal. Two balance that against the products, for a quotient as long
        // as the divisor; a short one needs no second.
        let blocks = if prepared || limbs > 2 * m || 3 * limbs <= m {
            limbs.div_ceil(m + 1)
        } else {
            (2 * limbs).div_ceil(m + 2).max(2)
        };
        Self::Blocks(limbs.div_ceil(blocks))
    }
}

/// Where the blocks of a quotient come from.
#[derive(Clone, Copy)]
pub(crate) enum Steps<'a> {
    NearBase(NearDivisor),
    Reciprocal(&'a [u64], &'a Transforms),
}

/// Divides `x` by `d`, which is normalised, has two limbs or more, and is over the top `d.len()` limbs of `x`.
/// The quotient has a limb for each of the others. A remainder that is wanted is left at the start of `x`.
///
/// For an estimate, it returns false if it could see that `d` does not divide `x`.
#[inline]
pub(crate) fn divide(
    ladder: Ladder,
    quotient: &mut [u64],
    x: &mut [u64],
    d: &[u64],
    wanted: Wanted,
) -> Result<bool, Error> {
    match Division::choose(ladder.kernels(), d, quotient.len(), false) {
        Division::Direct => directly(ladder, quotient, x, d, wanted),
        Division::NearBase(near) => {
            by_blocks(ladder, Steps::NearBase(near), quotient, x, d, Wanted::QuotientAndRemainder)
        }
        Division::Blocks(limbs) => with_temporary(limbs + 1, |v| {
            let transforms = Transforms::new(ladder, v, d, quotient.len().div_ceil(limbs))?;
            by_blocks(ladder, Steps::Reciprocal(v, &transforms), quotient, x, d, wanted)
        }),
    }
}

/// [`divide`], from the top block down. Each is at most one off, and its remainder shows which way.
#[inline]
pub(crate) fn by_blocks(
    ladder: Ladder,
    steps: Steps,
    quotient: &mut [u64],
    x: &mut [u64],
    d: &[u64],
    wanted: Wanted,
) -> Result<bool, Error> {
    let (kernels, m) = (ladder.kernels(), d.len());
    let most = match steps {
        Steps::NearBase(near) => near.block_limbs(m),
        Steps::Reciprocal(v, _) => v.len() - 1,
    };
    with_temporary(most.min(quotient.len()) + 1, |estimate| {
        let mut end = quotient.len();
        while end > 0 {
            let start = end.saturating_sub(most);
            let (x, estimate) = (&mut x[start..end + m], &mut estimate[..end - start + 1]);
            let overflows = match steps {
                Steps::NearBase(near) => near.estimate(ladder, estimate, x),
                Steps::Reciprocal(v, transforms) => transforms.estimate(ladder, estimate, x, v)?,
            };
            let block = &mut quotient[start..end];
            block.copy_from_slice(&estimate[1..]);
            if overflows {
                witness::running("block overflows");
                block.fill(u64::MAX);
            }
            if start == 0 && wanted == Wanted::Estimate {
                // A quotient that is whole is at most B^k − 1, so it is not near an overflow.
                if !overflows && estimate[0] >> 63 == 1 && add_limb(block, 1) {
                    block.fill(u64::MAX);
                }
                return Ok(!overflows && (estimate[0] as i64).unsigned_abs() <= 2 * block::ERROR);
            }
            match steps {
                Steps::NearBase(near) => near.subtract(ladder, x, block, d)?,
                Steps::Reciprocal(_, transforms) => transforms.subtract(ladder, x, block, d)?,
            }
            let remainder = &mut x[..=m];
            if (remainder[m] as i64) < 0 {
                witness::running("block too high");
                let _ = (kernels.add_assign(remainder, d), sub_limb(block, 1));
            } else if compare(remainder, d).is_ge() {
                witness::running("block too low");
                let _ = (kernels.sub_assign(remainder, d), add_limb(block, 1));
            }
            end = start;
        }
        Ok(true)
    })
}
