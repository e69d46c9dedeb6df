//! The contests against GMP, whose thresholds say which calls rug and the preload leave to it.

pub mod integers;
#[cfg_attr(not(all(target_os = "linux", target_pointer_width = "64")), path = "gmp/no_library.rs")]
mod library;

use library::Library;
use nikhilam::__private::Operations;
use nikhilam::{Backend, Multiplier, Threshold, ct};
use std::cell::Cell;
use std::ffi::CStr;
use std::hint::black_box;
use std::ptr::null_mut;
use std::slice::{from_raw_parts, from_raw_parts_mut};
use std::sync::LazyLock;

/// The preload keeps products of up to this length constant-time.
pub const SECRET_LIMBS: usize = 32;

/// What is raced, named after GMP's side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Call {
    Mul,
    /// The other operand is far longer.
    ThinMul,
    SecMul,
    SecSqr,
    MulloN,
    MulmodBnm1,
}

type Mul = unsafe extern "C" fn(*mut u64, *const u64, usize, *const u64, usize) -> u64;
type MulN = unsafe extern "C" fn(*mut u64, *const u64, *const u64, usize);

struct Gmp {
    library: Library,
    mul: Mul,
    mul_n: MulN,
    sec_mul: unsafe extern "C" fn(*mut u64, *const u64, usize, *const u64, usize, *mut u64),
    sec_sqr: unsafe extern "C" fn(*mut u64, *const u64, usize, *mut u64),
    mullo_n: MulN,
    mulmod_bnm1: unsafe extern "C" fn(*mut u64, usize, *const u64, usize, *const u64, usize, *mut u64),
    mulmod_bnm1_next_size: unsafe extern "C" fn(usize) -> usize,
}

static GMP: LazyLock<Result<Gmp, &'static str>> = LazyLock::new(load);

/// The program does not link GMP, so this loads the one that `NIKHILAM_GMP` names, or else the system's.
fn load() -> Result<Gmp, &'static str> {
    let library = match std::env::var_os("NIKHILAM_GMP").filter(|path| !path.is_empty()) {
        Some(path) => Library::open(&path).ok_or("there is no GMP where NIKHILAM_GMP points")?,
        None => Library::open("libgmp.so.10".as_ref()).ok_or("there is no GMP (libgmp.so.10) to race")?,
    };
    // SAFETY: these are the types in GMP 6, whose internal functions are called only once its version is known.
    let gmp = || unsafe {
        let version = CStr::from_ptr(*library.symbol::<&_>(c"__gmp_version")?);
        version.to_bytes().starts_with(b"6.").then_some(Gmp {
            mul: library.symbol(c"__gmpn_mul")?,
            mul_n: library.symbol(c"__gmpn_mul_n")?,
            sec_mul: library.symbol(c"__gmpn_sec_mul")?,
            sec_sqr: library.symbol(c"__gmpn_sec_sqr")?,
            mullo_n: library.symbol(c"__gmpn_mullo_n")?,
            mulmod_bnm1: library.symbol(c"__gmpn_mulmod_bnm1")?,
            mulmod_bnm1_next_size: library.symbol(c"__gmpn_mulmod_bnm1_next_size")?,
            library,
        })
    };
    let gmp = gmp().ok_or("there is no GMP 6 in the library that was found")?;
    // SAFETY: each stand-in has its function's signature and contract, and no thread is in this library yet.
    let redirected = unsafe {
        gmp.library.redirect(gmp.mul as usize, inner_mul as Mul as usize)
            && gmp.library.redirect(gmp.mul_n as usize, inner_mul_n as MulN as usize)
    };
    redirected.then_some(gmp).ok_or("there is no GMP whose inner products can be taken over")
}

/// Why no contest against GMP can be held, if none can.
pub fn obstacle() -> Option<&'static str> {
    GMP.as_ref().err().copied()
}

fn gmp() -> &'static Gmp {
    GMP.as_ref().expect("a contest with an obstacle is not held")
}

thread_local! {
    /// What computes the whole products that GMP's partial ones are made of. Under the preload they come back to us,
    /// so a race against GMP alone would put those two thresholds far too low.
    static INNER: Cell<Option<Multiplier>> = const { Cell::new(None) };
}

/// Our product as the preload computes it. Only the current back end has the jump table that its short ones go through.
#[inline(always)]
fn multiply(multiplier: &Multiplier, out: &mut [u64], a: &[u64], b: &[u64]) {
    match multiplier.backend() {
        _ if a.len() > SECRET_LIMBS => multiplier.mul(out, a, b),
        backend if backend == Backend::current() => ct::mul(out, a, b),
        backend => ct::mul_on(backend, out, a, b),
    }
}

/// Computes a product that GMP asks of itself if the preload would, and returns whether it did.
///
/// # Safety
/// The contract of `mpn_mul`.
unsafe fn take(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize) -> bool {
    // SAFETY: nothing sets it during a call of GMP's. A copy would cost as much as a short product.
    let Some(multiplier) = (unsafe { &*INNER.with(Cell::as_ptr) }) else { return false };
    let reaches = |key, limbs| limbs >= multiplier.thresholds().get(key);
    let taken = if n <= SECRET_LIMBS { !reaches(Threshold::GmpSecret, n) } else { reaches(Threshold::GmpMul, m) };
    if taken {
        // SAFETY: the caller's contract.
        unsafe { multiply(multiplier, from_raw_parts_mut(out, n + m), from_raw_parts(a, n), from_raw_parts(b, m)) };
    }
    taken
}

unsafe extern "C" fn inner_mul(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize) -> u64 {
    // SAFETY: GMP keeps its own contract.
    unsafe { if take(out, a, n, b, m) { *out.add(n + m - 1) } else { (gmp().mul)(out, a, n, b, m) } }
}

unsafe extern "C" fn inner_mul_n(out: *mut u64, a: *const u64, b: *const u64, n: usize) {
    // SAFETY: GMP keeps its own contract.
    unsafe {
        if !take(out, a, n, b, n) {
            (gmp().mul_n)(out, a, b, n)
        }
    }
}

impl Call {
    /// Limbs of output and scratch for operands of `n ≥ m` limbs. A wrap-around product's modulus has under `2n`.
    pub fn room(n: usize, m: usize) -> usize {
        2 * (n + m) + 4 * n + 4
    }

    /// Makes `calls` calls of ours or of GMP's, and returns the result. All but `ThinMul` take equal lengths.
    pub fn run<'a>(
        self,
        ours: bool,
        multiplier: &Multiplier,
        room: &'a mut [u64],
        [a, b]: [&[u64]; 2],
        calls: u64,
    ) -> &'a [u64] {
        let (gmp, n, m) = (gmp(), a.len(), b.len());
        assert!(m >= 1 && (n == m || n > m && self == Self::ThinMul) && room.len() >= Self::room(n, m));
        let (out, scratch) = room.split_at_mut(match self {
            Self::MulloN => n,
            // SAFETY: it takes any positive length.
            Self::MulmodBnm1 => unsafe { (gmp.mulmod_bnm1_next_size)(n) },
            _ => n + m,
        });
        if ours {
            self.run_ours(multiplier, out, [a, b], calls);
            return out;
        }
        INNER.set(matches!(self, Self::MulloN | Self::MulmodBnm1).then_some(*multiplier));
        let (len, to, a, b) = (out.len(), out.as_mut_ptr(), a.as_ptr(), b.as_ptr());
        // SAFETY: GMP's contracts, by the assertion above. In GMP 6 the secret products take no scratch.
        unsafe {
            match self {
                Self::Mul => (0..calls).for_each(|_| (gmp.mul_n)(to, a, b, n)),
                Self::ThinMul => (0..calls).for_each(|_| _ = (gmp.mul)(to, a, n, b, m)),
                Self::SecMul => (0..calls).for_each(|_| (gmp.sec_mul)(to, a, n, b, m, null_mut())),
                Self::SecSqr => (0..calls).for_each(|_| (gmp.sec_sqr)(to, a, n, null_mut())),
                Self::MulloN => (0..calls).for_each(|_| (gmp.mullo_n)(to, a, b, n)),
                Self::MulmodBnm1 => {
                    (0..calls).for_each(|_| (gmp.mulmod_bnm1)(to, len, a, n, b, m, scratch.as_mut_ptr()))
                }
            }
        }
        out
    }

    fn run_ours(self, multiplier: &Multiplier, out: &mut [u64], [a, b]: [&[u64]; 2], calls: u64) {
        let (backend, current) = (multiplier.backend(), multiplier.backend() == Backend::current());
        match self {
            Self::Mul | Self::ThinMul | Self::SecMul => {
                (0..calls).for_each(|_| multiply(multiplier, black_box(out), a, b))
            }
            Self::SecSqr if current => (0..calls).for_each(|_| ct::sqr(black_box(out), a)),
            Self::SecSqr => (0..calls).for_each(|_| ct::sqr_on(backend, black_box(out), a)),
            Self::MulloN => (0..calls).for_each(|_| _ = multiplier.try_mul_low(black_box(out), a, b)),
            Self::MulmodBnm1 => {
                (0..calls).for_each(|_| _ = Operations(Some(multiplier)).mul_wrapped(black_box(out), a, b))
            }
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    fn result(call: Call, ours: bool, multiplier: &Multiplier, n: usize, m: usize) -> Vec<u64> {
        assert_eq!(obstacle(), None, "this test needs the system's GMP");
        let mut random = fastrand::Rng::with_seed(1);
        let [a, b] = [n, m].map(|limbs| Vec::from_iter((0..limbs).map(|_| random.u64(..))));
        call.run(ours, multiplier, &mut vec![0; Call::room(n, m)], [&a, &b], 1).to_vec()
    }

    #[test]
    fn both_sides_do_the_same_work() {
        for multiplier in Backend::available().map(Multiplier::for_backend) {
            for call in [Call::Mul, Call::ThinMul, Call::SecMul, Call::SecSqr, Call::MulloN, Call::MulmodBnm1] {
                for m in [3, 31, 100, 255] {
                    let n = if call == Call::ThinMul { 1000 } else { m };
                    let [ours, theirs] = [true, false].map(|ours| result(call, ours, &multiplier, n, m));
                    assert!(ours == theirs, "call {} on {m} limbs", call as u8);
                }
            }
        }
    }
}
