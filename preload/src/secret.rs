//! Powers of secrets, which are ours only with `NIKHILAM_GMP_SECRETS=1`, or in a host that has no GMP.

use crate::staging::{Place, staged};
use nikhilam::Error;
use nikhilam::modular::{self, Montgomery};
use std::slice::from_raw_parts;

/// The length by which a power is taken: the modulus's. An exponent of one limb, such as RSA's public one, would not
/// repay our set-up.
#[inline(always)]
pub(crate) fn length(exponent_limbs: usize, modulus_limbs: usize) -> usize {
    if exponent_limbs > 1 { modulus_limbs } else { 0 }
}

/// `out = base^exponent mod m`, for an odd `m`, in a time that depends on lengths alone.
#[inline(never)]
pub(crate) fn power(out: &mut [u64], base: &[u64], exponent: &[u64], m: &[u64]) -> Result<(), Error> {
    match Montgomery::new(m).and_then(|context| context.pow(out, base, exponent)) {
        Ok(()) => Ok(()),
        Err(modular::Error::Memory(error)) => Err(error),
        Err(_) => Err(Error::ZeroDivisor),
    }
}

// GMP's manual keeps `out` apart from the operands, but Nettle passes the base for it.
export_mpn! {
    __gmpn_sec_powm(
        out: *mut u64, base: *const u64, base_len: usize, exponent: *const u64, bits: usize, m: *const u64, n: usize,
        _scratch: *mut u64
    ) -> (),
    GmpPowSecret at length(bits.div_ceil(64), n),
    |_| {
        let inputs @ [base, exponent, m] =
            [from_raw_parts(base, base_len), from_raw_parts(exponent, bits.div_ceil(64)), from_raw_parts(m, n)];
        staged([Place::new(out, n)], inputs, |[out]| power(out, base, exponent, m))
    },
}
