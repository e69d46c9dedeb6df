//! Conversions between limbs and digits of 52 bits. Eight digits are 52 bytes, so each is a shuffle.

use crate::arch::{Backend, Ifma, Lanes, MAX_LANES, RADIX52_MASK, with_ifma};
use crate::ct::secret::Secret;

/// The bytes of a vector of digits.
const BYTES: usize = 52;

/// Cuts `limbs` into whole vectors of `digits`, padded with zeros.
#[inline]
pub(super) fn to_digits(backend: Backend, digits: &mut [Secret], limbs: &[Secret]) {
    with_ifma!(
        backend,
        |l| l.vectorize(
            #[inline(always)]
            || for (v, digits) in digits.as_chunks_mut::<MAX_LANES>().0.iter_mut().enumerate() {
                let at = (BYTES * v).min(8 * limbs.len());
                // SAFETY: the load stops at the end of `limbs`, and a chunk is a vector.
                unsafe {
                    let bytes = l.load_bytes(limbs.as_ptr().cast::<u8>().add(at), 8 * limbs.len() - at);
                    l.store(digits.as_mut_ptr().cast(), l.and(l.bytes_to_digits(bytes), l.splat(RADIX52_MASK)));
                }
            }
        ),
        unreachable!("radix 52 is chosen only with IFMA")
    )
}

/// Packs whole vectors of `digits` into `limbs`, whose top limb they may fill only in part.
#[inline]
pub(super) fn to_limbs(backend: Backend, limbs: &mut [Secret], digits: &[Secret]) {
    if let Some(top) = limbs.last_mut() {
        *top = Secret::ZERO;
    }
    with_ifma!(
        backend,
        |l| l.vectorize(
            #[inline(always)]
            || for (v, digits) in digits.as_chunks::<MAX_LANES>().0.iter().enumerate() {
                let at = (BYTES * v).min(8 * limbs.len());
                let count = BYTES.min(8 * limbs.len() - at);
                // SAFETY: the store stops at the end of `limbs`, and a chunk is a vector.
                unsafe {
                    let bytes = l.digits_to_bytes(l.load(digits.as_ptr().cast()));
                    l.store_bytes(limbs.as_mut_ptr().cast::<u8>().add(at), count, bytes)
                }
            }
        ),
        unreachable!("radix 52 is chosen only with IFMA")
    )
}
