//! Tuned GMP and FLINT. They are loaded at run time, since rug links another GMP under the same names.

use anyhow::{Context, Result};
use std::env;
use std::ffi::c_long;

type Mul = unsafe extern "C" fn(*mut u64, *const u64, c_long, *const u64, c_long) -> u64;
type Sqr = unsafe extern "C" fn(*mut u64, *const u64, c_long);

/// Functions with the contracts of `mpn_mul` and `mpn_sqr`.
#[derive(Clone, Copy)]
pub struct Mpn {
    pub mul: Mul,
    pub sqr: Sqr,
}

pub struct Native {
    pub gmp: Mpn,
    pub flint: Option<Mpn>,
}

impl Native {
    pub fn load() -> Result<Self> {
        // GMP first: FLINT then finds it loaded, and takes no other copy of the same name.
        let gmp = load("NIKHILAM_PEER_GMP", "__gmpn")?.context("NIKHILAM_PEER_GMP is not set: use peers/mul/run")?;
        Ok(Self { gmp, flint: load("NIKHILAM_PEER_FLINT", "flint_mpn")? })
    }
}

fn load(variable: &str, prefix: &str) -> Result<Option<Mpn>> {
    let Some(path) = env::var_os(variable).filter(|path| !path.is_empty()) else { return Ok(None) };
    // SAFETY: the user vouches that this is GMP or FLINT, whose functions have these signatures.
    // The library is never unloaded.
    let open = || unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(&path)?));
        let (mul, sqr) = (format!("{prefix}_mul"), format!("{prefix}_sqr"));
        anyhow::Ok(Mpn { mul: *library.get(mul.as_str())?, sqr: *library.get(sqr.as_str())? })
    };
    open().map(Some).with_context(|| format!("{variable}: cannot load {}", path.display()))
}
