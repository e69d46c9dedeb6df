//! Tuned GMP and FLINT. They are loaded at run time, since rug links another GMP under the same names.

use anyhow::{Context, Result};
use std::env;
use std::ffi::{c_char, c_int, c_long};

type Mul = unsafe extern "C" fn(*mut u64, *const u64, c_long, *const u64, c_long) -> u64;
type Sqr = unsafe extern "C" fn(*mut u64, *const u64, c_long);

/// Functions with the contracts of `mpn_mul` and `mpn_sqr`.
#[derive(Clone, Copy)]
pub struct Mpn {
    pub mul: Mul,
    pub sqr: Sqr,
}

/// Room for an `mpz_t` or an `fmpz_t`.
pub type Slot = [u64; 2];

/// The functions of these names on `mpz_t` or on `fmpz_t`, whose signatures agree.
#[derive(Clone, Copy)]
pub struct Integers {
    pub init: unsafe extern "C" fn(*mut Slot),
    pub clear: unsafe extern "C" fn(*mut Slot),
    pub tdiv_qr: unsafe extern "C" fn(*mut Slot, *mut Slot, *const Slot, *const Slot),
    pub sqrtrem: unsafe extern "C" fn(*mut Slot, *mut Slot, *const Slot),
    pub get_str: unsafe extern "C" fn(*mut c_char, c_int, *const Slot) -> *mut c_char,
    pub set_str: unsafe extern "C" fn(*mut Slot, *const c_char, c_int) -> c_int,
}

pub struct Native {
    pub gmp: Mpn,
    pub mpz: Integers,
    pub flint: Option<Mpn>,
    /// A FLINT that was built for its products alone has none.
    pub fmpz: Option<Integers>,
}

impl Native {
    pub fn load() -> Result<Self> {
        // GMP first: FLINT then finds it loaded, and takes no other copy of the same name.
        let gmp = Loaded::open("NIKHILAM_PEER_GMP")?.context("NIKHILAM_PEER_GMP is not set: use peers/mul/run")?;
        let flint = Loaded::open("NIKHILAM_PEER_FLINT")?;
        Ok(Self {
            gmp: gmp.mpn("__gmpn")?,
            mpz: gmp.integers("__gmpz")?,
            flint: flint.map(|flint| flint.mpn("flint_mpn")).transpose()?,
            fmpz: flint.and_then(|flint| flint.integers("fmpz").ok()),
        })
    }
}

/// A library that the user vouches is GMP or FLINT, and the variable that names it. It is never unloaded.
#[derive(Clone, Copy)]
struct Loaded(&'static libloading::Library, &'static str);

impl Loaded {
    fn open(variable: &'static str) -> Result<Option<Self>> {
        let Some(path) = env::var_os(variable).filter(|path| !path.is_empty()) else { return Ok(None) };
        // SAFETY: the user's word.
        let library = unsafe { libloading::Library::new(&path) };
        let library = library.with_context(|| format!("{variable}: cannot load {}", path.display()))?;
        Ok(Some(Self(Box::leak(Box::new(library)), variable)))
    }

    /// # Safety
    /// `F` is the function's type.
    unsafe fn get<F: Copy>(self, prefix: &str, name: &str) -> Result<F> {
        let name = format!("{prefix}_{name}");
        // SAFETY: the caller's contract.
        Ok(*unsafe { self.0.get(name.as_str()) }.with_context(|| format!("{}: there is no {name}", self.1))?)
    }

    fn mpn(self, prefix: &str) -> Result<Mpn> {
        // SAFETY: the fields have the functions' types.
        unsafe { Ok(Mpn { mul: self.get(prefix, "mul")?, sqr: self.get(prefix, "sqr")? }) }
    }

    fn integers(self, prefix: &str) -> Result<Integers> {
        // SAFETY: the fields have the functions' types.
        unsafe {
            Ok(Integers {
                init: self.get(prefix, "init")?,
                clear: self.get(prefix, "clear")?,
                tdiv_qr: self.get(prefix, "tdiv_qr")?,
                sqrtrem: self.get(prefix, "sqrtrem")?,
                get_str: self.get(prefix, "get_str")?,
                set_str: self.get(prefix, "set_str")?,
            })
        }
    }
}
