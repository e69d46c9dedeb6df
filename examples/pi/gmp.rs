//! The same arithmetic by GMP. rug holds the numbers, and the GMP that `NIKHILAM_GMP` names does the heavy work: both
//! allocate with `malloc`.

#[cfg(unix)]
#[path = "../../benches/common/mod.rs"]
mod common;

use crate::{Arithmetic, Result};
#[cfg(unix)]
use common::gmp_function;
use gmp_mpfr_sys::gmp::{self, mpz_t};
use rug::Integer;
use std::ffi::{c_char, c_int};

type Binary = unsafe extern "C" fn(*mut mpz_t, *const mpz_t, *const mpz_t);

pub struct Gmp {
    mul: Binary,
    div: Binary,
    sqrt: unsafe extern "C" fn(*mut mpz_t, *const mpz_t),
    print: unsafe extern "C" fn(*mut c_char, c_int, *const mpz_t) -> *mut c_char,
}

/// Elsewhere, only rug's GMP is used.
#[cfg(not(unix))]
unsafe fn gmp_function<F>(_: &std::ffi::CStr, fallback: F) -> Result<F> {
    Ok(fallback)
}

impl Gmp {
    pub fn load() -> Result<Self> {
        // SAFETY: each fallback has the type of the function that is named.
        unsafe {
            Ok(Self {
                mul: gmp_function(c"__gmpz_mul", gmp::mpz_mul as _)?,
                div: gmp_function(c"__gmpz_tdiv_q", gmp::mpz_tdiv_q as _)?,
                sqrt: gmp_function(c"__gmpz_sqrt", gmp::mpz_sqrt as _)?,
                print: gmp_function(c"__gmpz_get_str", gmp::mpz_get_str as _)?,
            })
        }
    }
}

fn apply(function: Binary, a: &Integer, b: &Integer) -> Result<Integer> {
    let mut result = Integer::new();
    // SAFETY: all three are integers.
    unsafe { function(result.as_raw_mut(), a.as_raw(), b.as_raw()) };
    Ok(result)
}

impl Arithmetic for Gmp {
    type Number = Integer;

    fn small(&self, value: u128) -> Integer {
        value.into()
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        apply(self.mul, a, b)
    }

    fn add(&self, a: Integer, b: &Integer, subtract: bool) -> Integer {
        if subtract { a - b } else { a + b }
    }

    fn div(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        apply(self.div, a, b)
    }

    fn sqrt(&self, a: &Integer) -> Result<Integer> {
        let mut root = Integer::new();
        // SAFETY: both are integers.
        unsafe { (self.sqrt)(root.as_raw_mut(), a.as_raw()) };
        Ok(root)
    }

    fn decimal(&self, a: &Integer) -> Result<Vec<u8>> {
        let mut text = vec![0u8; 20 * a.as_limbs().len() + 3];
        // SAFETY: a limb is worth under 20 digits, and there is room for a sign and the terminator.
        unsafe { (self.print)(text.as_mut_ptr().cast(), 10, a.as_raw()) };
        text.truncate(text.iter().position(|&byte| byte == 0).unwrap_or(0));
        Ok(text)
    }
}
