//! The functions that return a status.

use crate::arguments::call;
use crate::status::Status;
use nikhilam::ct;
use nikhilam::modular::{self, Montgomery};

/// Exports a function whose arguments are an output and inputs, each a pointer and a length.
macro_rules! export {
    ($name:ident($out:ident, $($input:ident: $len:ident),+) $body:block) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($out: *mut u64, out_len: usize, $($input: *const u64, $len: usize),+) -> Status {
            let work = |$out: &mut [u64], [$($input),+]: [&[u64]; _]| $body;
            // SAFETY: the header asks that each pointer cover its length.
            unsafe { call(($out, out_len), [$(($input, $len)),+], work) }
        }
    };
}
pub(crate) use export;

export!(nikhilam_try_mul(out, a: a_len, b: b_len) {
    Ok(nikhilam::try_mul(out, a, b)?)
});

export!(nikhilam_try_sqr(out, a: a_len) {
    Ok(nikhilam::try_sqr(out, a)?)
});

export!(nikhilam_ct_mul(out, a: a_len, b: b_len) {
    Ok(ct::try_mul(out, a, b)?)
});

export!(nikhilam_ct_sqr(out, a: a_len) {
    Ok(ct::try_sqr(out, a)?)
});

export!(nikhilam_ct_pow_mod(out, base: base_len, exponent: exponent_len, modulus: modulus_len) {
    Ok(Montgomery::new(modulus)?.pow(out, base, exponent)?)
});

export!(nikhilam_pow_mod_vartime(out, base: base_len, exponent: exponent_len, modulus: modulus_len) {
    Ok(modular::pow_vartime(out, base, exponent, modulus)?)
});
