//! Radix conversion, built on products. All of it is variable-time.
//!
//! Below, `B = 2^64` and `r` is the radix. A *word* is as many digits as always fit in a limb: 19 in decimal.
//!
//! | Number | Printing | Parsing |
//! |---|---|---|
//! | In a radix that is a power of two | [`bits`] | [`bits`] |
//! | Short | [`short`]: a division for each word | [`short`]: a multiplication for each word |
//! | Long | [`print`]: a tree of fractions, down to its [`leaves`] | [`parse`]: a tree of products |

mod bits;
mod entry;
mod leaves;
mod notation;
mod parse;
mod power;
mod print;
mod short;
#[cfg(test)]
mod tests;
mod tree;

pub use entry::{digits_needed, from_digits, limbs_needed, to_digits};
