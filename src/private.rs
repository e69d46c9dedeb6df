//! What this workspace's C libraries, tuner and checks need. It is not public, and any release may change it.
//!
//! With GMP's signatures, the kernels' return value can be the caller's, so that a short product is
//! a jump with no stack frame.

use crate::arch::align_caller;
use crate::kernels::Kernels;
use crate::limbs::two_by_two;
use crate::mul::table;
use crate::thresholds::Threshold;

#[cfg(feature = "dashu")]
pub use crate::interop::dashu_06::dashu::product as dashu_product;
#[cfg(feature = "num-bigint")]
pub use crate::interop::num_bigint_05::num_bigint::product as num_bigint_product;
pub use crate::mul::partial::{LOW_HALF_LIMBS, low_half, wraparound};
pub use crate::mul::pieces::mul_in_pieces;

/// The built-in value for the current back end.
#[inline]
pub fn threshold(key: Threshold) -> usize {
    Kernels::current().thresholds.get(key)
}

/// The signature of `mpn_mul`.
pub type Mul = unsafe extern "C" fn(*mut u64, *const u64, usize, *const u64, usize) -> u64;
/// The signature of `mpn_sqr`.
pub type Sqr = unsafe extern "C" fn(*mut u64, *const u64, usize);

/// `mpn_mul` if one kernel does all of it; otherwise jumps to `general`.
///
/// # Safety
/// Each pointer covers its positive length, `out` overlaps no operand, and `general` asks no more.
#[inline(always)]
pub unsafe fn mpn_mul(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize, general: Mul) -> u64 {
    // SAFETY: the caller's contract.
    unsafe { jump_mul::<false>(out, a, n, b, m, || general(out, a, n, b, m)) }
}

/// [`mpn_mul`] in constant time, for a `general` of any ABI, such as one that an exception may leave.
///
/// # Safety
/// As for [`mpn_mul`].
#[inline(always)]
pub unsafe fn mpn_mul_or_else(
    out: *mut u64,
    a: *const u64,
    n: usize,
    b: *const u64,
    m: usize,
    general: impl FnOnce() -> u64,
) -> u64 {
    // SAFETY: the caller's contract.
    unsafe { jump_mul::<true>(out, a, n, b, m, general) }
}

/// # Safety
/// As for [`mpn_mul`].
#[inline(always)]
unsafe fn jump_mul<const SECRET: bool>(
    out: *mut u64,
    a: *const u64,
    n: usize,
    b: *const u64,
    m: usize,
    general: impl FnOnce() -> u64,
) -> u64 {
    align_caller();
    // SAFETY: the caller's contract, and the kernel is the one for these lengths.
    unsafe {
        // The lengths are positive, so these are equal. A jump would add a tenth to their time.
        if n | m <= 2 {
            if n == 1 {
                let product = u128::from(*a) * u128::from(*b);
                out.cast::<[u64; 2]>().write([product as u64, (product >> 64) as u64]);
                return (product >> 64) as u64;
            }
            let product = two_by_two(a.cast::<[u64; 2]>().read(), b.cast::<[u64; 2]>().read());
            out.cast::<[u64; 4]>().write(product);
            return product[3];
        }
        match table::product::<SECRET>(n, m) {
            Some(kernel) => kernel(out, a, n, b, m),
            None => general(),
        }
    }
}

/// [`mpn_mul`] for `mpn_sqr`.
///
/// # Safety
/// As for [`mpn_mul`].
#[inline(always)]
pub unsafe fn mpn_sqr(out: *mut u64, a: *const u64, n: usize, general: Sqr) {
    // SAFETY: the caller's contract.
    unsafe { jump_sqr::<false>(out, a, n, || general(out, a, n)) }
}

/// [`mpn_mul_or_else`] for `mpn_sqr`.
///
/// # Safety
/// As for [`mpn_mul`].
#[inline(always)]
pub unsafe fn mpn_sqr_or_else(out: *mut u64, a: *const u64, n: usize, general: impl FnOnce()) {
    // SAFETY: the caller's contract.
    unsafe { jump_sqr::<true>(out, a, n, general) }
}

/// # Safety
/// As for [`mpn_mul`].
#[inline(always)]
unsafe fn jump_sqr<const SECRET: bool>(out: *mut u64, a: *const u64, n: usize, general: impl FnOnce()) {
    align_caller();
    // SAFETY: the caller's contract, and the kernel is the one for this length.
    unsafe {
        if n == 1 {
            return crate::sqr(&mut *out.cast::<[u64; 2]>(), &[*a]);
        }
        match table::square::<SECRET>(n) {
            Some(kernel) => _ = kernel(out, a, n, a, n),
            None => general(),
        }
    }
}

/// `avx2` with ADX, for the constant-time check: valgrind runs ADX but hides its feature bit.
///
/// # Safety
/// AVX2, FMA, BMI2 and ADX instructions can run.
#[cfg(target_arch = "x86_64")]
pub const unsafe fn assume_adx() -> crate::Backend {
    // SAFETY: the caller's contract.
    unsafe { crate::Backend::assume(crate::arch::Kind::Avx2Adx) }
}
