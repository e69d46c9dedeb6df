//! The kernels that an instruction set must write.

use super::code::Code;

/// As `arch::STRIP`: the limbs of a product that stay in registers.
pub const STRIP: usize = 8;
/// As `arch::words::UNROLL`: the kernels that each sum and shift has.
pub const UNROLL: usize = 16;
/// As in `arch::montgomery`: the longest modulus whose whole product stays in registers.
pub const FUSED: usize = 6;

/// The passes of `Words` that carry from limb to limb.
#[derive(Clone, Copy, PartialEq)]
pub enum Chain {
    Add,
    Sub,
    MulLimb,
    AddMulLimb,
    SubMulLimb,
}

impl Chain {
    pub fn is_sum(self) -> bool {
        matches!(self, Self::Add | Self::Sub)
    }

    /// The limbs in a round of its loop, which is the length of its table.
    pub fn round(self) -> usize {
        if self.is_sum() { UNROLL } else { STRIP }
    }
}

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
    /// Another way for that, without `add`, to which it may jump as `{0}`.
    fn long_strip(_width: usize) -> Option<Code> {
        None
    }
    /// The cross products `x[i]·x[j]` with `j < i` and `j < STRIP`, for `x_len ≥ 2`, to `out[1..]`,
    /// plus `out[1..x_len]` if `add`.
    fn triangle(add: bool) -> Code;
    /// `out = 2·out + Σ x[i]²·2^(128i)`.
    fn double_and_add_squares() -> Code;
    /// A chain for `x_len ≡ head` modulo its round, which may go on to `{0}`, its loop.
    fn chain_head(_chain: Chain, _head: usize) -> Option<Code> {
        None
    }
    /// The loop that those share. Without them it is the whole pass; without either, that is plain Rust.
    fn chain_loop(chain: Chain) -> Option<Code>;
    /// A shift of `len` limbs, or of any more if that is [`UNROLL`], where that beats plain Rust.
    fn shift(_len: usize, _left: bool) -> Option<Code> {
        None
    }
}

/// The kernels of `Redc`, which says what each computes.
pub trait MontgomeryKernels {
    fn product(n: usize) -> Code;
    fn short(n: usize) -> Code;
    fn strip(width: usize) -> Code;
    fn settle() -> Code;
}
