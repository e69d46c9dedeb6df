//! What constant-time modular arithmetic needs from a back end.

mod digits;
mod portable;
mod redc;

pub(crate) use digits::Digits;
pub(crate) use redc::Redc;

#[cfg(target_arch = "x86_64")]
impl super::Backend {
    /// `avx2` with ADX, for the constant-time check: valgrind runs ADX but hides its feature bit.
    ///
    /// # Safety
    /// AVX2, FMA, BMI2 and ADX instructions can run.
    #[doc(hidden)]
    pub const unsafe fn assume_adx() -> Self {
        // SAFETY: the caller's contract.
        unsafe { Self::assume(super::Kind::Avx2Adx) }
    }
}
