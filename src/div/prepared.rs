//! A divisor that is set up once for many divisions.

use super::block::Transforms;
use super::direct::directly;
use super::entry::{check, shifted, try_simple};
use super::limb::OneLimb;
use super::long::{Division, Steps, by_blocks};
use super::near_base::NearDivisor;
use super::short;
use super::wanted::Wanted;
use crate::error::Error;
use crate::limbs::trim;
use crate::mul::Multiplier;
use crate::scratch::Buffer;
use core::fmt;

/// A divisor together with its reciprocal and their transforms. Threads may share it. It is variable-time.
///
/// ```
/// let divisor = nikhilam::Multiplier::new().prepare_divisor(&[98], 1)?;
/// let (mut quotient, mut remainder) = ([0], [0]);
/// divisor.div_rem(&mut quotient, &mut remainder, &[1234])?;
/// assert_eq!((quotient, remainder), ([12], [58]));
/// # Ok::<(), nikhilam::Error>(())
/// ```
pub struct Divisor {
    multiplier: Multiplier,
    normalised: Buffer,
    shift: u32,
    /// Of the top limb, which is all of a short divisor.
    limb: OneLimb,
    /// The low limbs, as they were given.
    short: [u64; short::LIMBS],
    kept: Kept,
}

enum Kept {
    Nothing,
    NearBase(NearDivisor),
    Reciprocal(Buffer, Transforms),
}

impl Multiplier {
    /// Copies `divisor` and prepares it for dividends of about `dividend_len` limbs. It divides any others too.
    ///
    /// # Errors
    /// If it is zero, or memory runs out.
    #[inline]
    pub fn prepare_divisor(&self, divisor: &[u64], dividend_len: usize) -> Result<Divisor, Error> {
        let (ladder, d) = (self.ladder(), trim(divisor));
        let top = *d.last().ok_or(Error::ZeroDivisor)?;
        let (mut normalised, shift) = (Buffer::new(d.len())?, top.leading_zeros());
        ladder.kernels().shl(&mut normalised, d, shift);
        let quotient_len = dividend_len.saturating_sub(d.len()) + 1;
        let kept = match Division::choose(ladder.kernels(), &normalised, quotient_len, true) {
            Division::Direct => Kept::Nothing,
            Division::NearBase(near) => Kept::NearBase(near),
            Division::Blocks(limbs) => {
                let mut v = Buffer::new(limbs + 1)?;
                let transforms = Transforms::new(ladder, &mut v, &normalised, usize::MAX)?;
                Kept::Reciprocal(v, transforms)
            }
        };
        let short = core::array::from_fn(|i| d.get(i).copied().unwrap_or(0));
        Ok(Divisor { multiplier: *self, normalised, shift, limb: OneLimb::new(top), short, kept })
    }
}

impl Divisor {
    /// [`div_rem`](crate::div_rem) by this divisor.
    #[inline]
    pub fn div_rem(&self, quotient: &mut [u64], remainder: &mut [u64], a: &[u64]) -> Result<(), Error> {
        let (ladder, d) = (self.multiplier.ladder(), &*self.normalised);
        check(quotient, Some(remainder), a.len(), d.len())?;
        if try_simple(quotient, remainder, a, &self.short[..d.len().min(short::LIMBS)], d.len(), || self.limb) {
            return Ok(());
        }
        shifted(ladder.kernels(), [quotient, remainder], a, (d.len(), self.shift), 0, |q, x, _| {
            let steps = match &self.kept {
                Kept::Nothing => return directly(ladder, q, x, d, Wanted::QuotientAndRemainder),
                Kept::NearBase(near) => Steps::NearBase(*near),
                Kept::Reciprocal(v, transforms) => Steps::Reciprocal(v, transforms),
            };
            by_blocks(ladder, steps, q, x, d, Wanted::QuotientAndRemainder)
        })
    }
}

impl fmt::Debug for Divisor {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Divisor").field("limbs", &self.normalised.len()).finish_non_exhaustive()
    }
}
