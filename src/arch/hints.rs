//! Hints to the compiler that emit no instruction.

/// `x`, of which the optimiser then knows nothing: it cannot turn a mask back into a branch.
#[inline(always)]
pub(crate) fn opaque(x: u64) -> u64 {
    cfg_if::cfg_if! {
        if #[cfg(any(native = "x86_64", native = "aarch64"))] {
            let mut x = x;
            // SAFETY: there is no instruction.
            unsafe { core::arch::asm!("/* {} */", inout(reg) x, options(pure, nomem, nostack, preserves_flags)) };
            x
        } else {
            core::hint::black_box(x)
        }
    }
}

/// Starts the calling function on a cache line. A call of ten cycles varies by a fifth with its address.
#[inline(always)]
pub(crate) fn align_caller() {
    #[cfg(native = "x86_64")]
    // SAFETY: this raises the alignment of the function's section, and pads with a one-byte `nop` at most.
    unsafe {
        core::arch::asm!(".p2align 6, , 1", options(nomem, nostack, preserves_flags))
    };
}

/// Lays the calling code out apart, so that the other side of its branch falls through. The call must stand
/// in the function that branches.
#[cold]
#[inline]
pub(crate) fn off_the_straight_path() {}

/// A value for an argument that will be ignored: whatever its register holds.
#[inline(always)]
pub(crate) fn any_word() -> usize {
    cfg_if::cfg_if! {
        if #[cfg(native = "x86_64")] {
            let word;
            // SAFETY: there is no instruction, and any bits are a `usize`.
            unsafe { core::arch::asm!("/* {} */", lateout(reg) word, options(nomem, nostack, preserves_flags)) };
            word
        } else {
            0
        }
    }
}
