//! What constant-time modular arithmetic needs from a back end.

mod digits;
mod portable;
mod redc;

pub(crate) use digits::Digits;
pub(crate) use redc::Redc;

/// `x`, of which the optimiser then knows nothing: it cannot turn a mask back into a branch.
#[inline(always)]
pub(crate) fn opaque(x: u64) -> u64 {
    cfg_if::cfg_if! {
        if #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_pointer_width = "64"))] {
            let mut x = x;
            // SAFETY: there is no instruction.
            unsafe { core::arch::asm!("/* {} */", inout(reg) x, options(pure, nomem, nostack, preserves_flags)) };
            x
        } else {
            core::hint::black_box(x)
        }
    }
}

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
