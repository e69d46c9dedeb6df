//! The kernels that an instruction set must write.

use super::code::Code;

/// As `arch::STRIP`: the limbs of a product that stay in registers.
pub const STRIP: usize = 8;
/// As in `arch::montgomery`: the longest modulus whose whole product stays in registers.
pub const FUSED: usize = 6;

/// The kernels of `Words`. Each method gives the body of a function `(out, x, x_len, y)`.
pub trait WordKernels {
    /// The most limbs that [`WordKernels::sqr_small`] takes.
    const LONGEST_SQUARE: usize;
    /// `out = x[..n]·y[..m]`, straight-line, for `n ≥ m`. Returns the top limb.
    fn mul_small(n: usize, m: usize) -> Code;
    /// [`WordKernels::mul_small`] for `STRIP < n ≤ 2·STRIP`, where that beats the strips.
    fn mul_medium(_n: usize, _m: usize) -> Option<Code> {
        None
    }
    /// One step of Karatsuba for `n × n` or a square, which calls `{0}` on `⌈n/2⌉` limbs and `{1}` on the rest.
    fn split(_n: usize, _square: bool) -> Option<Code> {
        None
    }
    /// Exchanges `x` and `y`, and jumps to the symbol `{0}`.
    fn swap_and_jump() -> Code;
    /// `out = x[..n]²`, straight-line.
    fn sqr_small(n: usize) -> Code;
    /// `out = x·y[..width]`, plus `out[..x_len]` if `add`.
    fn strip(width: usize, add: bool) -> Code;
    /// The cross products `x[i]·x[j]` with `j < i` and `j < STRIP`, for `x_len ≥ 2`, to `out[1..]`,
    /// plus `out[1..x_len]` if `add`.
    fn triangle(add: bool) -> Code;
    /// `out = 2·out + Σ x[i]²·2^(128i)`.
    fn double_and_add_squares() -> Code;
    /// `out = x ± y`. Returns the carry.
    fn add_or_sub(sub: bool) -> Code;
}

/// The kernels of `Redc`, which says what each computes.
pub trait MontgomeryKernels {
    fn product(n: usize) -> Code;
    fn short(n: usize) -> Code;
    fn strip(width: usize) -> Code;
    fn settle() -> Code;
}
