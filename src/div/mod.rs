//! Division, built on products. All of it is variable-time. Below, `B = 2^64`.
//!
//! Both operands are first shifted up until the divisor's top bit is set: it is then *normalised*. The
//! method follows from the lengths, in [`long::Division::choose`]:
//!
//! | Divisor | Division |
//! |---|---|
//! | One limb | [`limb`]: a multiplication by its reciprocal for each limb |
//! | A few limbs | [`short`]: a limb of the quotient at a time, in registers |
//! | Short, or with a short quotient | [`schoolbook`]: a limb of the quotient at a time |
//! | Longer, on AVX2 | [`fourier`]: three limbs at a time, with the vectors beside the words |
//! | Longer, elsewhere | [`recursive`]: half of the quotient at a time |
//! | Near a power of two | [`near_base`]: Nikhilam's division, in linear time |
//! | Long | [`block`]: many limbs at a time, from a [`reciprocal`] |

pub(crate) mod block;
mod direct;
mod entry;
#[cfg_attr(not(native = "x86_64"), allow(dead_code))]
mod fourier;
pub(crate) mod limb;
pub(crate) mod long;
mod near_base;
mod prepared;
mod reciprocal;
mod recursive;
pub(crate) mod schoolbook;
mod short;
#[cfg(test)]
mod tests;
mod wanted;

pub use entry::{div_exact, div_rem};
pub use prepared::Divisor;
pub use short::div_in_registers;
