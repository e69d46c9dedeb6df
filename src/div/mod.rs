//! Division, built on products. All of it is variable-time. Below, `B = 2^64`.
//!
//! Both operands are first shifted up until the divisor's top bit is set: it is then *normalised*. The
//! method follows from the lengths, in [`long::Division::choose`]:
//!
//! | Divisor | Division |
//! |---|---|
//! | One limb | [`limb`]: a multiplication by its reciprocal for each limb |
//! | Short, or with a short quotient | [`schoolbook`]: a limb of the quotient at a time |
//! | Near a power of two | [`near_base`]: Nikhilam's division, in linear time |
//! | Any other | [`block`]: many limbs at a time, from a [`reciprocal`] |

pub(crate) mod block;
mod entry;
pub(crate) mod limb;
pub(crate) mod long;
mod near_base;
mod prepared;
mod reciprocal;
mod schoolbook;
#[cfg(test)]
mod tests;

pub use entry::{div_exact, div_rem};
pub use prepared::Divisor;
