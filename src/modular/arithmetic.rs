//! What a power needs of its numbers, however they are represented.

use crate::arch::STRIP;
use crate::ct::secret::Secret;
use crate::error::Error;
use crate::limbs::trim;
use core::ops::{BitAnd, BitOr, Shl, Shr};

/// Multiplication of residues of one length. Their `Limb` is `u64` or, if it takes constant time, [`Secret`].
pub(super) trait Arithmetic<Limb> {
    /// `x = x·y`
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) -> Result<(), Error>;
    /// `x = x^(2^times)`
    fn sqr(&mut self, x: &mut [Limb], times: usize) -> Result<(), Error>;
}

/// Constant-time arithmetic, put to work on public numbers.
pub(super) struct OnPublic<A>(pub(super) A);

impl<A: Arithmetic<Secret>> Arithmetic<u64> for OnPublic<A> {
    fn mul(&mut self, x: &mut [u64], y: &[u64]) -> Result<(), Error> {
        self.0.mul(Secret::slice_mut(x), Secret::slice(y))
    }

    fn sqr(&mut self, x: &mut [u64], times: usize) -> Result<(), Error> {
        self.0.sqr(Secret::slice_mut(x), times)
    }
}

/// `x = low`, padded with zeros.
#[inline]
pub(super) fn set<Limb: Copy + From<u64>>(x: &mut [Limb], low: &[Limb]) {
    let is_short = x.len() <= STRIP;
    let (bottom, top) = x.split_at_mut(low.len());
    if is_short {
        // Limb by limb. A call of `memcpy` costs more, and its wide loads wait for the limbs just stored.
        // SAFETY: a reference is valid for writes.
        let write = |to: &mut Limb, limb: Limb| unsafe { core::ptr::write_volatile(to, limb) };
        bottom.iter_mut().zip(low).for_each(|(to, &limb)| write(to, limb));
        top.iter_mut().for_each(|to| write(to, 0.into()));
    } else {
        bottom.copy_from_slice(low);
        top.fill(0.into());
    }
}

/// Bits `from..from + width` of `number`, for `width < 64`. Those past its end are zero.
#[inline(always)]
pub(super) fn field<Limb>(number: &[Limb], from: u64, width: u32) -> Limb
where
    Limb: Copy + From<u64> + BitOr<Output = Limb> + BitAnd<u64, Output = Limb>,
    Limb: Shl<u32, Output = Limb> + Shr<u32, Output = Limb>,
{
    let (limb, down) = (|i: u64| number.get(i as usize).copied().unwrap_or(0.into()), from as u32 % 64);
    (limb(from / 64) >> down | limb(from / 64 + 1) << 1 << (63 - down)) & ((1 << width) - 1)
}

/// The bits of `number` up to its highest set one.
#[inline]
pub(super) fn bit_length(number: &[u64]) -> u64 {
    let number = trim(number);
    number.last().map_or(0, |top| 64 * number.len() as u64 - u64::from(top.leading_zeros()))
}

/// Cuts consecutive slices of these lengths from the start of `memory`.
#[inline(always)]
pub(super) fn carve<Limb, const COUNT: usize>(
    mut memory: &mut [Limb],
    lengths: [usize; COUNT],
) -> [&mut [Limb]; COUNT] {
    lengths.map(|limbs| memory.split_off_mut(..limbs).expect("the memory is as long as its slices"))
}

/// Evaluates `$body` with the constant `$n` equal to `$limbs`, which is one of the listed values.
macro_rules! with_limbs {
    ($limbs:expr => $($value:literal)*, |$n:ident| $body:expr) => {
        match $limbs {
            $($value => {
                const $n: usize = $value;
                $body
            })*
            _ => unreachable!("there is code for this length"),
        }
    };
}
pub(super) use with_limbs;
