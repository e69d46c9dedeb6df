//! The word kernels in assembly, for ADX or for aarch64. `generate/` writes and describes them.

use super::words::{Cycle, STRIP, Words, kernel};

include!(concat!(env!("OUT_DIR"), "/words.rs"));

kernel! {
    /// Word-radix Nikhilam: with `B = 2^64`, a top limb `d` at place `j` adds `2d·a′·B^j + d²·B^2j` to
    /// `a′²`, the square of the limbs below it. The terms `d·a′` are summed a strip of `a′` at a time, then doubled at once.
    fn sqr_long(out: *mut u64, x: *const u64, len: usize, _: *const u64, _: usize) -> u64 {
        // SAFETY: the contract of `Words::sqr_long`. The strip at `done` reads the limbs under
        // `len + done`, which those before it wrote, and writes under `2·len − 1`.
        unsafe {
            triangle(out, x, len, x);
            let mut done = STRIP;
            while done + 1 < len {
                add_triangle(out.add(2 * done), x.add(done), len - done, x);
                done += STRIP;
            }
            (*out, *out.add(2 * len - 1)) = (0, 0);
            double_and_add_squares(out, x, len, x)
        }
    }
}

kernel! {
    fn mul_long(out: *mut u64, x: *const u64, n: usize, y: *const u64, m: usize) -> u64 {
        // SAFETY: the contract of `Words::mul_long`.
        unsafe { WORDS.by_strips(out, x, n, y, m) }
    }
}
