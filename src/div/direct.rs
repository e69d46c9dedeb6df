//! The choice among the divisions that need no long reciprocal.

use super::wanted::Wanted;
use super::{fourier, recursive, schoolbook};
use crate::error::Error;
use crate::mul::{Ladder, with_temporary};

/// As [`super::long::divide`].
#[inline]
pub(super) fn directly(
    ladder: Ladder,
    quotient: &mut [u64],
    x: &mut [u64],
    d: &[u64],
    wanted: Wanted,
) -> Result<bool, Error> {
    let (kernels, k, m) = (ladder.kernels(), quotient.len(), d.len());
    if fourier::pays(kernels, k, m)
        && let Some(plausible) = fourier::divide(kernels, quotient, x, d, wanted)?
    {
        return Ok(plausible);
    }
    if recursive::pays(ladder, k, m) {
        with_temporary(m, |scratch| recursive::divide(ladder, quotient, x, d, scratch))?;
    } else {
        schoolbook::divide(kernels, quotient, x, d);
    }
    Ok(true)
}
