//! What this workspace's C libraries, tuner and checks need. It is not public, and any release may change it.

use crate::kernels::Kernels;
use crate::thresholds::Threshold;

pub use crate::div::div_in_registers;
pub use crate::integer::{Operations, complement, in_registers, increment, with_bytes, with_limbs};
pub use crate::integer::{accumulate, accumulate_array};
pub use crate::integer::{factorial_limbs, fibonacci_limbs, power_limbs};
#[cfg(feature = "dashu")]
pub use crate::interop::dashu_06::dashu::product as dashu_product;
#[cfg(feature = "num-bigint")]
pub use crate::interop::num_bigint_05::num_bigint::product as num_bigint_product;
pub use crate::mul::mpn::{Mul, Sqr, mpn_mul, mpn_mul_or_else, mpn_sqr, mpn_sqr_or_else};
pub use crate::mul::pieces::mul_in_pieces;
pub use crate::mul::wrapped::{mersenne_limbs, try_mul_mersenne};

/// The value that the free functions use.
#[inline]
pub fn threshold(key: Threshold) -> usize {
    Kernels::current().thresholds.get(key)
}

/// `avx2` with ADX, for the constant-time check: valgrind runs ADX but hides its feature bit.
///
/// # Safety
/// AVX2, FMA, BMI2 and ADX instructions can run.
#[cfg(native = "x86_64")]
pub const unsafe fn assume_adx() -> crate::Backend {
    // SAFETY: the caller's contract.
    unsafe { crate::Backend::assume(crate::arch::Kind::Avx2Adx) }
}
