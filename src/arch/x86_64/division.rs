//! The two short products in a step of Fourier's division, on ADX. They are inline, so that their operands stay in
//! registers and no vector is spilled around a call. The compiler's version has three times the instructions.

use crate::arch::backend::Backend;
use crate::arch::digit_lanes::StepProducts;
use core::arch::asm;

/// Proof that the CPU has `mulx`, `adcx` and `adox`.
#[derive(Clone, Copy)]
pub(crate) struct Adx(());

impl Adx {
    #[inline]
    pub(crate) fn of(backend: Backend) -> Option<Self> {
        backend.description().assembly.then_some(Self(()))
    }
}

/// Adds `rdx·y[j]` to two limbs, for each `j`: the low half through CF, and the high half through OF.
macro_rules! terms {
    ($($j:literal: $low:literal $high:literal),*) => {
        concat!($("mulx {high}, {low}, [{y} + 8*", $j, "]; adcx {s", $low, "}, {low}; adox {s", $high, "}, {high};"),*)
    };
}

impl StepProducts for Adx {
    #[inline(always)]
    fn high_product(self, x: [u64; 4], y: &[u64; 4]) -> [u64; 4] {
        // Row i opens limb i, in the register that held x[i], and starts with a lone high half.
        macro_rules! row {
            ($i:literal, $first:literal, $($terms:tt)*) => {
                concat!(
                    concat!("mov rdx, {s", $i, "}; xor {s", $i, ":e}, {s", $i, ":e};"),
                    concat!("mulx {high}, {high}, [{y} + 8*", $first, "]; adox {s0}, {high};"),
                    terms!($($terms)*),
                    concat!("adc {s", $i, "}, 0"),
                )
            };
        }
        let mut sums = x;
        // SAFETY: it reads the four limbs of `y`, and `self` vouches for the instructions.
        unsafe {
            asm!(
                "mov rdx, {s0}; mulx {s0}, {s0}, [{y} + 24]",
                row!(1, 2, 3: 0 1),
                row!(2, 1, 2: 0 1, 3: 1 2),
                row!(3, 0, 1: 0 1, 2: 1 2, 3: 2 3),
                y = in(reg) y,
                s0 = inout(reg) sums[0], s1 = inout(reg) sums[1], s2 = inout(reg) sums[2], s3 = inout(reg) sums[3],
                low = out(reg) _, high = out(reg) _, out("rdx") _,
                options(nostack, readonly, pure),
            );
        }
        sums
    }

    #[inline(always)]
    fn add_low_product(self, mut sums: [u64; 7], x: &[u64; 3], y: &[u64; 7]) -> [u64; 7] {
        // The last term of a row has no limb for its high half.
        macro_rules! row {
            ($i:literal, $last:literal, $($terms:tt)*) => {
                concat!(
                    concat!("mov rdx, [{x} + 8*", $i, "]; xor {low:e}, {low:e};"),
                    terms!($($terms)*),
                    concat!("mulx {high}, {low}, [{y} + 8*", $last, "]; adc {s6}, {low}"),
                )
            };
        }
        // SAFETY: it reads the limbs of `x` and `y`, and `self` vouches for the instructions.
        unsafe {
            asm!(
                row!(0, 6, 0: 0 1, 1: 1 2, 2: 2 3, 3: 3 4, 4: 4 5, 5: 5 6),
                row!(1, 5, 0: 1 2, 1: 2 3, 2: 3 4, 3: 4 5, 4: 5 6),
                row!(2, 4, 0: 2 3, 1: 3 4, 2: 4 5, 3: 5 6),
                x = in(reg) x, y = in(reg) y,
                s0 = inout(reg) sums[0], s1 = inout(reg) sums[1], s2 = inout(reg) sums[2], s3 = inout(reg) sums[3],
                s4 = inout(reg) sums[4], s5 = inout(reg) sums[5], s6 = inout(reg) sums[6],
                low = out(reg) _, high = out(reg) _, out("rdx") _,
                options(nostack, readonly, pure),
            );
        }
        sums
    }
}
