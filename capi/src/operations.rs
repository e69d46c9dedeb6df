//! Partial products, sums with products, division and square roots.

use crate::arguments::{call, checked, guarded};
use crate::checked::export;
use crate::claims::with_claims;
use crate::handles::{create, free};
use crate::status::Status;
use nikhilam::{Divisor, Multiplier};

export!(nikhilam_try_mul_low(out, a: a_len, b: b_len) {
    Ok(nikhilam::try_mul_low(out, a, b)?)
});

export!(nikhilam_try_mul_high(out, a: a_len, b: b_len) {
    Ok(nikhilam::try_mul_high(out, a, b)?)
});

export!(nikhilam_div_exact(quotient, a: a_len, d: d_len) {
    Ok(nikhilam::div_exact(quotient, a, d)?)
});

/// For a function of an output and two factors that also gives one bit.
macro_rules! export_with_carry {
    ($name:ident, $function:path) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name(
            out: *mut u64,
            out_len: usize,
            a: *const u64,
            a_len: usize,
            b: *const u64,
            b_len: usize,
            carry: *mut u64,
        ) -> Status {
            // SAFETY: the header's contract.
            with_claims(|claims| unsafe {
                let (out, carry) = (claims.output(out, out_len)?, claims.optional(carry)?);
                carry.fill($function(out, claims.input(a, a_len)?, claims.input(b, b_len)?)?.into());
                Ok(())
            })
        }
    };
}

export_with_carry!(nikhilam_try_add_mul, nikhilam::try_add_mul);
export_with_carry!(nikhilam_try_sub_mul, nikhilam::try_sub_mul);
export_with_carry!(nikhilam_try_mul_wrapped, nikhilam::try_mul_wrapped);

#[unsafe(no_mangle)]
extern "C" fn nikhilam_wrapped_limbs(at_least: usize) -> usize {
    // No call takes a longer output, so it has no quick length.
    if at_least > nikhilam::MAX_PRODUCT_LIMBS { at_least } else { nikhilam::wrapped_limbs(at_least) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_mul_limb_assign(a: *mut u64, a_len: usize, limb: u64, carry: *mut u64) -> Status {
    // SAFETY: the header's contract.
    with_claims(|claims| unsafe {
        let (a, carry) = (claims.output(a, a_len)?, claims.optional(carry)?);
        carry.fill(nikhilam::limbs::mul_limb_assign(a, limb));
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_div_rem(
    quotient: *mut u64,
    quotient_len: usize,
    remainder: *mut u64,
    remainder_len: usize,
    a: *const u64,
    a_len: usize,
    d: *const u64,
    d_len: usize,
) -> Status {
    // SAFETY: the header's contract.
    with_claims(|claims| unsafe {
        let (quotient, remainder) = (claims.output(quotient, quotient_len)?, claims.output(remainder, remainder_len)?);
        Ok(nikhilam::div_rem(quotient, remainder, claims.input(a, a_len)?, claims.input(d, d_len)?)?)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_divisor_new(
    divisor: *mut *mut Divisor,
    d: *const u64,
    d_len: usize,
    dividend_len: usize,
) -> Status {
    // SAFETY: the header's contract.
    guarded(|| unsafe {
        create(divisor, || {
            let (d, d_len) = checked(d, d_len)?;
            let dividend_len = dividend_len.min(nikhilam::MAX_PRODUCT_LIMBS);
            Ok(Multiplier::new().prepare_divisor(std::slice::from_raw_parts(d, d_len), dividend_len)?)
        })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_divisor_div_rem(
    divisor: *const Divisor,
    quotient: *mut u64,
    quotient_len: usize,
    remainder: *mut u64,
    remainder_len: usize,
    a: *const u64,
    a_len: usize,
) -> Status {
    // SAFETY: the header's contract.
    with_claims(|claims| unsafe {
        let divisor = &claims.input(divisor, 1)?[0];
        let (quotient, remainder) = (claims.output(quotient, quotient_len)?, claims.output(remainder, remainder_len)?);
        Ok(divisor.div_rem(quotient, remainder, claims.input(a, a_len)?)?)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_divisor_free(divisor: *mut Divisor) {
    // SAFETY: the header's contract.
    unsafe { free(divisor) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nikhilam_sqrt_rem(
    root: *mut u64,
    root_len: usize,
    remainder: *mut u64,
    remainder_len: usize,
    a: *const u64,
    a_len: usize,
) -> Status {
    // SAFETY: the header's contract.
    with_claims(|claims| unsafe {
        let (root, remainder) = (claims.output(root, root_len)?, claims.output(remainder, remainder_len)?);
        Ok(nikhilam::sqrt_rem(root, remainder, claims.input(a, a_len)?)?)
    })
}
