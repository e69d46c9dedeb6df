//! Products in a digit radix: on the vector multipliers, which are narrower than a limb.
//!
//! An operand is cut into *digits* of `w` bits, one to a 64-bit lane: 52 for AVX-512's integer multiplier
//! ([`radix52`]), 48 for doubles on AVX2 ([`radix48`]), or 28 on NEON and WebAssembly ([`radix28`]). The product
//! of two digits has a low and a high half of `w` bits.
//!
//! Place `k` of the whole product is the *sum* of the low halves of all `aᵢ·bⱼ` with
//! `i + j = k`, and of the high halves with `i + j = k − 1`. A lane has `64 − w` bits to spare, so the sums
//! simply grow, and their carries wait until the end. In radix 10:
//!
//! ```text
//! 47 × 86:   7·6 = 42   4·6 = 24   7·8 = 56   4·8 = 32
//! sums       | 3 | 2+5+2 | 4+6+4 | 2 |  =  | 3 | 9 | 14 | 2 |,  and with the carries, 4042
//! ```
//!
//! So a product is three passes, whatever happens in the middle one:
//!
//! 1. [`convert::Reader`] cuts limbs into digits.
//! 2. [`split`] multiplies them into sums. It halves the operands, by Karatsuba or plainly, down to the
//!    *leaves*: the quadratic products that each [`DigitRadix`] supplies.
//! 3. [`convert::Writer`] resolves the [`carry`] chain and packs the digits into limbs.
//!
//! [`whole`] runs the passes, and takes a long operand a piece at a time. Where the shorter is short, the calls
//! between the passes would cost too much: [`short52`], [`thin52`] and `DigitRadix::try_short` do all three at once.

mod band;
mod carry;
mod columns52;
mod convert;
mod horner;
pub(super) mod radix;
#[allow(dead_code, reason = "x86-64 has it only in the model")]
mod radix28;
#[cfg_attr(not(native = "x86_64"), allow(dead_code))]
mod radix48;
mod radix52;
pub(super) mod short52;
mod split;
#[cfg(test)]
mod tests;
mod thin52;
mod whole;

pub(super) use band::{Band, short_band};
#[allow(unused_imports, reason = "as above")]
pub(super) use radix28::Radix28;
#[cfg_attr(not(native = "x86_64"), allow(unused_imports))]
pub(super) use radix48::Radix48;
pub(crate) use radix48::descending;
pub(super) use radix52::Radix52;
pub(super) use whole::{in_scratch, on_stack, scratch};
